"""What readers are shown for the report's fixed words."""

from mapcert.core.i18n import messages
from mapcert.core.report import Coverage, Severity, Verdict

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
