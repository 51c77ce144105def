"""Converts a surveyed motorway from OpenDRIVE, as a supplier would. Its lanes all lie right of their roads' axes."""

import cmath
import math
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
from pyproj import Geod, Proj

from mapcert.standards.its0063.make.builder.carriageway import add_indexed, add_node, next_id
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from mapcert.tables.query.mesh import mesh_of

LANE_TYPES = {"driving": 1, "entry": 2, "exit": 3, "stop": 5}
EAST = 100
"""Degrees, to where meshes have numbers."""


def numbers(element, *names):
    return [float(element.get(name)) for name in names]


def cubic(records, along, start="s"):
    """The value of the last record that has begun."""
    begun = [record for record in records if float(record.get(start)) <= along + 1e-6] or records[:1]
    if not begun:
        return 0.0
    return np.polyval(numbers(begun[-1], *"dcba"), along - float(begun[-1].get(start)))


class Road:
    def __init__(self, element, projection):
        self.element, self.id, self._projection = element, int(element.get("id")), projection
        self.sections = element.findall("lanes/laneSection")
        self.cuts = [*(float(section.get("s")) for section in self.sections), float(element.get("length"))]

    def _curve(self, along):
        pieces = self.element.findall("planView/geometry")
        piece = ([each for each in pieces if float(each.get("s")) <= along] or pieces[:1])[-1]
        start, x, y, heading = numbers(piece, "s", "x", "y", "hdg")
        u, v = (numbers(piece[0], *(letter + axis for letter in "dcba")) for axis in "UV")
        curve = (np.array(u) + 1j * np.array(v)) * cmath.rect(1, heading) + [0, 0, 0, complex(x, y)]
        return [np.polyval(np.polyder(curve, order), along - start) for order in range(3)]

    def radius(self, along):
        _point, tangent, bend = self._curve(along)
        return abs(tangent) ** 3 / abs((tangent.conjugate() * bend).imag)

    def at(self, along, left, up=0.0):
        point, tangent, _bend = self._curve(along)
        point += 1j * left * tangent / abs(tangent)
        longitude, latitude = self._projection(point.real, point.imag, inverse=True)
        height = cubic(self.element.findall("elevationProfile/elevation"), along)
        height += left * math.sin(cubic(self.element.findall("lateralProfile/superelevation"), along))
        return round(longitude + EAST, 8), round(latitude, 8), round(float(height + up), 2)

    def lanes(self, index):
        return [lane for lane in self.sections[index].findall("right/lane") if lane.get("type") in LANE_TYPES]

    def edges(self, index):
        """The lines that bound the section's lanes, from the left, with a point every 5 m."""
        start, end = self.cuts[index : index + 2]
        lines = []
        for along in np.linspace(start, end, math.ceil((end - start) / 5) + 1):
            widths = [cubic(lane.findall("width"), along - start, "sOffset") for lane in self.lanes(index)]
            offset = cubic(self.element.findall("lanes/laneOffset"), along)
            lines.append([self.at(along, offset - width) for width in np.cumsum([0, *widths])])
        return [list(line) for line in zip(*lines, strict=True)]


