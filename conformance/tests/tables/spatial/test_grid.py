"""The grid's pairs against a comparison of all with all."""

import numpy as np
import pytest
import shapely

from mapcert.tables.spatial.grid import close_pairs


def paired(start, end, reach, **options):
    first, second, crowded = close_pairs(np.array(start, complex), np.array(end, complex), reach, **options)
    pairs = list(zip(first.tolist(), second.tolist(), strict=True))
    assert pairs == sorted(set(pairs))
    return set(pairs), crowded.tolist()


def meeting(start, end, margin, boxes):
    """The pairs that meet once each item has grown by `margin` on both axes."""
    corners = [start, end, *([start.real + 1j * end.imag, end.real + 1j * start.imag] if boxes else [])]
    points = np.add.outer(np.column_stack(corners), margin * np.array([1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j]))
    grown = shapely.convex_hull(shapely.linestrings(points.view(float).reshape(len(start), -1, 2)))
    first, second = shapely.STRtree(grown).query(grown, predicate="intersects")
    return set(zip(first[first < second].tolist(), second[first < second].tolist(), strict=True))


@pytest.mark.parametrize("boxes", [False, True])
@pytest.mark.parametrize(("size", "step", "reach"), [(1, 0.1, 0.004), (0.1, 0.002, 0.003), (0.3, 0.1, 0.0005)])
def test_no_close_pair_is_missed_and_none_is_far(size, step, reach, boxes):
    random = np.random.default_rng(3)
    start = 116 + 40j + random.uniform(0, size, (300, 2)) @ [1, 1j]
    end = start + random.normal(0, step, (300, 2)) @ [1, 1j] * random.choice([0, 0.2, 1, 3], 300)
    pairs, crowded = paired(start, end, reach, boxes=boxes)
    assert meeting(start, end, reach / 2, boxes) <= pairs <= meeting(start, end, reach * 0.7501, True)
    assert crowded == []


def test_fewer_than_two_items_have_no_pair():
    assert paired([], [], 1) == paired([1], [2], 1) == paired([0, 9], [1, 8], 1) == (set(), [])
    assert paired([0, 2], [1, 3], 1) == ({(0, 1)}, [])


def test_boxes_that_only_touch_meet():
    corners = np.array([1 + 1j, 1j, 2 + 1j, 1, 1 + 2j])
    pairs, _crowded = paired(corners, corners + 1 + 1j, 0, boxes=True)
    assert pairs == {(0, 1), (0, 2), (0, 3), (0, 4), (1, 3), (1, 4), (2, 3), (2, 4)}


@pytest.mark.parametrize("heading", [1 + 1j, 1 - 1j])
def test_long_diagonals_side_by_side_are_parted_though_their_boxes_meet(heading):
    start = np.arange(520) * heading * 1j / 1000
    pairs, crowded = paired(start, start + heading, 1e-6)
    assert crowded == []
    assert max(second - first for first, second in pairs) < 60


def test_points_a_few_metres_apart_are_no_crowd_even_far_from_the_rest():
    points = np.append(np.add.outer(np.arange(30), 1j * np.arange(30)).ravel() * 2e-5 + 170 + 80j, -170 - 80j)
    assert paired([*points, points[7]], [*points, points[7]], 1e-7) == ({(7, 901)}, [])


def test_more_than_512_at_one_place_are_paired_with_two_neighbours_only():
    first, _second, crowded = close_pairs(np.ones(512, complex), np.ones(512, complex), 0)
    assert (len(first), len(crowded)) == (512 * 511 // 2, 0)
    pairs, crowded = paired([1] * 513 + [2] * 2, [1] * 513 + [2] * 2, 0)
    assert pairs == {(a, b) for a in range(513) for b in (a + 1, a + 2) if b < 513} | {(513, 514)}
    assert crowded == list(range(513))


def test_the_largest_heaps_become_crowds_when_all_together_have_too_many_pairs():
    # 32 pairs to an item and a million more are allowed: 1,152,512 here, against 1,175,400 in the heaps.
    sizes = [500] * 9 + [257, 200]
    points = np.repeat(np.arange(len(sizes)) * (0.0123457 + 0.0234571j), sizes)
    first, _second, crowded = close_pairs(points, points, 0)
    assert crowded.tolist() == list(range(4757))
    assert len(first) == 9 * 997 + 511 + 200 * 199 // 2
