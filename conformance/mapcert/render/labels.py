"""What readers are shown for the report's fixed words."""

from collections.abc import Iterable

from mapcert.core.report import Coverage, Severity, Status, Verdict
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

SEVERITIES = {Severity.ERROR: _("error"), Severity.WARNING: _("warning"), Severity.NOTE: _("note")}
VERDICTS = {
    Verdict.CONFORMANT: _("conformant"),
    Verdict.NON_CONFORMANT: _("non-conformant"),
    Verdict.INCONCLUSIVE: _("inconclusive"),
}
COVERAGES = {
    Coverage.RULES: _("checked by rules"),
    Coverage.OUTSIDE_EVIDENCE: _("needs outside evidence"),
    Coverage.NOT_CHECKABLE: _("not checkable"),
}
STATUSES = {
    Status.PASSED: _("passed"),
    Status.FAILED: _("failed"),
    Status.NOT_CHECKED: _("not checked"),
    Status.NOT_APPLICABLE: _("not applicable"),
}
EXEMPTIONS = {"baseline": _("in the baseline"), "waiver": _("waived")}
WAIVER_STATES = {"applied": _("applied"), "stale": _("stale"), "expired": _("expired")}
CHANGES = {"added": _("added"), "removed": _("removed"), "changed": _("changed")}
SOURCES = {"default": _("default"), "detected": _("detected"), "profile": _("set by the profile")}
ROLES = {
    "map": _("map"),
    "previous": _("previous release"),
    "evidence": _("evidence"),
    "profile": _("profile"),
    "baseline": _("baseline"),
    "waivers": _("waivers"),
}


def counted(severity: Severity, count: int) -> Text:
    singular, plural = {
        Severity.ERROR: (_("1 error"), _("{count:,} errors", count=count)),
        Severity.WARNING: (_("1 warning"), _("{count:,} warnings", count=count)),
        Severity.NOTE: (_("1 note"), _("{count:,} notes", count=count)),
    }[severity]
    return singular if count == 1 else plural


def series(items: Iterable[Text], most: int | None = None) -> str:
    """Items with the language's own comma between them; past `most`, only how many more there are."""
    texts = [str(item) for item in items]
    shown = str(_(", ")).join(texts[:most])
    if most is None or len(texts) <= most:
        return shown
    return str(_("{items} and {count:,} more", items=shown, count=len(texts) - most))
