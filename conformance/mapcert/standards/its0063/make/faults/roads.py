"""Faults of links, sections, lanes and markings."""

from collections import Counter

from mapcert.core.interface.fault import Inapplicable
from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.faults import witness
from mapcert.standards.its0063.make.faults.picking import (
    ROAD_TABLES,
    keep,
    link_of,
    marking_of,
    number,
    placer,
    plain_lanes,
    points_of,
    shift,
    shift_right,
)
from mapcert.standards.its0063.rules import cross_sections, lanes, links, markings, meshes, reference_lines, sections
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Row, TablesDraft


@witness(links.link_ends_on_nodes)
def node_off_its_link(draft: TablesDraft) -> None:
    keep(draft, "link")
    degrees = Counter(link[end] for link in draft["link"] for end in ("start_node", "end_node"))
    shift(draft.first("node", lambda node: degrees[node["id"]] == 1), 2, 2)


@witness(links.link_follows_marking)
def link_along_the_left_edge(draft: TablesDraft) -> None:
    first, *_ = plain_lanes(draft)
    link, edge = link_of(draft, first), points_of(marking_of(draft, first, "left"))
    place = placer(edge)
    start, *_, end = points_of(link)
    link["geometry"] = wkt.line([start, place(-1, 0), place(1, 0), end])


@witness(meshes.mesh_matches)
def node_in_another_mesh(draft: TablesDraft) -> None:
    keep(draft, "node")
    draft["node"][0]["mesh"] = "101000"


@witness(meshes.mesh_of_link)
def section_in_another_mesh(draft: TablesDraft) -> None:
    keep(draft, "link", "section")
    draft.first("section", lambda row: draft.find("link", id=row["link"]).get("mesh"))["mesh"] = "101000"


def _split_section(draft: TablesDraft) -> tuple[Row, Row]:
    """The first two sections of a link, in a map of links and sections alone."""
    keep(draft, "link", "section")
    draft.tables = {table: draft[table] for table in ("link", "node", "section")}
    second = draft.first("section", lambda row: row["ordinal"] == 2 and number(row["starts"]) > 20)
    return draft.find("section", link=second["link"], ordinal=1), second


@witness(sections.section_within_link)
def section_past_its_link(draft: TablesDraft) -> None:
    keep(draft, "link", "section")
    draft.find("section", ends=codes.LINK_END)["ends"] = 900_000


@witness(sections.section_rows_agree)
def sections_share_a_number(draft: TablesDraft) -> None:
    _split_section(draft)[1]["ordinal"] = 1


@witness(sections.sections_in_order)
def sections_overlap(draft: TablesDraft) -> None:
    _, second = _split_section(draft)
    second["starts"] = number(second["starts"]) - 10


@witness(sections.sections_in_order)
def sections_numbered_backwards(draft: TablesDraft) -> None:
    first, second = _split_section(draft)
    draft.find("link", id=first["link"], direction=codes.FORWARD)
    first["ordinal"], second["ordinal"] = 2, 1


@witness(sections.sections_cover_link)
def gap_between_sections(draft: TablesDraft) -> None:
    first, second = _split_section(draft)
    first["ends"] = number(second["starts"]) - 10


@witness(sections.lane_in_section)
def section_shorter_than_its_lanes(draft: TablesDraft) -> None:
    first, second = _split_section(TablesDraft(dict(draft.tables)))
    keep(draft, *ROAD_TABLES)
    first["ends"] = second["starts"] = 1


@witness(lanes.lane_count)
def one_lane_too_many(draft: TablesDraft) -> None:
    own = plain_lanes(draft)
    link_of(draft, own[0])["lane_count"] = len(own) + 1


@witness(lanes.lane_numbers_from_one)
def lanes_numbered_from_zero(draft: TablesDraft) -> None:
    for ordinal, lane in enumerate(plain_lanes(draft)):
        lane["ordinal"] = ordinal


@witness(lanes.lanes_left_to_right)
def lanes_numbered_from_the_right(draft: TablesDraft) -> None:
    for ordinal, lane in enumerate(reversed(plain_lanes(draft)), start=1):
        lane["ordinal"] = ordinal


@witness(lanes.lane_direction)
def lane_against_its_link(draft: TablesDraft) -> None:
    plain_lanes(draft)[0]["direction"] = codes.BACKWARD


