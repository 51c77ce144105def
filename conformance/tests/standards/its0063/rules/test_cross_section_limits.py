"""Widths, neighbours and the link's own line, on both sides of each limit."""

from itertools import pairwise

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.carriageway import Stretch, edges
from tests.standards.its0063.roads import reverse
from tests.standards.its0063.trials import (
    EMERGENCY_LANE,
    NO_MARKING,
    NOT_IN_USE,
    U_TURN_LANE,
    Blame,
    E,
    Trials,
    W,
    draw_backwards,
    swap,
    tear,
    unmark,
)

TRIALS = Trials()
trial = TRIALS.of
STANDING, CROSSING = {"type": EMERGENCY_LANE}, {"type": U_TURN_LANE}


@trial(
    "lane-width",
    *[(width, 100, {}, severity) for width, severity in ((2.51, None), (2.49, W), (1.26, W), (1.24, E))],
    *[(2, 100, cells, None) for cells in (STANDING, {"status": NOT_IN_USE}, {"direction": codes.CLOSED})],
    (2, 9, {}, None),
    (0.31, 100, STANDING, None),
    (0.29, 20.5, STANDING, E),
    (0.29, 19.5, STANDING, None),
)
def narrow_lane(site, width, length, cells, severity):
    lane = site.between(0, width, end=length).lanes[0][0]
    lane.update(cells)
    yield Blame(severity, lane, f"is only {width:.2f} m wide")


@trial("lane-width", (0.24, None), (0.26, E))
def markings_that_cross(site, half, severity):
    yield Blame(severity, site.between(half, -half, to=(-2, 2)).lanes[0][0], "is only 0.00 m wide", (0, 0))


@trial("lane-width", (0, E), (1, E), (4, None))
def one_marking_on_both_sides(site, right, severity):
    lane = site.between(0, 4, end=15).lanes[0][0]
    lane.update(right_marking=lane["left_marking"], geometry=site.along(right, 0, 15))
    yield Blame(severity, lane, "is only 0.00 m wide")


@trial(
    "lane-width",
    *[(width, 100, {}, severity) for width, severity in ((6.99, None), (7.01, W), (13.99, W), (14.01, E))],
    (8, 19.9, {}, None),
    (8, 20.1, {}, W),
    (14.01, 10, {}, E),
    (13.99, 100, CROSSING, None),
    (14.01, 100, CROSSING, E),
)
def wide_lane(site, width, length, cells, severity):
    lane = site.between(0, width, end=length).lanes[0][0]
    lane.update(cells)
    yield Blame(severity, lane, f"is up to {width:.2f} m wide")


@trial(
    "lane-width",
    *[(width, width, 100, {}, severity) for width, severity in ((6.98, None), (7.02, W), (2.52, None), (2.48, W))],
    (8, 8, 100, CROSSING, None),
    (8, 8, 100, STANDING, W),
    (2, 2, 100, STANDING, None),
    (2, 2, 19.9, {}, None),
    (2, 2, 20.1, {}, W),
    (1.52, 2, 100, {}, W),
    (1.48, 2, 100, {}, None),
)
def lane_with_one_marking(site, first, last, length, cells, severity):
    for left, side in ((0, "left"), (20, "right")):
        lane = site.between(left, left + first, to=(left, left + last), end=length).lanes[0][0]
        lane.update(cells, **{f"{side}_marking": NO_MARKING})
        yield Blame(severity, lane, f"is {last:.2f} m wide if its centre line is in the middle")


def parted(site, first, last=None, right=None, end=100, kinds=(codes.SOLID, codes.SOLID), **cells):
    """Two lanes, of which the second has a left marking of its own, so far to the right of its neighbour."""
    left = 3.75 + first, 3.75 + (first if last is None else last)
    right = right or (left[0] + 3.75, left[0] + 3.75)
    road = site.between(0, 3.75, right[0], to=(0, 3.75, right[1]), end=end, **cells)
    road.markings[0][1]["type"] = kinds[0]
    own = site.marking(road, site.line((0, left[0]), (end, left[1])), type=kinds[1])
    centre = site.line((0, (left[0] + right[0]) / 2), (end, (left[1] + right[1]) / 2))
    road.lanes[0][1].update(left_marking=own["id"], geometry=centre)
    return road


