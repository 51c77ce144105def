"""Sections, the numbers of their lanes, and reference lines, on both sides of each limit."""

import pytest

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.carriageway import Stretch, add_indexed, edges
from mapcert.tables.make.drafts import TablesDraft
from tests.standards.its0063.roads import reverse, summary
from tests.standards.its0063.trials import (
    EMERGENCY_LANE,
    Blame,
    E,
    Straight,
    Trials,
    W,
    check_rules,
    draw_backwards,
    tear,
)

TRIALS = Trials()
trial = TRIALS.of


def spans(site, *ends, ordinals=(1, 2, 3), **cells):
    """Sections of a link of 200 m, on which a chainage may be off by 3 m."""
    link = site.link((0, 0), (200, 0), **cells)["id"]
    return [
        add_indexed(site.draft, "section", link=link, mesh="1", starts=start, ends=end, ordinal=ordinal)
        for (start, end), ordinal in zip(ends, ordinals, strict=False)
    ]


@trial(
    "section-within-link",
    (0, 202.9, None, ""),
    (0, 203.1, E, "reaches 203.1 m"),
    (203.1, -1, E, "reaches 203.1 m"),
    (50, 50.01, None, ""),
    (0, 0.5, None, ""),
    (50, 50, E, "does not end after its start at 50.00 m"),
    (0, -0.5, E, "does not end after"),
    (250, 220, E, "does not end after"),
)
def one_section(site, start, end, severity, says):
    yield Blame(severity, *spans(site, (start, end)), says)


@trial("section-rows-agree", (0, 90, None), (1, 90, E), (0, 91, E), (0, 300, None), (95, 90, None))
def second_row_of_a_section(site, start, end, severity):
    first, second = spans(site, (0, 90), (start, end), ordinals=(1, 1))
    yield Blame(severity, second, "but not its start and end", related=first)


@trial("sections-in-order", (89.5, (1, 2), None), (89.49, (1, 2), E), (89.49, (2, 1), E), (50, (1, 1), None))
def sections_overlap(site, start, ordinals, severity):
    first, second = spans(site, (0, 90), (start, -1), ordinals=ordinals)
    yield Blame(severity, second, "that ends at 90.00 m", related=first)


@trial("sections-in-order", (-1, E), (300, None), (20, None))
def two_sections_inside_the_first(site, end, severity):
    _first, *others = spans(site, (0, 150), (50, 60), (100, end))
    yield from (Blame(severity, each, "that ends at 150.00 m") for each in others)


@trial(
    "sections-in-order",
    ((1, 5, 9), codes.FORWARD, None),
    ((3, 2, 1), codes.FORWARD, 1),
    ((3, 2, 1), codes.TWO_WAY, 1),
    ((3, 2, 1), codes.BACKWARD, None),
    ((1, 2, 3), codes.BACKWARD, None),
    ((1, 3, 2), codes.BACKWARD, 2),
)
def section_numbers(site, ordinals, direction, blamed):
    rows = spans(site, (0, 50), (49.5, 90), (90, -1), ordinals=ordinals, direction=direction)
    if blamed:
        yield Blame(E, rows[blamed], f"comes after number {ordinals[blamed - 1]}", related=rows[blamed - 1])


@trial(
    "sections-cover-link",
    (2.9, 90.5, 197.1, None, ""),
    (3.1, 90, -1, 0, "from 0.00 m to 3.10 m"),
    (0, 90.51, -1, 1, "from 90.00 m to 90.51 m"),
    (0, 90, 196.9, 1, "from 196.90 m to 200.00 m"),
)
def hole_in_the_sections(site, start, resumed, end, blamed, says):
    rows = spans(site, (start, 90), (resumed, end))
    if blamed is not None:
        yield Blame(W, rows[blamed], says)


@trial("lane-in-section", (45.9, None), (46.1, E))
def lane_far_from_its_link(site, gap, severity):
    road = site.road()
    road.lanes[0][1]["geometry"] = site.along(3.75 + gap)
    yield Blame(severity, road.lanes[0][1], f"lies 46 m from link {road.link['id']}", related=site.section(road))


@trial("lane-in-section", (104.8, None), (104.95, 1), (95.2, None), (95.05, 0))
def sections_cut_elsewhere_than_their_lanes(site, cut, blamed):
    # The slack of 3 m, and the lanes' 1.875 m from the link.
    road = site.sections(2, 2)
    site.section(road)["ends"] = site.section(road, 1)["starts"] = cut
    if blamed is not None:
        yield Blame(E, road.lanes[blamed][0], f"runs from {100 * blamed:.1f} m to {100 * blamed + 100:.1f} m along")


