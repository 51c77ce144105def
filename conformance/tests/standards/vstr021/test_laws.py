"""The laws of a verdict, on generated lines."""

from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest
from hypothesis import assume
from hypothesis import strategies as st

from mapcert.core.interface.fault import Evidence, Inapplicable
from mapcert.make.specimen import Specimen
from mapcert.standards.vstr021 import STANDARD
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import link
from mapcert.standards.vstr021.make.faults import ground
from mapcert.standards.vstr021.make.generators import generate
from mapcert.standards.vstr021.make.production.stations import produce
from mapcert.standards.vstr021.make.samples import evidence
from mapcert.standards.vstr021.read.design.plan import read_plans
from mapcert.standards.vstr021.read.survey.fixes import read_survey
from mapcert.support.limits import Limits
from tests.checking import check_specimen, errors
from tests.laws import law
from tests.standards.vstr021.rules.test_surveys import moved

LINES = generate(3)
SHUFFLERS = st.randoms(use_true_random=True)
GRAVITY = (None, "note", "warning", "error")
ON_THE_GROUND = [fault for fault in STANDARD.faults if fault.plant.__module__.endswith(("ground", "evidence"))]


def judged(draft, given=None):
    with TemporaryDirectory() as folder:
        return check_specimen(Specimen(STANDARD, draft, given or Evidence()), Path(folder))


def worst(report):
    return max((GRAVITY.index(finding.severity) for finding in report.findings), default=0)


def tables_of(draft):
    return evidence.as_csv([*evidence.track_table(draft), *evidence.key_point_table(draft)])


def named_apart(draft):
    for index, station in enumerate(draft.stations):
        station.objects.name = f"站{index}号"
    return draft


@law(80, draft=LINES.map(named_apart))
def test_a_generated_line_has_no_finding_against_its_own_evidence(draft):
    run = np.concatenate(
        [
            evidence.points_along(s.geometry.track(1), range(5, s.geometry.track(1).length // 100, 20))
            for s in draft.stations
        ]
    )
    report = judged(
        draft, Evidence(design_tables={"t.csv": tables_of(draft)}, surveys={"run.nmea": evidence.nmea(run)})
    )
    assert (report.verdict, report.findings) == ("conformant", ())


@pytest.mark.parametrize(
    ("plant", "sizes"),
    [
        (ground.stretch_chainage, st.floats(1, 3)),
        (ground.move_point, st.floats(0, 20) | st.floats(0, 20_000)),
        (ground.move_branch, st.floats(0, 10) | st.floats(0, 20_000)),
    ],
    ids=["chainage", "point", "branch"],
)
@law(15, draft=LINES, data=st.data())
def test_a_larger_fault_is_never_milder(plant, sizes, draft, data):
    gravities = []
    for size in sorted((data.draw(sizes), data.draw(sizes))):
        try:
            plant(faulty := deepcopy(draft), size)
        except Inapplicable:
            assume(False)
        gravities.append(worst(judged(faulty)))
    assert gravities[0] <= gravities[1]


@law(15, draft=LINES, metres=st.floats(2.1, 25_000), side=st.sampled_from((90, -90)))
def test_a_run_beside_the_map_never_passes(draft, metres, side):
    track = draft.stations[0].geometry.track(1)
    run = evidence.points_along(track, range(150, 260, 10))
    azimuth = np.degrees(np.arctan2((run[-1, 0] - run[0, 0]) * np.cos(np.radians(run[0, 1])), run[-1, 1] - run[0, 1]))
    assume(side < 0 or metres > 7.2)
    assert (
        judged(draft, Evidence(surveys={"run.csv": evidence.survey_csv(moved(run, azimuth + side, metres))})).verdict
        != "conformant"
    )


@law(
    30, draft=LINES, fault=st.sampled_from([f for f in ON_THE_GROUND if f.rule.topic != "evidence"]), shuffler=SHUFFLERS
)
def test_the_same_line_gets_the_same_errors(draft, fault, shuffler):
    with suppress(Inapplicable):
        fault.plant(draft)
    before = {finding.rule for finding in errors(judged(draft))}
    east = shuffler.randrange(-(10**7), 10**7)
    for station in draft.stations:
        records = station.objects.records
        others = [record for record in records if not isinstance(record, drafts.Balise)]
        shuffler.shuffle(others)
        station.objects.records = [*others, *(record for record in records if isinstance(record, drafts.Balise))]
        link(station.objects, station.geometry)
        for track in station.geometry.tracks:
            track.start_longitude += east
    assert {finding.rule for finding in errors(judged(draft))} == before


def has_no_slip(draft):
    """Production asks for a further column there, which these tables lack."""
    [station] = draft.stations
    toes = {each.toe_track for each in station.objects.records if isinstance(each, drafts.Switch)}
    return all(station.geometry.track(number).kind != drafts.OTHER for number in toes)


@law(12, draft=generate(1).filter(has_no_slip).map(named_apart), shuffler=SHUFFLERS)
def test_production_gives_a_line_back_whichever_way_its_branches_were_surveyed(draft, shuffler):
    with TemporaryDirectory() as name:
        tables, samples = Path(name, "t.csv"), Path(name, "s.csv")
        tables.write_bytes(tables_of(draft))
        samples.write_bytes(evidence.production_survey(draft))
        survey = read_survey(samples, {})
        # A line may be drawn from 0° N, 0° E, which is what a receiver writes when it has no fix.
        assume(all(track.start_latitude or track.start_longitude for track in draft.stations[0].geometry.tracks))
        turned = [track.number for track in draft.stations[0].geometry.tracks[1:] if shuffler.random() < 0.5]
        survey.fixes.sort(key=lambda fix: -fix.line if int(fix.track) in turned else fix.line)
        product = produce(read_plans([tables], "cm", Limits()).plans, [survey], 1)
    assert list(product.turned.values()) == [turned]
    assert errors(judged(product.draft, Evidence(design_tables={"t.csv": tables_of(draft)}))) == []
