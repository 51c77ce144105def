"""Where the schematic puts tracks. Lengths are metres, and lanes lie 40 m apart."""

import pytest

from mapcert.standards.camet04010.read.model.records import Section
from mapcert.standards.camet04010.read.picture import Schematic
from tests.standards.camet04010.judging import check_lines
from tests.standards.camet04010.sketching import area, balise, on, read, signal, sketch


def schematic(plan, *steps):
    line = read(sketch(plan, *steps)).lines[0]
    return Schematic(line), line


@pytest.mark.parametrize(
    ("plan", "tracks"),
    [
        # By its first section: where a track starts, and its lane.
        ("1-2 3 4", {1: (0, 0), 3: (0, -1), 4: (0, 1)}),
        ("1-2-3 1>4", {1: (0, 0), 4: (100, -1)}),
        ("1-2-3 3<4", {1: (0, 0), 4: (100, -1)}),
        ("1-2-3 4-5 1>6 5<6", {1: (0, 0), 6: (100, 1), 4: (100, 2)}),
        ("1-2-3)4", {1: (0, 0), 4: (200, -1)}),
        ("1-2-3-4 1>5 3>6", {1: (0, 0), 5: (100, -1), 6: (300, -1)}),
        ("1-2-3-4 1>5 2>6", {1: (0, 0), 5: (100, -1), 6: (200, 1)}),
    ],
)
def test_a_track_lies_at_its_switch_in_the_nearest_free_lane(plan, tracks):
    assert {track.sections[0].id: (track.start, track.lane) for track in schematic(plan)[0].tracks} == tracks


@pytest.mark.parametrize(
    ("plan", "outline"),
    [
        ("1-2-4", ((120, 0), (210, 0))),
        ("1-2-3 2>4", ((120, 0), (150, 40), (210, 40))),
        ("1-2-3 3<4", ((30, 40), (90, 40), (120, 0))),
        ("1-2-3 5-6 1>4 6<4", ((60, 0), (150, -80))),
        ("1-2-3)4", ((90, 40), (150, 40), (180, 20))),
    ],
)
def test_a_section_bends_to_the_track_that_it_runs_into(plan, outline):
    drawn, line = schematic(
        plan, lambda line: on(*(s.id for s in line.sections), length=6000)(line), on(4, length=9000)
    )
    assert drawn.outline(line.find(Section, 4)) == outline


def test_lineside_things_and_profiles_are_drawn_to_scale(tmp_path):
    limits = on(2, speed_limits=[(0, 2000, 80), (2000, 0, 10), (2000, 9000, 60), (10_000, 5, 20)])
    things = signal(2, 2500), balise(1, 10_001), area(0x1000, 2)
    report = check_lines(tmp_path, sketch("1-2 3 4", limits, *things), sketch("7", number=2), draw=True)
    points = {shape.object: shape.points for shape in report.picture.shapes}
    # The highest lane of the first line lies at 0, and two free lanes part the lines.
    assert points["section 1"] == ((0, -40), (100, -40))
    assert (points["signal 1"], points["balise 1/1"]) == (((125, -32),), ((100, -40),))
    assert points["turn-back area 1"] == (
        (100, pytest.approx(-40 - 40 / 6, abs=0.01)),
        (200, pytest.approx(-40 - 40 / 6, abs=0.01)),
    )
    assert points["section 7"] == ((0, -200), (100, -200))
    assert [series.points for series in report.charts[0].series] == [
        ((0, 80), (120, 60), (200, 60)),
        ((0, 80), (100, 80)),
    ]
    assert str(report.charts[0].series[0].name) == "Sections 1 to 2"
