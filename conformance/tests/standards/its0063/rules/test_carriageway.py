"""The road as a whole, on both sides of each limit: each case gives just the findings that it names."""

import math

import pytest

from mapcert.standards.its0063.make.builder.alignment import with_bend
from mapcert.standards.its0063.make.builder.carriageway import (
    Stretch,
    add_carriageway,
    add_indexed,
    add_lone_road,
    add_node,
    connect,
    connect_roads,
    edges,
    next_id,
)
from mapcert.standards.its0063.make.builder.furniture import add_facility
from tests.standards.its0063.roads import Cases, flatten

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


def add_copy(site, table, row, **cells):
    return site.draft.add(table, **row | {"id": next_id(site.draft, table)} | cells)


def two_links(site, **cells):
    first, middle, last = (add_node(site.draft, site.axis.at(chainage, 3.75)) for chainage in (0, 50, 100))
    before = add_carriageway(site.draft, site.axis, (first, middle), [Stretch(0, 50, edges(2))])
    return before, add_carriageway(site.draft, site.axis, (middle, last), [Stretch(50, 100, edges(2))], **cells)


def unmark(*lanes):
    for lane in lanes:
        lane.update(left_marking=-1, right_marking=-1)


@ladder((2, "lanes-clear"), (8,))
def pole_on_the_line_between_two_lanes(site, kind):
    """On a dashed line, or on a guardrail."""
    road = site.road()
    road.markings[0][1]["type"] = kind
    shaft = site.line((50, 3.75, 0), (50, 3.75, 8))
    site.draft.add("pole", id=next_id(site.draft, "pole"), link=road.link["id"], geometry=shaft)


@ladder((59,), (61, "object-size-possible?"))
def pole_of_a_height(site, metres):
    shaft = site.line((50, 9, 0), (50, 9, metres))
    site.draft.add("pole", id=next_id(site.draft, "pole"), link=site.road().link["id"], geometry=shaft)


@ladder((0, "lanes-clear"), (6,))
def building_across_the_road(site, above):
    site.road()
    beam = site.line((50, -1, above), (50, 9, above))
    site.draft.add("building", id=next_id(site.draft, "building"), height=6, geometry=beam)


@ladder((8.5,), (12, "lanes-clear"))
def gantry_towards_the_next_road(site, offset):
    road = site.road()
    site.road(Stretch(0, 100, edges(2, 10)))
    top = site.line((50, offset, 7)).replace("LINESTRING", "POINT")
    tie = {"link": road.link["id"], "marking": road.markings[0][2]["id"]}
    add_indexed(site.draft, "gantry", **tie, length=10, height=7, geometry=top)


@ladder((0, "roads-apart?"), (2.9, "roads-apart?"), (3.1,))
def road_across_another(site, above):
    site.road()
    axis = with_bend(site.axis.at(50, -50)[:2], 125, 200, (100, 200), 300, site.axis.height + above)
    add_lone_road(site.draft, axis, [Stretch(0, 100, edges(2))])


@ladder((0, "roads-apart?"), (2, "roads-apart?"), (7.5,))
def part_of_a_road_once_more(site, aside):
    site.road()
    site.road(Stretch(20, 80, edges(2, aside)))


@ladder((5.6, "roads-apart?"), (4.1,), (9,))
def marking_that_no_lane_names(site, offset):
    add_copy(site, "marking", site.road().markings[0][2], number=4, geometry=site.line((0, offset), (100, offset)))


@ladder((1.9,), (2.1, "marking-beside-link?"), (4.1, "marking-beside-link"), (25, "marking-beside-link"))
def marking_into_the_next_section(site, metres):
    road = site.road(Stretch(0, 50, edges(2)), Stretch(50, 100, edges(2)))
    road.markings[0][2]["geometry"] = site.line((0, 7.5), (50 + metres, 7.5))


@CASES.gives("lane-in-section")
def section_without_lanes(site):
    site.road(Stretch(0, 50, edges(2)), Stretch(50, 100, edges(2)))
    del site.draft["lane"][-2:], site.draft["connectivity"][-2:]


@CASES.gives()
def sections_cut_at_a_slant(site):
    road = site.road(Stretch(0, 50, edges(2)), Stretch(50, 100, edges(2)))
    for end, lanes, markings in zip((0, 100), road.lanes, road.markings, strict=True):
        for row, offset in zip(lanes + markings, (1.875, 5.625, 0, 3.75, 7.5), strict=True):
            row["geometry"] = site.line(*sorted([(end, offset), (50 + (offset - 3.75) / 2, offset)]))


@CASES.gives()
def taper_cut_a_metre_from_its_tip(site):
    site.road(Stretch(0, 1, [0, 3.75, 3.75], [0, 3.75, 3.79]), Stretch(1, 100, [0, 3.75, 3.79], edges(2)))


@CASES.gives("lane-width")
def short_lane_of_half_a_metre(site):
    site.road(Stretch(0, 15, [0, 3.75, 4.25]))


