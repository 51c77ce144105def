"""The twenty links of a block, and their nodes (tables 2 and 11).

           north
       m1----|--m2--m3---top        a motorway with two toll plazas, a bridge and a ramp
      /      upper_/    |    |
     /       |          v    ^      a divided road
    west-a--cross------k1----k2--b--east
             |          v    ^
    site---lower        bottom
             |
           south

A block's east and north ends are the west and south ends of its neighbours.
"""

from itertools import pairwise
from typing import Any

import numpy as np

from mapcert.standards.gbt35645.make.builder.blocks import ID_STEP, Array, Blocks, Link, Node
from mapcert.standards.gbt35645.make.builder.roads import BACKWARDS, BOTH_WAYS, FORWARDS, lane_cells

MOTORWAY, COUNTY_ROAD, OTHER_ROAD = 1, 5, 7
_OPEN, _BEING_BUILT = 1, 4
_ATTRIBUTE_CHANGE = 2


class Streets:
    def __init__(
        self, blocks: Blocks, west_region: Array | int = 0, east_region: Array | int = 0, *, with_works: bool = True
    ) -> None:
        self._blocks = blocks
        self._regions = west_region, east_region
        self.nodes: list[tuple[Node, Array | bool]] = []
        """Each with the blocks that have it."""
        self.links: list[Link] = []

        self.west, self.south = self._node(0, 50, exact=True), self._node(30, 0, exact=True)
        self.cross, self.lower, self.upper = (self._node(30, y) for y in (50, 25, 75))
        self.k1, self.k2 = self._node(60, 50), self._node(64, 50)
        a, b = (self._node(x, 50, kind=_ATTRIBUTE_CHANGE) for x in (15, 85))
        last_in_row = (blocks.column + 1 == blocks.side) | (blocks.index + 1 == blocks.count)
        east = self._gate(100, 50, self.west.id + ID_STEP, last_in_row)
        north = self._gate(30, 100, self.south.id + ID_STEP * blocks.side, blocks.index + blocks.side >= blocks.count)
        self.overpass = blocks.at(30, 85)

        self.avenue = self._road([self.west, a, self.cross, self.k1, self.k2, b, east], COUNTY_ROAD, BOTH_WAYS)
        self.street = self._road([self.south, self.lower, self.cross, self.upper], OTHER_ROAD, BOTH_WAYS)
        self.street += self._road([self.upper, north], OTHER_ROAD, BOTH_WAYS, self.overpass)
        top, bottom = self._node(62, 95), self._node(62, 20)
        self.southbound = self._road([top, self.k1], COUNTY_ROAD, FORWARDS)
        self.southbound += self._road([bottom, self.k1], COUNTY_ROAD, BACKWARDS)
        self.northbound = self._road([bottom, self.k2, top], COUNTY_ROAD, FORWARDS)
        stops = [self.west, *(self._node(x, 85) for x in (18, 42, 50)), top]
        self.motorway = self._road(stops[:2], MOTORWAY, FORWARDS)
        self.motorway += self._road(stops[1:3], MOTORWAY, FORWARDS, self.overpass)
        self.motorway += self._road(stops[2:], MOTORWAY, FORWARDS)
        bend = (blocks.near(blocks.at(x, y)) for x, y in ((45, 82), (44, 78), (39, 75)))
        [self.ramp] = self._road([stops[2], self.upper], MOTORWAY, FORWARDS, *bend)
        works = _BEING_BUILT if with_works else _OPEN
        [self.works] = self._road([self.lower, self._node(10, 25)], OTHER_ROAD, BOTH_WAYS, status=works)
        # Clause 5.3.1 allows a node that no link meets.
        self._node(20, 25, kind=_ATTRIBUTE_CHANGE, exact=True)

    def _node(self, x: int, y: int, *, kind: int = 1, exact: bool = False, where: Array | bool = True) -> Node:
        at = self._blocks.at(x, y) if exact else self._blocks.near(self._blocks.at(x, y))
        node = Node(self._blocks.add("node", at, kind=kind, where=where), at)
        self.nodes.append((node, where))
        return node

    def _gate(self, x: int, y: int, neighbours: Array, at_the_edge: Array) -> Node:
        own = self._node(x, y, exact=True, where=at_the_edge)
        return Node(np.where(at_the_edge, own.id, neighbours), own.at)

    def _road(self, stops: list[Node], kind: int, direction: int, *bends: Array, status: int = _OPEN) -> list[Link]:
        blocks, links = self._blocks, []
        for start, end in pairwise(stops):
            path = [start.at, *(bends or [blocks.near((start.at + end.at) / 2)]), end.at]
            region = self._regions[bool(path[1][0, 0] > blocks.at(29, 0)[0, 0])]
            link = blocks.add(
                "link",
                *path,
                start_node=start.id,
                end_node=end.id,
                kind=kind,
                direction=direction,
                status=status,
                toll=1 if kind == MOTORWAY else 2,
                divided=int(direction != BOTH_WAYS),
                elevated=1 if kind == MOTORWAY else 2,
                left_region=region,
                right_region=region,
                **self._lanes(direction),
                **blocks.any_codes("link", "detail", "function_class", "urban", "lighting", "parking"),
            )
            links.append(Link(link, start, end, path))
        self.links += links
        return links

    def _lanes(self, direction: int) -> dict[str, Any]:
        left = 0 if direction == FORWARDS else self._blocks.number(1, 3)
        right = 0 if direction == BACKWARDS else self._blocks.number(1, 3)
        return lane_cells(left, right)
