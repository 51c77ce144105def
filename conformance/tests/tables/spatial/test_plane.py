"""Measuring on the plane, against figures worked out in metres."""

import numpy as np
import pytest
import shapely

from mapcert.tables.spatial import plane
from tests.tables.spatial.ground import (
    NAN,
    UNITS,
    about,
    box,
    eastwards,
    line,
    marked,
    on_ground,
    on_plane,
    point,
    shapes,
)

CORNER = line((0, 0, 10), (30, 0, 13), (30, 40, 5))
HAIRPIN = line((0, 0), (50, 0), (100, 0), (100, 10), (50, 10), (0, 10))


def test_each_shape_is_measured_from_its_own_start():
    found = shapes(CORNER, point(5, 5), box(0, 0, 10, 20))
    assert (found.first.tolist(), found.last.tolist()) == ([0, 3, 4], [2, 3, 8])
    assert found.is_area.tolist() == [False, False, True]
    assert found.scale == about([1 / UNITS] * 3, 1e-6)
    assert found.length * found.scale == about([70, 0, 60])
    assert found.along / UNITS == about([0, 30, 70, 0, 0, 10, 30, 40, 60])
    assert on_ground(found.vertices[:4]) == about([0, 30, 30 + 40j, 5 + 5j])
    assert shapely.length(found.geometries) / UNITS == about([70, 0, 60])


def test_heights_that_are_all_0_are_none_and_a_damaged_one_is_cut_off():
    found = shapes(
        eastwards(0), eastwards(0, 0), line((0, 0, 0), (1, 0, 1)), line((0, 0, -1e300), (1, 0, 1e300)), point(0, 0, 1)
    )
    assert found.heights == about([NAN, NAN, NAN, NAN, 0, 1, -1e6, 1e6, 1])


def test_the_poles_are_brought_to_89_degrees():
    found = shapes(*shapely.points([(0, 90), (0, 89), (0, 88.9), (0, -90)])).vertices.imag
    assert found[0] == found[1] == -found[3] > found[2]


def test_steps_stay_within_a_shape_and_leave_out_the_short():
    found = shapes(line((0, 0), (0, 0), (0.5, 0), (0.5, 3)), line((9, 9), (5, 9)))
    starts, steps = found.steps()
    assert (starts.tolist(), steps) == ([1, 2, 4], about([0.5, 3j, -4]))
    assert [found.steps(least)[0].tolist() for least in (0.49, 0.51)] == [[1, 2, 4], [2, 4]]


def test_the_nearest_shape_and_those_within_a_distance():
    roads, others = shapes(eastwards(0), eastwards(10)), shapes(point(50, 7), point(50, 2), point(50, 30))
    assert roads.nearest(others.geometries).tolist() == [1, 0, 1]
    assert roads.nearest(others.geometries[:0]).tolist() == []
    assert sorted(zip(*roads.near(others, 6.99), strict=True)) == [(0, 1), (1, 0)]
    assert sorted(zip(*roads.near(others, 7.01), strict=True)) == [(0, 0), (0, 1), (1, 0)]


def test_places_along_a_line_stop_at_its_ends():
    found = shapes(eastwards(50), CORNER, eastwards(60))
    which, along = np.ones(4, int), np.array([-5, 10, 50, 80]) * UNITS
    assert on_ground(found.at(which, along)) == about([0, 10, 30 + 20j, 30 + 40j])
    assert found.height(which, along) == about([10, 11, 9, 5])
    assert found.heading(which[:3], along[:3].clip(0)) == about([1, 1, 1j])
    assert len(found.at(which[:0], along[:0])) == 0


def test_a_heading_is_taken_over_one_unit():
    heading = shapes(CORNER).heading(np.zeros(2, int), 30 * UNITS + np.array([-0.25, 0.51]))
    assert heading == about([(3 + 1j) / 10**0.5, 1j])


def test_points_are_located_alike_on_lines_of_few_and_of_many_vertices():
    dense = line(*((x, 0) for x in np.linspace(0, 30, 601)), *((30, y) for y in np.linspace(0.05, 40, 800)))
    found, points = shapes(CORNER, dense), on_plane((12.02, -3), (33, 25.01), (-4, 1), (31, 50))
    for which in ([0, 0, 0, 0], [1, 1, 1, 1], [1, 0, 0, 1]):
        assert found.locate(np.array(which), points) / UNITS == about([12.02, 55.01, 0, 70])
        assert on_ground(found.foot(np.array(which), points)) == about([12.02, 30 + 25.01j, 0, 30 + 40j])


