"""Shapes that cross or lie on others, or stand in lanes."""

import pytest

from mapcert.standards.its0063.read.spatial.nearby import Obstacles
from mapcert.standards.its0063.read.spatial.surface import Surface
from tests.tables.spatial.ground import NAN, assert_columns, batch, box, eastwards, line, point

RAIL = eastwards(0, 50)


def crossings(own, other=RAIL, before=99):
    obstacles = Obstacles(batch(eastwards(500), other, _id=[7, 8], tall=[9.0, 1.0]))
    return obstacles.crossings(batch(own, tall=2.0, before=before), touch=0.3, margin=0.05)


@pytest.mark.parametrize(("heights", "clear"), [((55,), 3), ((51,), -1), ((46,), 3), ((), NAN)])
def test_the_clear_height_lies_between_the_top_of_one_and_the_foot_of_the_other(heights, clear):
    found = crossings(line((30, -5, *heights), (50, 5, *heights)))
    assert_columns(found, _id=[1], related=[8], clear=[clear], at=[40])


def test_of_two_crossings_the_lower_is_given():
    found = crossings(line((20, -5, 60), (20, 5, 60), (60, 5, 54), (60, -5, 54)))
    assert_columns(found, clear=[2], at=[60])


def test_only_earlier_obstacles_count():
    assert [len(crossings(line((5, -5), (5, 5)), before=before)["_id"]) for before in (8, 9)] == [0, 1]


@pytest.mark.parametrize(
    ("own", "other", "crosses"),
    [
        (line((40, -5), (40, 0.29)), RAIL, False),
        (line((40, -5), (40, 0.31)), RAIL, True),
        (line((40, -0.29), (40, 5)), RAIL, False),
        (line((40, -0.31), (40, 5)), RAIL, True),
        (line((0.29, -5), (0.29, 5)), RAIL, False),
        (line((0.31, -5), (0.31, 5)), RAIL, True),
        (line((99.71, -5), (99.71, 5)), RAIL, False),
        (line((10, -0.29), (90, 2)), RAIL, False),
        (line((10, -2), (90, 0.29)), RAIL, False),
        (line((10, -0.31), (90, 0.31)), RAIL, True),
        (line((80, -2), (100, 0.2), (120, 9)), RAIL, False),
        (line((0, -0.31), (380, 0.31)), eastwards(0, start=-10, end=510), True),
        (line((0, -0.31), (420, 0.31)), eastwards(0, start=-10, end=510), False),
        (line((39, -0.2), (39.7, -0.4), (40.3, 0.4), (41, 0.2)), RAIL, True),
        (box(40, -5, 44, 5), RAIL, True),
        (box(40, -5, 44, 0.04), RAIL, False),
        (box(40, -5, 44, 0.06), RAIL, True),
        (box(99.66, -5, 104, 5), RAIL, False),
        (box(99.64, -5, 104, 5), RAIL, True),
        (box(-5, -5, 105, 5), RAIL, True),
        (RAIL, box(40, -5, 44, 0.04), False),
        (RAIL, box(40, -5, 44, 0.06), True),
        (RAIL, box(99.66, -5, 104, 5), False),
        (box(0, 0, 4, 4), box(3.91, 0, 8, 4), False),
        (box(0, 0, 4, 4), box(3.89, 0, 8, 4), True),
        (box(0, 0, 4, 4), box(3.85, 3.85, 8, 8), True),
    ],
)
def test_what_gets_no_farther_than_a_touch_does_not_cross(own, other, crosses):
    assert len(crossings(own, other)["_id"]) == crosses


@pytest.mark.parametrize(
    ("own", "rise"),
    [
        (line((20, 0.049, 50), (60, -0.049, 48)), [2]),
        (eastwards(0.051), []),
        (eastwards(-0.051), []),
        (eastwards(0.049), [NAN]),
        (eastwards(-0.049), [NAN]),
        (eastwards(0, 50, start=-0.049, end=100.049), [0]),
        (eastwards(0, start=-0.051), []),
        (eastwards(0, end=100.051), []),
        (eastwards(0, 51, start=100.01, end=100.04), [1]),
        (eastwards(0, 51, start=-0.04, end=-0.01), [1]),
    ],
)
def test_a_shape_lies_on_another_if_all_of_it_is_within_the_margin(own, rise):
    found = Obstacles(batch(own, RAIL, tall=0.0)).overlaps(batch(own), margin=0.05)
    assert_columns(found, _id=[1] * len(rise), related=[2] * len(rise), rise=rise)