@trial("lane-in-section", (0.5, E), (0.6, None))
def lanes_of_sections_that_overlap(site, overlap, severity):
    road = site.sections(2, 2)
    site.section(road)["ends"], site.section(road, 1)["starts"] = 120, 120 - overlap
    yield Blame(severity, road.lanes[1][0])


@trial(
    "lane-in-section",
    (3.8, (), None),
    (3.95, (), E),
    (31.8, ("end_node",), None),
    (31.8, ("start_node",), None),
    (31.95, ("end_node",), E),
)
def lane_past_its_link(site, overrun, forks, severity):
    road = site.road()
    site.fork(road.link, *forks)
    road.lanes[0][1]["geometry"] = site.along(5.625, 0, 100 + overrun)
    yield Blame(severity, road.lanes[0][1], "but its section from 0.0 m to 100.0 m")


@trial(
    "lane-in-section",
    (3.8, 96.2, (), None),
    (3.95, 100, (), E),
    (0, 96.05, (), E),
    (33.8, 100, ("start_node",), None),
    (33.95, 100, ("start_node",), E),
    (3.95, 100, ("end_node",), E),
    (0, 66.2, ("end_node",), None),
    (0, 66.05, ("end_node",), E),
    (0, 96.05, ("start_node",), E),
)
def lane_short_of_its_section(site, start, end, forks, severity):
    road = site.between(0, 3.75)
    site.fork(road.link, *forks)
    road.lanes[0][0]["geometry"] = site.along(1.875, start, end)
    yield Blame(severity, road.lanes[0][0])


@trial("lane-in-section", (0, 0, 90), (1, 110, 200))
def lane_short_of_the_cut_between_two_forks(site, index, start, end):
    road = site.sections(1, 1)
    site.fork(road.link, "start_node", "end_node")
    road.lanes[index][0]["geometry"] = site.along(1.875, start, end)
    yield Blame(E, road.lanes[index][0])


@trial("lane-in-section", (5.7, 94.3, None), (5.8, 100, E), (0, 94.2, E))
def lane_short_of_its_neighbour_at_a_fork(site, start, end, severity):
    road = site.road()
    site.fork(road.link, "start_node", "end_node")
    road.lanes[0][1]["geometry"] = site.along(5.625, start, end)
    yield Blame(severity, road.lanes[0][1])


@trial("lane-in-section", (1.9, 1, 0, None), (2.1, 1, 0, E), (50, codes.ORDINARY_ROAD, 0, None), (50, 1, 20, None))
def section_without_lanes(site, length, kind, protrusion, severity):
    road = site.road(kind=kind)
    road.link["geometry"], site.section(road)["ends"] = site.along(3.75, 0, 100 + length), 100
    road.lanes[0][1]["geometry"] = site.along(5.625, 0, 100 + protrusion)
    bare = site.copy("section", site.section(road), starts=100, ends=-1, ordinal=2)
    yield Blame(severity, bare, "has none from 100.0 m to 102.1 m")
    yield Blame(E if protrusion else None, road.lanes[0][1])


@trial("lane-count", (2, 1, None), (3, 1, None), (4, 1, E), (0, 1, E), (5, codes.ORDINARY_ROAD, E))
def lane_count(site, count, kind, severity):
    link = site.sections(3, 2, 3, kind=kind).link
    link["lane_count"] = count
    yield Blame(severity, link, "its sections have 2, 3 lanes")


@trial("lane-count", (0, 1, None), (1, 1, E), (1, None, E), (1, codes.ORDINARY_ROAD, None))
def lane_count_without_lanes(site, count, kind, severity):
    yield Blame(severity, site.link((0, 0), (100, 0), kind=kind, lane_count=count), "its sections have 0 lanes")


def number(road, ordinals):
    for lane, ordinal in zip(road.lanes[0], ordinals, strict=True):
        lane["ordinal"] = ordinal
    return road.lanes[0]


