"""Islands, and places that one-way streets cut off."""

import math
from itertools import count, pairwise

from tests.standards.gbt35645.cases import metres, note, only_if, warning

TRAPS = "one-way-streets-lead-on"
FORWARDS, BACKWARDS = 2, 3


class Streets:
    """Positions are in metres, and each is a node."""

    def __init__(self, cases):
        self.cases, self.nodes = cases, {}

    def node(self, at):
        return self.nodes.setdefault(at, len(self.nodes) + 1)

    def link(self, start, end, *findings, **cells):
        ends = {"start_node": self.node(start), "end_node": self.node(end)}
        return self.cases.road([metres(*start), metres(*end)], *findings, **ends, **cells)

    def one_way(self, start, end, *findings, **cells):
        return self.link(start, end, *findings, direction=FORWARDS, **cells)

    def ring(self, *points):
        for start, end in pairwise((*points, points[0])):
            self.link(start, end)

    def grid(self, side):
        for one in range(0, side + 1, 100):
            for other in range(0, side, 100):
                self.link((one, other), (one, other + 100))
                self.link((other, one), (other + 100, one))

    def sink(self, at, nodes=1, words="to"):
        node = self.node(at)
        return warning("direction", things=nodes, actual=node, at=metres(*at), says=f"one way {words} node {node},")

    def source(self, at, nodes=1):
        return self.sink(at, nodes, "from")


def test_islands_are_one_note_at_their_lowest_link(cases):
    cases.links((61, 71), (11, 21), (21, 31), (81, 91), (41, 31), (91, 92))
    cases.blame("link", 1, note(things=3, says="apart: 2, links in them: 3"))
    cases.verify("network-is-one-piece")


def test_a_single_link_is_an_island_too(cases):
    cases.links((11, 21), (21, 31), (61, 71, note(says="apart: 1, links in them: 1")))
    cases.verify("network-is-one-piece")


def test_traps_inside_a_grid(cases):
    streets = Streets(cases)
    streets.grid(800)
    corners = ((east, north) for east in range(200, 700, 100) for north in range(200, 700, 100))

    def block():
        """A corner of the grid, and three points inside its block."""
        x, y = next(corners)
        return (x, y), (x + 30, y + 20), (x + 60, y + 30), (x + 40, y + 60)

    for direction in (None, 0, 1, FORWARDS, BACKWARDS):
        for way in (1, -1):
            corner, a, _b, _c = block()
            inwards = (direction == FORWARDS) == (way == 1)
            found = only_if(direction in (FORWARDS, BACKWARDS), streets.sink(a) if inwards else streets.source(a))
            streets.link(*(corner, a)[::way], *found, direction=direction)
    for form in (36, 53, 54, 80, 35, 52):
        corner, a, _b, _c = block()
        link = streets.one_way(corner, a, *only_if(form in (35, 52), streets.sink(a)))
        cases.put("link_form", link=link, form=form)
    corner, a, b, _c = block()
    streets.one_way(corner, a, kind=9)
    streets.one_way(corner, b, streets.sink(b), kind=10)
    streets.link(b, corner, kind=9)
    corner, a, b, _c = block()
    streets.one_way(corner, a)
    streets.one_way(a, b, streets.sink(b))
    corner, a, b, _c = block()
    streets.one_way(b, a, streets.source(b))
    streets.one_way(a, corner)
    corner, a, b, _c = block()
    streets.one_way(corner, b, streets.sink(b, 2))
    streets.one_way(corner, a)
    streets.link(a, b)
    for way_out in (False, True):
        corner, a, b, c = block()
        streets.one_way(corner, a, *only_if(not way_out, streets.sink(a, 3)))
        for start, end in ((a, b), (b, c), (c, corner if way_out else a)):
            streets.one_way(start, end)
    cases.verify(TRAPS)


def test_roads_may_end_at_the_edge_unless_they_meet_head_on(cases):
    """Each pair of roads ends at the tip of a network of its own."""
    streets, offsets = Streets(cases), count(0, 1000)
    for degrees, longer, inwards in ((60, 0, 1), (125, 0, 1), (128, 0, 1), (128, 0, -1), (170, 0, 1), (170, 1, 1)):
        for turn in (0, 50):
            x = next(offsets)
            tip = x, 0
            left, right = (
                (x + 100 * math.sin(angle), -100 * math.cos(angle))
                for angle in (math.radians(turn + side * degrees / 2) for side in (-1, 1))
            )
            streets.link(left, right)
            # The mean of the two directions is 0.46 long at 125°, and 0.44 at 128°.
            found = only_if(degrees > 126 and not longer, streets.sink(tip) if inwards == 1 else streets.source(tip))
            streets.one_way(*(left, tip)[::inwards], *found)
            streets.one_way(*(right, tip)[::inwards])
            if longer:
                streets.link(tip, (x, 50))
    streets.grid(200)
    streets.one_way((200, 200), (250, 250))
    cases.verify(TRAPS)


def test_a_lone_road_may_end_beside_a_void(cases):
    """The rings are 20 km across, so each has room for a disc of 4 km."""
    streets = Streets(cases)
    for x, extra in ((0, None), (30_000, "merging"), (60_000, "longer")):
        corners = [(x + east, north) for east, north in ((-1e4, -1e4), (1e4, -1e4), (1e4, 1e4), (-1e4, 1e4))]
        streets.ring(*corners)
        end = x + 500, 300
        streets.one_way(corners[0], end, *only_if(extra, streets.sink(end, 2 if extra == "longer" else 1)))
        if extra == "merging":
            streets.one_way(corners[1], end)
        if extra == "longer":
            streets.link(end, (x + 600, 300))
    cases.verify(TRAPS)


def test_a_trap_is_at_most_half_of_its_network(cases):
    streets = Streets(cases)
    for x, nodes in ((0, 4), (1000, 5)):
        streets.ring((x - 200, -200), (x + 200, -200), (x + 200, 200), (x - 200, 200))
        inner = [(x + 10, 5), (x - 5, 10), (x - 10, -5), (x + 5, -10), (x + 12, -3)][:nodes]
        streets.ring(*inner)
        streets.one_way((x + 200, 200), inner[0], *only_if(nodes == 4, streets.sink(inner[0], 4)))
    cases.verify(TRAPS)
