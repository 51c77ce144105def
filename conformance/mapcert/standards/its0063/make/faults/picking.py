"""Finds rows of a draft, and moves their geometry by metres."""

from collections.abc import Callable, Sequence
from math import hypot

from mapcert.core.interface.fault import Inapplicable
from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.alignment import Position
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.geodesy import metres_per_degree
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Cell, Row, TablesDraft

ROAD_TABLES = ("link", "section", "lane", "marking")
_CONNECTIONS = ("connectivity", "junction_lane_link", "junction_connection")
"""Lanes may be connected in either of the first two."""


def keep(draft: TablesDraft, *tables: str) -> None:
    """Leaves only these tables, each of which must have rows."""
    for table in tables:
        draft.first(table)
    draft.keep(SCHEMAS, *tables, companions=dict.fromkeys(_CONNECTIONS[:2], _CONNECTIONS))


def number(cell: Cell) -> float:
    if not isinstance(cell, int | float):
        raise Inapplicable(f"{cell!r} is no number")
    return cell


def unused_id(draft: TablesDraft, table: str) -> int:
    used = {row.get("id") for row in draft[table]}
    return next(candidate for candidate in range(1, len(used) + 2) if candidate not in used)


def plain_lanes(draft: TablesDraft, *also: str) -> list[Row]:
    """Leaves the road's tables, and gives by number the lanes of an expressway link with one ordinary section."""
    keep(draft, *ROAD_TABLES, *also)
    lanes: dict[Cell, list[Row]] = {}
    for lane in draft["lane"]:
        lanes.setdefault(lane["section"], []).append(lane)
    links = {link["id"]: link for link in draft["link"]}
    for section in draft["section"]:
        own, link = lanes.get(section["id"], []), links.get(section["link"], {})
        is_whole = (section["starts"], section["ends"], link.get("lane_count")) == (0, codes.LINK_END, len(own))
        is_plain = (link.get("kind"), link.get("direction")) == (codes.EXPRESSWAY, codes.FORWARD)
        if is_whole and is_plain and len(own) > 1 and all(map(_is_plain, own)):
            return sorted(own, key=lambda lane: number(lane["ordinal"]))
    raise Inapplicable("no link has one section of ordinary lanes")


def _is_plain(lane: Row) -> bool:
    bounded = -1 not in (lane["left_marking"], lane["right_marking"])
    return bounded and (lane["type"], lane["direction"]) == (codes.ORDINARY_LANE, codes.FORWARD)


def section_of(draft: TablesDraft, lane: Row) -> Row:
    return draft.find("section", id=lane["section"])


def link_of(draft: TablesDraft, lane: Row) -> Row:
    return draft.find("link", id=section_of(draft, lane)["link"])


def marking_of(draft: TablesDraft, lane: Row, side: str) -> Row:
    return draft.find("marking", id=lane[f"{side}_marking"])


def points_of(row: Row) -> list[Position]:
    if not row.get("geometry"):
        raise Inapplicable("the row has no geometry")
    return wkt.points(row["geometry"])


def is_line(row: Row) -> bool:
    return str(row.get("geometry")).startswith("LINESTRING")


def moved(point: Position, east: float, north: float, up: float = 0.0) -> Position:
    x, y, *height = point
    along_x, along_y = map(float, metres_per_degree(y))
    return (x + east / along_x, y + north / along_y, *(z + up for z in height))


def placer(line: Sequence[Position]) -> Callable[[float, float], Position]:
    """Gives points by metres ahead and to the right of the middle of a line's middle step."""
    first, second = line[len(line) // 2 - 1 : len(line) // 2 + 1]
    along_x, along_y = map(float, metres_per_degree(first[1]))
    east, north = (second[0] - first[0]) * along_x, (second[1] - first[1]) * along_y
    step, middle = hypot(east, north), tuple((a + b) / 2 for a, b in zip(first, second, strict=True))
    if not step:
        raise Inapplicable("the line repeats a point")
    east, north = east / step, north / step
    return lambda ahead, right: moved(middle, ahead * east + right * north, ahead * north - right * east)


def shift(row: Row, east: float, north: float) -> None:
    points = [moved(point, east, north) for point in points_of(row)]
    row["geometry"] = wkt.line(points) if is_line(row) else wkt.area(points) if points[1:] else wkt.point(*points[0])


def shift_right(row: Row, metres: float, along: Row | None = None) -> None:
    """Across the row's own line, or that of `along`."""
    place = placer(points_of(along or row))
    (x0, y0, *_), (x1, y1, *_) = place(0, 0), place(0, metres)
    along_x, along_y = map(float, metres_per_degree(y0))
    shift(row, (x1 - x0) * along_x, (y1 - y0) * along_y)
