"""Faces with their links and nodes (tables 72 to 101), and the relations between themes (49 to 51)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from mapcert.standards.gbt35645.make.builder.blocks import Array, Blocks, Link, Node
from mapcert.standards.gbt35645.make.builder.names import add_name, any_name
from mapcert.standards.gbt35645.schema import SCHEMAS


@dataclass(frozen=True)
class Theme:
    blocks: Blocks
    name: str
    node_cells: dict[str, Any]
    link_cells: dict[str, Any]

    def node(self, at: Array) -> Node:
        node = self.blocks.add(f"{self.name}_node", at, **self.node_cells)
        self.blocks.add(f"{self.name}_node_mesh", node=node)
        return Node(node, at)

    def link(self, start: Node, end: Node, *bends: Array) -> Link:
        path, kinds = [start.at, *bends, end.at], f"{self.name}_link_kind"
        own = {} if kinds in SCHEMAS.tables else self.link_cells
        link = self.blocks.add(f"{self.name}_link", *path, start_node=start.id, end_node=end.id, **own)
        self.blocks.add(f"{self.name}_link_mesh", link=link)
        if not own:
            self.blocks.add(kinds, link=link, **self.link_cells)
        return Link(link, start, end, path)

    def face(self, links: list[Link], **cells: Any) -> Array:
        """The ring sets out along its first link as that is drawn."""
        ring, reached = [links[0].start.at], links[0].start
        for link in links:
            forwards = link.start is reached
            ring += (link.path if forwards else link.path[::-1])[1:]
            reached = link.end if forwards else link.start
        face = self.blocks.add(f"{self.name}_face", *ring, **cells)
        for sequence, link in enumerate(links, 1):
            self.blocks.add(f"{self.name}_face_link", face=face, sequence=sequence, link=link.id)
        return face

    def polygon(self, corners: Iterable[Array], **cells: Any) -> Array:
        nodes = list(map(self.node, corners))
        return self.face([self.link(*ends) for ends in zip(nodes, [*nodes[1:], nodes[0]], strict=True)], **cells)


def administration(blocks: Blocks, kind: int = 3) -> Theme:
    """Whose links are boundaries of this kind."""
    return Theme(blocks, "admin", {"kind": 1, "form": 0}, {"kind": kind, "form": 1})


def add_zone(blocks: Blocks, corners: Iterable[Array], region: Array) -> None:
    Theme(blocks, "zone", {"kind": 3}, {"kind": 2, "form": 1}).polygon(corners, region=region)


def add_lake(blocks: Blocks, corners: Iterable[Array]) -> None:
    water = Theme(blocks, "land_cover", {"form": 0}, {"kind": 3, "form": 8})
    lake = water.polygon(corners, feature=blocks.add("land_cover_feature"), kind=3, form=8, display_class=8)
    add_name(blocks, "land_cover_name", any_name(blocks, "湖", "hu", "Lake"), face=lake)


def add_mall(blocks: Blocks, corners: Iterable[Array]) -> None:
    grounds = Theme(blocks, "land_use", {"form": 0}, {"kind": 2})
    mall = grounds.polygon(corners, feature=blocks.add("land_use_feature"), kind=2)
    add_name(blocks, "land_use_name", any_name(blocks, "商场", "shangchang", "Mall"), face=mall)


def add_same_line(blocks: Blocks, road: Link, boundary: Link) -> None:
    """Says so of the two links, and of their end nodes."""
    group = blocks.add("same_link", link=road.id, table_name="道路弧段")
    blocks.add("same_link", id=group, link=boundary.id, table_name="行政区划弧段")
    group = blocks.add("same_node", node=road.end.id, table_name="道路结点")
    blocks.add("same_node", id=group, node=boundary.end.id, table_name="行政区划结点")


def add_overpass(blocks: Blocks, links: Sequence[Link], lowest: int = 0) -> None:
    """From the lowest link up. They cross at their second point."""
    group = blocks.new_id("grade_separation")
    for level, link in enumerate(links, lowest):
        cells: dict[str, Any] = {"link": link.id, "table_name": "道路弧段", "shape_point": 1, "end_mark": 0}
        blocks.add("grade_separation", link.path[1], id=group, level=level, **cells)
