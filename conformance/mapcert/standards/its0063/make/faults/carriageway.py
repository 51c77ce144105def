"""Faults of the road as a whole: across it, along it, in height, and in what is missing or stands twice."""

from collections import Counter

import shapely

from mapcert.core.interface.fault import Inapplicable, first
from mapcert.core.report import Severity
from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.faults import witness
from mapcert.standards.its0063.make.faults.picking import (
    ROAD_TABLES,
    keep,
    link_of,
    marking_of,
    moved,
    number,
    placer,
    plain_lanes,
    points_of,
    unused_id,
)
from mapcert.standards.its0063.rules import attributes, completeness, courses, cross_sections, lanes, sections, twins
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Row, TablesDraft


def _halfway(one: Row, other: Row, share: float = 0.5) -> str:
    """Between two lines with as many points."""
    pairs = zip(points_of(one), points_of(other), strict=False)
    return wkt.line([[a + (b - a) * share for a, b in zip(p, q, strict=True)] for p, q in pairs])


def _widen(draft: TablesDraft, share: float) -> None:
    """The rightmost lane of a plain link, to a multiple of its width."""
    *_, lane = plain_lanes(draft)
    left, right = (marking_of(draft, lane, side) for side in ("left", "right"))
    lane["geometry"], right["geometry"] = _halfway(left, right, share / 2), _halfway(left, right, share)


@witness(cross_sections.lane_width)
def lane_of_no_width(draft: TablesDraft) -> None:
    _widen(draft, 0.05)


@witness(cross_sections.lane_width, severity=Severity.WARNING)
def lane_as_wide_as_three(draft: TablesDraft) -> None:
    _widen(draft, 3)


@witness(cross_sections.lanes_side_by_side)
def two_lanes_in_one_place(draft: TablesDraft) -> None:
    *_, left, right = plain_lanes(draft)
    right.update({column: left[column] for column in ("left_marking", "right_marking", "geometry")})


@witness(cross_sections.lanes_side_by_side, severity=Severity.WARNING)
def lane_lost_between_two_others(draft: TablesDraft) -> None:
    *_, lane = plain_lanes(draft)
    left, right = (marking_of(draft, lane, side) for side in ("left", "right"))
    lane["geometry"], inner, outer = (_halfway(left, right, share) for share in (1.5, 1, 2))
    added = draft.add("marking", **left | {"id": unused_id(draft, "marking"), "geometry": inner, "is_reference": 0})
    lane["left_marking"], right["geometry"] = added["id"], outer