@pytest.mark.parametrize(("north", "count"), [(0.049, 1), (0.051, 0)])
def test_a_chord_is_probed_every_5_m(north, count):
    bulging = line((0, 0), (4.5, 0), (4.6, north), (5.2, north), (5.3, 0), (30, 0), (30, 9))
    found = Obstacles(batch(bulging, _id=[9], tall=0.0)).overlaps(batch(eastwards(0, end=29.4)), margin=0.05)
    assert len(found["_id"]) == count


def surface(height=(50,), **columns):
    """Link 5 has lane 11 from 0 to 4 m south, and lane 12 from there to 7 m."""
    left, middle, right = eastwards(0, *height), eastwards(-4, *height, start=100, end=0), eastwards(-7, *height)
    usual = {"link": 5, "running": True, "winds": False, "beyond_left": 0.0, "beyond_right": 0.0}
    usual |= {"_id": [11, 12], "on_left": [left, middle], "on_right": [middle, right], "half_width": [2, 1.5]}
    return Surface(batch(eastwards(-2, *height), eastwards(-5.5, *height), **usual | columns))


def intrusions(shape, lanes=None, shaft_only=False, **columns):
    rows = batch(point(0, 90), shape, **{"link": 5, "tall": 0.0, "upright": False} | columns)
    return (lanes or surface()).intrusions(rows, touch=0.3, headroom=4.5, shaft_only=shaft_only)


@pytest.mark.parametrize(
    ("place", "depth"),
    [
        ((40, -0.29, 51), []),
        ((40, -0.31, 51), [0.31]),
        ((40, -6.69, 51), [0.31]),
        ((40, -6.71, 51), []),
        ((40, -3.9, 51), []),
        ((100.29, -1, 51), [1]),
        ((100.31, -1, 51), []),
        ((40, -1, 54.49), [1]),
        ((40, -1, 54.5), []),
        ((40, -1, 49.71), [1]),
        ((40, -1, 49.69), []),
    ],
)
def test_a_point_blocks_a_lane_from_a_touch_inside_it_up_to_the_headroom(place, depth):
    assert_columns(intrusions(point(*place)), depth=depth)


def test_the_deepest_intrusion_is_given_with_the_height_of_its_underside():
    slanting = line((40, 3, 57), (40, -1.5, 56))
    assert_columns(intrusions(slanting, tall=3.0), _id=[2], related=[11], depth=[1.5], above=[3], at=[40 - 1.5j])
    assert_columns(intrusions(line((40, 3, 52), (40, -1.5, 60)), upright=True), depth=[1.5], above=[2])
    assert_columns(intrusions(line((40, -1, 45), (40, -1, 60)), upright=True), depth=[1], above=[-5])
    assert_columns(intrusions(line((40, -6, 50), (40, -2, 51)), shaft_only=True), related=[12], depth=[1], above=[0])


def test_a_line_is_probed_where_it_crosses_a_centre_line():
    assert_columns(intrusions(line((40, 0.1, 51), (40, -8.1, 51))), depth=[2], at=[40 - 2j])
    assert_columns(intrusions(line((40, -1.4, 51), (40, -2.5, 51))), depth=[2])


@pytest.mark.parametrize(
    ("link", "columns", "count"), [(5, {}, 1), (6, {}, 0), (5, {"winds": True}, 0), (5, {"running": [False, True]}, 0)]
)
def test_without_heights_only_a_running_lane_of_the_own_link_is_blocked(link, columns, count):
    assert_columns(intrusions(point(40, -1), surface(**columns), link=link), above=[NAN] * count)


@pytest.mark.parametrize(("south", "depth"), [(3.9, 2.1), (3.5, 2.5), (1, 1), (4.2, 1.45), (6.5, 0.5)])
def test_the_line_between_two_running_lanes_lies_deep_in_the_traffic(south, depth):
    lanes = surface(beyond_right=[2, 0], beyond_left=[0, 1.25])
    assert_columns(intrusions(point(40, -south, 51), lanes), depth=[depth])


