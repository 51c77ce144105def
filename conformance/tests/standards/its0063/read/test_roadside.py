"""How objects stand to the lines of the roads around them."""

import numpy as np
import pytest

from mapcert.standards.its0063.read.spatial.roadside import RoadLines, lengths_of_sides, sizes
from tests.tables.spatial.ground import NAN, area, assert_columns, batch, box, eastwards, helix, line, point


def roads(*lines, link=1, half_width=0.0):
    return RoadLines(batch(*lines, link=link, half_width=half_width))


def settings(shape, among, **columns):
    usual = {"low": -1.0, "high": 2.0, "slope": 0.5, "spread": 4.0, "upright": False}
    return among.settings(batch(shape, **usual | columns))


def test_the_setting_of_a_line():
    found = settings(line((20, 3, 60), (36, 7, 52)), roads(eastwards(0, 50), half_width=1.0))
    assert_columns(found, _id=[1], nearest=[2], farthest=[6], at=[36 + 7j], mean_gap=[4], mean_rise=[6])
    assert_columns(found, misfit=[10 - 2 - 3 * 0.5], rise=[10], rise_at=[20 + 3j])


@pytest.mark.parametrize(
    ("place", "gap", "misfit"),
    [
        ((50, 0.5, 52), 0, 0),
        ((50, 4, 54.1), 3, 0.1),
        ((50, 4, 46.9), 3, 0.1),
        ((50, 20, 63), 19, 1),
        ((50, 99.9, 50), 98.9, 0),
        ((50, 100.1, 500), 100, 0),
        ((50, 4), 3, 0),
    ],
)
def test_the_ground_may_slope_away_from_the_road(place, gap, misfit):
    found = settings(point(*place), roads(eastwards(0, 50), half_width=1.0))
    assert_columns(found, nearest=[gap], farthest=[gap], misfit=[misfit])


def test_of_an_upright_shape_the_lowest_point_counts():
    shaft, road = line((50, 2, 51), (50, 2, 60)), roads(eastwards(0, 50))
    assert_columns(settings(shaft, road, upright=True), misfit=[0], rise=[1], mean_rise=[1])
    assert_columns(settings(shaft, road), misfit=[7], rise=[10])
    assert_columns(settings(point(50, 2), road), rise=[NAN], mean_rise=[NAN], mean_gap=[NAN])


@pytest.mark.parametrize(
    ("north", "spread", "rise"),
    [(5.9, 4, 0), (6.1, 4, 10), (26.9, 25, 0), (27.1, 25, 10), (34.9, 99, 0), (35.1, 99, 10)],
)
def test_a_road_a_little_farther_off_may_be_the_one_that_fits(north, spread, rise):
    found = settings(point(50, 0, 60), roads(eastwards(-2, 50), eastwards(north, 60)), spread=spread)
    assert_columns(found, nearest=[2], rise=[rise], misfit=[7 if rise else 0])


def test_of_the_roads_that_fit_the_nearest_is_taken():
    among = roads(eastwards(3, 50), eastwards(-2, 51), eastwards(1, 49.4))
    assert_columns(settings(point(50, 0, 52), among), nearest=[1], rise=[1], misfit=[0])


def turned(degrees, north=0, long=6, short=1):
    corners = np.array([-long - short * 1j, long - short * 1j, long + short * 1j, short * 1j - long]) / 2
    corners = 50 + north * 1j + corners * np.exp(1j * np.radians(degrees))
    return area(*zip(corners.real, corners.imag, strict=True))


def test_how_boxes_are_turned_against_the_road():
    boxes = turned(0), turned(20), turned(-20), turned(70), turned(90, 4.9), turned(0, 5.1), line((50, 0), (53, 4))
    found = roads(eastwards(0)).turns(batch(*boxes), noise=0.5)
    assert_columns(
        found, 0.02, _id=[1, 2, 3, 4, 5, 7], skew=[0, 20, 20, 20, 0, 36.87], across=[90, 70, 70, 20, 0, 36.87]
    )
    assert_columns(found, play=list(np.degrees(np.arctan([0.5 / 6] * 5 + [0.1]))))


def test_a_box_is_held_against_the_line_that_suits_it_best():
    found = roads(line((10, -30), (90, 30)), eastwards(1)).turns(batch(turned(5), turned(100)), noise=0)
    assert_columns(found, 0.02, skew=[5, 10], across=[58.13, 10])


def arc(radius, chainages, left=0, height=(50,), sense=1):
    """Eastwards through the origin, and curving to the north or, for a `sense` of -1, to the south."""
    points = radius * 1j - (radius - left) * 1j * np.exp(1j * np.array(chainages) / radius)
    return line(*((each.real, sense * each.imag, *height) for each in points))


ALL_ALONG = range(-100, 101, 2)
BEND = arc(200, ALL_ALONG)


