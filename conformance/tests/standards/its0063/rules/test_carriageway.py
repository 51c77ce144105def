"""The road as a whole, on both sides of each limit: each case gives just the findings that it names."""

import math

import pytest

from mapcert.standards.its0063.make.samples.carriageway import (
    Stretch,
    add_carriageway,
    add_indexed,
    add_node,
    connect,
    edges,
)
from mapcert.standards.its0063.make.samples.furniture import add_facility
from tests.standards.its0063.roads import Cases

CASES = Cases()


def ladder(*steps):
    """Registers a case for each value, with the findings that it must give."""

    def register(build):
        for value, *findings in steps:

            def case(site, value=value):
                build(site, value)

            case.__name__ = f"{build.__name__}-{value}"
            CASES.gives(*findings)(case)
        return build

    return register


@ladder((1.2, "lane-width"), (1.3, "lane-width?"), (2.45, "lane-width?"), (2.55,), (6.9,))
@ladder((7.1, "lane-width?"), (13.9, "lane-width?"), (14.1, "lane-width"))
def lane_of_a_width(site, width):
    site.road(Stretch(0, 100, [0, 3.75, 3.75 + width]))


@ladder((0.8,))
def narrow_emergency_lane(site, width):
    site.road(Stretch(0, 100, [0, 3.75, 3.75 + width])).lanes[0][1]["type"] = 5


@ladder((3.5, "lane-width?"), (1.0,))
def lane_with_a_throat(site, lost):
    road = site.road(Stretch(0, 100, [0, 3.75, 8.75]))
    road.markings[0][2]["geometry"] = site.line((0, 8.75), (50, 8.75 - lost), (100, 8.75))
    road.lanes[0][1]["geometry"] = site.line((0, 6.25), (50, 6.25 - lost / 2), (100, 6.25))


@ladder((-1.3, "lanes-side-by-side"), (-0.6, "lanes-side-by-side?"), (-0.4,), (0.9,), (1.1, "lanes-side-by-side?"))
def lanes_with_a_marking_each(site, apart):
    road = site.road(Stretch(0, 100, [0, 3.75, 7.5 + apart]))
    inner = site.line((0, 3.75 + apart), (100, 3.75 + apart))
    own = add_indexed(site.draft, "marking", **road.markings[0][1] | {"geometry": inner})
    own["id"], lane = len(site.draft["marking"]), road.lanes[0][1]
    lane.update(left_marking=own["id"], geometry=site.line((0, 5.625 + apart), (100, 5.625 + apart)))


@ladder((28,), (32, "line-runs-on?"))
def centre_line_with_a_spike(site, degrees):
    aside = 3 * math.tan(math.radians(degrees / 2))
    site.road().lanes[0][1]["geometry"] = site.line((0, 5.6), (47, 5.6), (50, 5.6 + aside), (53, 5.6), (100, 5.6))


@ladder((0.15,), (0.16, "gradient-drivable?"), (0.46, "gradient-drivable"))
def link_on_a_slope(site, gradient):
    """0.3 m in 100 m is taken for noise."""
    site.axis.gradient = gradient
    ends = [add_node(site.draft, site.axis.at(chainage, 0))["id"] for chainage in (0, 100)]
    cells = {"start_node": ends[0], "end_node": ends[1], "kind": 3, "geometry": site.line((0, 0), (100, 0))}
    site.draft.add("link", id=len(site.draft["link"]) + 1, **cells)


@ladder((0.65,), (0.75, "heights-agree?"), (2.15, "heights-agree?"), (2.25, "heights-agree"))
def lane_above_its_markings(site, rise):
    """Crossfall explains 0.19 m."""
    site.road().lanes[0][1]["geometry"] = site.line((0, 5.625, rise), (100, 5.625, rise))


@ladder((0.45,), (0.55, "markings-meet?"), (2.1, "markings-meet", "lane-centred?"))
def edge_line_with_a_step(site, step):
    road = site.road(Stretch(0, 50, edges(2)), Stretch(50, 100, edges(2)))
    road.markings[1][2]["geometry"] = site.line((50, 7.5 + step), (100, 7.5 + step))


@ladder((2,), (1, "lanes-connected?"))
def links_with_connected_lanes(site, count):
    first, middle, last = (add_node(site.draft, site.axis.at(chainage, 3.75)) for chainage in (0, 50, 100))
    before = add_carriageway(site.draft, site.axis, (first, middle), [Stretch(0, 50, edges(2))])
    after = add_carriageway(site.draft, site.axis, (middle, last), [Stretch(50, 100, edges(2))])
    connect(site.draft, before.lanes[0][:count], after.lanes[0])


@ladder((0.25,), (0.35, "lanes-clear?"), (0.95, "lanes-clear?"), (1.05, "lanes-clear"))
def rail_inside_the_edge_line(site, depth):
    rail = site.axis.line(10, 90, depth, depth, 0.75)
    add_facility(site.draft, site.road(), rail, type=13, material=4, colour=7, height=0.75)


@ladder((4.4, "lanes-clear?"), (4.6,))
def sign_over_a_lane(site, clear):
    site.road()
    face = site.area((50, 1, clear), (50, 3, clear), (50, 3, clear + 1), (50, 1, clear + 1))
    site.draft.add("traffic_sign", id=len(site.draft.tables.get("traffic_sign", ())) + 1, shape=2, geometry=face)


@ladder((8.9,), (9.1, "gantry-outside-lanes?"), (17.9, "gantry-outside-lanes?"), (18.1, "gantry-outside-lanes"))
@ladder((500, "gantry-outside-lanes", "object-near-its-road?"))
def gantry_off_the_edge(site, metres):
    road = site.road()
    top = site.line((50, 7.5 + metres, 7)).replace("LINESTRING", "POINT")
    tie = {"link": road.link["id"], "marking": road.markings[0][2]["id"]}
    add_indexed(site.draft, "gantry", **tie, length=10, height=7, geometry=top)


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    return CASES.found(tmp_path_factory.mktemp("carriageway"))


@pytest.mark.parametrize("case", CASES.expected, ids=lambda case: case.__name__)
def test_case(case, found):
    assert found[case] == CASES.expected[case]