@witness(sections.lane_in_section)
def centre_line_ends_early(draft: TablesDraft) -> None:
    *_, lane = plain_lanes(draft)
    line = points_of(lane)
    lane["geometry"] = wkt.line([*line[: len(line) // 2], placer(line)(0, 0)])


@witness(lanes.lane_direction)
def two_way_lane_on_a_one_way_link(draft: TablesDraft) -> None:
    plain_lanes(draft)[-1]["direction"] = codes.TWO_WAY


def _insert(row: Row, *places: tuple[float, float, float]) -> None:
    """Points so many metres ahead of, to the right of and above the middle of the line."""
    line = points_of(row)
    added = [moved(placer(line)(ahead, right), 0, 0, up) for ahead, right, up in places]
    row["geometry"] = wkt.line([*line[: len(line) // 2], *added, *line[len(line) // 2 :]])


@witness(courses.line_runs_on)
def marking_doubles_back(draft: TablesDraft) -> None:
    _insert(marking_of(draft, plain_lanes(draft)[-1], "right"), (1.5, 0, 0), (-1.5, 0, 0))


@witness(courses.gradient_drivable)
def height_taken_from_a_bridge_above(draft: TablesDraft) -> None:
    lane = plain_lanes(draft)[-1]
    first(point for point in points_of(lane) if len(point) > 2)
    _insert(lane, (-1, 0, 0), (0, 0, 6), (1, 0, 0))


@witness(courses.heights_agree)
def link_above_its_road(draft: TablesDraft) -> None:
    link = link_of(draft, plain_lanes(draft)[0])
    first(point for point in points_of(link) if len(point) > 2)
    link["geometry"] = wkt.line([moved(point, 0, 0, 30) for point in points_of(link)])


@witness(completeness.junction_complete)
def ramp_missing_from_its_junction(draft: TablesDraft) -> None:
    keep(draft, "link", "junction_connection")
    ramps = {str(link["id"]) for link in draft["link"] if link.get("ramp_type")}
    row = draft.first("junction_connection", lambda row: ramps & {row["from_link"], row["to_link"]})
    draft["junction_connection"].remove(row)


def _plain_step(draft: TablesDraft) -> tuple[Row, Row, Row]:
    """A connection between two links that no third one meets, with its two lanes."""
    keep(draft, *ROAD_TABLES, "connectivity")
    ends = [link[end] for link in draft["link"] for end in ("start_node", "end_node")]
    steps = (
        (row, draft.find("lane", id=row["from_lane"]), draft.find("lane", id=row["to_lane"]))
        for row in draft["connectivity"]
    )
    return first(
        (row, before, after)
        for row, before, after in steps
        if link_of(draft, before) is not link_of(draft, after) and ends.count(link_of(draft, after)["start_node"]) == 2
    )


@witness(completeness.lanes_connected)
def through_lane_not_connected(draft: TablesDraft) -> None:
    row, _before, _after = _plain_step(draft)
    draft.first("connectivity", lambda other: other is not row)
    draft["connectivity"].remove(row)


@witness(completeness.links_meet_on_one_node)
def links_end_on_two_nodes_at_one_place(draft: TablesDraft) -> None:
    link = link_of(draft, _plain_step(draft)[2])
    node = draft.find("node", id=link["start_node"])
    link["start_node"] = draft.add("node", **node | {"id": unused_id(draft, "node")})["id"]


@witness(completeness.markings_meet, severity=Severity.WARNING)
def edge_line_steps_aside(draft: TablesDraft) -> None:
    _row, before, after = _plain_step(draft)
    beside, ahead = ([lane for lane in draft["lane"] if lane["section"] == each["section"]] for each in (before, after))
    outer = max(beside, key=lambda lane: number(lane["ordinal"]))
    marking = marking_of(draft, outer, "right")
    edges = (shapely.from_wkt(str(each["geometry"])) for each in (marking, marking_of(draft, outer, "left")))
    # Where a lane opens or closes, the markings need not meet.
    if len(beside) != len(ahead) or shapely.intersects(*edges):
        raise Inapplicable
    marking["geometry"] = _halfway(marking_of(draft, outer, "left"), marking, 1.4)


@witness(twins.feature_stored_once, severity=Severity.ERROR)
def link_delivered_twice(draft: TablesDraft) -> None:
    keep(draft, "link")
    draft.add("link", **draft.first("link") | {"id": unused_id(draft, "link")})


@witness(twins.feature_stored_once)
def pole_delivered_twice(draft: TablesDraft) -> None:
    keep(draft, "pole")
    draft.add("pole", **draft.first("pole") | {"id": unused_id(draft, "pole")})


@witness(attributes.attributes_agree)
def lane_in_use_but_closed(draft: TablesDraft) -> None:
    plain_lanes(draft)[-1]["direction"] = codes.CLOSED


@witness(attributes.tunnel_flag_agrees)
def tunnel_link_marked_as_open_air(draft: TablesDraft) -> None:
    keep(draft, "link", "tunnel")
    link = draft.find("link", open_air=codes.IN_TUNNEL)
    draft.first("tunnel").update({column: link[column] for column in ("start_node", "end_node", "geometry")})
    link["open_air"] = codes.OPEN_AIR


@witness(cross_sections.roads_apart)
def marking_down_the_middle_of_a_lane(draft: TablesDraft) -> None:
    *_, lane = plain_lanes(draft)
    stray = {"id": unused_id(draft, "marking"), "geometry": lane["geometry"], "is_reference": 0}
    draft.add("marking", **marking_of(draft, lane, "right") | stray)


@witness(completeness.links_agree_in_direction)
def one_way_links_head_on(draft: TablesDraft) -> None:
    keep(draft, "link")
    links = [link for link in draft["link"] if link["direction"] == codes.FORWARD]
    degree = Counter(link[end] for link in draft["link"] for end in ("start_node", "end_node"))
    joints = {link["end_node"] for link in links if degree[link["end_node"]] == 2}
    last = first(link for link in links if link["start_node"] in joints and degree[link["end_node"]] != 2)
    last["direction"] = codes.BACKWARD
