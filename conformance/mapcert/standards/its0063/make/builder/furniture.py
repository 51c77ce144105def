"""The objects of clause 5, each placed by its chainage on an axis and its offset to the right."""

from collections.abc import Sequence
from math import cos, sin, tau

import shapely

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.alignment import Alignment, Position
from mapcert.standards.its0063.make.builder.carriageway import Carriageway, add_indexed, next_id
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Cell, Row, TablesDraft
from mapcert.tables.measuring import lengths
from mapcert.tables.query.mesh import mesh_of

_NEAR_NODES = 200
"""A tunnel goes on only from one that was added shortly before."""
_TUNNEL_NODES = 10**9
OUTLINES: dict[int, Sequence[tuple[float, float]]] = {
    codes.IRREGULAR: [(-0.4, -0.9), (0.4, -0.9), (0.4, 0.9), (-0.4, 0.9)],
    codes.RECTANGLE: [(-1.5, -1), (1.5, -1), (1.5, 1), (-1.5, 1)],
    codes.TRIANGLE: [(-0.65, 0), (0.65, 0), (0, 1.13)],
    codes.CIRCLE: [(0.6 * cos(tau * step / 12), 0.6 * sin(tau * step / 12)) for step in range(12)],
    codes.RHOMBUS: [(-0.6, 0), (0, -0.6), (0.6, 0), (0, 0.6)],
    codes.INVERTED_TRIANGLE: [(-0.65, 0), (0, -1.13), (0.65, 0)],
}
"""Metres to the right of a sign's middle, and above it."""


def add_facility(draft: TablesDraft, road: Carriageway, line: Sequence[Position], **cells: Cell) -> None:
    length = round(float(lengths(shapely.linestrings([line]))[0]), 2)
    lane, marking = road.lanes[0][0]["id"], road.markings[0][0]["id"]
    add_indexed(draft, "facility", lane=lane, marking=marking, length=length, geometry=wkt.line(line), **cells)


class Roadside:
    """Where the objects of one link are put."""

    def __init__(self, draft: TablesDraft, axis: Alignment, road: Carriageway) -> None:
        self._draft, self._axis, self._road = draft, axis, road

    def sign(self, at: float, right: float, shape: int) -> None:
        face = wkt.area([self._axis.at(at, right + across, 4 + up) for across, up in OUTLINES[shape]])
        self._add_related("traffic_sign", face, type=2, shape=shape)

    def pole(self, at: float, right: float, height: float) -> None:
        shaft = wkt.line([self._axis.at(at, right, up) for up in (0, height)])
        _add(self._draft, "pole", shaft, type=3, link=self._road.link["id"])

    def phone(self, at: float, right: float) -> None:
        self._add_related("emergency_phone", wkt.point(*self._axis.at(at, right, 1.2)))

    def traffic_light(self, at: float, right: float) -> None:
        self._add_related("traffic_light", wkt.point(*self._axis.at(at, right, 6)), type=2, shape=1)

    def gantry(self, at: float, right: float, length: float, height: float) -> None:
        top = wkt.point(*self._axis.at(at, right, height))
        add_indexed(self._draft, "gantry", **self._tied(), name="门架", length=length, height=height, geometry=top)

    def symbol(self, at: float, left: float, kind: int) -> None:
        cells: Row = {"type": kind, "colour": 1, "geometry": self._box(at, at + 6, left, 1.35)}
        name = f"M{next_id(self._draft, 'road_symbol')}"
        self._relate("road_symbol", self._draft.add("road_symbol", id=name, **cells))

    def tunnel(self, start: float, end: float, right: float) -> None:
        draft, line = self._draft, self._axis.line(start, end, right, right)
        # Numbered apart from the road's nodes, which a tunnel may name too.
        known = {row["geometry"]: row for row in draft.tables.get("tunnel_node", [])[-_NEAR_NODES:]}
        first, last = (
            known.get(at) or _add(draft, "tunnel_node", at, id=_TUNNEL_NODES + next_id(draft, "tunnel_node"))
            for at in (wkt.point(*line[0]), wkt.point(*line[-1]))
        )
        self._add_related("tunnel", wkt.line(line), type=2, start_node=first["id"], end_node=last["id"])

    def bridge(self, at: float, width: float) -> None:
        deck, name = self._box(at, at + 8, 0, width, up=5.5), f"B{next_id(self._draft, 'bridge')}"
        self._relate("bridge", self._draft.add("bridge", id=name, type=1, geometry=deck))

    def building(self, at: float, right: float, height: float) -> None:
        self._add_related("building", wkt.line(self._axis.line(at, at + 12, right, right, up=height)), height=height)

    def booth(self, table: str, name: str, at: float, left: float, length: float = 6, height: float = 3.25) -> None:
        cells: Row = {"name": name, "length": length, "height": height, "geometry": self._box(at, at + length, left, 2)}
        add_indexed(self._draft, table, **self._tied(), **cells)

    def speed_bump(self, at: float, left: float, width: float, lane: Row) -> None:
        _add(self._draft, "speed_bump", self._box(at, at + 0.5, left, width), type=1, lane=lane["id"])

    def stop_line(self, at: float, left: float, width: float) -> None:
        across = wkt.line([self._axis.at(at, left), self._axis.at(at, left + width)])
        add_indexed(self._draft, "stop_line", **self._tied(), type=1, colour=1, geometry=across)

    def crosswalk(self, at: float, left: float, width: float) -> None:
        """In the link's second section."""
        cells: Row = {"type": 1, "signalled": 1, "length": width, "height": 0}
        add_indexed(self._draft, "crosswalk", **self._tied(1), **cells, geometry=self._box(at, at + 4, left, width))

    def _add_related(self, table: str, geometry: str, /, **cells: Cell) -> None:
        self._relate(table, _add(self._draft, table, geometry, **cells))

    def _relate(self, table: str, row: Row) -> None:
        self._draft.add(f"{table}_relation", feature=row["id"], link=self._road.link["id"])

    def _tied(self, section: int = 0) -> Row:
        return {"link": self._road.link["id"], "marking": self._road.markings[section][-1]["id"]}

    def _box(self, start: float, end: float, left: float, width: float, up: float = 0.0) -> str:
        corners = ((start, left), (start, left + width), (end, left + width), (end, left))
        return wkt.area([self._axis.at(chainage, right, up) for chainage, right in corners])


def _add(draft: TablesDraft, table: str, geometry: str, /, **cells: Cell) -> Row:
    """A row of a table that has a mesh number."""
    usual: Row = {"id": next_id(draft, table), "mesh": mesh_of(*wkt.points(geometry)[0][:2]), "geometry": geometry}
    return draft.add(table, **usual | cells)
