"""Converts the railway around Horrem station from OpenStreetMap (ODbL, © OpenStreetMap contributors)."""

import math
from collections import defaultdict
from itertools import pairwise

import numpy as np
import osmium
from pyproj import Geod

from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import flag_adjacent, lay_track, link

CENTRE, RADIUS, STATION = (6.7135, 50.9162), 1250, 8101
EARTH = Geod(ellps="WGS84")


class Railway:
    def __init__(self, path):
        self.places, self.tags, self.neighbours = {}, {}, defaultdict(set)
        self.forward = set()
        for item in osmium.FileProcessor(str(path)):
            if item.is_node() and abs(item.lon - CENTRE[0]) < 0.03:
                if EARTH.inv(*CENTRE, item.lon, item.lat)[2] <= RADIUS:
                    self.places[item.id], self.tags[item.id] = (item.lon, item.lat), dict(item.tags)
            elif item.is_way() and item.tags.get("railway") == "rail":
                for a, b in pairwise(node.ref for node in item.nodes):
                    if a in self.places and b in self.places:
                        self.neighbours[a].add(b)
                        self.neighbours[b].add(a)
                        self.forward.add((a, b))

    def turn(self, a, node, b):
        """How far a train turns on its way from a through the node to b."""
        back, on = (EARTH.inv(*self.places[node], *self.places[end])[0] for end in (a, b))
        return math.acos(-math.cos(math.radians(back - on)))

    def onward(self, before, node):
        """The node after this one, if the track runs through."""
        around = sorted(self.neighbours[node])
        pairs = sorted((self.turn(a, node, b), a, b) for a in around for b in around if a < b)
        for _turn, a, b in pairs[: len(around) // 2]:
            if before in (a, b):
                return b if before == a else a
        return None

    def tracks(self):
        """Runs of nodes from west to east."""
        done = set()
        for start in sorted(self.neighbours):
            for second in sorted(self.neighbours[start]):
                if (start, second) not in done and self.onward(second, start) is None:
                    nodes = [start, second]
                    while following := self.onward(*nodes[-2:]):
                        nodes.append(following)
                    done.add((nodes[-1], nodes[-2]))
                    yield nodes if self.places[start] < self.places[nodes[-1]] else nodes[::-1]


def convert(path):
    railway = Railway(path)
    runs = dict(enumerate(sorted(railway.tracks(), key=len, reverse=True), 1))
    geometry = drafts.Geometry(station=STATION, tracks=[])
    stands = defaultdict(list)
    for number, nodes in runs.items():
        points, indexes = [railway.places[nodes[0]]], [0]
        for a, b in pairwise(railway.places[node] for node in nodes):
            between = int(EARTH.inv(*a, *b)[2] // 190)
            points += [*(EARTH.npts(*a, *b, between) if between else ()), b]
            indexes.append(len(points) - 1)
        track = lay_track(number, drafts.OTHER, *np.array(points).T)
        geometry.tracks.append(track)
        for place, (node, index) in enumerate(zip(nodes, indexes, strict=True)):
            stands[node].append((number, track.points[index].position, place))
    flag_adjacent([geometry])
    records = []
    for node, on in stands.items():
        if len(railway.neighbours[node]) == 1:
            records.append(_boundary(node, *on[0]))
        elif len(railway.neighbours[node]) == 3:
            records.append(_switch(railway, runs, node, on, 1 + sum(isinstance(r, drafts.Switch) for r in records)))
        if railway.tags[node].get("railway") == "signal":
            records.append(_signal(railway, runs, node, *on[0], len(records)))
    objects = drafts.Objects(station=STATION, name="霍雷姆", records=records)
    link(objects, geometry)
    return drafts.DeliveryDraft([drafts.Station(geometry, objects)])


def _boundary(node, track, position, place):
    types = (drafts.DOWN_START, drafts.DOWN_END) if track % 2 else (drafts.UP_START, drafts.UP_END)
    return drafts.Boundary(key=f"boundary {node}", entry_type=types[place > 0], track=track, position=position)


def _switch(railway, runs, node, on, number):
    branch, through = sorted(on, key=lambda stand: 0 < stand[2] < len(runs[stand[0]]) - 1)
    lower, higher = runs[through[0]][through[2] - 1], runs[through[0]][through[2] + 1]
    [leg] = railway.neighbours[node] - {lower, higher}
    return drafts.Switch(
        key=f"switch {node}",
        number=number,
        direction=int(railway.turn(lower, node, leg) < railway.turn(higher, node, leg)),
        toe_track=through[0],
        toe_position=through[1],
        normal_track=through[0],
        normal_position=through[1],
        reverse_track=branch[0],
        reverse_position=branch[1],
    )


def _signal(railway, runs, node, track, position, place, serial):
    tags = railway.tags[node]
    step = tuple(runs[track][max(place - 1, 0) :][:2])
    way = {"forward": True, "backward": False}.get(tags.get("railway:signal:direction"))
    direction = drafts.UNDIRECTED if way is None else drafts.DOWN if way == (step in railway.forward) else drafts.UP
    kinds = {"entry": drafts.HOME, "exit": drafts.EXIT, "block": drafts.BLOCK, "intermediate": drafts.ROUTE}
    reference = "".join(filter(str.isalnum, tags.get("ref", "").encode("ascii", "ignore").decode()))
    return drafts.Signal(
        key=f"signal {node}",
        name=f"{reference[-4:]}-{serial}",
        track=track,
        position=position,
        direction=direction,
        kind=kinds.get(tags.get("railway:signal:main:function"), drafts.SHUNTING),
    )