@CASES.gives("lanes-side-by-side")
def widening_lane_twice(site):
    road = site.road(Stretch(0, 100, edges(2), [0, 3.75, 8.5]))
    road.link["lane_count"] = 3
    add_copy(site, "lane", road.lanes[0][1], number=next_id(site.draft, "lane"), ordinal=3)


@ladder((2.4, "lane-width?"), (2.6,), (6.9,), (7.1, "lane-width?"))
def lane_with_one_marking(site, width):
    site.road(Stretch(0, 100, [0, 3.75, 3.75 + width])).lanes[0][1]["right_marking"] = -1


@ladder((0.3,), (12, "heights-agree"))
def lane_without_markings_above_its_link(site, rise):
    lane = site.road().lanes[0][1]
    unmark(lane)
    lane["geometry"] = site.line((0, 5.625, rise), (100, 5.625, rise))


@CASES.gives("lanes-side-by-side")
def lane_without_markings_across_its_neighbour(site):
    lane = site.road().lanes[0][1]
    unmark(lane)
    lane["geometry"] = site.line((0, 5.625), (60, 5.625), (100, -3))


@ladder((3.75,), (0, "link-follows-marking"))
def link_of_lanes_without_markings(site, offset):
    road = site.road()
    unmark(*road.lanes[0])
    road.link["geometry"] = site.line((0, offset), (100, offset))
    for node, chainage in zip(site.draft["node"][-2:], (0, 100), strict=True):
        node["geometry"] = site.line((chainage, offset)).replace("LINESTRING", "POINT")


@CASES.gives("link-follows-marking")
def link_with_a_spike_near_a_dead_end(site):
    site.road().link["geometry"] = site.line((0, 3.75), (16, 3.75), (20, 6.75), (24, 3.75), (100, 3.75))


@ladder((1, "links-meet-on-one-node?"))
def links_with_a_gap(site, metres):
    site.road(Stretch(0, 50, edges(2)))
    site.road(Stretch(50 + metres, 100, edges(2)))


@CASES.gives("links-agree-in-direction")
def links_head_on(site):
    _, after = two_links(site, direction=3)
    for ordinal, lane in zip((2, 1), after.lanes[0], strict=True):
        lane.update(
            direction=3, ordinal=ordinal, left_marking=lane["right_marking"], right_marking=lane["left_marking"]
        )


@CASES.gives("feature-stored-once?")
def connection_twice(site):
    before, after = two_links(site)
    connect(site.draft, before.lanes[0], after.lanes[0])
    connect(site.draft, before.lanes[0][:1], after.lanes[0])


@ladder((True,), (False, "lanes-connected"))
def exit_that_opens_in_a_taper(site, is_stated):
    places = ((-100, 3.75), (0, 3.75), (100, 3.75), (100, 23.75))
    start, fork, end, aside = (add_node(site.draft, site.axis.at(*place)) for place in places)
    main = add_carriageway(site.draft, site.axis, (start, fork), [Stretch(-100, 0, edges(2))])
    onward = add_carriageway(site.draft, site.axis, (fork, end), [Stretch(0, 100, edges(2))])
    ramp = add_carriageway(site.draft, site.axis, (fork, aside), [Stretch(0, 100, [5.625, 5.625], edges(1, 20))])
    for road in (onward, ramp):
        connect_roads(site.draft, main, road)
    hops = [*zip(main.lanes[0], onward.lanes[0], strict=True), *[(main.lanes[0][1], ramp.lanes[0][0])] * is_stated]
    for first, second in hops:
        name = f"L{next_id(site.draft, 'junction_lane_link')}"
        site.draft.add("junction_lane_link", id=name, from_lane=str(first["id"]), to_lane=str(second["id"]))


@ladder((True,), (False,))
def spiral_with_a_straight_before_it(site, has_heights):
    """Each turn lies 7.5 m below the last, so the gantry is at a possible height above two of them."""
    site.axis = with_bend(site.axis.origin, 35, 30, (30, 595), 625, 50)
    site.axis.gradient = -0.04
    road = site.road(Stretch(0, 625, edges(2, -3.75)))
    add_facility(site.draft, road, site.axis.line(0, 625, -4.2, -4.2, 0.75), type=13, material=4, colour=7, height=0.75)
    top = site.line((40, 4.6, 6.5)).replace("LINESTRING", "POINT")
    add_indexed(
        site.draft,
        "gantry",
        link=road.link["id"],
        marking=road.markings[0][2]["id"],
        length=9,
        height=6.5,
        geometry=top,
    )
    if not has_heights:
        flatten(road.link, *road.lanes[0], *road.markings[0], site.draft["facility"][-1])


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    return CASES.found(tmp_path_factory.mktemp("carriageway"))


@pytest.mark.parametrize("case", CASES.expected, ids=lambda case: case.__name__)
def test_case(case, found):
    assert found[case] == CASES.expected[case]
