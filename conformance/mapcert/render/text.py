"""The report for a terminal."""

from mapcert.core.i18n import speaking
from mapcert.core.report import Finding, Report
from mapcert.render.escaping import printable
from mapcert.render.labels import SEVERITIES, VERDICTS


def render_text(report: Report) -> str:
    with speaking(report.language):
        lines = [*map(_finding, report.findings), f"{report.standard_designation}: {VERDICTS[report.verdict]}"]
    return "".join(f"{printable(line)}\n" for line in lines)


def _finding(finding: Finding) -> str:
    place = finding.file if finding.offset is None else f"{finding.file} @{finding.offset:#06x}"
    return f"{SEVERITIES[finding.severity]}  {place}  {finding.message}  [{finding.clause} {finding.rule}]"
