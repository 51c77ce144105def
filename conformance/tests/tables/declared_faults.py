"""Tries every fault that the schemas generate, many to a run."""

from collections import defaultdict

from mapcert.core.interface.fault import Evidence
from mapcert.make.specimen import Specimen, sample
from mapcert.tables.make.faults import defects
from mapcert.tables.schema.model import GEOMETRY
from tests.checking import check_specimen

_SHARED_RUNS = {"unparsable-row": "values", "dangling": "keys", "cites-nothing": "keys", "repeated": "keys"}


def assert_all_are_found(standard, schemas, folder):
    """The standard's sample must have rows in every table. Defects that stand alone are all in the corpus."""
    runs = defaultdict(list)
    # A repeated row comes last, since references in it are not followed.
    for defect in sorted(defects(schemas), key=lambda defect: defect.kind == "repeated"):
        if not defect.alone:
            runs["values" if defect.in_one_cell else _SHARED_RUNS.get(defect.kind, defect.kind)].append(defect)
    missed = []
    for name, together in runs.items():
        draft = sample(standard).draft
        draft.keep(schemas, *(table for defect in together for table in _tables_needed(defect)))
        expected = {defect.name: _plant(standard, defect, draft) for defect in together}
        specimen = Specimen(standard, draft, Evidence())
        report = check_specimen(specimen, folder / name, standard=standard.id, max_findings=100_000)
        found = {
            (each.rule, each.severity, each.table, each.column, each.clause, row)
            for each in report.findings
            for row in (each.row, None)
        }
        missed += [defect for defect, finding in expected.items() if finding not in found]
    assert missed == []


def _tables_needed(defect):
    reference = defect.column and defect.column.reference
    return [defect.table.id, *(table for table, _ in (reference.targets if reference else ()))]


def _plant(standard, defect, draft):
    """Returns the finding to expect. A bad value gets a row of its own, so that no other can stand in for it."""
    table, row = defect.table, None
    if defect.in_one_cell:
        draft.add(table.id, **draft.first(table.id, lambda row: not table.geometry or row.get(GEOMETRY)))
        row = len(draft[table.id])
    defect.edit(draft)
    column = defect.column and defect.column.name
    return f"{standard.id}.{defect.rule}", defect.severity or "error", table.name, column, table.clause, row
