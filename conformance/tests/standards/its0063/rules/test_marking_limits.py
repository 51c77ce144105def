"""Markings and the lanes between them, on both sides of each limit."""

import pytest

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.carriageway import Stretch, edges
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import result_of
from tests.standards.its0063.roads import reverse
from tests.standards.its0063.trials import (
    EMERGENCY_LANE,
    NO_MARKING,
    Blame,
    E,
    Straight,
    Trials,
    W,
    check_rules,
    swap,
    tear,
)

TRIALS = Trials()
trial = TRIALS.of


@trial("markings-of-own-link", (1.9, 0, None), (6.9, 0, None), (7.1, 0, E), (1.9, 99, None), (1.9, 101, E))
def line_between_two_roads(site, distance, start, severity):
    left = site.road()
    right = site.road(Stretch(start, start + 100, [5.6 + distance, 9.4 + distance]))
    shared, lane = left.markings[0][2], right.lanes[0][0]
    shared["geometry"], lane["left_marking"] = site.along(7.5, 0, 210), shared["id"]
    says = f"is on link {right.link['id']}, but its marking {shared['id']} is on link {left.link['id']}"
    yield Blame(severity, lane, says, related=shared)


@trial("markings-of-own-link")
def lane_on_the_same_side_as_the_markings_own(site):
    own, other = site.between(3.75, 7.5), site.road()
    own.lanes[0][0].update(left_marking=other.markings[0][0]["id"], right_marking=other.markings[0][2]["id"])
    yield Blame(E, own.lanes[0][0], related=other.markings[0][0])


@trial("marking-beside-link", (61.9, None), (62.1, E))
def fourth_marking_far_from_its_link(site, gap, severity):
    road = site.road()
    yield Blame(severity, site.marking(road, site.along(3.75 + gap)), f"lies 62 m from its link {road.link['id']}")


@trial(
    "marking-beside-link",
    *[(right, overrun, False, severity) for right in (4, -4) for overrun, severity in ((5.9, None), (6.1, E))],
    (40, 29.9, False, None),
    (40, 30.1, False, E),
    (4, 29.9, True, None),
    (4, 30.1, True, E),
)
def marking_past_its_link(site, right, overrun, forks, severity):
    road = site.road()
    site.fork(road.link, *["end_node"] * forks)
    marking = site.marking(road, site.along(3.75 + right, 0, 100 + overrun))
    yield Blame(severity, marking, f"runs on for {overrun:.0f} m past the end of its link")


@trial("marking-beside-link", (29, None), (31, E))
def shared_marking_past_its_link(site, overrun, severity):
    left, right = site.road(), site.road(Stretch(0, 100 + overrun, edges(1, 7.5)))
    shared = left.markings[0][2]
    shared["geometry"], right.lanes[0][0]["left_marking"] = site.along(7.5, 0, 100 + overrun), shared["id"]
    yield Blame(severity, shared, "past the end of its link")


@trial(
    "marking-beside-link",
    (0, 101.9, None),
    (0, 102.1, W),
    (0, 103.9, W),
    (0, 104.1, E),
    (-1.9, 100, None),
    (-2.1, 100, W),
    (102.1, 0, W),
    (100, -4.1, E),
    (-2.5, 104.5, E),
)
def marking_past_its_lanes(site, start, end, severity):
    marking = site.road().markings[0][2]
    marking["geometry"] = site.along(7.5, start, end)
    surplus = max(-min(start, end), max(start, end) - 100)
    yield Blame(severity, marking, f"runs on for {surplus:.1f} m past the end of the lanes")


@trial(
    "marking-beside-link",
    *[
        (node, reach, severity)
        for node in ("start_node", "end_node")
        for reach, severity in ((69, E), (71, None), (99, None), (100.5, E))
    ],
    (None, 71, E),
)
def marking_on_to_the_nose_of_an_island(site, node, reach, severity):
    backwards = node == "start_node"
    cut = 60 if backwards else 40
    road = site.road(Stretch(0, cut, edges(2)), Stretch(cut, 100, edges(2)))
    site.fork(road.link, *filter(None, [node]))
    marking = road.markings[backwards][2]
    marking["geometry"] = site.along(7.5, *((100 - reach, 100) if backwards else (0, reach)))
    yield Blame(severity, marking, f"runs on for {reach - 40:.1f} m")


@trial(
    "marking-beside-link", *[(each,) for each in ("none", "left", "right", "astray", "bare", "kink", "short", "torn")]
)
def marking_past_its_lanes_for_another_cause(site, cause):
    road = site.sections(2, 2)
    marking, later = road.markings[0][2], road.lanes[1][0]
    marking["geometry"] = site.line((0, 7.5), (110, 7.5), *[(110, 12)] * (cause == "kink"))
    if cause in ("left", "right"):
        later[f"{cause}_marking"] = NO_MARKING
    elif cause == "astray":
        swap(later, "left_marking", "right_marking")
    elif cause == "bare":
        road.link["geometry"], site.section(road, 1)["ends"] = site.along(3.75, 0, 250), 200
        site.copy("section", site.section(road, 1), starts=200, ends=-1, ordinal=3)
    elif cause == "short":
        road.lanes[0][1]["geometry"] = site.along(5.625, 0, 80)
    elif cause == "torn":
        tear(road)
        site.marking(road, site.along(99))
    yield Blame(E if cause == "none" else None, marking, "runs on for 10.0 m")


