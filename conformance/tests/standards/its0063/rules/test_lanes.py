"""Links, sections, lanes, markings and their connections: each case gives just the findings that it names."""

import pytest

from mapcert import Profile
from mapcert.standards.its0063.make.builder.carriageway import (
    Stretch,
    add_carriageway,
    add_indexed,
    add_node,
    connect,
    edges,
)
from mapcert.tables.make.drafts import TablesDraft
from tests.standards.its0063.roads import Cases, Site, check_draft, reverse, summary

CASES = Cases()
gives = CASES.gives


def two_sections(site, first=2, second=2):
    return site.road(Stretch(0, 100, edges(first)), Stretch(100, 200, edges(second)))


def two_links(site, connected=True):
    first, middle, last = (add_node(site.draft, site.axis.at(chainage, 3.75)) for chainage in (0, 100, 200))
    before = add_carriageway(site.draft, site.axis, (first, middle), [Stretch(0, 100, edges(2))])
    after = add_carriageway(site.draft, site.axis, (middle, last), [Stretch(100, 200, edges(2))])
    connect(site.draft, before.lanes[0] if connected else [], after.lanes[0])
    return before, after


def number(lanes, *ordinals):
    for lane, ordinal in zip(lanes, ordinals, strict=True):
        lane["ordinal"] = ordinal


def sections(site, count=2):
    return site.draft["section"][-count:]


@gives("link-ends-on-nodes")
def link_drawn_from_its_end_node(site):
    link = site.road().link
    link.update(start_node=link["end_node"], end_node=link["start_node"])


@gives("link-follows-marking")
def link_along_the_middle_of_three_lanes(site):
    road = site.road(Stretch(0, 100, edges(3)))
    road.link["geometry"] = site.line((0, 3.75), (10, 5.6), (90, 5.6), (100, 3.75))


@gives()
def ordinary_road_along_its_middle(site):
    road = site.road(Stretch(0, 100, edges(3)), kind=3)
    road.link["geometry"] = site.line((0, 3.75), (10, 5.6), (90, 5.6), (100, 3.75))


@gives()
def link_beside_the_first_running_lane(site):
    road = site.road(Stretch(0, 100, edges(3)))
    road.lanes[0][0]["type"] = 5
    road.link["geometry"] = site.line((0, 3.75), (10, 7.5), (90, 7.5), (100, 3.75))


@gives()
def lane_count_of_the_second_section(site):
    two_sections(site, 2, 3).link["lane_count"] = 3


@gives("lane-count")
def lane_count_of_both_sections_together(site):
    two_sections(site, 2, 3).link["lane_count"] = 5


def bare_link(site, kind):
    start, end = (add_node(site.draft, site.axis.at(chainage, 0))["id"] for chainage in (0, 100))
    cells = {"start_node": start, "end_node": end, "kind": kind, "lane_count": 2}
    site.draft.add("link", id=len(site.draft["link"]) + 1, geometry=site.line((0, 0), (100, 0)), **cells)


@gives("lane-count", "reference-line-present")
def expressway_without_lanes(site):
    bare_link(site, kind=1)


@gives()
def ordinary_road_without_lanes(site):
    bare_link(site, kind=3)


@gives("lane-numbers-from-one")
def lane_number_left_out(site):
    number(site.road().lanes[0], 1, 3)


@gives("lane-numbers-from-one")
def lane_number_repeated(site):
    number(site.road().lanes[0], 1, 1)


@gives("lane-numbers-from-one")
def only_negative_lane_numbers(site):
    number(site.road().lanes[0], -2, -1)


@gives()
def lane_left_of_lane_one(site):
    number(site.road(Stretch(0, 100, edges(3))).lanes[0], -1, 1, 2)


@gives("lanes-left-to-right")
def two_of_three_numbers_swapped(site):
    number(site.road(Stretch(0, 100, edges(3))).lanes[0], 1, 3, 2)


@gives()
def numbered_as_the_reference_line_is_digitised(site):
    road = site.road()
    reverse(road.markings[0][0])
    number(road.lanes[0], 2, 1)


@gives()
def a_row_of_table_17_for_each_lane(site):
    road = site.road()
    [section] = sections(site, 1)
    cells = {name: section[name] for name in ("link", "mesh", "starts", "ends", "ordinal")}
    road.lanes[0][1]["section"] = add_indexed(site.draft, "section", **cells)["id"]


