"""What the failures of both commands share."""

from collections.abc import Collection, Sequence

from mapcert.core.report import Report, Severity
from mapcert.fuzz.bench import Files
from mapcert.fuzz.keeping import Keeper
from mapcert.fuzz.report import Failure, Kind
from mapcert.render.text import place
from mapcert.support.i18n import Text, messages
from mapcert.support.shell import command

_ = messages(__name__)

SHOWN_ERRORS = 3


def checker_failure(cause: Text, files: Files, keeper: Keeper, settings: Sequence[object]) -> Failure:
    saved = keeper.keep(Kind.CHECKER_FAILED, files)
    return Failure(
        kind=Kind.CHECKER_FAILED,
        message=_("mapcert itself failed on a mutant; please report it: {cause}", cause=cause),
        saved=str(saved),
        replay=command(["mapcert", "check", saved, *settings]),
    )


def first_errors(report: Report, preferred: Collection[str] = ()) -> tuple[str, ...]:
    """Those of the preferred rules come first."""
    errors = [finding for finding in report.findings if finding.severity is Severity.ERROR]
    errors.sort(key=lambda finding: finding.rule not in preferred)
    return tuple(f"{place(each)}  {each.message}  [{each.rule}]" for each in errors[:SHOWN_ERRORS])