@trial("marking-beside-link", (3, W, "the lanes"), (7, E, "its link"))
def marking_past_the_only_section_where_a_lane_names_none(site, surplus, severity, what):
    road = site.road()
    road.lanes[0][0]["left_marking"] = NO_MARKING
    road.markings[0][2]["geometry"] = site.along(7.5, 0, 100 + surplus)
    yield Blame(severity, road.markings[0][2], f"past the end of {what}")


@trial(
    "lane-between-markings",
    *[
        (side, outside, backwards, severity)
        for side in (0, 1)
        for backwards in (False, True)
        for outside, severity in ((0.49, None), (0.51, E))
    ],
)
def centre_line_beyond_a_marking(site, side, outside, backwards, severity):
    road = site.between(0, 3.75)
    lane, marking, place = road.lanes[0][0], road.markings[0][side], (50, 3.75 + outside if side else -outside)
    lane["geometry"] = site.line((0, 1.9), place, (100, 1.9))
    if backwards:
        reverse(lane)
        lane["direction"] = codes.BACKWARD
    yield Blame(severity, lane, f"lies up to 0.51 m beyond its marking {marking['id']}", place, marking)


@trial("lane-between-markings", (codes.FORWARD, E), (codes.TWO_WAY, None), (codes.CLOSED, None), (codes.BACKWARD, None))
def markings_swapped(site, direction, severity):
    lane = site.road().lanes[0][0]
    swap(lane, "left_marking", "right_marking")
    lane["direction"] = direction
    yield Blame(severity, lane, "has its left marking on the right")


@trial("lane-between-markings")
def lane_against_its_link_with_markings_as_drawn(site):
    tear(site.road())


@trial("lane-between-markings")
def both_markings_on_one_side(site):
    road = site.road()
    road.lanes[0][0]["geometry"] = site.along(4.5)
    yield Blame(E, road.lanes[0][0], f"0.75 m beyond its marking {road.markings[0][1]['id']}")


@trial("lane-between-markings")
def marking_of_the_next_section(site):
    road = site.sections(2, 2)
    lane, marking = road.lanes[0][1], road.markings[1][2]
    marking["geometry"], lane["right_marking"] = site.along(7.5, 110, 200), marking["id"]
    yield Blame(E, lane, f"nowhere runs beside its marking {marking['id']}")


@trial("lane-between-markings", (3.4, None), (3.7, E))
def taper_that_starts_in_the_next_lane(site, outside, severity):
    lane = site.between(0, 3.75, 3.75, to=edges(2)).lanes[0][1]
    lane["geometry"] = site.line((0, 3.75 - outside), (30, 4.3), (100, 5.6))
    yield Blame(severity, lane, "beyond its marking", (0, 3.75 - outside))


@trial("lane-between-markings")
def taper_with_its_markings_swapped(site):
    lane = site.between(0, 3.75, 3.75, to=(0, 3.75, 5.75)).lanes[0][1]
    swap(lane, "left_marking", "right_marking")
    yield Blame(E, lane, "has its left marking on the right")


@trial("lane-centred", (2.99, None), (3.01, W), (1.01, None), (0.99, W), (4.6, None))
def centre_line_off_the_middle(site, right, severity):
    lane = site.between(0, 4).lanes[0][0]
    lane["geometry"] = site.along(right)
    yield Blame(severity, lane, "lies 0.99 m from one of its markings and 3.01 m from the other")


@trial("lane-centred")
def taper_along_one_of_its_markings(site):
    site.between(0, 0, to=(0, 6)).lanes[0][0]["geometry"] = site.along(0)


@trial("lane-breaks-with-markings", (1.9, 0, None), (2.1, 0, E), (2.1, 3, E))
def lane_past_its_markings(site, left, right, severity):
    road = site.between(0, 4)
    first, second = road.markings[0]
    first["geometry"], second["geometry"] = site.along(0, 0, 100 - left), site.along(4, right, 100)
    marking, at = (second, (0, 2)) if right else (first, (100, 2))
    says = f"runs on for {max(left, right):.1f} m past the end of its marking {marking['id']}"
    yield Blame(severity, road.lanes[0][0], says, at, marking)


@trial("lane-breaks-with-markings")
def lane_astray_and_past_its_marking(site):
    road = site.between(0, 4)
    road.lanes[0][0]["geometry"] = site.along(5, 0, 110)


