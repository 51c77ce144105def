"""Lays links, with their sections, markings and lanes, along an alignment."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from mapcert.standards.its0063 import codes
from mapcert.standards.its0063.make.builder.alignment import Alignment, Position
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Cell, Row, TablesDraft
from mapcert.tables.query.mesh import mesh_of

LANE_WIDTH = 3.75
_BEND_TO_NODE = 20.0


@dataclass(frozen=True)
class Stretch:
    """A section to be laid. Its markings are given by their offsets to the right of the axis, left to right."""

    start: float
    end: float
    edges: Sequence[float]
    edges_at_end: Sequence[float] = ()
    lane_type: int = codes.ORDINARY_LANE
    virtual: bool = False


@dataclass
class Carriageway:
    link: Row
    lanes: list[list[Row]] = field(default_factory=list)
    """By section, left to right, as are the markings."""
    markings: list[list[Row]] = field(default_factory=list)


def edges(lanes: int, left: float = 0.0) -> list[float]:
    return [left + LANE_WIDTH * index for index in range(lanes + 1)]


def next_id(draft: TablesDraft, table: str) -> int:
    return len(draft.tables.get(table, ())) + 1


def add_indexed(draft: TablesDraft, table: str, /, **cells: Cell) -> Row:
    """A row of a table that has both an index and a number."""
    index = next_id(draft, table)
    return draft.add(table, **{"id": index, "number": index} | cells)


def add_node(draft: TablesDraft, position: Position) -> Row:
    return draft.add("node", id=next_id(draft, "node"), mesh=mesh_of(*position[:2]), geometry=wkt.point(*position))


def add_carriageway(
    draft: TablesDraft, axis: Alignment, nodes: tuple[Row, Row], stretches: Sequence[Stretch], **cells: Cell
) -> Carriageway:
    line = _link_line(axis, nodes, stretches)
    usual: Row = {"kind": 1, "direction": codes.FORWARD, "ramp_type": 0, "divided": 1, "open_air": 1}
    link = draft.add(
        "link",
        id=next_id(draft, "link"),
        start_node=nodes[0]["id"],
        end_node=nodes[1]["id"],
        mesh=mesh_of(*line[0][:2]),
        lane_count=len(stretches[0].edges) - 1,
        geometry=wkt.line(line),
        **usual | cells,
    )
    carriageway = Carriageway(link)
    for ordinal, stretch in enumerate(stretches, start=1):
        section = add_indexed(
            draft,
            "section",
            link=link["id"],
            mesh=link["mesh"],
            starts=round(stretch.start - stretches[0].start, 2),
            ends=codes.LINK_END if stretch is stretches[-1] else round(stretch.end - stretches[0].start, 2),
            ordinal=ordinal,
        )
        markings = _add_markings(draft, axis, link, stretch)
        carriageway.markings.append(markings)
        carriageway.lanes.append(_add_lanes(draft, axis, section, stretch, markings))
    for before, after in pairwise(carriageway.lanes):
        connect(draft, before, after)
    return carriageway


def add_lone_road(draft: TablesDraft, axis: Alignment, stretches: Sequence[Stretch], **cells: Cell) -> Carriageway:
    """With nodes of its own."""
    first, last = stretches[0], stretches[-1]
    start = add_node(draft, axis.at(first.start, _offsets(first)[1][0]))
    end = add_node(draft, axis.at(last.end, _offsets(last)[1][1]))
    return add_carriageway(draft, axis, (start, end), stretches, **cells)


def connect(draft: TablesDraft, before: Sequence[Row], after: Sequence[Row]) -> None:
    """Lane by lane from the left, as far as both have one."""
    for first, second in zip(before, after, strict=False):
        add_indexed(draft, "connectivity", lane=first["id"], from_lane=first["id"], via_lane=0, to_lane=second["id"])


def connect_roads(draft: TablesDraft, before: Carriageway, after: Carriageway) -> None:
    name = f"R{next_id(draft, 'junction_connection')}"
    draft.add("junction_connection", id=name, from_link=str(before.link["id"]), to_link=str(after.link["id"]))


def link_lanes(draft: TablesDraft, before: Row, after: Row) -> None:
    """As `connect`, in the junction's table."""
    name = f"L{next_id(draft, 'junction_lane_link')}"
    draft.add("junction_lane_link", id=name, from_lane=str(before["id"]), to_lane=str(after["id"]))


def _offsets(stretch: Stretch) -> list[tuple[float, float]]:
    return list(zip(stretch.edges, stretch.edges_at_end or stretch.edges, strict=True))


def _link_line(axis: Alignment, nodes: tuple[Row, Row], stretches: Sequence[Stretch]) -> list[Position]:
    """Along the first lane's right marking, which a ramp leaves to reach the main road's node."""
    first, last = (wkt.points(node["geometry"])[0] for node in nodes)
    start, end = stretches[0].start, stretches[-1].end
    left, right = _offsets(stretches[0])[1][0], _offsets(stretches[-1])[1][1]
    lead = 0.0 if axis.at(start, left) == first else min(_BEND_TO_NODE, (end - start) / 3)
    tail = 0.0 if axis.at(end, right) == last else min(_BEND_TO_NODE, (end - start) / 3)
    spread = (right - left) / (end - start)
    middle = axis.line(start + lead, end - tail, left + spread * lead, right - spread * tail)
    return [*([first] if lead else []), *middle, *([last] if tail else [])]


def _add_markings(draft: TablesDraft, axis: Alignment, link: Row, stretch: Stretch) -> list[Row]:
    markings = []
    for index, offsets in enumerate(_offsets(stretch)):
        outer = index in (0, len(stretch.edges) - 1)
        kind, width = (codes.VIRTUAL[0], 0) if stretch.virtual else (codes.SOLID, 20) if outer else (codes.DASHED, 15)
        row = add_indexed(
            draft,
            "marking",
            number=index + 1,
            link=link["id"],
            mesh=link["mesh"],
            colour=1,
            type=kind,
            material=1,
            width=width,
            is_reference=int(index == 0),
            no_slowing_marks=1,
            no_variable_guide=1,
            geometry=wkt.line(axis.line(stretch.start, stretch.end, *offsets)),
        )
        markings.append(row)
    return markings


def _add_lanes(draft: TablesDraft, axis: Alignment, section: Row, stretch: Stretch, markings: list[Row]) -> list[Row]:
    return [
        add_indexed(
            draft,
            "lane",
            left_marking=markings[index]["id"],
            right_marking=markings[index + 1]["id"],
            type=stretch.lane_type,
            status=1,
            direction=codes.FORWARD,
            ordinal=index + 1,
            section=section["id"],
            geometry=wkt.line(
                axis.line(stretch.start, stretch.end, (left[0] + right[0]) / 2, (left[1] + right[1]) / 2)
            ),
        )
        for index, (left, right) in enumerate(pairwise(_offsets(stretch)))
    ]
