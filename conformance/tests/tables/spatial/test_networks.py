"""The parts of a graph and the outskirts of a set of points, against plain calculations."""

import numpy as np
import pytest

from mapcert.tables.spatial.graphs import numbered, strong_parts, weak_parts
from mapcert.tables.spatial.outskirts import beside_a_void, outermost


def reachable(starts, ends, count):
    reach = np.eye(count, dtype=bool)
    reach[starts, ends] = True
    for middle in range(count):
        reach |= np.outer(reach[:, middle], reach[middle])
    return reach


def test_vertices_are_numbered_in_the_order_of_their_names():
    starts, ends, count = numbered(np.array([70, 10]), np.array([30, 70]))
    assert (starts.tolist(), ends.tolist(), count) == ([2, 0], [1, 2], 3)


@pytest.mark.parametrize("edges", [0, 25, 45, 80])
def test_parts_are_what_can_be_reached(edges):
    starts, ends = np.random.default_rng(edges).integers(0, 50, (2, edges))
    either_way = reachable(np.append(starts, ends), np.append(ends, starts), 50)
    assert weak_parts(starts, ends, 50).tolist() == either_way.argmax(axis=1).tolist()
    reach, parts = reachable(starts, ends, 50), strong_parts(starts, ends, 50)
    assert np.array_equal(np.equal.outer(parts, parts), reach & reach.T)


@pytest.mark.parametrize(("count", "groups"), [(200, 1), (200, 4), (6, 3), (1, 1)])
def test_an_outermost_point_has_a_quarter_of_the_compass_to_itself(count, groups):
    random = np.random.default_rng(4)
    points, group = random.uniform(0, 1, (count, 2)) @ [1, 1j], random.integers(0, groups, count)
    expected = []
    for point, own in zip(points, group, strict=True):
        eighths = set(np.floor(np.angle(points[(group == own) & (points != point)] - point) / np.pi * 4) % 8)
        expected.append(any(eighths.isdisjoint({first, (first + 1) % 8}) for first in range(8)))
    assert outermost(points, group).tolist() == expected


def test_of_a_lattice_only_the_rim_is_outermost():
    column, row = np.divmod(np.arange(42), 6)
    points = 116.1 + 40.1j + (column + 1j * row) / 100
    assert outermost(points, np.zeros(42, int)).tolist() == ((column % 6 == 0) | (row % 5 == 0)).tolist()


@pytest.mark.parametrize("direction", range(16))
@pytest.mark.parametrize(("hole", "is_void"), [(0.995, True), (0.985, False)])
def test_a_void_is_a_disc_that_touches_the_point_in_one_of_16_directions(direction, hole, is_void):
    centres = 3 * np.exp(2j * np.pi * np.arange(16) / 16)
    own = centres[direction]
    # Each other disc is spoilt by a point on its far side.
    points = np.array([0, *np.delete(centres, direction) * 1.9, own * (1 + hole)]) + 116 + 40j
    assert beside_a_void(points, np.array([0, 16]), 3).tolist() == [is_void, True]
