"""The laws of a verdict, on generated lines."""

from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import strategies as st

from mapcert.core.interface.fault import Evidence, Inapplicable
from mapcert.make.sheets import as_csv
from mapcert.make.specimen import Specimen
from mapcert.standards.camet04010 import STANDARD
from mapcert.standards.camet04010.make.generators import generate
from mapcert.standards.camet04010.make.numbering import KINDS, renumber
from mapcert.standards.camet04010.make.samples.evidence import design_tables
from tests.checking import check_specimen, errors
from tests.laws import law

LINES = generate(24)
ALONG = [fault for fault in STANDARD.faults if fault.plant.__module__.endswith(("along", "design"))]


def judged(draft, given=None):
    with TemporaryDirectory() as folder:
        return check_specimen(Specimen(STANDARD, draft, given or Evidence()), Path(folder))


@law(80, draft=LINES)
def test_a_generated_line_has_no_finding_against_its_own_design(draft):
    tables = {f"{name}.csv": as_csv(rows) for name, rows in design_tables(draft.lines[0]).items()}
    report = judged(draft, Evidence(design_tables=tables))
    assert (report.verdict, [finding.message for finding in report.findings]) == ("conformant", [])


@pytest.mark.parametrize("field", ["speed", "slope"])
@law(15, draft=LINES, steps=st.lists(st.integers(0, 50), min_size=2, max_size=2))
def test_a_larger_difference_from_the_design_is_never_milder(field, draft, steps):
    tables = {f"{name}.csv": as_csv(rows) for name, rows in design_tables(draft.lines[0]).items()}
    section = draft.lines[0].sections[0]
    piece = (section.speed_limits if field == "speed" else section.gradients)[0]
    right = getattr(piece, field)
    for step in steps:
        setattr(piece, field, right + step)
        assert (judged(draft, Evidence(design_tables=tables)).verdict == "conformant") == (step == 0)


@law(
    40,
    draft=LINES,
    fault=st.sampled_from([f for f in ALONG if f.rule.topic != "evidence"]),
    shuffler=st.randoms(use_true_random=True),
)
def test_the_same_line_gets_the_same_errors(draft, fault, shuffler):
    with suppress(Inapplicable):
        fault.plant(draft)
    before = {finding.rule for finding in errors(judged(draft))}
    for kind in KINDS:
        renumber(draft.lines, kind, shuffler.randint(1, 99))
    for line in draft.lines:
        for records in (line.sections, line.balises, line.signals, line.turn_backs, line.buffer_stops):
            shuffler.shuffle(records)
    assert {finding.rule for finding in errors(judged(draft))} == before
