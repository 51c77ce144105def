"""Centre lines, their bends and drift, and how they lie against each other."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from mapcert.standards.vstr021.read.model.adjacency import Proximity, footprint
from mapcert.standards.vstr021.read.model.centreline import trace
from mapcert.standards.vstr021.read.model.course import Course
from mapcert.standards.vstr021.read.model.drift import worst_drift
from mapcert.standards.vstr021.read.model.overlay import Overlay
from tests.standards.vstr021.sketches import EARTH, centreline, coordinates, model, station, towards, track


def place_of(point):
    azimuth, _, metres = EARTH.inv(116, 40, *point)
    return towards(90 - azimuth, metres)


def test_a_position_is_held_to_the_ends_of_its_track():
    line = centreline(1, 0, 100, 100 + 50j)
    places = [place_of(line.locate(position)) for position in (-500, 0, 2500, 10_000, 12_000, 15_000, 99_000)]
    assert places == approx([0, 0, 25, 100, 100 + 20j, 100 + 50j, 100 + 50j], abs=0.01)


def test_a_heading_is_taken_over_10_m_to_either_side():
    line = centreline(1, 0, 100, 100 + 50j)
    headings = [math.degrees(line.heading(position)) for position in (0, 9000, 9500, 10_000, 11_000, 99_000)]
    assert headings == approx([90, 90, math.degrees(math.atan2(15, 5)), 45, 0, 0], abs=0.15)


@pytest.mark.parametrize("side", [1, -1])
def test_an_arc_is_traced_in_steps_of_at_most_0_02_rad(side):
    """After 100 m of straight, it turns 0.99 rad on a radius of 100 m."""
    turns = np.linspace(0, 0.99, 51)
    arc = 100 + 100 * np.sin(turns) + 100j * side * (np.cos(turns) - 1)
    line = trace(1, np.array([0.0, 10_000, 19_900]), *coordinates([0, 100, arc[-1]]), np.array([0, 0.99 * side]))
    assert list(map(place_of, line.points)) == approx([0, *arc], abs=0.002)
    assert line.positions == approx([0, *(10_000 + 10_000 * turns)])
    assert line.segments.tolist() == [1] + [2] * 50


def kinks(*legs):
    """Each leg is its heading and its length."""
    line = centreline(1, *np.cumsum([0, *(towards(*leg) for leg in legs)]))
    found = Course(SimpleNamespace(may_kink=True), line).kinks(15)
    return [(kink.point, round(kink.degrees, 1), kink.points) for kink in found]


@pytest.mark.parametrize(
    ("legs", "found"),
    [
        ([(0, 50), (20, 50), (20, 50), (-20, 50)], [(1, 20, 1), (3, 40, 1)]),
        ([(0, 50), (40, 50), (60, 50), (80, 50)], [(1, 40, 3)]),
        # Bends of 12° and 8° that are 2 m apart make 18.4° over 10 m.
        ([(0, 50), (12, 2), (20, 9)], [(1, 18.4, 2)]),
        ([(0, 50), (10, 10), (20, 50)], []),
        # Within 5 m of an end only doubling back counts, and only between steps of over 1 m.
        ([(0, 4.99), (80, 50)], []),
        ([(0, 5.01), (80, 50)], [(1, 80, 1)]),
        ([(0, 50), (89.5, 4.99)], []),
        ([(0, 50), (90.5, 4.99)], [(1, 90.5, 1)]),
        ([(0, 50), (170, 0.99)], []),
        ([(0, 50), (170, 1.01)], [(1, 170, 1)]),
        ([(0, 0.99), (170, 50)], []),
        ([(0, 1.01), (170, 50), (170, 50)], [(1, 170, 1)]),
    ],
)
def test_kinks(legs, found):
    assert kinks(*legs) == found


@pytest.mark.parametrize(
    ("turns", "bends", "found"),
    [
        ((10, 10, 10), (10, 10), []),
        ((0, 10, 0), (5, 40), []),
        ((0, 10, 0), (3, 1), [(1, 4)]),
        ((0, -10, 0), (-1, -3), [(1, 4)]),
        ((0, 10, 0), (-20, -20), [(1, 20)]),
        ((10, 0, -6), (4.8, -2), [(0, 0.4), (2, 2)]),
        ((10, 6), (7,), [(0, 2), (1, 2)]),
    ],
)
def test_the_part_of_an_arc_that_neither_end_bears_out(turns, bends, found):
    laid = SimpleNamespace(turns=np.radians(turns), bends=np.array(bends))
    arcs = Course(SimpleNamespace(may_kink=True, track=laid, lengths=np.full(len(turns), 80.0)), None).false_arcs
    assert arcs == [approx((point, degrees, math.radians(degrees) * 10)) for point, degrees in found]


def drift(places, steps, percent=1, bad=()):
    longitudes, latitudes = coordinates(places)
    laid = SimpleNamespace(steps=np.array(steps, float), longitudes=longitudes, latitudes=latitudes)
    return worst_drift(SimpleNamespace(track=laid, lengths=np.abs(np.diff(places)) * 1.0, bad_segments=[*bad]), percent)


@pytest.mark.parametrize(
    ("steps", "worst"),
    [
        ((103, 103, 100, 100), (0, 2, 206, 200, 4)),
        ((97, 97, 100, 100), (0, 2, 194, 200, 4)),
        ((99, 102, 100.5, 103), (1, 4, 305.5, 300, 2.5)),
        ((101, 98, 99.5, 97), (1, 4, 294.5, 300, 2.5)),
    ],
)
def test_the_worst_drift(steps, worst):
    assert drift(range(0, 401, 100), steps) == approx(worst, abs=1e-4)


def test_a_segment_that_is_wrong_by_itself_is_no_drift():
    assert drift(range(0, 401, 100), (100, 150, 100, 100), bad=[1]).excess == 0


def test_positions_are_too_short_only_against_a_line_thinned_to_10_m():
    """Each step of the zigzag is 5.2 m long, and gains 4.8 m."""
    zigzag = [4.8 * index + 2j * (index % 2) for index in range(22)]
    assert drift(zigzag[:21], [4.8] * 20).excess == 0
    assert drift(zigzag, [4.5] * 21) == approx((0, 21, 94.5, 101.2, 0.99 * 101.2 - 94.5), abs=1e-3)
    wider = [9.6 * index + 4j * (index % 2) for index in range(5)]
    assert drift(wider, [9.6] * 4) == approx((0, 4, 38.4, 41.6, 0.99 * 41.6 - 38.4), abs=1e-3)


@pytest.mark.parametrize(
    ("corners", "may_kink"),
    [
        ((0, 10.1, 20.2), False),
        ((0, 9.9, 50), True),
        ((0, 50, 59.9), True),
        ((0, 50, 50 + towards(-14.8, 50)), False),
        ((0, 50, 50 + towards(-15.2, 50)), True),
        ((0, 5), False),
    ],
)
def test_long_plain_segments_need_no_closer_look(corners, may_kink):
    tracks = track(1, 900j, 1000j), track(3, *corners), track(5, -900j, -1000j)
    assert [each.may_kink for each in model(station(*tracks)).measured] == [False, may_kink, False]


def test_each_track_has_its_own_share_of_the_points():
    made = station(track(1, 0, 100), track(3, 99j, 100 + 99j, 100 + 199j, 200 + 199j), track(5, -99j, 100 - 99j))
    made.geometry.tracks[2].points[1].position += 40
    first, second, third = model(made).measured
    assert second.track.bends == approx([-90, 90], abs=0.05)
    assert (len(first.track.bends), first.may_drift, second.may_drift, third.may_drift) == (0, False, False, True)


def plane(*lines, number=1, flag=0):
    return footprint(number, lines, [np.full(line.segments[-1] + 1, flag) for line in lines])


def searched(own, *others, joints=()):
    proximity = Proximity(own, 1)
    for other in (own, *others):
        proximity.search(other, lambda ours, theirs: joints)
    return proximity


@pytest.mark.parametrize("heading", [0, 45, 90, 180, 270])
@pytest.mark.parametrize(
    ("flag", "gap", "is_near"), [(0, 28.99, True), (0, 29.01, False), (1, 30.99, True), (1, 31.01, False)]
)
def test_either_flag_is_right_within_1_m_of_30_m(heading, flag, gap, is_near):
    way = towards(heading, 1)
    own = plane(centreline(1, 0, 100 * way), flag=flag)
    for start, end in ((0, 100), (40, 60)):
        other = plane(centreline(7, (start + 1j * gap) * way, (end + 1j * gap) * way), number=2)
        proximity = searched(own, other)
        assert proximity.wrongly_clear() == ({(1, 1): (2, 7)} if is_near and not flag else {})
        assert proximity.wrongly_set() == ([(1, 1)] if flag and not is_near else [])
        assert heading == 45 or Proximity(own, 1).may_reach(other.bounds(0)) == is_near


def test_only_the_segments_that_come_near_are_found():
    own = plane(centreline(1, 0, 500, step=100), centreline(3, 900j, 100 + 900j), centreline(5, 920j, 100 + 920j))
    other = plane(centreline(2, 5000, 5100), centreline(4, 250 + 500j, 250 + 20j), number=2)
    proximity = searched(own, other)
    assert proximity.wrongly_clear() == {(1, 3): (2, 4), (3, 1): (1, 5), (5, 1): (1, 3)}
    assert not proximity.may_reach(plane(centreline(1, 50 + 910j, 60 + 910j)).bounds(0))


def test_one_near_step_of_an_arc_bears_out_its_flag():
    arc, lonely = centreline(1, 0, 600, step=100), centreline(3, 900j, 200 + 900j, step=100)
    arc.segments = np.array([1, 1, 2, 2, 3, 3])
    proximity = searched(plane(arc, lonely, flag=1), plane(centreline(1, 250 + 20j, 251 + 20j), number=2))
    assert proximity.wrongly_set() == [(1, 1), (1, 3), (3, 1), (3, 2)]


def test_nothing_is_adjacent_within_62_m_of_where_a_track_is_carried_on():
    own = plane(centreline(1, 0, 37.9, 38.1, 100, 161.9, 162.1, 300))
    other = plane(centreline(1, 10j, 300 + 10j), number=2)
    assert list(searched(own, other, joints=[10_000]).wrongly_clear()) == [(1, 1), (1, 6)]


def test_bounds_reach_out_by_metres():
    own = plane(centreline(1, 0, 100 + 50j))
    assert own.bounds(30) == approx(plane(centreline(1, -30 - 30j, 130 + 80j)).bounds(0), abs=0.01)


def companies(*lines, others=()):
    overlay = Overlay(plane(*lines, number=5), others)
    return overlay, [
        (each.own[:2], each.other[:2], *(round(metres, 1) for metres in each[2:5])) for each in overlay.companies
    ]


@pytest.mark.parametrize(
    ("corners", "metres"),
    [
        ((100 + 1.99j, 300 + 1.99j), (200, 0, 200)),
        ((100 + 2.01j, 300 + 2.01j), (200, 0, 0)),
        ((300 - 14.99j, 100 - 14.99j), (0, 200, 0)),
        ((900 + 5j, 1100 + 5j), (100, 0, 0)),
        ((-100 + 5j, 0.5 + 5j), (0.5, 0, 0)),
        ((100 + 5j, 300 + 5j, 300 + 9j, 250 + 9j), (200, 50, 0)),
        # At 1 in 10, 15 m and 2 m to either side are 150 m and 20 m along.
        ((300 - 20j, 700 + 20j), (300, 0, 40)),
        ((500, 500 + 100 + 57.9j), (25.9, 0, 3.5)),
        ((500, 500 + 100 + 58.1j), None),
    ],
)
@pytest.mark.parametrize("heading", [0, 130])
def test_how_far_two_tracks_run_together(corners, metres, heading):
    way = towards(heading, 1)
    lines = centreline(3, *(each * way for each in corners)), centreline(1, 0, 1000 * way, step=250)
    assert companies(*lines)[1] == ([((5, 1), (5, 3), *metres)] if metres else [])


@pytest.mark.parametrize("heading", [0, 90, 180, 270])
def test_a_pair_belongs_to_the_station_with_the_higher_number(heading):
    way = towards(heading, 1)
    lower = plane(centreline(9, 5000, 5100), centreline(7, 14.9j * way, (100 + 14.9j) * way), number=4)
    higher = plane(centreline(1, -5j * way, (100 - 5j) * way), number=6)
    overlay, found = companies(centreline(1, 0, 200 * way), others=[lower, higher])
    assert found == [((5, 1), (4, 7), 100, 0, 0)]
    assert [line.metres for line in overlay.lines] == approx([200, 100, 100, 100])


def test_every_step_of_a_long_track_is_measured_once():
    assert companies(centreline(3, 1j, 600 + 1j), centreline(1, 0, 600, step=1))[1] == [((5, 1), (5, 3), 600, 0, 600)]


@pytest.mark.parametrize(("gap", "stretch"), [(4.9, (100, 300)), (5.1, (155.1, 300))])
def test_a_shared_stretch_is_broken_by_over_5_m(gap, stretch):
    corners = 300, 150 + gap, 150 + gap + 9j, 150 + 9j, 150, 100, 100 + 9j, 50 + 9j, 50, 20
    overlay, _ = companies(centreline(3, *corners), centreline(1, 0, 500, step=70))
    assert overlay.longest_shared(overlay.companies[0]) == approx(stretch, abs=0.01)


def test_the_tracks_at_an_end_nearest_first():
    lines = (
        centreline(3, 100 + 1.5j + towards(180, 30), 100 + 1.5j + towards(0, 70), step=20),
        centreline(1, -50j, 0, 100),
        centreline(5, 100.5 - 40j, 100.5 + 40j),
        centreline(7, 102.01, 200),
        centreline(9, 101.99, 150 - 20j),
        centreline(11, 50 - 30j, 100 - 1j),
    )
    overlay = Overlay(plane(*lines), [])
    found = [(each.other.number, each.gap, each.metres, each.is_steep) for each in overlay.touches(1, is_start=False)]
    expected = [(5, 0.5, 40, True), (11, 1, 57.8, False), (3, 1.5, 30, False), (9, 1.99, 0, False)]
    assert [each[:3] for each in found] == [approx(each[:3], abs=0.01) for each in expected]
    assert [each[3] for each in found if each[0] != 11] == [True, False, False]
    assert list(overlay.touches(1, is_start=True)) == []
    assert [each.is_steep for each in overlay.touches(9, is_start=True) if each.other.number == 5] == [True]