def test_points_are_located_on_a_line_whose_neighbour_is_a_point():
    found = shapes(point(5, 5), CORNER)
    assert found.locate(np.array([1, 0]), on_plane((12, 1), (12, 1))) / UNITS == about([12, 0])


@pytest.mark.parametrize("at_once", [1, 4, 1000])
def test_a_point_is_located_only_on_the_steps_that_reach_into_the_span(at_once, monkeypatch):
    monkeypatch.setattr(plane, "_MAX_COMPARED", at_once)
    spans = {
        (-9, 300): 20,
        (0, 1): 20,
        (49, 60): 20,
        (51, 60): 50,
        (101, 109): 104,
        (101, 159): 160,
        (101, 161): 190,
        (400, 500): 190,
        (-20, -10): 20,
    }
    found, count = shapes(eastwards(5), HAIRPIN, eastwards(4)), len(spans)
    low, high = np.array(list(spans)).T * UNITS
    along = found.locate_within(np.ones(count, int), on_plane(*[(20, 4)] * count), low, high)
    assert along / UNITS == about(list(spans.values()))
    assert len(found.locate_within(*[np.zeros(0, int)] * 4)) == 0


def test_located_within_the_whole_line_is_located():
    random = np.random.default_rng(1)
    found = shapes(*(line(*random.uniform(0, 8, (9, 2))) for _ in range(5)))
    which, points = random.integers(0, 5, 200), on_plane(*random.uniform(-1, 9, (200, 2)))
    assert found.locate_within(which, points, np.zeros(200), found.length[which]) == about(found.locate(which, points))


def test_an_end_is_the_last_thousandth_of_a_unit():
    found = shapes(CORNER)
    along = np.array([0, 0.0009, 0.001, *(found.length[0] - short for short in (0.001, 0.0009, 0))])
    assert found.at_an_end(np.zeros(6, int), along).tolist() == [True, True, False, False, True, True]


def test_probes_are_the_vertices_and_even_points_between():
    which, along = shapes(CORNER, eastwards(0, end=4)).probes(20)
    assert which.tolist() == [0, 0, 0, 1, 1, 0, 0, 0, 1]
    assert along / UNITS == about([0, 30, 70, 0, 4, 17.5, 35, 52.5, 2])
    assert len(shapes(eastwards(0)).probes(0.001)[0]) == 2001


def test_vectors():
    assert plane.unit(np.array([3 + 4j, 0, -1j, 0.5j])) == about([0.6 + 0.8j, 1, -1j, 1j])
    assert plane.to_the_right(np.array([1, 1j, -1j]), np.full(3, 2 + 3j)) == about([-3, 2, -2])
    assert marked(plane.position(on_plane((3, 4)), "top_"), "top_") == about([3 + 4j])
    corners = np.array([[1, 5], [2, 6], [3, 7], [4, 8]])
    assert shapely.bounds(plane.diagonals(*corners)).tolist() == corners.T.tolist()


@pytest.mark.parametrize(
    ("values", "groups", "indexes", "greatest"),
    [
        ([1, 3, 3, 2, 9], [0, 0, 0, 2, 2], [1, 4], [3, NAN, 9]),
        ([5, 1, 7, 2], [1, 0, 1, 0], [3, 2], [2, 7, NAN]),
        ([NAN, 4, NAN, NAN], [1, 1, 2, 2], [1, 2], [NAN, 4, NAN]),
        ([], [], [], [NAN, NAN, NAN]),
    ],
)
def test_the_largest_of_each_group_is_the_first_that_is_known(values, groups, indexes, greatest):
    values, groups = np.array(values, float), np.array(groups, int)
    assert plane.largest(values, groups).tolist() == indexes
    assert plane.greatest(values, groups, 3) == about(greatest)


def test_members_are_numbered_within_their_groups():
    assert [each.tolist() for each in plane.spread(np.array([2, 0, 3]))] == [[0, 0, 2, 2, 2], [0, 1, 0, 1, 2]]
