"""A car that follows links by table 15, obeys turn restrictions, and drives the via links of every manoeuvre."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from mapcert.core.delivery import Delivery
from mapcert.core.interface.terrain import Astray, Leg, Property, Terrain
from mapcert.core.profile import Profile
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.schema import MANOEUVRES, SCHEMAS, Manoeuvre
from mapcert.support.i18n import Text, messages
from mapcert.tables.fuzz.journeys import Heading, Roads
from mapcert.tables.make.drafts import Row, TablesDraft
from mapcert.tables.make.from_files import load_draft

_ = messages(__name__)

DIAGONAL_OF_A_DEGREE = 111_700 * math.sqrt(2)
"""Metres, at the most."""
MAXIMUM_SPEED, ALWAYS_FORBIDDEN = 1, 1
SPEED_LIMIT = _("speed limit")


@dataclass(frozen=True)
class Route:
    """One group of via links."""

    manoeuvre: Manoeuvre
    row: Row
    entry: Row
    via: list[object]


def terrain(delivery: Delivery, profile: Profile) -> Terrain:
    return Streets(load_draft(SCHEMAS, delivery, profile), profile)


class Streets(Roads):
    def __init__(self, draft: TablesDraft, profile: Profile) -> None:
        super().__init__(draft)
        self._coincidence, self._metres, self._percent = (
            profile.option(SCHEMAS.standard, reading)
            for reading in (readings.COINCIDENCE, readings.LENGTH_TOLERANCE, readings.RELATIVE_TOLERANCE)
        )
        self._listed = _grouped(self.table("node_link"), "node")
        self._speeds = _grouped(self.table("link_speed"), "link")
        self._routes: dict[str, Route] = {}
        self._routes_from: dict[tuple[object, object], list[str]] = defaultdict(list)
        self._forbidden: set[tuple[object, object, object]] = set()
        for manoeuvre in MANOEUVRES:
            if manoeuvre.via and self.rows["link"]:
                self._read_routes(manoeuvre, manoeuvre.via)

    @property
    def starts(self) -> Sequence[str]:
        return [*super().starts, *self._routes]

    def title(self, key: str) -> Text:
        if route := self._routes.get(key):
            table = SCHEMAS[route.manoeuvre.table].title
            return _("the via links of {table} {id}", table=table, id=route.row.get("id"))
        return super().title(key)

    def leg(self, key: str) -> Leg:
        return self._route_leg(self._routes[key]) if key in self._routes else super().leg(key)

    def reach(self, node: object) -> float:
        return self._coincidence * DIAGONAL_OF_A_DEGREE

    def departures(self, node: object) -> Sequence[Heading]:
        """A navigator finds them in table 15, where that is delivered."""
        if not self._listed:
            return super().departures(node)
        listed = {row.get("link") for row in self._listed.get(node, ())}
        meeting = [heading for heading in super().departures(node) if heading.id in listed]
        for stray in sorted(listed - {heading.id for heading in meeting}, key=str):
            values = {"link": stray, "node": node}
            raise Astray(Property.ENDS, _("link {link} is listed at node {node}, and does not touch it", **values))
        return meeting

    def link_leg(self, heading: Heading) -> Leg:
        leg, here = super().link_leg(heading), (heading.id, self.node_at(heading))
        stated, ground = self.rows["link"][heading.id].get("length"), leg.ground_length or 0
        length = stated if isinstance(stated, int | float) else ground
        limits = {
            row.get("forward_limit" if heading.is_forward else "backward_limit") or 0
            for row in self._speeds.get(heading.id, ())
            if row.get("kind") == MAXIMUM_SPEED and not row.get("occasion") and not row.get("period")
        } - {0}
        return replace(
            leg,
            exits=[*leg.exits, *self._routes_from.get(here, ())],
            barred=leg.barred | {key for key in leg.exits if (*here, self.headings[key].id) in self._forbidden},
            length=length,
            slack=self._metres + ground * self._percent / 100,
            # A link need not have a limit.
            layers={SPEED_LIMIT: [(0, length)] * len(limits)} if limits else {},
        )

    def _read_routes(self, manoeuvre: Manoeuvre, via: str) -> None:
        entries = {row.get("id"): row for row in self.table(manoeuvre.entry)}
        steps = _grouped(self.table(via), manoeuvre.table)
        for number, row in enumerate(self.table(manoeuvre.table), 1):
            entry = row if manoeuvre.entry == manoeuvre.table else entries.get(row.get(manoeuvre.entry))
            if entry is None:
                continue
            here, paths = (
                (entry.get("entry_link"), entry.get("entry_node")),
                _grouped(steps.get(row.get("id"), []), "path"),
            )
            is_restriction = manoeuvre.table == "restriction_detail"
            if is_restriction and not paths and row.get("kind") == ALWAYS_FORBIDDEN:
                self._forbidden.add((*here, row.get("exit_link")))
            for path, links in enumerate(paths.values(), 1):
                ordered = sorted(links, key=lambda link: (len(text := str(link.get("sequence"))), text))
                key = f"{manoeuvre.table}.{number}.{path}"
                self._routes[key] = Route(manoeuvre, row, entry, [link.get("link") for link in ordered])
                if not is_restriction:
                    self._routes_from[here].append(key)

    def _route_leg(self, route: Route) -> Leg:
        node: object = route.entry.get("entry_node")
        self._leaving(node, route.entry.get("entry_link"))
        for link in route.via:
            node = self.node_at(self._leaving(node, link))
        onward = self._leaving(node, route.row.get("exit_link"))
        return Leg(exits=[onward.key], barred=frozenset(() if self.is_open(onward) else [onward.key]))

    def _leaving(self, node: object, link: object) -> Heading:
        for heading in super().departures(node):
            if heading.id == link:
                return heading
        raise Astray(Property.ENDS, _("link {link} does not touch node {node}", link=link, node=node))


def _grouped(rows: list[Row], column: str) -> dict[object, list[Row]]:
    groups: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        groups[row.get(column)].append(row)
    return groups
