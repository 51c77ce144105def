"""At least two of every object of clause 5, placed on an interchange."""

from collections.abc import Sequence
from math import cos, sin, tau

import shapely

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.samples.alignment import Alignment, Position
from mapcert.standards.its0063.make.samples.carriageway import LANE_WIDTH, Carriageway, add_indexed, next_id
from mapcert.standards.its0063.make.samples.interchange import SIDE_ROAD, Interchange
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Cell, Row, TablesDraft
from mapcert.tables.measuring import lengths
from mapcert.tables.query.mesh import mesh_of

_WIDTH = 2 * LANE_WIDTH

OUTLINES: dict[int, Sequence[tuple[float, float]]] = {
    codes.IRREGULAR: [(-0.4, -0.9), (0.4, -0.9), (0.4, 0.9), (-0.4, 0.9)],
    codes.RECTANGLE: [(-1.5, -1), (1.5, -1), (1.5, 1), (-1.5, 1)],
    codes.TRIANGLE: [(-0.65, 0), (0.65, 0), (0, 1.13)],
    codes.CIRCLE: [(0.6 * cos(tau * step / 12), 0.6 * sin(tau * step / 12)) for step in range(12)],
    codes.RHOMBUS: [(-0.6, 0), (0, -0.6), (0.6, 0), (0, 0.6)],
    codes.INVERTED_TRIANGLE: [(-0.65, 0), (0, -1.13), (0.65, 0)],
}
"""Metres to the right of a sign's middle, and above it."""


def add_furniture(draft: TablesDraft, site: Interchange) -> None:
    _add_signs_and_poles(draft, site)
    _add_facilities(draft, site)
    _add_structures(draft, site)
    _add_toll_station(draft, site)
    _add_crossings(draft, site)


def add_facility(draft: TablesDraft, road: Carriageway, line: Sequence[Position], **cells: Cell) -> None:
    length = round(float(lengths(shapely.linestrings([line]))[0]), 2)
    lane, marking = road.lanes[0][0]["id"], road.markings[0][0]["id"]
    add_indexed(draft, "facility", lane=lane, marking=marking, length=length, geometry=wkt.line(line), **cells)


def _add_signs_and_poles(draft: TablesDraft, site: Interchange) -> None:
    axis, road = site.axis, site.approach
    for shape, outline in OUTLINES.items():
        face = wkt.area([axis.at(10 * shape, -2 + right, 4 + up) for right, up in outline])
        _relate(draft, "traffic_sign", _add(draft, "traffic_sign", face, type=2, shape=shape), road)
    for chainage in (10, 20):
        _add(draft, "pole", wkt.line([axis.at(chainage, -2, up) for up in (0, 4)]), type=3, link=road.link["id"])
        phone = _add(draft, "emergency_phone", wkt.point(*axis.at(chainage + 5, _WIDTH + 1.5, 1.2)))
        _relate(draft, "emergency_phone", phone, road)
        top = wkt.point(*axis.at(chainage + 30, _WIDTH + 1, 7.5))
        add_indexed(draft, "gantry", **_tied(road), name="门架", length=10.5, height=7.5, geometry=top)
    for kind, lane in ((1, 0), (2, 1)):
        box = _box(axis, 70, 76, LANE_WIDTH * lane + 1.2, 1.35)
        symbol = draft.add("road_symbol", id=f"M{next_id(draft, 'road_symbol')}", type=kind, colour=1, geometry=box)
        _relate(draft, "road_symbol", symbol, road)


def _add_facilities(draft: TablesDraft, site: Interchange) -> None:
    rail, ditch = site.axis.line(160, 300, -0.5, -0.5, up=0.75), site.axis.line(0, 100, -3, -3)
    add_facility(draft, site.bend, rail, type=13, material=4, texture=1, colour=2, height=0.75)
    add_facility(draft, site.approach, ditch, type=2, material=0, texture=0, colour=6, height=0)


def _add_structures(draft: TablesDraft, site: Interchange) -> None:
    axis = site.axis
    for start in (310, 360):
        ends = [axis.at(chainage, LANE_WIDTH) for chainage in (start, start + 30)]
        # Numbered apart from the road's nodes, which a tunnel may name too.
        first, last = (
            _add(draft, "tunnel_node", wkt.point(*end), id=10**9 + next_id(draft, "tunnel_node")) for end in ends
        )
        tunnel = _add(draft, "tunnel", wkt.line(ends), type=2, start_node=first["id"], end_node=last["id"])
        _relate(draft, "tunnel", tunnel, site.tunnel)
    for start in (165, 185):
        deck = _box(axis, start, start + 8, 0, 3 * LANE_WIDTH, up=5.5)
        bridge = draft.add("bridge", id=f"B{next_id(draft, 'bridge')}", type=1, geometry=deck)
        _relate(draft, "bridge", bridge, site.bend)
        eaves = wkt.line(axis.line(start, start + 12, -12, -12, up=6))
        _relate(draft, "building", _add(draft, "building", eaves, height=6), site.bend)


def _add_toll_station(draft: TablesDraft, site: Interchange) -> None:
    axis, road = site.axis, site.toll
    for index, lane in enumerate(road.lanes[0]):
        left = SIDE_ROAD + LANE_WIDTH * index
        for table, start, name in (("toll_booth", 420, "收费亭"), ("inspection_station", 445, "检查亭")):
            booth = _box(axis, start, start + 6, left + 2.75, 2)
            add_indexed(draft, table, **_tied(road), name=f"{name}{index + 1}", length=6, height=3.25, geometry=booth)
        _add(draft, "speed_bump", _box(axis, 410, 410.5, left, LANE_WIDTH), type=1, lane=lane["id"])


def _add_crossings(draft: TablesDraft, site: Interchange) -> None:
    axis, road = site.axis, site.street
    for left, start in ((SIDE_ROAD, 515), (SIDE_ROAD + LANE_WIDTH, 528)):
        across = wkt.line([axis.at(510, left), axis.at(510, left + LANE_WIDTH)])
        add_indexed(draft, "stop_line", **_tied(road), type=1, colour=1, geometry=across)
        stripes = _box(axis, start, start + 4, SIDE_ROAD, _WIDTH)
        add_indexed(draft, "crosswalk", **_tied(road, 1), type=1, signalled=1, length=7.5, height=0, geometry=stripes)
        lamp = wkt.point(*axis.at(start + 6, SIDE_ROAD + LANE_WIDTH, 6))
        _relate(draft, "traffic_light", _add(draft, "traffic_light", lamp, type=2, shape=1), road)


def _add(draft: TablesDraft, table: str, geometry: str, /, **cells: Cell) -> Row:
    """A row of a table that has a mesh number."""
    usual: Row = {"id": next_id(draft, table), "mesh": mesh_of(*wkt.points(geometry)[0][:2]), "geometry": geometry}
    return draft.add(table, **usual | cells)


def _relate(draft: TablesDraft, table: str, row: Row, road: Carriageway) -> None:
    draft.add(f"{table}_relation", feature=row["id"], link=road.link["id"])


def _tied(road: Carriageway, section: int = 0) -> Row:
    return {"link": road.link["id"], "marking": road.markings[section][-1]["id"]}


def _box(axis: Alignment, start: float, end: float, left: float, width: float, up: float = 0.0) -> str:
    corners = ((start, left), (start, left + width), (end, left + width), (end, left))
    return wkt.area([axis.at(chainage, right, up) for chainage, right in corners])
