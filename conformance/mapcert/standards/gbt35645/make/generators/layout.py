"""Turns the plan of a town into tables. Lengths and turns are worked out here, and not by the code that checks them."""

import cmath
import math
from collections import defaultdict
from itertools import pairwise
from random import Random
from typing import NamedTuple, cast

from pyproj import Geod

from mapcert.standards.gbt35645.make.generators.towns import REACH, Spot, Street, Town
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Cell, Row, TablesDraft

_ELLIPSOID = Geod(ellps="GRS80")
_NAMES = ("路", "青松大街", "G6", "Ürümqi Rd", "𠀋字巷", "很长的" * 12)
_SPEED_CLASSES = {10: 8, 11: 7, 30: 7, 31: 6, 50: 6, 51: 5, 70: 5, 71: 4, 90: 4, 91: 3, 100: 3, 101: 2, 130: 2, 131: 1}
# By eighths of a circle to the left: the ban, the lane's turn and its arrow.
_TURNS = {0: (1, 1, "a"), 2: (2, 2, "b"), 6: (3, 3, "c")}


class _End(NamedTuple):
    link: Row
    outwards: complex
    may_arrive: bool
    may_leave: bool


def lay_out(town: Town) -> TablesDraft:
    layout = _Layout(town)
    counties = layout.add_regions() if town.counties else []
    for number, street in enumerate(town.streets):
        layout.add_street(street, number in town.drawn_backwards, counties)
    for spot, ends in layout.ends.items():
        layout.add_junction(spot, ends)
    return layout.finished()


