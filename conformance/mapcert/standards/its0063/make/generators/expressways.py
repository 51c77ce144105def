"""An expressway as a chain of links, with bends, loops over themselves, tapers, ramps and what stands beside them."""

import cmath
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import radians, tau
from random import Random

import shapely
from hypothesis import strategies as st

from mapcert.make.generation import Details
from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.alignment import Alignment
from mapcert.standards.its0063.make.builder.carriageway import (
    Carriageway,
    Stretch,
    add_carriageway,
    add_indexed,
    add_node,
    connect,
    connect_roads,
    link_lanes,
    next_id,
)
from mapcert.standards.its0063.make.generators.objects import AT_A_CHANGE, OBJECTS, Site
from mapcert.tables.make.drafts import Row, TablesDraft
from mapcert.tables.measuring import lengths

_STEP = 4
"""Metres between the axis's points: few enough that a rail on the outside of a bend has one every 5 m."""
_LOOP_RADIUS, _LOOP_GRADIENT = 90, 0.03
_MOST_LANES = 4


@dataclass(frozen=True)
class Leg:
    """One link of the main road."""

    length: int = 120
    turn: float = 0
    """Degrees to the left. More than a half circle makes it a loop, whose radius then gives its length."""
    change: str = ""
    """A lane "opens" or "closes" in it, a ramp "leaves" or "joins" at its start, or it has a "toll" or a "crossing"."""
    objects: tuple[str, ...] = ()


@dataclass(frozen=True)
class Expressway:
    legs: tuple[Leg, ...]
    lanes: int = 2
    lane_width: float = 3.75
    origin: tuple[float, float] = (116.3, 40.02)
    bearing: float = 0
    height: float = 50
    gradient: float = 0
    seed: int = 0
    """For the values that no rule ties to the shape."""


def expressways(most_legs: int) -> st.SearchStrategy[Expressway]:
    legs = st.builds(
        Leg,
        st.integers(30, 100).map(lambda steps: steps * _STEP),
        st.just(0) | st.floats(-20, 20) | st.sampled_from((270, -270, 360, -450)),
        st.sampled_from(("", "opens", "closes", "leaves", "joins", "toll", "crossing")),
        st.lists(st.sampled_from(list(OBJECTS)), unique=True).map(tuple),
    )
    return st.builds(
        Expressway,
        st.lists(legs, min_size=1, max_size=most_legs).map(tuple),
        st.sampled_from((2, 1, 3, _MOST_LANES)),
        st.floats(3, 4),
        st.tuples(st.floats(76, 133), st.floats(19, 52)),
        st.floats(0, 360),
        st.floats(300, 4000),
        st.floats(-0.04, 0.04),
        st.integers(0, 2**16),
    )


