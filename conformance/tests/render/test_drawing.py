"""Maps, station plans and charts."""

import math
from dataclasses import replace

import pytest
from pyproj import Geod

from mapcert.core.picture import Chart, Picture, Series, Shape
from mapcert.render.charts import plot
from mapcert.render.drawing import draw, plans
from mapcert.render.straightening import Straightener
from tests.render.reports import finding, station


def on_a_curve(along, left):
    """Beside a line that bends to the left with a radius of 3 km."""
    angle, radius = along / 3000, 3000 - left
    return 116 + radius * math.sin(angle) / 85_394, 40 + (3000 - radius * math.cos(angle)) / 111_035


def curved_station(name="A"):
    def track(start, end, left):
        return Shape("track", "line", tuple(on_a_curve(m, left) for m in range(start, end + 1, 20)), None, name)

    signals = [Shape("signal", "point", (on_a_curve(m, 5),), f"signal {m}", name) for m in (900, 1000)]
    return [replace(shape, plan=name) for shape in (track(0, 3000, 0), track(800, 1600, 5), *signals)]


def test_the_scale_bar_is_true_to_the_ellipsoid():
    picture = station()
    start, end = picture.shapes[0].points
    frame = draw(picture, {}, int).frame
    drawn = math.dist(frame.place(start), frame.place(end)) / frame.zoom[0]
    assert drawn == pytest.approx(Geod(ellps="GRS80").inv(*start, *end)[2], rel=1e-3)


def test_a_long_map_is_turned_along_the_page():
    assert draw(station(), {}, int).frame.turn == 45


def test_a_finding_is_pinned_at_its_position_or_else_on_its_object():
    start = station().shapes[0].points[0]
    findings = {
        1: finding(position=start, object="track 2"),
        2: finding(file="101.2", object="signal S2"),
        3: finding(file="102.2", object="signal S2"),
        4: finding(file="101.2", object="signal S2"),
    }
    pins = draw(station(), findings, int).pins
    assert {number: round(pin.at[0]) for number, pin in pins.items()} == {1: 44, 2: 500, 4: 500}
    assert pins[2].lean != pins[4].lean


def test_a_label_gives_way_to_a_pin():
    for findings, below in (({}, False), ({1: finding(file="101.2", object="signal S1")}, True)):
        assert [label.shift > 0 for label in draw(station(), findings, int).labels if label.text == "S1"] == [below]


def test_faulty_coordinates_do_not_shrink_the_map():
    picture = station()
    for point in ((0, 0), (math.nan, 40), (116, math.inf), (116, 1e300)):
        picture.add(Shape("signal", "point", (point,)))
    drawing = draw(picture, {}, int)
    assert drawing.strays
    assert drawing.frame.zoom == pytest.approx(draw(station(), {}, int).frame.zoom, rel=0.01)


@pytest.mark.parametrize("space", ["geographic", "plane", "schematic"])
def test_a_map_of_one_point_is_drawn(space):
    drawing = draw(
        Picture(space, [Shape("well", "point", ((116, 40),), "W1", plan="A")]), {1: finding(object="W1")}, int
    )
    assert drawing.pins[1].at == (500, drawing.frame.height / 2)


def test_a_plan_makes_parallel_tracks_straight_and_keeps_their_sides():
    shapes = curved_station()
    main, siding, first, second = (shape.points for shape in map(Straightener(shapes).shape, shapes))
    assert [y - main[0][1] for _, y in main] == pytest.approx([0] * len(main), abs=0.1)
    assert [y - main[0][1] for _, y in siding] == pytest.approx([5] * len(siding), abs=0.1)
    assert main[0][0] < siding[0][0] < first[0][0] < second[0][0] < siding[-1][0] < main[-1][0]


def test_stations_with_findings_get_their_plans_first():
    picture = Picture(shapes=[shape for name in "ABCDEFG" for shape in curved_station(name)])
    drawn, left_out = plans(picture, {1: finding(file="F", position=on_a_curve(900, 5))}, int)
    assert ({name: list(plan.pins) for name, plan in drawn.items()}, left_out) == (
        {"A": [], "B": [], "C": [], "F": [1]},
        3,
    )


@pytest.mark.parametrize(
    "picture", [Picture(shapes=curved_station(), thinned=True), Picture(shapes=curved_station()[2:])]
)
def test_no_plan_is_drawn_of_a_station_that_lacks_its_tracks(picture):
    assert plans(picture, {}, int) == ({}, 1)


def test_a_track_that_closes_on_itself_has_a_plan():
    loop = Shape("track", "line", ((116, 40), (116.00000001, 40), (116, 40)), plan="A")
    assert list(plans(Picture(shapes=[loop]), {}, int)[0]) == ["A"]


def chart(points, **fields):
    return Chart("speed", "m", "km/h", (Series("up", tuple(points)),), **fields)


def test_a_thinned_chart_keeps_its_peak():
    drawn = plot(chart((x, 80 if x == 4321 else x % 7) for x in range(10_000)), 100, 5)
    assert drawn.thinned
    assert f"L{drawn.x.at(4321):g} {drawn.y.at(80):g}" in drawn.paths[0][1]


def test_a_charts_axis_has_round_ticks_and_holds_zero_and_the_limit():
    assert [text for _, text in plot(chart([(0, 0.1), (9, 0.3)], limit=0.5), 100, 5).y.ticks] == [
        "0",
        "0.2",
        "0.4",
        "0.6",
    ]


def test_an_axis_of_counts_has_no_fractions():
    assert [text for _, text in plot(chart([(1, 0.5), (3, 0.2)]), 100, 5).x.ticks] == ["1", "2", "3"]


def test_a_chart_without_a_finite_point_is_left_out():
    assert plot(chart([(0, math.nan), (math.inf, 1)]), 100, 5) is None