@trial(
    "lane-numbers-from-one",
    *[(each, None) for each in ((1,), (1, 2, 3), (-1, 1, 2), (-2, -1, 1))],
    *[(each, E) for each in ((2,), (1, 2, 4), (2, 3, 4), (1, 3, 3), (-2, 1, 2), (0, 1, 2), (-1, 0, 2), (-3, -2, -1))],
)
def lane_numbers(site, ordinals, severity):
    lanes = number(site.sections(len(ordinals)), ordinals)
    yield Blame(severity, lanes[-1], f"are numbered {', '.join(map(str, ordinals))}")


@trial(
    "lane-numbers-from-one",
    ((2, 1, 1, 2), None, ""),
    ((1, 2, 3, 4), None, ""),
    ((4, 3, 1, 2), None, ""),
    ((2, 1, 1, 3), E, "numbered 1, 3"),
    ((2, 1, 2, 3), E, "numbered 1, 2, 2, 3"),
)
def lane_numbers_of_two_directions(site, ordinals, severity, says):
    yield Blame(severity, number(site.two_way(2), ordinals)[-1], says)


@trial("lane-numbers-from-one", ((2, 1, 1, 2), (0, 3), None), ((1, 2, 1, 2), (0,), E), ((1, 2, 1, 2), (2,), E))
def closed_lanes_count_as_they_are_drawn(site, ordinals, closed, severity):
    lanes = number(site.two_way(2), ordinals)
    for index in closed:
        lanes[index]["direction"] = codes.CLOSED
    yield Blame(severity, lanes[-1], "numbered 1, 1, 2, 2")


@trial(
    "lanes-left-to-right",
    *[
        (ordinals, backwards, reference_reversed, blamed)
        for backwards in (False, True)
        for ordinals, reference_reversed, blamed in (
            ((1, 2, 3), False, None),
            ((3, 2, 1), False, 1),
            ((1, 2, 3), True, None),
            ((3, 2, 1), True, None),
            ((1, 3, 2), True, 1),
            ((4, 2, 1), False, None),
        )
    ],
)
def lane_order(site, ordinals, backwards, reference_reversed, blamed):
    road = site.sections(3)
    lanes = number(road, ordinals)
    if backwards:
        draw_backwards(road.link)
    if reference_reversed:
        reverse(road.markings[0][0])
    if blamed:
        yield Blame(E, lanes[blamed], f"to the left of number {ordinals[blamed] - 1}", related=lanes[2])


@trial("lanes-left-to-right", (0.49, None), (0.51, E))
def second_lane_just_left_of_the_first(site, step, severity):
    road = site.road()
    road.markings[0][0]["is_reference"], road.lanes[0][1]["geometry"] = 0, site.along(1.875 - step)
    yield Blame(severity, road.lanes[0][1])


@trial("lanes-left-to-right", ((1, 2), codes.FORWARD, None), ((1, 2), codes.TWO_WAY, E), ((2, 1), codes.TWO_WAY, None))
def two_way_lanes_beside_a_reference_line_drawn_backwards(site, ordinals, direction, severity):
    road = site.road(direction=direction)
    reverse(road.markings[0][0])
    for lane in number(road, ordinals):
        lane["direction"] = codes.TWO_WAY
    yield Blame(severity, road.lanes[0][1])


@trial("lanes-left-to-right", ((2, 1, 1, 2), None), ((1, 2, 1, 2), None), ((2, 1, 2, 1), E))
def lane_order_of_two_directions(site, ordinals, severity):
    yield Blame(severity, number(site.two_way(2), ordinals)[2])


@trial("lane-direction", ((3, 3), "link"), ((2, 3), "lane"), ((3,), "lane"), ((4, 3), "lane"), ((4, 4), None))
def lanes_against_their_link(site, directions, blamed):
    road = site.sections(len(directions))
    for lane, direction in zip(road.lanes[0], directions, strict=True):
        lane["direction"] = direction
    yield Blame(E if blamed == "link" else None, road.link, "all its lanes run the other way")
    yield Blame(E if blamed == "lane" else None, road.lanes[0][-1], f"against its one-way link {road.link['id']}")


@trial("lane-direction", (2, 1, E), (3, 1, E), (1, 1, None), (2, EMERGENCY_LANE, None), (2, codes.JUNCTION_LANE, None))
def two_way_lane(site, link_direction, kind, severity):
    lane = site.between(0, 4, lane_type=kind, direction=link_direction).lanes[0][0]
    lane["direction"] = codes.TWO_WAY
    yield Blame(severity, lane, "is two-way, but its link")


