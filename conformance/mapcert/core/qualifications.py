"""What must be said beside a verdict for it not to mislead: a narrow scope, and what a profile has eased."""

from collections.abc import Iterator, Sequence

from mapcert.core.interface.standard import Standard
from mapcert.core.profile import Profile
from mapcert.core.reading import describe_option
from mapcert.core.report import Loosening, Scope
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

MAX_NAMES = 5


def loosenings(standard: Standard, profile: Profile) -> Iterator[Loosening]:
    for reading in standard.readings:
        if profile.pins(standard.id, reading) and reading.loosens(asked := profile.asked(standard.id, reading)):
            yield Loosening(
                reading=f"{standard.id}.{reading.name}",
                title=str(reading.title),
                default=describe_option(reading, reading.default) or str(_("unset")),
                option=describe_option(reading, asked) or str(_("unset")),
                overruled=reading.stated,
            )


def qualifications(scope: Scope | None, left_out: Sequence[str], loosened: Sequence[Loosening]) -> Iterator[Text]:
    comma = str(_(", "))
    if scope and scope.tables < scope.of:
        themes = comma.join(scope.themes) or _("no theme")
        yield _(
            "Scope: {tables} of the standard's {of} tables ({themes}).", tables=scope.tables, of=scope.of, themes=themes
        )
    if left_out:
        names = comma.join([*left_out[:MAX_NAMES], *["…"] * (len(left_out) > MAX_NAMES)])
        yield _("Left out by the profile, and not checked ({count:,}): {names}.", count=len(left_out), names=names)
    for each in loosened:
        values = {"reading": each.reading, "default": each.default, "option": each.option}
        if each.overruled:
            yield _("The profile sets {reading} to {option}, but the standard's {default} was applied.", **values)
        else:
            yield _("The profile loosens {reading} from {default} to {option}.", **values)