def steps(rail, among, link=1, tall=1.0, radius=1000, offset=0.05):
    rows = batch(rail, link=link, tall=tall)
    return among.steps_on_bends(rows, spacing=5.5, radius=radius, offset=offset, clearance=3)


def test_the_longest_step_on_a_bend_is_given_with_the_number_of_long_ones():
    found = steps(arc(200, [-20, -14.4, -9, -4, 4, 10]), roads(BEND))
    assert_columns(found, _id=[1], step=[8], things=[3], at=[0.04j])


@pytest.mark.parametrize("sense", [1, -1])
@pytest.mark.parametrize(
    ("radius", "options", "count"),
    [
        (980, {}, 1),
        (1020, {}, 0),
        (1020, {"radius": 1100}, 1),
        (900, {"offset": 0.24}, 1),
        (900, {"offset": 0.26}, 0),
        (200, {"radius": 0}, 0),
    ],
)
def test_a_bend_is_tighter_than_the_radius_and_stands_out_of_the_noise(radius, options, count, sense):
    # Over 60 m, an arc with a radius of 900 m stands 0.5 m off its chord.
    rail, road = arc(radius, [-5, 5], -3, sense=sense), arc(radius, ALL_ALONG, sense=sense)
    assert len(steps(rail, roads(road), **options)["_id"]) == count


def test_a_road_bends_only_where_it_does_so_both_behind_and_ahead():
    points = [(x, max(x, 0) ** 2 / 400, 50) for x in range(-100, 101, 2)]
    assert len(steps(line((-12, -2, 51), (-2, -2, 51)), roads(line(*points)))["_id"]) == 0
    assert len(steps(line((40, 2, 51), (50, 4, 51)), roads(line(*points)))["_id"]) == 1
    reverse_curve = line(*((x, x * abs(x) / 400, 50) for x in range(-100, 101, 2)))
    assert len(steps(line((-5, -2, 51), (5, -2, 51)), roads(reverse_curve))["_id"]) == 0


def straight(north, *height, half=100):
    return eastwards(north, *height, start=-half, end=half)


STEP, FLAT_STEP = line((-5, -2, 51), (5, -2, 51)), line((-5, -2), (5, -2))


@pytest.mark.parametrize(
    ("rail", "among", "options", "count"),
    [
        (line((-5, -19.9, 51), (5, -19.9, 51)), roads(BEND), {}, 1),
        (line((-5, -20.1, 51), (5, -20.1, 51)), roads(BEND), {}, 0),
        (line((0, -2, 51), (0, -12, 51)), roads(BEND), {}, 0),
        (STEP, roads(BEND, BEND, straight(1, 50)), {}, 0),
        (STEP, roads(BEND, BEND, BEND, straight(1, 50)), {}, 1),
        (STEP, roads(BEND, straight(1, 50, half=39)), {}, 1),
        (STEP, roads(BEND, straight(1, 50, half=41)), {}, 0),
        (STEP, roads(BEND, straight(1, 53.1)), {}, 1),
        (STEP, roads(BEND, straight(1, 53)), {}, 0),
        (STEP, roads(BEND, straight(-3.1, 50), link=[1, 2]), {}, 1),
        (STEP, roads(BEND, straight(-2.9, 50), link=[1, 2]), {}, 0),
        (STEP, roads(BEND, straight(-2, 53.1), link=[1, 2]), {}, 0),
        (STEP, roads(BEND, straight(-2, 53.2), link=[1, 2]), {}, 1),
        (line((-5, -2, 58), (5, -2, 58)), roads(BEND, straight(-2, 58), link=[1, 2]), {"tall": 8.0}, 1),
        (FLAT_STEP, roads(BEND, straight(-2, 50), link=[1, 2]), {}, 1),
        (FLAT_STEP, roads(BEND, straight(-9, 50), link=[1, 2]), {"link": 2}, 0),
    ],
)
def test_the_lines_of_the_rails_own_road_vote(rail, among, options, count):
    assert len(steps(rail, among, **options)["_id"]) == count


@pytest.mark.parametrize(("straights", "heights", "count"), [(1, (), 1), (2, (), 0), (2, (51,), 1)])
def test_without_heights_two_straights_that_lead_into_a_spiral_cast_doubt(straights, heights, count):
    hook = line((-100, -40, 50), (100, -40, 50), (100, 99, 50), (-100, 99, 50))
    among = roads(*[helix(40, 0, 1, climb=0)] * 6, *[hook] * straights)
    assert len(steps(line((-5, -42, *heights), (5, -42, *heights)), among)["_id"]) == count


def test_sides_and_sizes():
    assert_columns(lengths_of_sides(batch(turned(30), box(0, 0, 2, 9))), _id=[1, 2], least=[1, 2], most=[6, 9])
    found = sizes(batch(box(0, 0, 3, 4), line((0, 0, 50), (3, 0, 57)), line((0, 0, 50), (9, 0, 57))))
    assert_columns(found, _id=[1, 2, 3], size=[5, 7, 9])
