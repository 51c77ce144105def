"""How one geometry lies beside another, and the course of a line by itself."""

import numpy as np
import pytest

from mapcert.standards.its0063.read.spatial import beside
from mapcert.standards.its0063.read.spatial.course import courses
from mapcert.tables.spatial.following import Feet
from tests.tables.spatial.ground import NAN, assert_columns, batch, box, eastwards, helix, line, point, shapes


def test_a_line_is_placed_on_its_link():
    lines = (
        line((20, -2, 50), (80, -8, 53)),
        eastwards(3, 49, start=107, end=47),
        eastwards(-4, start=-3, end=27),
        line((40, -1, 50.5), (41, -21, 50.5)),
    )
    assert_columns(
        beside.line_on_link(batch(*lines, other=eastwards(0, 50), hint=0)),
        id=[1, 2, 3, 4],
        begins=[20, 47, 0, 40],
        finishes=[80, 100, 27, 41],
        rightwards=[5, -3, 4, 11],
        gap=[5, 3, 4, 11],
        overrun=[0, 7, 3, 0],
        drawn=[1, -1, 1, 1],
        rise=[3, -1, NAN, 0.5],
        off_level=[2.2, 0.7, NAN, 0.4],
    )


def off_marking(link, marking=None, **leeways):
    usual = {"start_leeway": 0.0, "end_leeway": 0.0, "inner_leeway": 0.0, "forks": False}
    named = {"link": 7, "stretch": 8, "marking": 9, "slack": 0.5, "hint": 0.0}
    return beside.link_off_marking(
        batch(marking or eastwards(0, 50, end=200), other=link, **named, **usual | leeways), 30
    )


def test_a_links_own_vertices_are_held_against_the_marking():
    link = line(
        (0, 0, 50), (93, 0, 50), (95, 2, 50), (97, 0, 50), (143, 0, 50), (145, 1, 53), (147, 0, 50), (200, 0, 50)
    )
    found = off_marking(link)
    assert_columns(found, link=[7], stretch=[8], marking=[9], slack=[0.5], gap=[2], leeway=[0], at=[95 + 2j])
    assert_columns(found, rise=[3], off_level=[2.9])


def test_a_markings_own_vertices_are_held_against_the_link():
    marking = line((0, 0, 50), (93, 0, 50), (95, 2, 52), (97, 0, 50), (200, 0, 50))
    found = off_marking(eastwards(0, 50, end=200), marking)
    assert_columns(found, gap=[2], at=[95 + 2j], rise=[-2], off_level=[1.8])


def excess(found):
    return round(max(float(found["gap"][0] - found["leeway"][0]), 0), 2)


@pytest.mark.parametrize(
    ("link", "leeways", "expected"),
    [
        ([(0, 5), (5, 5), (20, 0), (200, 0)], {}, 5),
        ([(0, 5), (5, 5), (20, 0), (200, 0)], {"start_leeway": 30.0}, 0),
        ([(0, 5), (5, 5), (20, 0), (200, 0)], {"start_leeway": 3.0}, 2),
        ([(0, 5), (5, 5), (20, 0), (200, 0)], {"end_leeway": 30.0}, 5),
        ([(0, 0), (180, 0), (195, 5), (200, 5)], {"end_leeway": 30.0}, 0),
        ([(0, 0), (180, 0), (195, 5), (200, 5)], {"start_leeway": 30.0}, 5),
        ([(0, 0), (180, 0), (195, 5), (200, 5)], {"inner_leeway": 4.0}, 1),
        ([(0, 2), (29.5, 2), (29.6, 0), (200, 0)], {"start_leeway": 30.0}, 0),
        ([(0, 2), (30.5, 2), (30.6, 0), (200, 0)], {"start_leeway": 30.0}, 2),
        ([(0, 0), (170.4, 0), (170.5, 2), (200, 2)], {"end_leeway": 30.0}, 0),
        ([(0, 0), (169.4, 0), (169.5, 2), (200, 2)], {"end_leeway": 30.0}, 2),
        ([(0, 0), (15, 3), (28, 0), (200, 0)], {"start_leeway": 30.0}, 2),
        ([(0, 1), (15, 3), (28, 0), (200, 0)], {"start_leeway": 30.0}, 1),
        ([(0, 0), (172, 0), (185, 3), (200, 1)], {"end_leeway": 30.0}, 1),
        ([(-44, 2), (0, 2), (9, 0), (200, 0)], {"start_leeway": 30.0}, 0),
        ([(-45, 2), (0, 2), (9, 0), (200, 0)], {"start_leeway": 30.0}, 18 / 85**0.5),
        ([(-100, 2), (10, 2), (20, 0), (200, 0)], {"inner_leeway": 8.0}, 0),
        ([(0, 0), (180, 0), (190, 2), (300, 2)], {"inner_leeway": 8.0}, 0),
    ],
)
def test_a_link_has_leeway_near_the_ends_if_it_is_farthest_off_there(link, leeways, expected):
    assert excess(off_marking(line(*link), **leeways)) == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize(("forks", "expected"), [(False, 3), (True, 0)])
