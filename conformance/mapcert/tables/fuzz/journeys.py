"""A car on links and nodes, as both road standards store them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import shapely

from mapcert.core.interface.terrain import Astray, Leg, Property, Terrain
from mapcert.core.picture import Point
from mapcert.support.geodesy import distances
from mapcert.support.i18n import Text, messages
from mapcert.tables.make.drafts import Row, TablesDraft
from mapcert.tables.measuring import lengths
from mapcert.tables.schema.model import GEOMETRY

_ = messages(__name__)

FORWARD, BACKWARD = 2, 3
"""The codes of a one-way link or lane, in both standards."""


@dataclass(frozen=True, slots=True)
class Course:
    """A row's geometry."""

    first: Point
    last: Point
    length: float


class Heading(NamedTuple):
    table: str
    id: int
    is_forward: bool

    @property
    def key(self) -> str:
        return f"{self.table}.{self.id}.{'forward' if self.is_forward else 'back'}"

    @property
    def turned(self) -> "Heading":
        return self._replace(is_forward=not self.is_forward)


class Roads(Terrain):
    """A standard adds what else its cars can follow, under keys of its own."""

    def __init__(self, draft: TablesDraft) -> None:
        self.draft = draft
        self.rows: dict[str, dict[object, Row]] = {}
        self.courses: dict[str, dict[object, Course]] = {}
        self.headings: dict[str, Heading] = {}
        self._read("node")
        self.add_ways("link")

    def add_ways(self, table: str) -> None:
        self._read(table)
        both = (Heading(table, id_, way) for id_ in self.rows[table] if isinstance(id_, int) for way in (True, False))
        self.headings |= {heading.key: heading for heading in both}

    def table(self, name: str) -> list[Row]:
        return self.draft.tables.get(name, [])

    @property
    def starts(self) -> Sequence[str]:
        return [key for key, heading in self.headings.items() if self.is_open(heading)]

    def title(self, key: str) -> Text:
        heading = self.headings[key]
        start, end = self.node_at(heading.turned), self.node_at(heading)
        return _("link {link} from node {start} to node {end}", link=heading.id, start=start, end=end)

    def leg(self, key: str) -> Leg:
        return self.link_leg(self.headings[key])

    def link_leg(self, heading: Heading) -> Leg:
        node, course = self.node_at(heading), self.course(heading)
        if "node" in self.draft.tables:
            self._arrive(course.last, node)
        exits = [other for other in self.departures(node) if other != heading.turned]
        return Leg(
            exits=[other.key for other in exits],
            barred=frozenset(other.key for other in exits if not self.is_open(other)),
            back=heading.turned.key,
            ground_length=course.length,
        )

    def reach(self, node: object) -> float:
        """Metres by which a link's end may miss this node."""
        raise NotImplementedError

    def is_open(self, heading: Heading) -> bool:
        return self.rows[heading.table][heading.id].get("direction") != (BACKWARD if heading.is_forward else FORWARD)

    def node_at(self, heading: Heading) -> object:
        """That which a link leads to."""
        return self.rows["link"][heading.id].get("end_node" if heading.is_forward else "start_node")

    def course(self, heading: Heading) -> Course:
        course = self.courses[heading.table].get(heading.id)
        if course is None:
            raise Astray(Property.ONE_VALUE, _("it has no coordinates"))
        return course if heading.is_forward else Course(course.last, course.first, course.length)

    def departures(self, node: object) -> Sequence[Heading]:
        return self._departures.get(node, ())

    @cached_property
    def _departures(self) -> dict[object, list[Heading]]:
        leaving = defaultdict(list)
        for heading in self.headings.values():
            if heading.table == "link" and (node := self.node_at(heading.turned)) is not None:
                leaving[node].append(heading)
        return leaving

    def _arrive(self, end: Point, node: object) -> None:
        if node not in self.courses["node"]:
            raise Astray(Property.ENDS, _("node {node} is nowhere on the map", node=node))
        if (gap := gap_between(end, self.courses["node"][node].first)) > self.reach(node):
            raise Astray(Property.ONE_VALUE, _("it ends {gap:.2f} m from node {node}", gap=gap, node=node))

    def _read(self, table: str) -> None:
        rows: dict[object, Row] = {row["id"]: row for row in reversed(self.table(table)) if row.get("id") is not None}
        self.rows[table] = dict(reversed(rows.items()))
        self.courses[table] = dict(_courses(rows))


def gap_between(a: Point, b: Point) -> float:
    return float(distances(*a, *b)[0])


def _courses(rows: dict[object, Row]) -> Iterable[tuple[object, Course]]:
    shapes = shapely.from_wkt([str(row.get(GEOMETRY)) for row in rows.values()], on_invalid="ignore")
    for id_, shape, length in zip(rows, shapes, lengths(shapes) if rows else (), strict=True):
        vertices = shapely.get_coordinates(shape)
        if len(vertices) and (abs(vertices) <= (180, 90)).all():
            (x0, y0), (x1, y1) = vertices[[0, -1]].tolist()
            yield id_, Course((x0, y0), (x1, y1), float(length))