@pytest.mark.parametrize(
    ("south", "half_width", "depth"), [(4.04, 2, [2.04]), (4.06, 2, []), (4.06, 3, []), (-0.04, 2, [])]
)
def test_a_point_is_on_the_line_within_5_cm(south, half_width, depth):
    lanes = surface(beyond_right=[2, 0], running=[True, False], half_width=[half_width, 1.5])
    assert_columns(intrusions(point(40, -south, 51), lanes), depth=depth)


@pytest.mark.parametrize(("south", "depth"), [(9.9, [4.1]), (10.1, [])])
def test_no_lane_reaches_more_than_8_m_from_its_centre_line(south, depth):
    lanes = surface(half_width=[12, 1], on_left=None, on_right=None, running=[True, False])
    assert_columns(intrusions(point(40, -south, 51), lanes), depth=depth)


def trespasses(*lines, lanes=None, link=9, paint=False):
    return (lanes or surface()).trespasses(batch(*lines, link=link, paint=paint), touch=0.3, level=3)


def test_a_line_trespasses_once_on_each_link():
    found = trespasses(line((40, 9, 51), (40, -19, 51)), eastwards(-1, 51), lanes=surface(link=[5, 6]))
    assert_columns(found, _id=[1, 2, 1], related=[11, 11, 12], other_link=[5, 5, 6], depth=[2, 1, 1.5])
    assert_columns(trespasses(line((40, 9, 51), (40, -19, 51))), related=[11], at=[40 - 2j])


@pytest.mark.parametrize(
    ("shape", "options", "depth"),
    [
        (eastwards(-1, 52.99), {}, [1]),
        (eastwards(-1, 53), {}, []),
        (eastwards(-1, 47), {}, []),
        (eastwards(-1, 50), {"link": 5}, []),
        (eastwards(-1, 50), {"link": 5, "paint": True}, [1]),
        (eastwards(-1), {"link": 5, "paint": True}, [1]),
        (eastwards(-1), {"paint": True}, []),
        (eastwards(-1), {"link": 5, "paint": True, "lanes": surface(winds=True)}, []),
        (eastwards(-3.5, 50), {"lanes": surface(beyond_right=[2, 0])}, [2.5]),
        (eastwards(-3.5, 50), {"lanes": surface(beyond_right=[2, 0]), "paint": True}, [0.5]),
        (line((140, -1, 50), (99, -1, 50), (97.1, -1, 50)), {}, []),
        (line((140, -1, 50), (99, -1, 50), (96.9, -1, 50)), {}, [1]),
        (line((97.1, -1, 50), (99, -1, 50), (140, -1, 50)), {}, []),
    ],
)
def test_what_trespasses(shape, options, depth):
    assert_columns(trespasses(shape, **options), depth=depth)


def across(place, link=5, **columns):
    found = surface(**columns).across_own_link(batch(point(*place), link=link))
    return {name: values[found["lane"].argsort()] for name, values in found.items()}


def test_a_point_is_placed_across_the_lanes_of_its_link():
    found = across((25, -9, 56))
    assert_columns(found, _id=[1, 1], lane=[11, 12], share=[0.25, 0.25], distance=[7, 3.5], rise=[6, 6])
    assert_columns(found, past_left=[9, 5], past_right=[5, 2])
    assert_columns(across((25, -9), link=6), lane=[])
    assert [len(across((east, -9))["lane"]) for east in (100.9, 101.1)] == [2, 0]
    assert [len(across((25, north))["lane"]) for north in (54.4, 54.6, 58.1)] == [2, 1, 0]


def test_an_edge_without_a_marking_mirrors_the_other():
    assert_columns(across((25, -9), on_left=None, half_width=9), past_left=[9, 5], past_right=[5, 2])
    assert_columns(across((25, -9), on_right=None, half_width=9), past_left=[9, 5], past_right=[5, 2])
    assert_columns(across((25, -9), on_left=None, on_right=None, half_width=1), past_left=[8, 4.5], past_right=[6, 2.5])
