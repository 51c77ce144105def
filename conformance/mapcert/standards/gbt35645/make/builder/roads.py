"""Links, what belongs to them and to their nodes, and junctions (tables 2 to 23)."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from mapcert.standards.gbt35645.make.builder.blocks import Array, Blocks, Link, Node, Way
from mapcert.standards.gbt35645.make.builder.names import add_name, any_name

BOTH_WAYS, FORWARDS, BACKWARDS = 1, 2, 3
RUSH_HOURS = "[[(h7)(h9)]+[(h17)(h19)]]*[(t2)(t6)]"
LORRIES = 0b110
SPEED_STEPS = (10, 30, 50, 70, 90, 100, 130)
"""The highest limit of each speed class, from class 8 down."""
# By the number of lanes, up to four, as table 2 has them.
_LANE_CLASSES = np.array([0, 1, 2, 2, 3], np.int32)
_WIDTHS = np.array([0, 30, 55, 55, 130], np.int32)


class LaneWay(NamedTuple):
    way: Way
    turn: int
    lanes: int
    bus_lanes: int = 0


def lane_cells(left: Array | int, right: Array | int) -> dict[str, Any]:
    counted = np.minimum(left + right, len(_WIDTHS) - 1)
    return {
        "lanes": left + right,
        "left_lanes": left,
        "right_lanes": right,
        "lane_class": _LANE_CLASSES[counted],
        "width": _WIDTHS[counted],
    }


def add_speed(blocks: Blocks, link: Link, forward: Array | int, backward: Array | int) -> None:
    lowest = np.where(np.minimum(forward, backward), np.minimum(forward, backward), np.maximum(forward, backward))
    blocks.add(
        "link_speed",
        link=link.id,
        forward_limit=forward,
        backward_limit=backward,
        speed_class=8 - np.searchsorted(SPEED_STEPS, lowest),
        forward_source=np.sign(forward),
        backward_source=np.sign(backward),
        kind=1,
        occasion=0,
    )


def add_link_restriction(blocks: Blocks, link: Link, kind: int, **cells: Any) -> None:
    blocks.add("link_restriction", link=link.id, kind=kind, **{"direction": 1, "toll_kind": 0, "weather": 0} | cells)


def add_house_numbers(blocks: Blocks, link: Link, name: Array, first: int, *, odd_on_the_left: bool = True) -> None:
    """`first` is odd."""
    cells: dict[str, Any] = {}
    for side, start, parity in zip(("left", "right")[:: 1 if odd_on_the_left else -1], (0, 1), (1, 2), strict=True):
        last = first + 24 + 3 * start
        cells |= {f"{side}_first": str(first + start), f"{side}_last": str(last), f"{side}_parity": parity}
    blocks.add("link_address", link=link.id, name=name, **cells)


def add_rtic(blocks: Blocks, link: Link, code: Array | int, rank: int, direction: int) -> None:
    """A two-way link takes the next code too."""
    for down, side in enumerate((1, 2) if direction == BOTH_WAYS else (direction - 1,)):
        blocks.add("link_rtic", link=link.id, code=code + down, rank=rank, direction=side, up_down=down)


def add_node_links(blocks: Blocks, links: Sequence[Link]) -> None:
    ends = (end.id for link in links for end in ((link.start,) if link.start is link.end else (link.start, link.end)))
    meeting = np.bincount(np.concatenate(list(ends)))
    for link in links:
        for relation, end in ((2, link.start), (1, link.end)):
            blocks.add("node_link", node=end.id, link=link.id, link_count=meeting[end.id], relation=relation)


def add_junction(
    blocks: Blocks, nodes: Sequence[Node], inner: Sequence[Link], arms: Iterable[tuple[Link, str]]
) -> None:
    junction = blocks.add("junction", kind=len(inner), signals=1, **blocks.any_codes("junction", "camera"))
    add_name(blocks, "junction_name", any_name(blocks, "路口", "lukou", "Crossing"), junction=junction)
    for node in nodes:
        blocks.add("junction_node", junction=junction, node=node.id, is_main=int(node is nodes[0]))
    for link in inner:
        blocks.add("junction_inner_link", junction=junction, link=link.id)
    for link, flow in arms:
        blocks.add("junction_arm", junction=junction, link=link.id, flow=flow)


def add_lanes(blocks: Blocks, arrows: Sequence[str], ways: Sequence[LaneWay]) -> None:
    """An added lane is in square brackets, and only an outermost lane may be one."""
    added: dict[str, Any] = {"left_added": int("[" in arrows[0]), "right_added": int("[" in arrows[-1])}
    info = blocks.add("lane_info", arrows=",".join(arrows), lanes=len(arrows), **added, **ways[0].way.start)
    for way, turn, lanes, bus_lanes in ways:
        masks: dict[str, Any] = {"entry_lanes": lanes, "exit_lanes": 1, "bus_lanes": bus_lanes}
        connection = blocks.add("lane_connection", lane_info=info, exit_link=way.exit.id, turn=turn, **masks)
        add_vias(blocks, "lane_via", way, lane_connection=connection)


def add_vias(blocks: Blocks, table: str, way: Way, **owner: Any) -> None:
    for sequence, link in enumerate(way.via, 1):
        blocks.add(table, link=link.id, path=1, sequence=sequence, **owner)