class Conversion:
    def __init__(self, path):
        root = ElementTree.parse(path).getroot()
        projection = Proj(root.find("header/geoReference").text.strip())
        self.draft, self._lanes, self._nodes, self.rails = TablesDraft(), {}, {}, {}
        self.roads = {int(each.get("id")): Road(each, projection) for each in root.findall("road")}
        self._steps = [
            step
            for road in self.roads.values()
            if road.element.get("junction") != "-1"
            for step in pairwise((self._next_to(road, "predecessor"), road, self._next_to(road, "successor")))
        ]
        # The main road comes first, so that the nodes lie on it.
        for road in sorted(self.roads.values(), key=lambda road: -len(road.lanes(0))):
            self._add_road(road)
            self._add_objects(road)
        self._add_connections()

    def _next_to(self, road, side):
        return self.roads[int(road.element.find(f"link/{side}").get("elementId"))]

    def _node(self, road, is_end, place):
        step = next((step for step in self._steps if step[not is_end] is road), None)
        # Paths that leave one road, or enter one, share a node.
        own = next((each for each in step or () if each.element.get("junction") == "-1"), road)
        key = own.id, is_end if own is road else not is_end
        if key not in self._nodes:
            self._nodes[key] = add_node(self.draft, place)
        return self._nodes[key]

    def _add_road(self, road):
        edges = [road.edges(index) for index in range(len(road.sections))]
        line = [edges[0][1][0], *(point for section in edges for point in section[1][1:])]
        nodes = self._node(road, False, line[0]), self._node(road, True, line[-1])
        first, last = (wkt.points(node["geometry"])[0] for node in nodes)
        line = [
            first,
            *line[4 if length([first, line[0]]) > 1 else 1 : -4 if length([last, line[-1]]) > 1 else -1],
            last,
        ]
        kinds, mesh = {lane.get("type") for lane in road.lanes(0)}, mesh_of(*first[:2])
        cells = {"kind": 1, "direction": 2, "lane_count": len(road.lanes(0)), "divided": 1, "mesh": mesh}
        cells |= {"ramp_type": {"entry": 1, "exit": 2}.get("".join(kinds), 0), "geometry": wkt.line(line)}
        self.draft.add("link", id=road.id, start_node=nodes[0]["id"], end_node=nodes[1]["id"], **cells)
        ends = np.cumsum([0, *(length(section[1]) for section in edges)]).round(2).tolist()
        for index, lines in enumerate(edges):
            span = {"starts": ends[index], "ends": ends[index + 1] if index + 1 < len(edges) else -1}
            section = add_indexed(self.draft, "section", link=road.id, mesh=mesh, ordinal=index + 1, **span)
            marked = [road.sections[index].find("center/lane"), *road.lanes(index)]
            markings = [self._add_marking(road, mesh, *each) for each in enumerate(zip(marked, lines, strict=True), 1)]
            for ordinal, (lane, (left, right)) in enumerate(zip(marked[1:], pairwise(markings), strict=True), 1):
                centre = np.mean(lines[ordinal - 1 : ordinal + 1], axis=0).tolist()
                cells = {"left_marking": left, "right_marking": right, "section": section["id"], "ordinal": ordinal}
                cells |= {"type": LANE_TYPES[lane.get("type")], "status": 1, "direction": 2}
                row = add_indexed(self.draft, "lane", geometry=wkt.line(centre), **cells)
                self._lanes[road.id, index, lane.get("id")] = row

    def _add_marking(self, road, mesh, number, lane_and_line):
        lane, line = lane_and_line
        paints = {mark.get("type") for mark in lane.findall("roadMark")}
        kind, width = (2, 15) if "broken" in paints else (1, 20) if "solid" in paints else (10, 0)
        cells = {"colour": 1, "type": kind, "material": 1, "width": width, "is_reference": int(number == 1)}
        cells |= {"no_slowing_marks": 1, "no_variable_guide": 1, "geometry": wkt.line(line)}
        return add_indexed(self.draft, "marking", number=number, link=road.id, mesh=mesh, **cells)["id"]

    def _add_objects(self, road):
        def tied(along):
            index = max(sum(cut <= along for cut in road.cuts[:-1]) - 1, 0)
            return self._lanes[road.id, index, road.lanes(index)[-1].get("id")]

        for item in road.element.findall("objects/object[@type='barrier']"):
            rails = []
            for piece in item.findall("repeat"):
                along, size, *rest = numbers(piece, "s", "length", "tStart", "tEnd", "zOffsetStart", "zOffsetEnd")
                tall = float(piece.get("heightStart"))
                if along >= road.cuts[0] and along + size <= road.cuts[-1]:
                    if not rails or along - rails[-1][-1][0] > 0.5:
                        rails.append([(along, rest[0], rest[2] + tall)])
                    rails[-1].append((along + size, rest[1], rest[3] + tall))
            for rail in rails:
                line, lane = [road.at(*point) for point in rail], tied(rail[0][0])
                cells = {"type": 13, "material": 4, "colour": 7, "height": 0.75, "length": round(length(line), 2)}
                cells |= {"lane": lane["id"], "marking": lane["right_marking"], "geometry": wkt.line(line)}
                self.rails[add_indexed(self.draft, "facility", **cells)["id"]] = road, [point[0] for point in rail]
        for item in road.element.findall("objects/object[@type='gantry']"):
            along, left = numbers(item, "s", "t")
            cells = {"link": road.id, "marking": tied(along)["right_marking"], "length": 18, "height": 7}
            add_indexed(self.draft, "gantry", geometry=wkt.point(*road.at(along, left, 7)), **cells)

    def _add_connections(self):
        for road in self.roads.values():
            for index in range(len(road.sections) - 1):
                for lane in road.lanes(index):
                    for onward in lane.findall("link/successor"):
                        self._connect((road.id, index, lane.get("id")), (road.id, index + 1, onward.get("id")))
        for before, after in self._steps:
            name = f"R{next_id(self.draft, 'junction_connection')}"
            self.draft.add("junction_connection", id=name, from_link=str(before.id), to_link=str(after.id))
            is_path, last = before.element.get("junction") != "-1", len(before.sections) - 1
            for lane in before.lanes(last) if is_path else after.lanes(0):
                for other in lane.findall("link/successor" if is_path else "link/predecessor"):
                    ids = [lane.get("id"), other.get("id")][:: 1 if is_path else -1]
                    self._connect((before.id, last, ids[0]), (after.id, 0, ids[1]))

    def _connect(self, leaving, entering):
        if leaving in self._lanes and entering in self._lanes:
            first, second = self._lanes[leaving]["id"], self._lanes[entering]["id"]
            add_indexed(self.draft, "connectivity", lane=first, from_lane=first, via_lane=0, to_lane=second)


def length(line):
    return Geod(ellps="GRS80").line_length([point[0] for point in line], [point[1] for point in line])