@witness(lanes.time_domain)
def full_width_bracket(draft: TablesDraft) -> None:
    keep(draft, "restriction")
    draft["restriction"][0]["time_domain"] = "[（h9m30){h4}]"


@witness(lanes.time_domain)
def hour_25(draft: TablesDraft) -> None:
    keep(draft, "restriction")
    draft["restriction"][0]["time_domain"] = "[(h25){h1}]"


@witness(markings.markings_of_own_link)
def marking_of_another_link(draft: TablesDraft) -> None:
    lane = plain_lanes(draft)[-1]
    link = link_of(draft, lane)
    lane["right_marking"] = draft.first("marking", lambda marking: marking["link"] != link["id"])["id"]


@witness(markings.marking_beside_link)
def marking_runs_past_its_link(draft: TablesDraft) -> None:
    marking = marking_of(draft, plain_lanes(draft)[-1], "right")
    points = points_of(marking)
    marking["geometry"] = wkt.line([placer(points[:2])(-1000, 0), *points])


@witness(markings.lane_between_markings)
def left_and_right_swapped(draft: TablesDraft) -> None:
    lane = plain_lanes(draft)[0]
    lane.update(left_marking=lane["right_marking"], right_marking=lane["left_marking"])


@witness(markings.lane_between_markings)
def centre_line_off_the_road(draft: TablesDraft) -> None:
    shift_right(plain_lanes(draft)[-1], 4)


@witness(markings.lane_centred)
def centre_line_along_one_side(draft: TablesDraft) -> None:
    shift_right(plain_lanes(draft)[-1], 1.3)


@witness(cross_sections.lanes_side_by_side)
def marking_of_the_next_lane(draft: TablesDraft) -> None:
    first, second, *_ = plain_lanes(draft)
    second["left_marking"] = first["left_marking"]


@witness(markings.lane_breaks_with_markings)
def marking_ends_midway(draft: TablesDraft) -> None:
    marking = marking_of(draft, plain_lanes(draft)[-1], "right")
    points = points_of(marking)
    marking["geometry"] = wkt.line([*points[: len(points) // 2], placer(points)(0, 0)])


@witness(markings.markings_break_with_lanes)
def marking_through_a_lane_change(draft: TablesDraft) -> None:
    keep(draft, *ROAD_TABLES)
    counts = Counter(lane["section"] for lane in draft["lane"])

    def before(section: Row) -> Row:
        return draft.find("section", link=section["link"], ordinal=1)

    second = draft.first("section", lambda row: row["ordinal"] == 2 and counts[row["id"]] != counts[before(row)["id"]])
    early, late = (
        draft.find("lane", section=section["id"], ordinal=1, direction=codes.FORWARD)
        for section in (before(second), second)
    )
    kept, dropped = marking_of(draft, early, "left"), marking_of(draft, late, "left")
    kept["geometry"] = wkt.line(points_of(kept) + points_of(dropped)[1:])
    late["left_marking"] = kept["id"]
    draft["marking"].remove(dropped)


@witness(markings.marking_numbers)
def markings_numbered_from_the_right(draft: TablesDraft) -> None:
    first, *_ = plain_lanes(draft)
    if sum(marking["number"] == 1 for marking in draft["marking"]) < 2:
        raise Inapplicable("the markings are not numbered across the road")
    left, right = marking_of(draft, first, "left"), marking_of(draft, first, "right")
    left["number"], right["number"] = right["number"], left["number"]


@witness(markings.marking_width)
def width_in_metres(draft: TablesDraft) -> None:
    keep(draft, "marking")
    draft.first("marking", lambda marking: marking["type"] in codes.WIDTHS)["width"] = 0.2


@witness(reference_lines.reference_line_present)
def no_reference_line(draft: TablesDraft) -> None:
    link = link_of(draft, plain_lanes(draft)[0])
    for marking in draft["marking"]:
        if marking["link"] == link["id"]:
            marking["is_reference"] = 0


@witness(reference_lines.reference_line_continuous)
def reference_line_jumps_a_lane(draft: TablesDraft) -> None:
    _, second = _split_section(TablesDraft(dict(draft.tables)))
    keep(draft, *ROAD_TABLES)
    lane = draft.find("lane", section=second["id"], ordinal=1)
    left, right = marking_of(draft, lane, "left"), marking_of(draft, lane, "right")
    if not left["is_reference"]:
        raise Inapplicable("the reference line is not the leftmost")
    left["is_reference"], right["is_reference"] = 0, 1