class _Layout:
    def __init__(self, town: Town) -> None:
        self._town, self._draft, self._random = town, TablesDraft(), Random(town.seed)
        column, row = town.mesh
        self._mesh = f"{row // 8:02}{column // 8:02}{row % 8}{column % 8}"
        self._centre = 60 + (column + 0.5) / 8, (row + 0.5) / 12
        self._nodes: dict[tuple[str, Spot], Cell] = {}
        self._overpasses: dict[Spot, int] = {}
        self.ends: dict[Spot, list[_End]] = defaultdict(list)

    def finished(self) -> TablesDraft:
        for row in self._draft.tables.get("admin_point", ()):
            row["guide_link"] = self._draft["link"][0]["id"]
        return self._draft

    def _at(self, spot: Spot) -> tuple[float, float]:
        offset = complex(*spot) * cmath.rect(self._town.step, math.radians(self._town.bearing))
        x, y, _back = _ELLIPSOID.fwd(*self._centre, 90 - math.degrees(cmath.phase(offset)), abs(offset))
        return round(x, 6), round(y, 6)

    def _add(self, table: str, *free: str, **cells: Cell) -> Row:
        """Fills in the id, the mesh, and any code in each of the `free` columns."""
        columns = SCHEMAS[table].columns
        known: Row = {"id": self._town.first_id + len(self._draft.tables.get(table, ())), "mesh": self._mesh}
        known |= {column: cast(Cell, self._random.choice(columns[column].codes)) for column in free}
        return self._draft.add(table, **{name: cell for name, cell in known.items() if name in columns} | cells)

    def _add_link(self, theme: str, path: tuple[Spot, ...], *free: str, **cells: Cell) -> Row:
        for spot in (path[0], path[-1]):
            if (theme, spot) not in self._nodes:
                node = self._nodes[theme, spot] = self._add(f"{theme}node", geometry=wkt.point(*self._at(spot)))["id"]
                self._add(f"{theme}node_mesh", node=node)
        line = [self._at(spot) for spot in path]
        cells |= {"start_node": self._nodes[theme, path[0]], "end_node": self._nodes[theme, path[-1]]}
        length = round(_ELLIPSOID.line_length([x for x, _y in line], [y for _x, y in line]), 3)
        return self._add(f"{theme}link", *free, geometry=wkt.line(line), length=length, **cells)

    def add_regions(self) -> list[tuple[float, Cell]]:
        """Counties in strips, under their prefectures and provinces. Returns where each ends, and its id."""
        edge = REACH + 0.75
        sides = [(-edge, 1), *((column + 0.75, kind) for column, kind in self._town.counties)]
        borders = [self._add_link("admin_", ((x, -edge), (x, edge)), kind=kind) for x, kind in sides]
        counties: list[tuple[float, Cell]] = []
        lineage: list[Cell] = []
        for ((west, parted), west_side), ((east, _kind), east_side) in pairwise(zip(sides, borders, strict=True)):
            lineage = lineage[: parted - 1]
            for kind in "124"[parted - 1 :]:
                region = self._add("admin_point", kind=kind, geometry=wkt.point(*self._at((west + 0.1, 0))))["id"]
                if lineage:
                    self._add("admin_parent", id=lineage[-1], parent=lineage[-1], child=region)
                lineage.append(region)
            corners = ((west, -edge), (east, -edge), (east, edge), (west, edge))
            outline = wkt.area([self._at(corner) for corner in corners])
            face = self._add("admin_face", region=lineage[-1], kind="4", geometry=outline, area=None, perimeter=None)
            south, north = (self._add_link("admin_", side, kind=3) for side in (corners[:2], corners[2:]))
            for sequence, link in enumerate((south, east_side, north, west_side), 1):
                self._add("admin_face_link", face=face["id"], sequence=sequence, link=link["id"])
            counties.append((east, lineage[-1]))
        return counties

    def add_street(self, street: Street, backwards: bool, counties: list[tuple[float, Cell]]) -> None:
        path, choose = street.path[:: -1 if backwards else 1], self._random.choice
        ahead, back = choose((1, 2, 3, 7)), 0 if street.one_way else choose((1, 2, 7))
        rank = 1 if ahead + back == 1 else 2 if ahead + back < 4 else 3
        middle = (path[0][0] + path[-1][0]) / 2 if path[0] != path[-1] else path[1][0]
        region = next((region for east, region in counties if middle < east), None)
        link = self._add_link(
            "",
            path,
            *("divided", "detail", "special_traffic", "function_class", "urban", "paving", "lighting", "parking"),
            kind=self._random.randint(1, 8),
            direction=2 + backwards if street.one_way else 1,
            lanes=ahead + back,
            left_lanes=ahead if backwards else back,
            right_lanes=back if backwards else ahead,
            elevated=1 if street.level else 2,
            lane_class=rank,
            width=(30, 55, 130)[rank - 1],
            left_region=region,
            right_region=region,
        )
        for end, inner, leaves in ((street.path[0], street.path[1], True), (street.path[-1], street.path[-2], False)):
            outwards, both = complex(*inner) - complex(*end), not street.one_way
            self.ends[end].append(_End(link, outwards, both or not leaves, both or leaves))
        if street.level is not None:
            group = self._overpasses.setdefault(path[1], self._town.first_id + len(self._overpasses))
            cells: Row = {"link": link["id"], "table_name": SCHEMAS["link"].name, "shape_point": 1, "end_mark": 0}
            self._add("grade_separation", id=group, level=street.level, geometry=wkt.point(*self._at(path[1])), **cells)
        limit, speed_class = choose(list(_SPEED_CLASSES.items()))
        ways = ("forward_limit", "backward_limit")
        limits: Row = dict.fromkeys(ways[backwards : backwards + 1] if street.one_way else ways, limit)
        self._add("link_speed", link=link["id"], speed_class=speed_class, kind=1, **limits)
        name = self._add("road_name", language="CHI", name=choose(_NAMES))
        name["name_group"] = name["id"]
        self._add("link_name", link=link["id"], sequence=1, name=name["id"], precedence=int(link["kind"] in (1, 2, 3)))
        if len(path) == 2:
            self._add_poi(link, path, region)

    def _add_poi(self, link: Row, path: tuple[Spot, ...], region: Cell) -> None:
        start, end = (complex(*spot) for spot in path)
        side = self._random.choice((1, 2))
        guide = (start + end) / 2
        place = guide + (end - start) * (0.1j if side == 1 else -0.1j)
        x, y = self._at((guide.real, guide.imag))
        cells: Row = {"guide_link": link["id"], "guide_x": x, "guide_y": y, "side": side, "region": region}
        point = wkt.point(*self._at((place.real, place.imag)))
        self._add("poi", "importance", "entrance", "always_open", geometry=point, **cells)

    def add_junction(self, spot: Spot, ends: list[_End]) -> None:
        node, links = self._nodes["", spot], {end.link["id"]: end.link for end in ends}
        for link in links.values():
            for relation, column in ((2, "start_node"), (1, "end_node")):
                if link[column] == node:
                    self._add("node_link", node=node, link=link["id"], relation=relation, link_count=len(links))
        if len(links) < len(ends):
            return
        if len(ends) > 2:
            junction = self._add("junction", "signals", "camera", kind=0)["id"]
            self._add("junction_node", junction=junction, node=node, is_main=1)
            for end in ends:
                flow = "B" if end.may_arrive and end.may_leave else "I" if end.may_arrive else "O"
                self._add("junction_arm", junction=junction, link=end.link["id"], flow=flow)
        for entry in (end for end in ends if end.may_arrive):
            eighths = (round(cmath.phase(end.outwards / -entry.outwards) / math.pi * 4) % 8 for end in ends)
            exits = {eighth: end for eighth, end in zip(eighths, ends, strict=True) if end.may_leave}
            self._add_turns({"entry_link": entry.link["id"], "entry_node": node}, exits)

    def _add_turns(self, entry: Row, exits: dict[int, _End]) -> None:
        """One lane for each way on, from the left. A sign may ban one of the ways instead."""
        ways = [(*_TURNS[eighth], exits[eighth].link["id"]) for eighth in (2, 0, 6) if eighth in exits]
        if ways and self._random.random() < 0.5:
            code, _turn, _arrow, link = ways.pop(self._random.randrange(len(ways)))
            ban = self._add("restriction", codes=str(code), **entry)["id"]
            self._add("restriction_detail", restriction=ban, exit_link=link, basis=1, code=code, kind=1)
        if ways:
            arrows = ",".join(arrow for _code, _turn, arrow, _link in ways)
            info = self._add("lane_info", arrows=arrows, lanes=len(ways), **entry)["id"]
            for bit, (_code, turn, _arrow, link) in enumerate(reversed(ways)):
                self._add("lane_connection", lane_info=info, exit_link=link, entry_lanes=1 << bit, turn=turn)
            self._add("through_route", "basis", exit_link=self._random.choice(ways)[-1], **entry)