@gives("lane-direction")
def link_against_all_its_lanes(site):
    site.road(direction=3)


@gives("lane-direction")
def centre_line_drawn_backwards_and_called_forward(site):
    road = two_sections(site)
    reverse(road.lanes[0][1])


@gives()
def centre_line_drawn_backwards_and_called_backward(site):
    lane = two_sections(site).lanes[0][1]
    reverse(lane)
    lane["direction"] = 3


@gives()
def closed_lane(site):
    two_sections(site).lanes[0][1].update(direction=4, status=3)


@gives()
def lane_without_a_right_marking(site):
    site.road().lanes[0][1]["right_marking"] = -1


@gives("lane-between-markings")
def centre_line_cuts_the_bend(site):
    road = site.road(Stretch(100, 200, edges(2)))
    road.lanes[0][1]["geometry"] = site.line((100, 5.6), (200, 5.6))


@gives("lane-between-markings")
def one_marking_on_both_sides(site):
    lane = site.road().lanes[0][1]
    lane["right_marking"] = lane["left_marking"]


@gives()
def opening_lane_starts_on_its_neighbours_centre_line(site):
    road = site.road(Stretch(0, 100, [*edges(2), 7.5], edges(3)))
    road.lanes[0][2]["geometry"] = site.line((0, 5.625), (100, 9.375))


@gives("lane-between-markings")
def opening_lane_with_its_markings_swapped(site):
    lane = site.road(Stretch(0, 100, [*edges(2), 7.5], edges(3))).lanes[0][2]
    lane.update(left_marking=lane["right_marking"], right_marking=lane["left_marking"])


@gives("section-within-link")
def section_ends_before_it_starts(site):
    two_sections(site)
    sections(site)[1]["ends"] = 60


@gives("section-within-link")
def section_end_between_minus_one_and_zero(site):
    site.road()
    sections(site, 1)[0]["ends"] = -0.5


@gives()
def section_ends_within_the_slack(site):
    site.road()
    sections(site, 1)[0]["ends"] = 101.9


@gives("section-within-link")
def section_ends_beyond_the_slack(site):
    site.road()
    sections(site, 1)[0]["ends"] = 102.1


@gives("sections-in-order")
def both_sections_end_at_the_links_end(site):
    two_sections(site)
    sections(site)[0]["ends"] = -1


@gives("reference-line-continuous")
def reference_line_only_in_the_first_section(site):
    two_sections(site).markings[1][0]["is_reference"] = 0


@gives("reference-line-continuous")
def reference_line_only_in_the_second_section(site):
    two_sections(site).markings[0][0]["is_reference"] = 0


@gives("reference-line-continuous")
def reference_line_changes_side_at_a_node(site):
    _, after = two_links(site)
    after.markings[0][0]["is_reference"], after.markings[0][2]["is_reference"] = 0, 1


@gives("reference-line-present?")
def every_marking_a_reference_line(site):
    for marking in site.road().markings[0]:
        marking["is_reference"] = 1


@gives("marking-beside-link")
def marking_not_broken_at_a_node(site):
    before, _ = two_links(site)
    before.markings[0][2]["geometry"] = site.line(*((chainage, 7.5) for chainage in (0, *range(100, 201, 5))))


@gives("marking-beside-link")
def spare_marking_far_from_its_link(site):
    marking = site.road().markings[0][2]
    add_indexed(site.draft, "marking", **marking | {"id": 90_000, "geometry": site.line((0, 200), (100, 200))})


@gives()
def mesh_numbers_saved_with_decimals(site):
    road = site.road()
    for row in (road.link, road.markings[0][0]):
        row["mesh"] += ".0"


@gives()
def dashed_line_of_an_exit(site):
    site.road().markings[0][1]["width"] = 45


@gives("marking-width?")
def solid_line_as_wide_as_an_exits(site):
    site.road().markings[0][0]["width"] = 45


@gives()
def narrow_line_on_an_ordinary_road(site):
    site.road(kind=3).markings[0][0]["width"] = 10


@gives("lanes-meet", "lanes-meet")
def lanes_connected_crosswise(site):
    before, after = two_links(site, connected=False)
    connect(site.draft, before.lanes[0], after.lanes[0][::-1])


