"""`mapcert dump` and `mapcert build`."""

from pathlib import Path
from typing import Annotated

from mapcert.api import load_profile, opened
from mapcert.cli.console import emit, tell
from mapcert.cli.parameters import LanguageOption, ProfileOption, StandardOption, argument, option
from mapcert.core.options import Options
from mapcert.support.errors import CannotRun
from mapcert.support.files import write_atomically
from mapcert.support.i18n import messages

_ = messages(__name__)


def dump(
    file: Annotated[Path, argument(metavar="FILE", help=_("A binary map file."))],
    standard: StandardOption = None,
    profile: ProfileOption = None,
    lang: LanguageOption = None,
) -> None:
    from mapcert.make import dumps

    options = Options(profile=load_profile(profile))
    with opened([file], standard, options) as (chosen, delivery):
        if len(delivery.files) > 1:
            raise CannotRun(_("{path} holds {count} map files. Name one.", path=file, count=len(delivery.files)))
        document = dumps.dump(chosen, delivery.files[0], options.profile)
        try:
            is_faithful = dumps.build(document, file.name)[1] == delivery.files[0].path.read_bytes()
        except CannotRun:
            is_faithful = False
    emit(dumps.render(document))
    if not is_faithful:
        tell(_("{path} has faults that a dump does not keep, so build will not give the same bytes.", path=file))


def build(
    documents: Annotated[list[Path], argument(metavar="F.json...", help=_("What mapcert dump wrote."))],
    out: Annotated[Path, option(metavar="DIR", help=_("The folder to write to."))],
    force: Annotated[bool, option("--force", help=_("Overwrite files that exist."))] = False,
    lang: LanguageOption = None,
) -> None:
    from mapcert.make import dumps

    built: dict[Path, bytes] = {}
    for document in documents:
        name, content = dumps.build(dumps.read_document(document), str(document))
        target = out / name
        if target in built or (target.exists() and any(map(target.samefile, filter(Path.exists, documents)))):
            raise CannotRun(_("{path} is named twice, or is one of the dumps.", path=target))
        if not force and (target.exists() or target.is_symlink()):
            raise CannotRun(_("{path} exists. Add --force to overwrite it.", path=target))
        built[target] = content
    for target, content in built.items():
        write_atomically(target, content)
        tell(_("Wrote {path}", path=target))


COMMANDS = (
    (dump, _("Print a binary map file as JSON.")),
    (build, _("Make binary map files from their JSON, with counts, offsets and CRCs redone.")),
)
