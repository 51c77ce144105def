"""Converts OpenStreetMap roads and turn restrictions into a draft, as a supplier would."""

from collections import Counter, defaultdict
from itertools import count, pairwise

import osmium
import shapely
from pyproj import Geod

from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft

ELLIPSOID = Geod(ellps="GRS80")
KINDS = {"motorway": 1, "trunk": 2, "primary": 3, "secondary": 4, "tertiary": 5, "footway": 9, "pedestrian": 9}
DIRECTIONS = {"yes": 2, "-1": 3}
# The lowest limit of each speed class.
SPEED_CLASSES = {131: 1, 101: 2, 91: 3, 71: 4, 51: 5, 31: 6, 11: 7, 0: 8}
RESTRICTIONS = {"no_straight_on": 1, "no_left_turn": 2, "no_right_turn": 3, "no_u_turn": 4, "only_straight_on": 5}


class Conversion:
    def __init__(self, path, east=0):
        self.draft = TablesDraft()
        self.places, self.ways, self.restrictions = {}, {}, []
        for item in osmium.FileProcessor(str(path)):
            if item.is_node():
                self.places[item.id] = round(item.lon + east, 7), item.lat
            elif item.is_way() and "highway" in item.tags:
                self.ways[item.id] = [node.ref for node in item.nodes], dict(item.tags)
            elif item.is_relation() and "restriction" in item.tags:
                members = {member.role: (member.type, member.ref) for member in item.members}
                self.restrictions.append((RESTRICTIONS[item.tags["restriction"]], members))
        # OpenStreetMap's own ids are past 2^31.
        self.node_ids = defaultdict(count(1).__next__)
        self.links_of_way = defaultdict(list)
        self._names = {}
        self.levels = {}
        self._add_links()
        self._add_grade_separations()
        self._add_nodes()
        for code, members in self.restrictions:
            # The extract cuts off some of the ways.
            if all(kind == "n" or way in self.ways for kind, way in members.values()):
                self._add_restriction(code, members)

    def _add(self, table, **cells):
        return self.draft.add(table, id=len(self.draft.tables.get(table, ())) + 1, **cells)

    def _add_links(self):
        uses = Counter(node for nodes, _tags in self.ways.values() for node in nodes)
        for way, (nodes, tags) in self.ways.items():
            cuts = [index for index, node in enumerate(nodes) if uses[node] > 1 or index in (0, len(nodes) - 1)]
            for start, end in pairwise(cuts):
                self.links_of_way[way].append(self._add_link(nodes[start : end + 1], tags))

    def _add_link(self, nodes, tags):
        path, lanes = [self.places[node] for node in nodes], int(tags.get("lanes", 0))
        rank = 0 if not lanes else 1 if lanes == 1 else 2 if lanes < 4 else 3
        link = self._add(
            "link",
            start_node=self.node_ids[nodes[0]],
            end_node=self.node_ids[nodes[-1]],
            kind=KINDS.get(tags["highway"].removesuffix("_link"), 7),
            direction=DIRECTIONS.get(tags.get("oneway"), 1),
            status=4 if tags["highway"] == "construction" else 1,
            lanes=lanes,
            lane_class=rank,
            width=(0, 30, 55, 130)[rank],
            geometry=wkt.line(path),
            length=ELLIPSOID.line_length(*zip(*path, strict=True)),
            mesh=mesh_of(*path[0]),
        )
        self.levels[link["id"]] = int(tags.get("layer", ("bridge" in tags) - ("tunnel" in tags)))
        if link["status"] == 4:
            self.draft.add("link_restriction", link=link["id"], kind=4, direction=1)
        if "maxspeed" in tags:
            limit = round(int(tags["maxspeed"].removesuffix(" mph")) * 1.609)
            speed_class = next(number for lowest, number in SPEED_CLASSES.items() if limit >= lowest)
            self.draft.add("link_speed", link=link["id"], forward_limit=limit, speed_class=speed_class)
        if "name" in tags and not tags["name"].isascii():
            name, main = self._name(tags["name"], tags.get("name:en")), int(link["kind"] <= 3)
            self.draft.add("link_name", link=link["id"], sequence=1, name=name, precedence=main)
        return link

    def _add_grade_separations(self):
        """Where links of different layers cross, both get a shape point."""
        links = self.draft["link"]
        lines = shapely.from_wkt([link["geometry"] for link in links])
        crossings = [
            (point, links[one], links[other])
            for one, other in shapely.STRtree(lines).query(lines, "crosses").T
            if self.levels[links[one]["id"]] < self.levels[links[other]["id"]]
            for point in map(tuple, shapely.get_coordinates(lines[one] & lines[other]).round(9).tolist())
            if point not in self.places.values()
        ]
        for point, *pair in crossings:
            for link in pair:
                path, along = wkt.points(link["geometry"]), lines[link["id"] - 1].project
                before = sum(along(shapely.Point(each)) < along(shapely.Point(point)) for each in path[:-1])
                link["geometry"] = wkt.line([*path[:before], point, *path[before:]])
        for group, (point, *pair) in enumerate(crossings, 1):
            for link in pair:
                index, level = wkt.points(link["geometry"]).index(point), self.levels[link["id"]]
                cells = {"link": link["id"], "table_name": "道路弧段", "shape_point": index, "end_mark": 0}
                self.draft.add("grade_separation", id=group, level=level, geometry=wkt.point(*point), **cells)

    def _name(self, chinese, english):
        if chinese not in self._names:
            row = self._add("road_name", language="CHI", name=chinese)
            self._names[chinese] = row["name_group"] = row["id"]
            if english:
                self._add("road_name", language="ENG", name=english, name_group=row["id"])
        return self._names[chinese]

    def _add_nodes(self):
        meeting = defaultdict(list)
        for link in self.draft["link"]:
            meeting[link["start_node"]].append((link, 2))
            meeting[link["end_node"]].append((link, 1))
        for original, node in self.node_ids.items():
            self.draft.add("node", id=node, geometry=wkt.point(*self.places[original]))
            self.draft.add("node_mesh", node=node, mesh=mesh_of(*self.places[original]))
            for link, relation in meeting[node]:
                self.draft.add(
                    "node_link", node=node, link=link["id"], relation=relation, link_count=len(meeting[node])
                )
            if len(meeting[node]) > 2 and all(link["start_node"] != link["end_node"] for link, _ in meeting[node]):
                junction = self._add("junction", kind=0)["id"]
                self.draft.add("junction_node", junction=junction, node=node, is_main=1)
                for link, relation in meeting[node]:
                    flow = {(2, 1): "I", (2, 2): "O", (3, 1): "O", (3, 2): "I"}.get((link["direction"], relation), "B")
                    self.draft.add("junction_arm", junction=junction, link=link["id"], flow=flow)

    def _add_restriction(self, code, members):
        """Every way that these restrictions name is one-way, and is drawn as it is driven."""
        entry, exit_ = self.links_of_way[members["from"][1]][-1], self.links_of_way[members["to"][1]][0]
        kind, via = members["via"]
        node = self.node_ids[via] if kind == "n" else self.links_of_way[via][0]["start_node"]
        exits, passed = [exit_], self.links_of_way[via] if kind == "w" else []
        if code == 5:
            # OpenStreetMap names the one way that is allowed, and table 34 those that are not.
            fork = exit_["start_node"]
            exits = [
                link
                for link in self.draft["link"]
                if link not in (entry, exit_, *passed)
                and (link["start_node"] == fork or (link["direction"] == 1 and link["end_node"] == fork))
            ]
        if not exits:
            return
        restriction = self._add("restriction", entry_link=entry["id"], entry_node=node, codes=str(code))
        for banned in exits:
            cells = {"exit_link": banned["id"], "basis": 1, "code": code, "kind": 1}
            detail = self._add("restriction_detail", restriction=restriction["id"], **cells)
            for sequence, link in enumerate(passed, 1):
                self.draft.add(
                    "restriction_via", restriction_detail=detail["id"], link=link["id"], path=1, sequence=sequence
                )


def mesh_of(longitude, latitude):
    row, column = int(latitude * 12), int((longitude - 60) * 8)
    return f"{row // 8:02}{column // 8:02}{row % 8}{column % 8}"
