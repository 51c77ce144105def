"""The columns of the list, which are the same in every format."""

from collections.abc import Iterator
from typing import NamedTuple

from mapcert.core.report import Finding, Report, RuleResult
from mapcert.render.escaping import clipped
from mapcert.render.labels import EXEMPTIONS, SEVERITIES
from mapcert.support.i18n import Text, messages
from mapcert.support.notation import found_in_words, in_words

_ = messages(__name__)

MAX_TEXT = 2000

Cell = str | int | float | None


class Column(NamedTuple):
    name: str
    """In a GeoPackage, in every language, so that a GIS project's styles and filters keep working."""
    heading: Text
    kind: type = str
    width: int = 14


COLUMNS = (
    Column("severity", _("Severity"), width=9),
    Column("clause", _("Clause"), width=10),
    Column("message", _("Finding"), width=70),
    Column("file", _("File"), width=22),
    Column("table_name", _("Table")),
    Column("row_number", _("Row"), int, 9),
    Column("line_number", _("Line"), int, 9),
    Column("byte_offset", _("Offset"), int, 9),
    Column("object", _("Object"), width=22),
    Column("field", _("Field")),
    Column("expected", _("Expected")),
    Column("actual", _("Found")),
    Column("longitude", _("Longitude"), float),
    Column("latitude", _("Latitude"), float),
    Column("requirement", _("Requirement"), width=50),
    Column("cure", _("Cure"), width=50),
    Column("exemption", _("Exemption")),
    Column("rule", _("Rule"), width=30),
    Column("object_id", _("Object, as a waiver names it"), width=22),
    Column("fingerprint", _("Fingerprint"), width=18),
)


def rows(report: Report) -> Iterator[list[Cell]]:
    rules = {rule.id: rule for rule in report.rules}
    for finding, _geometry in report.register:
        cells = _cells(report, rules[finding.rule], finding)
        yield [clipped(cell, MAX_TEXT) if isinstance(cell, str) else cell for cell in cells]


def _cells(report: Report, rule: RuleResult, finding: Finding) -> tuple[Cell, ...]:
    value = report.glossary.value
    return (
        str(SEVERITIES[finding.severity]),
        finding.clause,
        finding.message,
        finding.file,
        finding.table,
        finding.row,
        finding.line,
        finding.offset,
        finding.object and report.glossary.object(finding.object),
        finding.column or (finding.field and report.glossary.field(finding.field)),
        None if finding.expected is None else value(rule.id, in_words(finding.expected, finding.unit)),
        None if finding.actual is None else value(rule.id, found_in_words(finding.actual, finding.unit)),
        *(finding.position or (None, None)),
        rule.title,
        rule.cure,
        finding.exemption and str(EXEMPTIONS[finding.exemption]),
        finding.rule,
        finding.object,
        finding.fingerprint,
    )