@gives("lanes-meet")
def lane_connected_to_its_neighbours_successor(site):
    before, after = two_links(site, connected=False)
    connect(site.draft, before.lanes[0], after.lanes[0][1:] * 2)


@gives("lanes-meet?")
def dropped_lane_leads_into_its_neighbour(site):
    road = two_sections(site, 3, 2)
    connect(site.draft, road.lanes[0][2:], road.lanes[1][1:])


@gives("lanes-meet", "heights-agree")
def lanes_meet_in_plan_on_two_levels(site):
    road = site.road(Stretch(0, 50, edges(2)), Stretch(50, 100, edges(2)))
    road.lanes[1][0]["geometry"] = site.line((50, 1.875, 6), (100, 1.875, 6))


def three_sections(site):
    road = site.road(*(Stretch(start, start + 60, edges(1)) for start in (0, 60, 120)))
    return [lanes[0]["id"] for lanes in road.lanes]


@gives()
def connection_through_cn_lane(site):
    first, second, third = three_sections(site)
    add_indexed(site.draft, "connectivity", lane=first, from_lane=first, via_lane=second, to_lane=third)


@gives()
def connection_through_its_own_lane(site):
    first, second, third = three_sections(site)
    add_indexed(site.draft, "connectivity", lane=second, from_lane=first, via_lane=None, to_lane=third)


@gives("lanes-meet")
def connection_skips_a_lane(site):
    first, _, third = three_sections(site)
    add_indexed(site.draft, "connectivity", lane=first, from_lane=first, via_lane=0, to_lane=third)


@gives("path-one-way")
def two_way_junction_lanes(site):
    site.road(Stretch(0, 50, edges(1), lane_type=11)).lanes[0][0]["direction"] = 1


@gives("reference-resolves")
def lane_of_no_section(site):
    site.road().lanes[0][0]["section"] = 999_999


@gives("value-type")
def lane_number_unreadable(site):
    site.road().lanes[0][0]["ordinal"] = "一"


def restrict(site, *time_domains):
    lane = site.road().lanes[0][0]["id"]
    for time_domain in time_domains:
        add_indexed(site.draft, "restriction", lane=lane, type=1, vehicles="7|8", time_domain=time_domain)


@gives()
def time_domains_of_the_standard(site):
    restrict(site, "[(h9m30){h4}]", "[[[(h7m30){h2}]+[(h16m30){h2}]]*[(t2){t6}]]")


@gives("time-domain?")
def period_without_square_brackets(site):
    restrict(site, "(h9){h4}")


@gives("time-domain")
def brackets_nested_past_the_limit(site):
    restrict(site, "[" * 70 + "(h9){h4}" + "]" * 70)


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    return CASES.found(tmp_path_factory.mktemp("lanes"))


@pytest.mark.parametrize("case", list(CASES.expected), ids=lambda case: case.__name__)
def test_case(case, found):
    assert found[case] == CASES.expected[case]


def test_section_end_can_count_back_from_the_links_end(tmp_path):
    site = Site(TablesDraft(), 0)
    site.road(Stretch(0, 70, edges(2)), Stretch(70, 100, edges(2)))
    site.draft.tables = {table: site.draft[table] for table in ("link", "node", "section")}
    sections(site)[0]["ends"], sections(site)[1]["ends"] = 30, 0
    no_lanes = ("table-present", None)
    detected = check_draft(site.draft, tmp_path / "detected")
    assert summary(detected) == [no_lanes]
    assert [(each.option, each.source) for each in detected.readings if each.id.endswith("section-end")] == [
        ("from-end", "detected")
    ]
    pinned = check_draft(site.draft, tmp_path / "pinned", profile=Profile({"its0063": {"section-end": "from-start"}}))
    assert summary(pinned) == [no_lanes, ("section-within-link", "section 2")]


def test_a_finding_fails_the_clause_that_asks_not_that_of_its_table(tmp_path):
    site = Site(TablesDraft(), 0)
    link_along_the_middle_of_three_lanes(site)
    statuses = {clause.id: clause.status for clause in check_draft(site.draft, tmp_path).clauses}
    assert [statuses[clause] for clause in ("4.1.4", "4.1.6", "5.10.4")] == ["failed", "passed", "not-applicable"]