def test_the_middle_of_a_short_marking_has_leeway_only_at_a_fork(forks, expected):
    found = off_marking(eastwards(3, end=40), eastwards(0, end=40), start_leeway=30.0, end_leeway=30.0, forks=forks)
    assert excess(found) == expected


def test_edges_face_each_other_as_far_as_they_are_abreast():
    lines = (
        line((20, -1), (70, -3)),
        line((20, -1), (70, 3)),
        line((90, -1), (100.9, -2), (101.1, -5)),
        eastwards(-1, start=102, end=120),
    )
    found = beside.facing_edges(batch(*lines, other=eastwards(0), side=[1, -1, 1, 1]))
    assert_columns(found, id=[1, 2, 3, 4], least=[1, -1, 1, NAN], most=[3, 3, 2, NAN], run=[50, 50, 10, NAN])


def test_gaps_strays_and_likeness():
    lines = line((0, 3, 50), (100, 7, 52)), line((0, 1, 47), (50, 9, 50), (100, 1, 50)), line((0, 8), (100, 2))
    rows = batch(*lines, other=line((0, 0, 50), (100, 0, 51)))
    assert set(beside.gaps(rows)) == {"_id", "id", "gap"}
    assert_columns(beside.gaps(rows), id=[1, 2, 3], gap=[3, 1, 2])
    assert_columns(beside.strays(rows), id=[1, 2, 3], gap=[7, 9, 8])
    assert_columns(beside.likeness(rows), id=[1, 2, 3], gap=[7, 9, 8], rise=[1, 3, NAN])
    assert_columns(beside.gaps(batch(point(5, 5), other=box(0, 0, 9, 9))), gap=[0])


def test_parallel_is_within_45_degrees_either_way():
    guides = shapes(line((0, 0), (100, 100)))
    feet = Feet(guides, np.zeros(4, int), np.zeros(4), np.zeros(4), np.full(4, 50))
    headings = np.exp(1j * np.radians([0.5, -0.5, 269.5, 270.5]))
    assert beside.is_parallel(feet, headings).tolist() == [True, False, True, False]


def path(*legs):
    """From the origin: each leg is a length, and a heading in degrees."""
    points = np.cumsum([0, *(length * np.exp(1j * np.radians(heading)) for length, heading in legs)])
    return line(*zip(points.real, points.imag, strict=True))