@trial(
    "lanes-side-by-side",
    *[(each, each, None, severity) for each, severity in ((0.49, None), (0.51, W), (1.24, W), (1.26, E))],
    (1.4, 0.91, None, E),
    (1.4, 0.89, None, W),
    (1.4, 1.26, (7, 8), E),
    (1.4, 1.24, (7, 8), W),
    (1.4, 1.4, (2.35, 7), None),
)
def lanes_overlap(site, first, last, right, severity):
    one, other = parted(site, -first, -last, right).lanes[0]
    yield Blame(severity, other, f"overlaps lane {one['id']} by {first:.2f} m", related=one)


@trial("lanes-side-by-side", (3.9, None), (4.1, W))
def lanes_overlap_for_a_short_way(site, length, severity):
    yield Blame(severity, parted(site, -1, end=length).lanes[0][1])


@trial("lanes-side-by-side", ("link",), ("lane",), ("marking",))
def lanes_overlap_however_they_are_drawn(site, backwards):
    road = parted(site, -1)
    one, other = road.lanes[0]
    if backwards == "link":
        draw_backwards(road.link)
        one, other = other, one
    elif backwards == "lane":
        reverse(one)
        one["direction"] = codes.BACKWARD
    else:
        reverse(road.markings[0][1])
    yield Blame(W, other, f"overlaps lane {one['id']} by 1.00 m")


@trial("lanes-side-by-side", (0,), (1,))
def crossing_lane_overlaps(site, index):
    parted(site, -2).lanes[0][index].update(CROSSING)


@trial("lanes-side-by-side")
def overlap_beside_a_lane_astray(site):
    swap(parted(site, -2).lanes[0][0], "left_marking", "right_marking")


@trial("lanes-side-by-side", (3.75,), (0,))
def lane_stands_twice(site, first):
    lane = site.between(0, first, to=(0, 3.75)).lanes[0][0]
    yield Blame(E, site.copy("lane", lane, ordinal=2), "by 3.75 m")


@trial(
    "lanes-side-by-side",
    *[(each, each, {}, severity, f"by {2.5 - each:.2f} m") for each, severity in ((2.01, None), (1.99, W), (1.24, E))],
    (0.51, 0.51, STANDING, None, ""),
    (0.49, 0.49, STANDING, E, "by 2.01 m"),
    (-0.49, 3.75, {}, None, ""),
    (-0.51, 3.75, {}, E, "by 2.50 m"),
    (6.49, 6.49, {}, None, ""),
    (6.51, 6.51, {}, W, "up to 2.51 m of carriageway"),
    (3.75, 8.98, {}, None, ""),
    (3.75, 9.02, {}, W, "up to 5.02 m of carriageway"),
)
def centre_lines_without_markings(site, first, last, cells, severity, says):
    one, other = site.road().lanes[0]
    unmark(one, other)
    other.update(cells, geometry=site.line((0, 1.875 + first), (100, 1.875 + last)))
    yield Blame(severity, other, says, related=one)


@trial(
    "lanes-side-by-side",
    (2.49, 2.49, (1, 1), None),
    (2.51, 2.51, (1, 1), W),
    (0, 6, (1, 1), None),
    (0, 0.99, (2, 1), None),
    (0, 1.01, (2, 1), W),
    (0, 1.01, (1, 2), W),
    (3, 3, (8, 1), None),
    (3, 3, (1, 8), None),
)
def strip_between_lanes(site, first, last, kinds, severity):
    one, other = parted(site, first, last, (7.5 + first, 7.5 + last), kinds=kinds).lanes[0]
    yield Blame(severity, other, f"up to {last:.2f} m of carriageway between it and lane {one['id']}")


@trial("lanes-side-by-side", (0, {"type": 12}, None), (1, {"type": 13}, None), (0, {"direction": codes.TWO_WAY}, W))
def strip_beside_a_special_lane(site, index, cells, severity):
    lanes = parted(site, 3).lanes[0]
    lanes[index].update(cells)
    yield Blame(severity, lanes[1])


@trial("lanes-side-by-side")
def median_between_two_directions(site):
    lane = parted(site, 3, direction=codes.TWO_WAY).lanes[0][0]
    reverse(lane)
    swap(lane, "left_marking", "right_marking")