def lay_out(plan: Expressway, details: Details | None = None) -> TablesDraft:
    """The details are restrictions on its lanes."""
    draft, random = TablesDraft(), Random(plan.seed)
    axis, cuts = _axis(plan)
    nodes = [add_node(draft, axis.at(cut, plan.lane_width)) for cut in cuts]
    lanes, before = plan.lanes, None
    for leg, span, ends in zip(plan.legs, pairwise(cuts), pairwise(nodes), strict=True):
        start, end = span
        edges = [plan.lane_width * index for index in range(lanes + 2)]
        change, middle = leg.change, (start + end) / 2
        if change == "opens" and lanes < _MOST_LANES:
            stretches = [Stretch(start, middle, [*edges[:-1], edges[-2]], edges), Stretch(middle, end, edges)]
        elif change == "closes" and lanes > 1:
            closing = Stretch(middle, end, edges[:-1], [*edges[:-2], edges[-3]])
            stretches = [Stretch(start, middle, edges[:-1]), closing]
        elif change == "crossing":
            stretches = [Stretch(start, middle, edges[:-1]), Stretch(middle, end, edges[:-1], virtual=True)]
        else:
            kind = codes.TOLL_LANE if change == "toll" else codes.ORDINARY_LANE
            stretches = [Stretch(start, end, edges[:-1], lane_type=kind)]
        kind = codes.ORDINARY_ROAD if change == "crossing" else random.choice((1, 1, 2))
        road = add_carriageway(draft, axis, ends, stretches, kind=kind)
        if stretches[1:]:
            # Sections are measured along the link, which in a bend is not as long as the axis.
            first, second = draft["section"][-2:]
            first["ends"] = second["starts"] = round(
                float(lengths(shapely.from_wkt([str(road.markings[0][1]["geometry"])]))[0]), 2
            )
        if before:
            connect(draft, before.lanes[-1][:lanes], road.lanes[0][:lanes])
            if change in ("leaves", "joins"):
                _add_ramp(draft, axis, (before, road), ends[0], start, edges[-3:-1], change == "leaves")
        edge = max(stretches[0].edges[-1], stretches[-1].edges[-1])
        site = Site(draft, axis, road, span, plan.lane_width, edge, random)
        for _ in range(details.count(60) if details else 0):
            add_indexed(draft, "restriction", lane=random.choice(road.lanes[0])["id"], type=1, vehicles="9")
        for name in leg.objects:
            OBJECTS[name](site)
        if change in AT_A_CHANGE:
            AT_A_CHANGE[change](site)
        lanes, before = len({*(stretches[-1].edges_at_end or stretches[-1].edges)}) - 1, road
    return draft


def _axis(plan: Expressway) -> tuple[Alignment, list[float]]:
    """A road with a loop climbs throughout, so that it clears itself wherever it crosses."""
    points, headings, counts = [0j], [cmath.rect(1, radians(90 - plan.bearing))], []
    for leg in plan.legs:
        is_loop = abs(leg.turn) > 180
        counts.append(round((abs(leg.turn) / 360 * tau * _LOOP_RADIUS if is_loop else leg.length) / _STEP))
        half_turn = cmath.rect(1, radians(leg.turn) / counts[-1] / 2)
        for _ in range(counts[-1]):
            points.append(points[-1] + _STEP * headings[-1] * half_turn)
            headings.append(headings[-1] * half_turn**2)
    gradient = _LOOP_GRADIENT if any(abs(leg.turn) > 180 for leg in plan.legs) else plan.gradient
    axis = Alignment(plan.origin, points, headings, plan.height, gradient)
    return axis, [axis.chainages[index] for index in accumulate(counts, initial=0)]


def _add_ramp(
    draft: TablesDraft,
    axis: Alignment,
    roads: tuple[Carriageway, Carriageway],
    node: Row,
    at: float,
    edges: list[float],
    leaves: bool,
) -> None:
    """One lane, which leaves or joins the rightmost lane of the main road."""
    before, after = roads
    apart, far = [edge + 9 for edge in edges], at + (50 if leaves else -50)
    tip = add_node(draft, axis.at(far, apart[1]))
    if leaves:
        ramp = add_carriageway(draft, axis, (node, tip), [Stretch(at, far, edges, apart, codes.EXIT_LANE)], ramp_type=2)
    else:
        stretch = Stretch(far, at, apart, edges, codes.ENTRY_LANE)
        ramp = add_carriageway(draft, axis, (tip, node), [stretch], ramp_type=1)
    outer = round(edges[1] / (edges[1] - edges[0])) - 1
    first, second = (before, ramp) if leaves else (ramp, after)
    joined = first.lanes[-1][outer * leaves], second.lanes[0][outer * (not leaves)]
    if len(draft["link"]) % 2:
        connect(draft, joined[:1], joined[1:])
    else:
        link_lanes(draft, *joined)
    draft.add("junction", id=f"J{next_id(draft, 'junction')}", name="匝道")
    connect_roads(draft, first, second)
    connect_roads(draft, before, after)
