"""Valid deliveries that a careless checker would fail."""

from collections.abc import Callable
from dataclasses import replace
from math import cos, sin

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.alignment import Alignment, with_bend
from mapcert.standards.its0063.make.builder.carriageway import (
    LANE_WIDTH,
    Stretch,
    add_carriageway,
    add_lone_road,
    add_node,
    connect,
    edges,
)
from mapcert.standards.its0063.make.builder.furniture import add_facility
from mapcert.standards.its0063.make.samples.region import build
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Row, TablesDraft

_ORIGIN = (116.31, 40.03)


def _reverse(row: Row) -> None:
    row["geometry"] = wkt.line(wkt.points(row["geometry"])[::-1])


def against_digitising() -> TablesDraft:
    """Every line is drawn against the traffic, and the sections' numbers follow the traffic."""
    draft = TablesDraft()
    axis = with_bend(_ORIGIN, 30, 200, (40, 80), 140, 50)
    road = add_lone_road(draft, axis, [Stretch(0, 60, edges(2)), Stretch(60, 140, edges(2))])
    for row in (*draft["link"], *draft["lane"], *draft["marking"]):
        _reverse(row)
    for row in (*draft["link"], *draft["lane"]):
        row["direction"] = codes.BACKWARD
    road.link.update(start_node=road.link["end_node"], end_node=road.link["start_node"])
    draft["section"][0].update(starts=80, ends=codes.LINK_END)
    draft["section"][1].update(starts=0, ends=80)
    return draft


def two_way_road() -> TablesDraft:
    """Each direction numbers its lanes from 1, and the reference line runs between them."""
    draft = TablesDraft()
    axis = with_bend(_ORIGIN, 100, -300, (30, 60), 90, 50)
    road = add_lone_road(
        draft, axis, [Stretch(0, 90, edges(4))], kind=codes.ORDINARY_ROAD, direction=codes.TWO_WAY, divided=2
    )
    [lanes], [markings] = road.lanes, road.markings
    for lane, ordinal in zip(lanes, (2, 1, 1, 2), strict=True):
        lane["ordinal"] = ordinal
    for lane in lanes[:2]:
        lane.update(direction=codes.BACKWARD, left_marking=lane["right_marking"], right_marking=lane["left_marking"])
    markings[0]["is_reference"] = 0
    markings[2].update(is_reference=1, type=3, colour=2, width=55)
    return draft


def lane_opens_on_the_left() -> TablesDraft:
    """The reference line goes straight on, and the link's line moves over to the new first lane."""
    draft = TablesDraft()
    axis = with_bend(_ORIGIN, 200, 400, (100, 130), 260, 50)
    places = ((0, LANE_WIDTH), (80, LANE_WIDTH), (170, 0), (260, 0))
    first, second, third, fourth = (add_node(draft, axis.at(*place)) for place in places)
    wide = Stretch(170, 260, edges(3, -LANE_WIDTH))
    before = add_carriageway(draft, axis, (first, second), [Stretch(0, 80, edges(2))])
    opening = replace(wide, start=80, end=170, edges=[0, *edges(2)], edges_at_end=wide.edges)
    taper = add_carriageway(draft, axis, (second, third), [opening])
    taper.link["geometry"] = wkt.line(axis.line(80, 170, LANE_WIDTH, 0))
    after = add_carriageway(draft, axis, (third, fourth), [wide])
    for road in (taper, after):
        road.markings[0][0]["is_reference"], road.markings[0][1]["is_reference"] = 0, 1
    connect(draft, before.lanes[0], taper.lanes[0][1:])
    connect(draft, taper.lanes[0], after.lanes[0])
    return draft


def loop_ramp() -> TablesDraft:
    """A ramp climbs through three quarters of a circle and passes over itself, with a rail on a kerb beside it."""
    radius, turns = 40, [step * 0.1 for step in range(48)]
    arc = [radius * complex(sin(turn), cos(turn) - 1) for turn in turns]
    headings = [complex(cos(turn), -sin(turn)) for turn in turns]
    points, headings = [-80 + 0j, *arc, arc[-1] + 80 * headings[-1]], [headings[0], *headings, headings[-1]]
    axis, draft = Alignment(_ORIGIN, points, headings, 50, gradient=0.03), TablesDraft()
    length = axis.chainages[-1]
    road = add_lone_road(draft, axis, [Stretch(0, length, edges(2), lane_type=codes.EXIT_LANE)], ramp_type=2)
    for start, end in ((0, 170), (170, length)):
        for kind, material, height in ((1, 2, 0.15), (13, 4, 0.9)):
            line = axis.line(start, end, -0.5, -0.5, up=height)
            add_facility(draft, road, line, type=kind, material=material, texture=0, colour=7, height=height)
    return draft


def only_the_standards_tables() -> TablesDraft:
    """No relation table, and heights only where the text asks for them."""
    draft = build(1, 1)
    draft.tables = {table: rows for table, rows in draft.tables.items() if not table.endswith("_relation")}
    for table in draft.tables.keys() - {"traffic_sign", "pole"}:
        for row in (row for row in draft[table] if "geometry" in row):
            flat = [point[:2] for point in wkt.points(row["geometry"])]
            is_area = str(row["geometry"]).startswith("POLYGON")
            row["geometry"] = wkt.area(flat) if is_area else wkt.line(flat) if flat[1:] else wkt.point(*flat[0])
    return draft


EDGE_CASES: dict[str, Callable[[], TablesDraft]] = {
    case.__name__.replace("_", "-"): case
    for case in (against_digitising, two_way_road, lane_opens_on_the_left, loop_ramp, only_the_standards_tables)
}