@trial("roads-apart", (0.99, 0, None), (1.01, 0, W), (2, 2.99, W), (2, 3.01, None))
def link_in_the_lanes_of_another(site, right, up, severity):
    road = site.road()
    link = site.link((20, right, up), (80, right, up))
    yield Blame(severity, link, f"through the lanes of link {road.link['id']}", related=road.lanes[0][0])


@trial("roads-apart", *[(each,) for each in ("ordinary", "crosses ordinary", "path", "torn", "copied")])
def crossing_that_is_excused(site, cause):
    kind = codes.ORDINARY_ROAD if cause == "crosses ordinary" else 1
    road = site.between(*edges(2), kind=kind, lane_type=codes.JUNCTION_LANE if cause == "path" else 1)
    if cause == "torn":
        tear(road)
    if cause == "copied":
        site.link((0, 3.75), (100, 3.75))
    else:
        site.link((50, -30), (50, 30), kind=codes.ORDINARY_ROAD if cause == "ordinary" else 1)


@trial("roads-apart", (0, None), (2, None), (3, W))
def crossing_of_roads_with_links_between(site, between, severity):
    node = site.road().link["end_node"]
    for step in range(between):
        node = site.link((step * 10, 50), (step * 10 + 10, 50), start_node=node)["end_node"]
    yield Blame(severity, site.link((50, 30), (50, -30), start_node=node))


@trial("roads-apart")
def three_roads_through_each_other(site):
    first, second, third = (site.between(*edges(2, left)).link for left in (0, 1.2, 2.4))
    for earlier, later in (*pairwise((first, second, third)), (first, third)):
        yield Blame(W, later, f"lanes of link {earlier['id']}")


@trial(
    "roads-apart",
    (0.99, 1, 4, {}, None),
    (1.01, 1, 4, {}, W),
    (2, codes.VIRTUAL[0], 4, {}, None),
    (2, 1, 6.9, {}, W),
    (2, 1, 7.1, {}, None),
    (2, 1, 4, CROSSING, None),
    (2, 1, 4, {"left_marking": NO_MARKING}, None),
)
def stray_marking_in_a_lane(site, right, kind, width, cells, severity):
    road = site.between(0, width)
    lane = road.lanes[0][0]
    lane.update(cells)
    marking = site.marking(road, site.along(right), type=kind)
    yield Blame(severity, marking, f"bounds no lane, and runs through lane {lane['id']}", related=lane)


@trial(
    "link-ends-on-nodes",
    *[
        (node, *rest)
        for node in ("start_node", "end_node")
        for rest in ((0.49, False, None), (0.51, False, E), (0.51, True, W), (29.9, True, W), (30.1, True, E))
    ],
)
def link_beside_its_node(site, name, gap, forks, severity):
    link, chainage = site.link((0, 0), (100, 0)), 100 * (name == "end_node")
    site.fork(link, *[name] * forks)
    node = site.row("node", link[name])
    node["geometry"] = site.point(chainage, gap)
    for other in site.draft["link"][-2:] if forks else ():
        other["geometry"] = site.line((chainage, gap), (50, 300))
        site.row("node", other["end_node"])["geometry"] = site.point(50, 300)
    yield Blame(severity, link, f"ends {gap:.2f} m from its node {node['id']}", (chainage, 0), node)


@trial("link-ends-on-nodes", (0.49,), (0.51,))
def link_drawn_backwards(site, gap):
    link = site.link((0, 0), (100, 0))
    link["geometry"] = site.line((100, gap), (0, 0))
    yield from [Blame(E, link, "is drawn from its end node")] if gap < 0.5 else [Blame(E, link, "ends 100.00 m")] * 2


@trial(
    "link-follows-marking",
    *[(gap, back, E if abs(gap) > 0.5 else None) for gap in (0.49, 0.51, -0.51) for back in (0, 1)],
)
def link_off_its_marking(site, gap, backwards, severity):
    road = site.between(*edges(3))
    road.link["geometry"], marking = site.line((0, 3.75), (45, 3.75 + gap), (100, 3.75)), road.markings[0][1]
    if backwards:
        draw_backwards(road.link)
    yield Blame(severity, road.link, f"0.51 m off marking {marking['id']}", (45, 3.75 + gap), marking)


