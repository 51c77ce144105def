"""Lays a town's streets and counties, and finds the places where its features can stand."""

import cmath
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from random import Random
from typing import NamedTuple, TypeVar

import numpy as np
from pyproj import Geod

from mapcert.core.interface.fault import first
from mapcert.standards.gbt35645.make.builder import areas, places, roads
from mapcert.standards.gbt35645.make.builder.blocks import Array, Blocks, Link, Node, Way
from mapcert.standards.gbt35645.make.builder.names import add_name, any_name
from mapcert.standards.gbt35645.make.generators.towns import REACH, Spot, Street, Town

T = TypeVar("T")
_ELLIPSOID = Geod(ellps="GRS80")


class County(NamedTuple):
    east: float
    id: Array | None = None
    code: Array | None = None


class Road(NamedTuple):
    street: Street
    front: places.Frontage
    direction: int

    @property
    def link(self) -> Link:
        return self.front.link


class End(NamedTuple):
    road: Road
    node: Node
    outwards: complex
    may_arrive: bool
    may_leave: bool


class Turn(NamedTuple):
    way: Way
    eighths: int
    """Of a circle, to the left."""


class Layout:
    def __init__(self, town: Town) -> None:
        self._town, self.blocks, self.random = town, Blocks(1, town.seed, town.mesh), Random(town.seed)
        self._nodes: dict[Spot, Node] = {}
        self._taken: set[tuple[str, int]] = set()
        self.ends: dict[Spot, list[End]] = defaultdict(list)
        self._counties = [County(math.inf)]
        first_link = self.blocks.new_id("link") + 1
        if town.counties:
            self._counties = list(self._add_counties(first_link))
        self.roads = [
            self._add_road(street, index in town.drawn_backwards) for index, street in enumerate(town.streets)
        ]
        for spot in {street.path[1] for street in town.streets if street.level is not None}:
            crossing = sorted(
                (road for road in self.roads if road.street.path[1] == spot), key=lambda road: road[0].level or 0
            )
            areas.add_overpass(self.blocks, [road.link for road in crossing], self.random.randint(-2, 2))

    def take(self, use: str, places: Sequence[T], number: int) -> T:
        """The first place from this number on that is not yet put to this use. Raises Inapplicable without one."""
        indexes = ((number + step) % len(places) for step in range(len(places)))
        index = first(index for index in indexes if (use, index) not in self._taken)
        self._taken.add((use, index))
        return places[index]

    def at(self, spot: Spot | complex) -> Array:
        steps = spot if isinstance(spot, complex) else complex(*spot)
        offset = steps * cmath.rect(self._town.step, math.radians(self._town.bearing))
        column, row = self._town.mesh
        centre = 60 + (column + 0.5) / 8, (row + 0.5) / 12
        x, y, _back = _ELLIPSOID.fwd(*centre, 90 - math.degrees(cmath.phase(offset)), abs(offset))
        return np.round([[x, y]], 6)

    @property
    def straight_roads(self) -> list[Road]:
        return [road for road in self.roads if len(road.street.path) == 2]

    @property
    def arrivals(self) -> list[End]:
        """At nodes without a loop, where every turn has a plain angle."""
        return [end for ends in self.plain_nodes.values() for end in ends if end.may_arrive]

    @property
    def plain_nodes(self) -> dict[Spot, list[End]]:
        return {spot: ends for spot, ends in self.ends.items() if len({id(end.road) for end in ends}) == len(ends)}

    def turns(self, entry: End) -> list[Turn]:
        """To the left, ahead and to the right, there or beyond the link ahead."""
        found = []
        for end, eighths in self._exits(entry):
            found.append(Turn(Way(entry.road.link, entry.node, end.road.link), eighths))
            for far in self.arrivals if eighths == 0 else ():
                if far.road is end.road and far.node is not end.node:
                    beyond = [(each.road.link, turn) for each, turn in self._exits(far)]
                    found += [
                        Turn(Way(entry.road.link, entry.node, link, [end.road.link]), turn) for link, turn in beyond
                    ]
        return found

    def _exits(self, entry: End) -> Iterator[tuple[End, int]]:
        for end in next(ends for ends in self.ends.values() if ends[0].node is entry.node):
            eighths = round(cmath.phase(end.outwards / -entry.outwards) / math.pi * 4) % 8
            if end.may_leave and eighths in (0, 2, 6):
                yield end, eighths

    def _add_counties(self, guide_link: Array) -> Iterator[County]:
        """In strips, under their prefectures and provinces."""
        blocks, edge, theme = self.blocks, REACH + 0.75, areas.administration(self.blocks)
        sides = [(-edge, 1), *((column + 0.75, kind) for column, kind in self._town.counties)]
        borders = [
            areas.administration(blocks, kind).link(theme.node(self.at((x, -edge))), theme.node(self.at((x, edge))))
            for x, kind in sides
        ]
        lineage: list[Array] = []
        code = np.array([self.random.randrange(110000, 650000)])
        for ((x, parted), west), ((east_x, _kind), east) in pairwise(zip(sides, borders, strict=True)):
            lineage = lineage[: parted - 1]
            for kind in "124"[parted - 1 :]:
                code, capital = code + 1, self.random.choice((0, 2)) * (kind == "2")
                words, at = ("区", "qu", "District"), self.at((x + 0.1, 0))
                region = places.add_region(
                    blocks, at, words, kind=kind, admin_code=code, capital=capital, guide_link=guide_link
                )
                if lineage:
                    places.add_subregions(blocks, lineage[-1], [region])
                lineage.append(region)
            south, north = theme.link(west.start, east.start), theme.link(east.end, west.end)
            theme.face([south, east, north, west], region=lineage[-1], kind="4")
            yield County(east_x, lineage[-1], code)

    def _node(self, spot: Spot) -> Node:
        if spot not in self._nodes:
            meeting = sum(street.path[end] == spot for street in self._town.streets for end in (0, -1))
            kind = self.random.choice((1, 2, 3)) if meeting == 2 else 1
            self._nodes[spot] = Node(self.blocks.add("node", self.at(spot), kind=kind), self.at(spot))
        return self._nodes[spot]

    def _add_road(self, street: Street, backwards: bool) -> Road:
        blocks, choose = self.blocks, self.random.choice
        spots = list(street.path[:: -1 if backwards else 1])
        if len(spots) == 2:
            spots.insert(1, ((spots[0][0] + spots[1][0]) / 2, (spots[0][1] + spots[1][1]) / 2))
        county = next(county for county in self._counties if spots[1][0] < county.east)
        ahead, back = choose((1, 2, 3, 7)), 0 if street.one_way else choose((1, 2, 7))
        direction, kind = roads.FORWARDS + backwards if street.one_way else roads.BOTH_WAYS, self.random.randint(1, 8)
        start, end, path = self._node(spots[0]), self._node(spots[-1]), list(map(self.at, spots))
        link_id = blocks.add(
            "link",
            *path,
            start_node=start.id,
            end_node=end.id,
            kind=kind,
            direction=direction,
            divided=int(street.one_way and choose((True, False))),
            left_region=county.id,
            right_region=county.id,
            **roads.lane_cells(*(ahead, back)[:: 1 if backwards else -1]),
        )
        name = None
        if choose((False, True, True)):
            name = add_name(blocks, "road_name", any_name(blocks, "路", "lu", "Road"), admin_code=county.code)
            blocks.add("link_name", link=link_id, sequence=1, name=name, precedence=int(kind <= 3))
        road = Road(street, places.Frontage(Link(link_id, start, end, path), name, county.id, county.code), direction)
        for spot, inner, leaves in ((street.path[0], street.path[1], True), (street.path[-1], street.path[-2], False)):
            outwards, both = complex(*inner) - complex(*spot), not street.one_way
            self.ends[spot].append(End(road, self._nodes[spot], outwards, both or not leaves, both or leaves))
        return road