@trial(
    "markings-break-with-lanes",
    (2, 1, 200, None, ""),
    (3, 1, 200, E, "sections of 2 and of 3 lanes"),
    (2, EMERGENCY_LANE, 200, E, "differ in type"),
    (3, 1, 198.1, E, ""),
    (3, 1, 197.9, None, ""),
)
def one_marking_for_two_sections(site, lanes, kind, end, severity, says):
    road = site.sections(2, lanes)
    marking = road.markings[0][0]
    marking["geometry"], road.lanes[1][0]["left_marking"] = site.along(0, 0, end), marking["id"]
    road.lanes[1][1]["type"] = kind
    yield Blame(severity, marking, says)


@trial("markings-break-with-lanes")
def shared_marking_of_roads_with_different_lanes(site):
    left, right = site.road(), site.between(*edges(3, 7.5))
    right.lanes[0][0]["left_marking"] = left.markings[0][2]["id"]


def numbered(site, numbers):
    road = site.road()
    for marking, number in zip(road.markings[0], numbers, strict=True):
        marking["number"] = number
    return road


@trial("marking-numbers", ((1, 2, 100), None), ((1, 2, 2), 1), ((1, 3, 2), 1), ((2, 3, 4), 0), ((3, 2, 1), 0))
def marking_numbers(site, numbers, blamed):
    lanes = numbered(site, numbers).lanes[0]
    if blamed is not None:
        yield Blame(W, lanes[blamed], "numbered {} on its left, and {} on its right".format(*numbers[blamed:]))


@trial("marking-numbers", ((3, 2, 1), None), ((2, 2, 1), W))
def numbered_as_the_reference_line_is_drawn(site, numbers, severity):
    road = numbered(site, numbers)
    reverse(road.markings[0][0])
    yield Blame(severity, road.lanes[0][0])


@trial("marking-numbers")
def numbered_backwards_without_a_reference_line(site):
    road = numbered(site, (3, 2, 1))
    road.markings[0][0]["is_reference"] = 0
    yield Blame(W, road.lanes[0][0])


@trial("marking-numbers", ("left",), ("right",))
def number_1_may_be_the_marking_that_is_not_named(site, side):
    numbered(site, (2, 3, 4)).lanes[0][side == "right"][f"{side}_marking"] = NO_MARKING


@trial("marking-numbers", ("left",), ("right",))
def numbers_repeat_beside_a_lane_that_names_none(site, side):
    lanes = numbered(site, (2, 2, 2)).lanes[0]
    lanes[side == "right"][f"{side}_marking"] = NO_MARKING
    yield Blame(W, lanes[side == "left"])


@trial("marking-numbers")
def numbers_of_a_section_with_a_lane_astray(site):
    swap(numbered(site, (1, 1, 3)).lanes[0][1], "left_marking", "right_marking")


@trial(
    "marking-width",
    *[(codes.SOLID, width, 1, severity) for width, severity in ((14.9, W), (15, None), (20, None), (20.1, W), (45, W))],
    *[(codes.DASHED, width, 1, severity) for width, severity in ((10, None), (15.1, W), (45, None), (46, W))],
    (codes.SOLID, 30, codes.ORDINARY_ROAD, None),
    (codes.SOLID, 30, None, W),
    (codes.VIRTUAL[0], 0, 1, None),
)
def marking_width(site, kind, width, road_kind, severity):
    marking = site.road(kind=road_kind).markings[0][0]
    marking.update(type=kind, width=width)
    yield Blame(severity, marking, "is 15 to 20 cm wide" if kind == codes.SOLID else "is 10 to 15 cm wide")


@trial("lane-count", *[(each,) for each in ("against", "stray", "undrawn", "unnumbered", "turns back", "sharp")])
def lane_count_of_a_torn_link(site, cause):
    road, other = site.road(), site.between(*edges(2, 30))
    road.link["lane_count"] = other.link["lane_count"] = 9
    lane = road.lanes[0][0]
    if cause == "against":
        tear(road)
    elif cause == "stray":
        lane["left_marking"] = other.markings[0][0]["id"]
    elif cause in ("undrawn", "unnumbered"):
        lane["geometry" if cause == "undrawn" else "ordinal"] = None
    else:
        road.link["geometry"] = site.line((0, 3.75), (100, 3.75), (90 if cause == "turns back" else 95, -3))
    yield Blame(E if cause == "sharp" else None, road.link)
    yield Blame(None if cause == "stray" else E, other.link)


def test_each_case_gives_just_its_findings(tmp_path):
    report = TRIALS.check(tmp_path)
    assert "other errors were left out" in result_of(report, "marking-beside-link").not_checked[0]


@pytest.mark.parametrize("numbers", [(1, 1, 101), (3, 2, 1)])
def test_numbers_that_run_through_the_map_are_not_judged(numbers, tmp_path):
    site = Straight(TablesDraft(), 0)
    numbered(site, numbers)
    report = check_rules(site.draft, tmp_path, ["marking-numbers"])
    assert report.findings == ()
    assert "does not count across the road" in result_of(report, "marking-numbers").not_checked[0]
