"""A block's faces with their links and nodes (tables 72 to 101), and the relations between themes (49 to 51)."""

from dataclasses import dataclass
from typing import Any

from mapcert.standards.gbt35645.make.samples.blocks import Array, Blocks, Link, Node
from mapcert.standards.gbt35645.make.samples.names import add_name, any_name
from mapcert.standards.gbt35645.make.samples.places import Regions
from mapcert.standards.gbt35645.make.samples.streets import Streets
from mapcert.standards.gbt35645.schema import SCHEMAS


@dataclass(frozen=True)
class _Theme:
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

    def quadrangle(self, west: int, south: int, east: int, north: int, **cells: Any) -> Array:
        corners = ((west, south), (east, south), (east, north), (west, north))
        nodes = [self.node(self.blocks.near(self.blocks.at(x, y))) for x, y in corners]
        return self.face([self.link(nodes[index], nodes[(index + 1) % 4]) for index in range(4)], **cells)


def add_districts(blocks: Blocks, streets: Streets, regions: Regions) -> None:
    """The two districts meet along the street, and one of their links is the same as one of its links."""
    theme, road = _Theme(blocks, "admin", {"kind": 1, "form": 0}, {"kind": 3, "form": 1}), streets.street[1]
    south, lower, cross, north = map(theme.node, (blocks.at(30, 2), road.start.at, road.end.at, blocks.at(30, 98)))
    border = [theme.link(south, lower), theme.link(lower, cross, road.path[1]), theme.link(cross, north)]
    west = theme.link(north, south, blocks.at(2, 98), blocks.at(2, 2))
    east = theme.link(south, north, blocks.at(98, 2), blocks.at(98, 98))
    theme.face([*border, west], region=regions.west, kind="4")
    theme.face([east, *reversed(border)], region=regions.east, kind="4")
    group = blocks.add("same_link", link=road.id, table_name="道路弧段")
    blocks.add("same_link", id=group, link=border[1].id, table_name="行政区划弧段")
    group = blocks.add("same_node", node=road.end.id, table_name="道路结点")
    blocks.add("same_node", id=group, node=cross.id, table_name="行政区划结点")


def add_land(blocks: Blocks, regions: Regions) -> None:
    _Theme(blocks, "zone", {"kind": 3}, {"kind": 2, "form": 1}).quadrangle(68, 46, 84, 80, region=regions.zone)
    water = _Theme(blocks, "land_cover", {"form": 0}, {"kind": 3, "form": 8})
    lake = water.quadrangle(72, 10, 92, 35, feature=blocks.add("land_cover_feature"), kind=3, form=8, display_class=8)
    add_name(blocks, "land_cover_name", any_name(blocks, "湖", "hu", "Lake"), face=lake)
    grounds = _Theme(blocks, "land_use", {"form": 0}, {"kind": 2})
    mall = grounds.quadrangle(36, 53, 54, 68, feature=blocks.add("land_use_feature"), kind=2)
    add_name(blocks, "land_use_name", any_name(blocks, "商场", "shangchang", "Mall"), face=mall)


def add_overpass(blocks: Blocks, streets: Streets) -> None:
    group = blocks.new_id("grade_separation")
    for level, link in enumerate((streets.street[3], streets.motorway[1])):
        cells: dict[str, Any] = {"link": link.id, "table_name": "道路弧段", "shape_point": 1, "end_mark": 0}
        blocks.add("grade_separation", streets.overpass, id=group, level=level, **cells)
