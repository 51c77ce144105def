"""Tries every fault that the schemas generate, all of one kind in one run."""

from collections import defaultdict

from mapcert.core.fault import Evidence
from mapcert.core.specimen import Specimen, sample
from mapcert.tables.faults import defects
from tests.checking import check_specimen


def assert_all_are_found(standard, schemas, folder):
    """The standard's sample must have rows in every table. Defects that stand alone are all in the corpus."""
    kinds = defaultdict(list)
    for defect in defects(schemas):
        if not defect.alone:
            kinds[defect.kind].append(defect)
    missed = []
    for kind, alike in kinds.items():
        draft = sample(standard).draft
        draft.keep(schemas, *(name for defect in alike for name in _tables_needed(defect)))
        for defect in alike:
            defect.edit(draft)
        specimen = Specimen(standard, draft, Evidence())
        report = check_specimen(specimen, folder / kind, standard=standard.id, max_findings=100_000)
        found = {(each.rule, each.table, each.column, each.clause) for each in report.findings}
        missed += [defect.name for defect in alike if _expected(standard, defect) not in found]
    assert missed == []


def _tables_needed(defect):
    reference = defect.column and defect.column.reference
    return [defect.table.id, *(table for table, _ in (reference.targets if reference else ()))]


def _expected(standard, defect):
    return f"{standard.id}.{defect.rule}", defect.table.name, defect.column and defect.column.name, defect.table.clause