@pytest.mark.parametrize(
    ("legs", "corner", "ends", "turn"),
    [
        ([(20, 0), (20, 29.9)], 30, 0, NAN),
        ([(20, 0), (20, 30.1)], 30, 0, 30.1),
        ([(20, 0), (20, -30.1)], 30, 0, 30.1),
        ([(20, 0), (20, 4.9)], 1, 0, NAN),
        ([(20, 0), (20, 5.1)], 1, 0, 5.1),
        ([(20, 0), (20, 134.9)], 180, 0, NAN),
        ([(20, 0), (20, 135.1)], 180, 30, 135.1),
        ([(20, 0), (0.31, 170)], 180, 0, 170),
        ([(20, 0), (0.29, 170)], 180, 0, NAN),
        ([(0.29, 0), (20, 170)], 180, 0, NAN),
        ([(0.59, 0), (20, 90)], 30, 0, NAN),
        ([(0.61, 0), (20, 90)], 30, 0, 90),
        ([(20, 0), (9.9, 90)], 30, 10, NAN),
        ([(20, 0), (10.1, 90)], 30, 10, 90),
        ([(20, 0), (20, 49), (20, 69)], 30, 0, NAN),
        ([(20, 0), (20, 51), (20, 71)], 30, 0, 51),
        ([(20, 0), (20, -20), (20, -69)], 30, 0, NAN),
        ([(20, 0), (20, 61), (20, 121)], 30, 0, 61),
        ([(20, 0), (20, 59), (20, 118)], 30, 0, NAN),
        ([(20, 0), (20, 29), (20, 9)], 30, 0, NAN),
        ([(20, 0), (5, 16), (5, -16), (20, 0)], 60, 0, 32),
        ([(20, 0), (5, 14), (5, -14), (20, 0)], 60, 0, NAN),
        ([(20, 0), (5, 16), (5, -16), (20, 0)], 135, 0, NAN),
        ([(20, 0), (5, 5.1), (5, -30), (20, 0)], 60, 0, 35.1),
        ([(20, 0), (5, 4.9), (5, -30), (20, 0)], 60, 0, NAN),
        ([(20, 0), (1, 90), (20, 0)], 30, 0, 45),
        ([(20, 0), (0.2, 90), (20, 0)], 30, 0, NAN),
        ([(20, 0), (0.2, 90), (20, 180)], 180, 30, 180 - np.degrees(np.arctan(0.2 / 1.8))),
        ([(20, 0), (1, 170), (20, 90)], 180, 0, 170),
        ([(20, 0), (0, 0), (0.5, 170)], 180, 0, 170),
    ],
)
def test_the_worst_turn_of_a_line(legs, corner, ends, turn):
    # The line before it shows that no turn is taken from one line to the next.
    found = courses(batch(path((9, 200)), path(*legs), corner=float(corner), ends=float(ends)), kink=30)
    assert_columns(found, 0.02, turn=[NAN, turn])


def test_a_course_has_its_headings_and_the_places_of_its_worst_points():
    lines = line((5, 5, 50), (25, 5, 50), (25, 25, 50), (45, 45, 60)), helix(40, 0, 0.5)
    found = courses(batch(*lines, corner=30.0, ends=0.0), kink=30)
    assert_columns(found, _id=[1, 2], winds=[False, True], turn=[90, NAN], turn_at=[25 + 5j, 40])
    assert_columns(found, first_heading=[0, np.radians(92.5)], last_heading=[np.pi / 4, np.radians(-92.5)])
    assert_columns(found, gradient=[970 / 800**0.5, NAN], gradient_at=[25 + 25j, 40])


@pytest.mark.parametrize(
    ("profile", "gradient"),
    [
        ([(0, 50), (20, 47.7)], 10),
        ([(0, 50), (20, 50), (20.1, 50.6), (40, 50.6)], 100),
        ([(0, 50), (20, 50), (21, 50.8), (22, 50), (40, 50)], 50),
        ([(metre, 50 + metre / 4) for metre in range(30)], 22),
        ([(metre, 50 + metre / 4) for metre in range(6)], 19),
    ],
)
def test_a_gradient_is_taken_step_by_step_and_over_10_m_less_the_noise(profile, gradient):
    found = courses(batch(line(*((x, 0, z) for x, z in profile)), corner=30.0, ends=0.0), kink=30)
    assert_columns(found, gradient=[gradient])