@trial("reference-line-present", (1, None, E), (codes.ORDINARY_ROAD, None, E), (1, "torn", None), (1, "flawed", None))
def markings_without_a_reference_line(site, kind, fault, severity):
    road = site.between(0, 4, kind=kind)
    road.markings[0][0]["is_reference"] = None if fault == "flawed" else 0
    if fault == "torn":
        tear(road)
    yield Blame(severity, road.link, "has no marking that is a reference line")


@trial("reference-line-present", (1, E), (None, E), (codes.ORDINARY_ROAD, None))
def link_without_markings(site, kind, severity):
    yield Blame(severity, site.link((0, 0), (100, 0), kind=kind))


@trial("reference-line-present")
def ordinary_road_with_one_marking(site):
    link = site.link((0, 20), (100, 20), kind=codes.ORDINARY_ROAD)
    site.marking(site.road(), site.along(20), link=link["id"])
    yield Blame(E, link)


@trial("reference-line-present", (1, None), (0, E))
def reference_line_of_the_road_beside(site, is_reference, severity):
    left, right = site.road(), site.between(*edges(1, 7.5))
    right.markings[0][0]["is_reference"], left.markings[0][2]["is_reference"] = 0, is_reference
    right.lanes[0][0]["left_marking"] = left.markings[0][2]["id"]
    yield Blame(severity, right.link)


@trial("reference-line-present", ((1, 0, 1), None), ((1, 1, 1), 0), ((0, 1, 1), 1))
def several_reference_lines(site, flags, blamed):
    road = site.road()
    for marking, flag in zip(road.markings[0], flags, strict=True):
        marking["is_reference"] = flag
    if blamed is not None:
        yield Blame(W, road.lanes[0][blamed], "has a reference line on both sides")


@trial("reference-line-continuous", (29.9, 70.1, None), (30.1, 100, 30.1), (0, 69.9, 69.9), (69.9, 0, 69.9))
def reference_line_short_of_its_link(site, start, end, broken):
    marking = site.road().markings[0][0]
    marking["geometry"] = site.along(0, start, end)
    if broken:
        yield Blame(E, marking, f"breaks off at {broken} m", (broken, 0))


@trial("reference-line-continuous", (100, 0.49, None), (100, 0.51, E), (180, 0.51, E), (20, 0.51, E))
def reference_line_steps_between_sections(site, cut, step, severity):
    road = site.road(Stretch(0, cut, edges(2)), Stretch(cut, 200, [step, 3.75, 7.5]))
    yield Blame(severity, road.markings[0][0], f"breaks off at {cut:.1f} m", (cut, 0))


@trial(
    "reference-line-continuous",
    (0.49, None, None),
    (0.51, None, E),
    (0.51, "backwards", E),
    (0.49, "backwards", None),
    (3, "fork", None),
    (3, "broken", None),
)
def reference_line_steps_between_links(site, step, change, severity):
    before = site.road(Stretch(-50, 50, edges(2)), Stretch(50, 100, edges(2)))
    after = site.onward(before, Stretch(100, 200, [step, 3.75, 7.5]))
    marking = after.markings[0][0]
    site.fork(before.link, *["end_node"] * (change == "fork"))
    if change == "backwards":
        draw_backwards(after.link)
    elif change == "broken":
        marking["geometry"] = site.along(step, 140, 200)
        yield Blame(E, marking, "breaks off at 40.0 m")
    says = f"misses that of link {before.link['id']} by 0.51 m"
    yield Blame(severity, marking, says, (100, step), before.markings[1][0])


def test_each_case_gives_just_its_findings(tmp_path):
    TRIALS.check(tmp_path)


@pytest.mark.parametrize(("from_start", "found"), [(1, ["section 6"]), (2, ["section 2", "section 4", "section 6"])])
def test_ends_count_back_only_if_more_sections_then_fit(from_start, found, tmp_path):
    site = Straight(TablesDraft(), 0)
    spans(site, (0, 132.9), (70, 0))
    # Counted back, an end has the link's slack: these lie 2.9 m and 3.1 m before their starts.
    spans(site, (0, 190), (150, 52.9))
    spans(site, (0, 190), (150, 53.1))
    for _ in range(from_start):
        spans(site, (0, 72.9), (70, -1))
    report = check_rules(site.draft, tmp_path, ["section-within-link"])
    assert summary(report) == [("section-within-link", each) for each in found]
