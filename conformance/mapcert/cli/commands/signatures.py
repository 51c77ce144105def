"""`mapcert keygen` and `mapcert verify`."""

from pathlib import Path
from typing import Annotated, NoReturn

import typer

from mapcert.cli.console import emit, tell
from mapcert.cli.parameters import LanguageOption, LimitOption, argument, option, parse_limits
from mapcert.render.escaping import printable
from mapcert.render.labels import VERDICTS
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages

_ = messages(__name__)


def keygen(
    name: Annotated[Path, argument(metavar="NAME", help=_("The path of both files, without .key and .pub."))],
    lang: LanguageOption = None,
) -> None:
    from mapcert.gate import keys

    if name.name in ("", ".."):
        raise CannotRun(_("Give the key a name, such as: mapcert keygen auditor"))
    private, public = Path(f"{name}.key"), Path(f"{name}.pub")
    fingerprint = keys.generate(private, public)
    tell(_("Wrote {private}, which you keep secret, and {public}, which you hand out.", private=private, public=public))
    tell(_("Fingerprint of the key: {fingerprint}", fingerprint=fingerprint))


def verify(
    folder: Annotated[Path, argument(metavar="DIR", help=_("The folder that check --out --sign wrote."))],
    key: Annotated[Path, option(metavar="NAME.pub", help=_("The signer's public key."))],
    delivery: Annotated[
        list[Path] | None, option(metavar="PATH", help=_("Also verify that the report is of this delivery."))
    ] = None,
    limit: LimitOption = None,
    lang: LanguageOption = None,
) -> None:
    from mapcert.gate import keys, signature

    public = keys.load_public(key)
    try:
        manifest = signature.signed_manifest(folder, public)
    except signature.NotVerified as error:
        _finish(1, str(error), _("NOT verified."))
    faults = list(signature.report_faults(folder, manifest))
    if delivery:
        faults += signature.delivery_faults(delivery, folder, manifest, parse_limits(limit))
    if faults:
        _finish(1, *faults, _("NOT verified."))
    compared = _("The delivery is the one that was checked.") if delivery else _("No --delivery was given to compare.")
    if delivery and not signature.covers_every_file(manifest):
        compared = _(
            "The map is the one that was checked. Of the other files, this early signature holds only the names."
        )
    _finish(
        0,
        _("Verified: the report is as it was signed with the key {fingerprint}.", fingerprint=keys.fingerprint(public)),
        compared,
        _(
            "The report's verdict under {standard}, of {created}: {verdict}",
            standard=manifest["standard"],
            created=manifest["created"],
            verdict=VERDICTS[manifest["verdict"]],
        ),
        *(f"  {sentence}" for sentence in signature.qualifications(folder, manifest)),
    )


def _finish(code: int, *lines: Text) -> NoReturn:
    emit("".join(f"{printable(str(line))}\n" for line in lines))
    raise typer.Exit(code)


COMMANDS = (
    (keygen, _("Make a key pair for signing reports.")),
    (verify, _("Verify a signed report, and that it is of a given delivery.")),
)
