"""Lays lanes and guardrails along the motorways and ramps of an OpenStreetMap extract."""

from bisect import bisect
from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise
from math import ceil

import osmium
import shapely

from mapcert.standards.its0063.make.builder.alignment import Alignment
from mapcert.standards.its0063.make.builder.carriageway import (
    LANE_WIDTH,
    Carriageway,
    Stretch,
    add_carriageway,
    add_node,
    connect,
    edges,
)
from mapcert.standards.its0063.make.builder.furniture import add_facility
from mapcert.support.geodesy import metres_per_degree
from mapcert.tables.make.drafts import TablesDraft

ORIGIN = (114.25, 22.7)
STEP = 3.0
RAIL = 200


@dataclass
class Piece:
    """A way between two nodes at which roads meet. Points are metres east and north."""

    nodes: list[int]
    points: list[complex]
    tags: dict[str, str]


def convert(path):
    pieces, draft = list(_pieces(path)), TablesDraft()
    headings = defaultdict(complex)
    for piece in pieces:
        for ends, (before, after) in zip(pairwise(piece.nodes), pairwise(piece.points), strict=True):
            for node in ends:
                headings[node] += (after - before) / abs(after - before)
    rails, nodes, arriving, departing = [], {}, defaultdict(list), defaultdict(list)
    for piece in pieces:
        axis = _spline(piece.points, [headings[node] / abs(headings[node]) for node in piece.nodes])
        length, first, last = axis.chainages[-1], piece.nodes[0], piece.nodes[-1]
        for node, chainage in ((first, 0), (last, length)):
            nodes[node] = nodes.get(node) or add_node(draft, axis.at(chainage, 0))
        is_ramp = piece.tags["highway"] == "motorway_link"
        across = edges(int(piece.tags.get("lanes", 2 if is_ramp else 3)), -LANE_WIDTH)
        cuts = [length * part / ceil(length / 400) for part in range(ceil(length / 400))] + [length]
        stretches = [Stretch(start, end, across) for start, end in pairwise(cuts)]
        road = add_carriageway(draft, axis, (nodes[first], nodes[last]), stretches, ramp_type=int(is_ramp))
        departing[first].append(road.lanes[0])
        arriving[last].append(road.lanes[-1])
        for start in range(0, int(length) - RAIL, RAIL):
            beside = Carriageway(road.link, *(rows[bisect(cuts, start) - 1 :] for rows in (road.lanes, road.markings)))
            rails.append((beside, axis.line(start, start + RAIL, across[0] - 0.5, across[0] - 0.5, 0.8)))
    # The extract has no heights, and draws some roads nearer to each other than their lanes allow.
    lanes = shapely.STRtree(shapely.from_wkt([lane["geometry"] for lane in draft["lane"]]))
    for road, rail in rails:
        if not len(lanes.query(shapely.linestrings(rail), "dwithin", 2e-5)):
            add_facility(draft, road, rail, type=13, material=4, texture=0, colour=7, height=0.8)
    for node, befores in arriving.items():
        for before in befores:
            for after in departing[node]:
                connect(draft, before, after)
    return draft


def _pieces(path):
    east, north = map(float, metres_per_degree(ORIGIN[1]))
    ways = [
        Piece(
            [node.ref for node in way.nodes],
            [complex((node.lon - ORIGIN[0]) * east, (node.lat - ORIGIN[1]) * north) for node in way.nodes],
            dict(way.tags),
        )
        for way in osmium.FileProcessor(str(path)).with_locations()
        if way.is_way() and way.tags.get("highway", "").startswith("motorway")
    ]
    uses = Counter(node for way in ways for node in way.nodes)
    for way in ways:
        inner = [index for index, node in enumerate(way.nodes[1:-1], start=1) if uses[node] > 1]
        for start, end in pairwise([0, *inner, len(way.nodes) - 1]):
            yield Piece(way.nodes[start : end + 1], way.points[start : end + 1], way.tags)


def _spline(points, headings):
    """A cubic through the points with these headings, since a road has no corners."""
    smooth, tangents = [], []
    for (start, end), (leaving, reaching) in zip(pairwise(points), pairwise(headings), strict=True):
        chord = end - start
        a, b, steps = leaving * abs(chord), reaching * abs(chord), ceil(abs(chord) / STEP)
        square, cube = 3 * chord - 2 * a - b, a + b - 2 * chord
        for t in (step / steps for step in range(steps)):
            smooth.append(start + a * t + square * t**2 + cube * t**3)
            tangents.append(a + 2 * square * t + 3 * cube * t**2)
    return Alignment(ORIGIN, [*smooth, points[-1]], [*(each / abs(each) for each in tangents), headings[-1]], 50)