@trial("link-follows-marking", *[(standing, index) for standing in range(3) for index in range(4)])
def link_beside_standing_lanes(site, standing, index):
    road = site.between(*edges(4))
    for lane in road.lanes[0][:standing]:
        lane.update(STANDING)
    road.link["geometry"] = site.along(3.75 * index)
    yield Blame(None if index in (1, standing + 1) else E, road.link, "off marking")


@trial("link-follows-marking", *[(index,) for index in range(9)])
def two_way_link_along_each_marking(site, index):
    road = site.two_way(4)
    road.link["geometry"] = site.along(3.75 * index)
    yield Blame(None if index in (1, 3, 4, 5, 7) else E, road.link, "3.75 m off marking")


@trial(
    "link-follows-marking", (2.85, 1, None), (2.95, 1, E), (-2.85, 1, None), (2.85, 2, None), (2.95, 2, E), (-0.6, 2, E)
)
def link_beside_a_centre_line(site, right, direction, severity):
    road = site.between(-2, 2, direction=direction)
    road.lanes[0][0]["direction"], road.link["geometry"] = direction, site.along(right)
    unmark(*road.lanes[0])
    yield Blame(severity, road.link, f"{abs(right):.2f} m from the centre line of its leftmost lane")


@trial("link-follows-marking", (False,), (True,))
def marking_that_only_the_second_lane_names(site, backwards):
    road = site.road()
    road.lanes[0][0]["right_marking"], road.link["geometry"] = NO_MARKING, site.along(3)
    if backwards:
        draw_backwards(road.link)
    yield Blame(E, road.link, "0.75 m off marking", related=road.markings[0][1])


@trial("link-follows-marking", (0.49, 0.6, E), (0.51, 4.45, None), (0.51, 4.55, E))
def leftmost_lane_opens(site, widening, gap, severity):
    road = site.between(0, 3.75, to=(-widening, 3.75))
    road.link["geometry"] = site.along(3.75 + gap)
    yield Blame(severity, road.link, f"{gap:.2f} m off marking")


@trial("link-follows-marking", (2, E), (3, None), ("standing", None), ("fork", None), ("two-way", None))
def links_turn_aside_to_their_node(site, change, severity):
    before = site.road()
    after = site.onward(before, Stretch(100, 200, edges(3 if change == 3 else 2)))
    before.link["geometry"] = site.line((0, 5.75), (10, 3.75), (90, 3.75), (97, 5.75), (100, 5.75))
    after.link["geometry"] = site.line((100, 5.75), (103, 5.75), (110, 3.75), (190, 3.75), (200, 5.75))
    after.lanes[0][1].update(STANDING if change == "standing" else {})
    after.link["direction"] = codes.TWO_WAY if change == "two-way" else codes.FORWARD
    site.fork(before.link, *["end_node"] * (change == "fork"))
    yield from (Blame(severity, road.link, "2.00 m off marking") for road in (before, after))


@trial("link-follows-marking", (29, True, None), (31, True, E), (29, False, E))
def link_turns_aside_just_after_a_fork(site, length, forks, severity):
    before = site.road(Stretch(100 - length, 100, edges(2)))
    site.fork(before.link, *["start_node"] * forks)
    link = site.onward(before).link
    link["geometry"] = site.line((100, 5.75), (110, 3.75), (200, 3.75))
    yield Blame(severity, link)


@trial("link-follows-marking", (3, 8.4, None), (3, 8.6, E), (2, 0.6, E))
def link_changes_markings_between_sections(site, lanes, gap, severity):
    link, right = site.sections(2, lanes).link, 3.75 + gap
    link["geometry"] = site.line((0, 3.75), (75, 3.75), (90, right), (110, right), (125, 3.75), (200, 3.75))
    yield Blame(severity, link, f"{gap:.2f} m off marking")


@trial("link-follows-marking", (True, 1, None), (False, 1, E), (False, None, E), (False, codes.ORDINARY_ROAD, None))
def short_link_off_its_marking(site, forks, kind, severity):
    link = site.between(*edges(2), end=50, kind=kind).link
    link["geometry"] = site.along(5, 0, 50)
    site.fork(link, *["end_node"] * forks)
    yield Blame(severity, link, "1.25 m off marking")


def test_each_case_gives_just_its_findings(tmp_path):
    TRIALS.check(tmp_path)
