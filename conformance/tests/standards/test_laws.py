"""The laws that are put to every standard alike. Each standard's folder has those that need its own changes."""

from copy import deepcopy
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
from hypothesis import Phase, find, settings
from hypothesis import strategies as st

from mapcert import Profile
from mapcert.core.interface.fault import Evidence, Inapplicable
from mapcert.core.interface.registry import find_standard, standards
from mapcert.fuzz.bench import files_of
from mapcert.make.generation import drafts
from mapcert.make.specimen import Specimen
from mapcert.standards.vstr021.make.drafts import Switch
from tests.checking import check_specimen
from tests.laws import GRADES, grade, law
from tests.standards.places import EXPECTED, changed, elsewhere
from tools import variety

each_standard = pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
FAULTS_TO_A_MAP = {"gbt35645": 3, "its0063": 2}
"""Their checks take ten times as long."""


def judged(standard, draft, evidence=None):
    with TemporaryDirectory() as folder:
        return check_specimen(Specimen(standard, draft, evidence or Evidence()), Path(folder), standard=standard.id)


def planted(standard, draft, shuffler):
    faults = [fault for fault in standard.faults if fault.in_corpus and not fault.sample]
    for fault in shuffler.sample(faults, len(faults)):
        try:
            evidence = fault.plant(faulty := deepcopy(draft))
        except Inapplicable:
            continue
        yield fault, faulty, evidence or Evidence()


def assert_found(standard, draft, fault, faulty, evidence):
    report = judged(standard, faulty, evidence)
    if fault.undecided:
        assert [rule.undecided for rule in report.rules if rule.id == fault.rule.id] == [True], fault.name
        return
    assert grade(report, fault.rule.id) >= GRADES.index(fault.severity or fault.rule.severity), fault.name
    objects = changed(standard, evidence.previous or deepcopy(draft), faulty)
    if objects and "at" not in EXPECTED[standard.id].get(fault.name, {}):
        own = [finding for finding in report.findings if finding.rule == fault.rule.id]
        assert len(elsewhere(own, objects)) < len(own), fault.name


@each_standard
@law(20, data=st.data(), shuffler=st.randoms(use_true_random=True))
def test_a_fault_is_found_in_any_map_that_can_take_it_and_in_the_right_object(standard, data, shuffler):
    draft = data.draw(drafts(standard))
    for case in islice(planted(standard, draft, shuffler), FAULTS_TO_A_MAP.get(standard.id, 15)):
        assert_found(standard, draft, *case)


def switches(draft):
    return sum(isinstance(each, Switch) for station in draft.stations for each in station.objects.records)


def metro_switches(draft):
    return sum(bool(way.switch) for line in draft.lines for each in line.sections for way in (each.up, each.down))


@pytest.mark.laws
@pytest.mark.parametrize(
    ("standard", "count", "most_bytes"),
    [
        ("vstr021", switches, 1000),
        # A section takes 2 KB, and a switch needs three.
        ("camet04010", metro_switches, 7000),
        ("qhs1048", lambda draft: sum(file.file_name.endswith(".crd") for file in draft.files), 1000),
        # Half of it is the tables' headings.
        ("gbt35645", lambda draft: len(draft.tables.get("slope", ())), 1500),
        # The shortest link has four lines of 30 points.
        ("its0063", lambda draft: len(draft.tables.get("pole", ())), 10_000),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_map_shrinks_to_the_one_object_that_a_failure_needs(standard, count, most_bytes):
    standard = find_standard(standard)
    least = find(
        drafts(standard, 4 if count is metro_switches else 1),
        count,
        settings=settings(phases=(Phase.generate, Phase.shrink)),
    )
    assert count(least) == 1
    assert sum(map(len, files_of(Specimen(standard, least), Profile()).values())) < most_bytes


@pytest.mark.laws
@each_standard
def test_generated_maps_differ(standard):
    found = variety.measure(standard)
    assert found.shapes >= 80
    assert found.share >= 0.9, found.constant
