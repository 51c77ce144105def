"""Ways from an entry link to an exit link, and their angles. Node 999 and link 99 do not exist."""

import math
from itertools import product

import pytest

from tests.standards.gbt35645.cases import NORTH, X, Y, error, metres, only_if, warning

ENTRY = {"entry_link": 1, "entry_node": 21}


def paths(cases, table, row, *groups):
    """A via link is its number, or that and its finding."""
    via = "lane_via" if table == "lane_connection" else f"{table}_via"
    for path, links in enumerate(groups, 1):
        for sequence, link in enumerate(links, 1):
            link, *found = link if isinstance(link, tuple) else (link,)
            cases.put(via, *found, **{table: row}, link=link, path=path, sequence=sequence)


def test_a_node_is_an_end_of_the_link_beside_it(cases):
    cases.links((31, 999), (11, 21))
    cases.nodes()
    for table, link, node in (("fork_prompt", "entry_link", "entry_node"), ("camera", "link", "node")):
        wrong = error(node, related=2, says="link 2 runs from node 11 to node 21")
        cases.each(table, f"{link} {node}", (2, 11), (2, 21), (2, 31, wrong), (2, 999), (1, 11))
    cases.verify("link-touches-node")


def test_traffic_arrives_at_the_entry_node(cases):
    for direction, node in product(range(4), (11, 21)):
        link = cases.put("link", direction=direction)
        found = only_if((direction, node) in ((2, 11), (3, 21)), error("entry_link", related=link, says=f"node {node}"))
        cases.put("fork_prompt", *found, entry_link=link, entry_node=node)
    cases.put("fork_prompt", entry_link=cases.put("link", start_node=11, end_node=11, direction=2), entry_node=11)
    cases.verify("entry-link-leads-to-node")


@pytest.mark.parametrize("table", ["guidance", "lane_connection"])
def test_via_links_lead_from_the_entry_node_to_the_exit_link(table, cases):
    def stuck(link, node):
        return link, error("link", says=f"has come to node {node},")

    def short(link, node):
        return link, error("link", says=f"ends at node {node}, which the exit link 4")

    cases.links((11, 21), (21, 31), (41, 31), (41, 51), (21, 22), (51, 999), (22, 51))
    cases.nodes()
    own_end, lanes = error("link", says="own entry or exit"), table == "lane_connection"
    for exit_link, node, *groups in (
        (4, 21, [2, 3], [5, 7]),
        (4, 21, [2, 3], [stuck(3, 21), 2]),
        (4, 21, [2, stuck(5, 31), 7]),
        (4, 21, [short(2, 31)], [5, 7]),
        (4, 21, [5, 7], [2, short(2, 21)]),
        (4, 21, [3, 99]),
        (4, 21, [3, 6]),
        (6, 21, [2]),
        (4, 51, [2]),
        (4, 21, [(1, own_end) if lanes else short(1, 11)]),
        (4, 21, [2, (4, own_end) if lanes else stuck(4, 31)]),
    ):
        entry = {"entry_link": 1, "entry_node": node}
        entry = {"lane_info": cases.put("lane_info", **entry)} if lanes else entry
        paths(cases, table, cases.put(table, exit_link=exit_link, **entry), *groups)
    cases.verify("via-links-form-path", "via-links-exclude-ends")


@pytest.mark.parametrize("whole", [True, False])
def test_a_distant_exit_is_an_error_where_via_links_or_roads_could_not_explain_it(whole, cases):
    """Links 6 to 8 and link 9 are islands. Where a link has lost a node, islands prove nothing."""
    cases.links((11, 21), (21, 31), (31, 41), (32, 31), (41, 51), (61, 71), (71, 81), (81, 91), (63, 73))
    cases.links(*only_if(not whole, (51, 999)))
    cases.nodes()
    cases.each("junction_node", "junction node", (1, 21), (1, 31), (2, 41), (2, 51))
    far = warning("exit_link", says="has no via links")
    cut = error("exit_link", says="no road joins") if whole else far
    exits = (2,), (3,), (4,), (5, far), (6, cut), (10,)
    cases.each("fork_prompt", "exit_link", *exits, **ENTRY)
    cases.each("fork_prompt", "exit_link", (7,), (8, far), (9, cut), (3, cut), (4, cut), entry_link=6, entry_node=71)
    if whole:
        cases.each("guidance", "exit_link", (5,), (5, error("exit_link", says="node 21, and has no via")), **ENTRY)
        paths(cases, "guidance", 1, [2, 3])
    cases.verify("exit-link-reachable")


def test_only_a_loop_or_via_links_lead_back_into_the_entry_link(cases):
    cases.links((11, 21), (21, 21))
    back = warning("exit_link")
    cases.each("fork_prompt", "entry_link exit_link", (1, 2), (2, 2), (1, 1, back))
    cases.each("guidance", "exit_link", (1,), (1, back), **ENTRY)
    paths(cases, "guidance", 1, [2])
    cases.verify("exit-link-leads-onwards")


def test_guidance_follows_the_traffic_and_bans_need_not(cases):
    cases.links((11, 21), (21, 31), (31, 41))
    cases.put("restriction", **ENTRY)
    for direction, drawn in product(range(4), (1, -1)):
        near, far = (
            cases.put("link", direction=direction, **dict(zip(("start_node", "end_node"), ends[::drawn], strict=True)))
            for ends in ((21, 31), (31, 41))
        )
        against = (direction, drawn) in ((3, 1), (2, -1))
        exit_, via = (only_if(against, warning(column)) for column in ("exit_link", "link"))
        for exit_link, found, *groups in (
            (near, exit_),
            (far, ()),
            (far, exit_, [2]),
            (3, (), [(near, *via)]),
            (3, (), [near, 1]),
            (near, (), [1]),
            (far, (), [2, 3, 3, 2]),
            (far, (), [3, 2, 3]),
        ):
            paths(cases, "guidance", cases.put("guidance", *found, exit_link=exit_link, **ENTRY), *groups)
        cases.put("restriction_detail", restriction=1, exit_link=near)
    cases.verify("manoeuvre-follows-traffic")


def towards(degrees, length=200):
    """So many degrees to the left of east from node 21, and about so many metres."""
    angle, way = math.radians(degrees), length / NORTH
    return X + way * math.cos(angle) / math.cos(math.radians(Y)), Y + way * math.sin(angle)


def eastbound(cases):
    cases.road([towards(180), (X, Y)], end_node=21)


def leaving(cases, degrees, length=200):
    return cases.road([(X, Y), towards(degrees, length)], start_node=21)


def turned(column, degrees):
    return warning(column, says=f"leaves {abs(degrees):.0f}° to the {'left' if degrees > 0 else 'right'}")


STRAIGHT, LEFT, RIGHT, BACK = [(-60, 60)], [(5, 175)], [(-175, -5)], [(120, 180), (-180, -120)]
SECTORS = {
    "restriction_detail": {1: STRAIGHT, 2: LEFT, 3: RIGHT, 4: BACK, 8: BACK}
    | {5: LEFT + RIGHT, 6: LEFT + STRAIGHT, 7: RIGHT + STRAIGHT},
    "lane_connection": {1: STRAIGHT, 2: LEFT, 3: RIGHT, 4: BACK, 5: [(-20, 100)], 6: [(-100, 20)]},
    "guidance_detail": {2: [(-180, 45)], 5: [(-45, 180)]},
}


def test_each_code_of_a_turn_at_the_ends_of_its_sector(cases):
    eastbound(cases)
    cases.put("restriction", **ENTRY)
    cases.put("lane_info", **ENTRY)
    limits = [limit + step for limit in (5, 20, 45, 60, 100, 120, 175) for step in (-0.1, 0, 0.1)]
    for degrees in (side * each for each in (0.8, *limits, 179.9) for side in (1, -1)):
        link = leaving(cases, degrees)
        for table, column, cells in (
            ("restriction_detail", "code", {"restriction": 1, "exit_link": link}),
            ("lane_connection", "turn", {"lane_info": 1, "exit_link": link}),
            ("guidance_detail", "voice_direction", {"guidance": cases.put("guidance", exit_link=link, **ENTRY)}),
        ):
            for code, sectors in (SECTORS[table] | {0: [(-180, 180)]}).items():
                fits = any(low <= degrees <= high for low, high in sectors)
                cases.put(table, *only_if(not fits, turned(column, degrees)), **cells, **{column: code})
    cases.verify("turn-code-fits-angle")


def test_the_angle_is_taken_where_the_way_arrives_and_leaves(cases):
    def turn(exit_link, good, bad, degrees=None, via=(), info=1):
        for code in (*good, *bad):
            found = only_if(code in bad, turned("turn", degrees or 0))
            row = cases.put("lane_connection", *found, lane_info=info, exit_link=exit_link, turn=code)
            paths(cases, "lane_connection", row, *via)

    def road(start, end, *path):
        return cases.road([metres(*each) for each in path], start_node=start, end_node=end)

    eastbound(cases)
    bent, loop = road(21, 12, (0, 0), (-25, 0), (-25, 300)), road(21, 21, (0, 0), (0, 50), (50, 50), (0, 0))
    cases.each("lane_info", "entry_link", (1,), (bent,), (loop,), entry_node=21)
    cases.each("junction_node", "node", (21,), (22,), (23,), junction=1)
    north = leaving(cases, 90)
    turn(north, [2], [1, 3], 90, info=2)
    turn(north, [1, 3], [], info=3)
    turn(loop, [1, 3], [])
    turn(north, [2], [3], 90, info=cases.put("lane_info", entry_link=road(16, 21, (-0.5, 0), (0, 0)), entry_node=21))
    turn(road(13, 21, (0, -200), (0, 0)), [3], [1, 2], -90)
    # A slip road, and a hook that turns back only as a whole.
    turn(cases.road([(X, Y), towards(2, 25), towards(90)], start_node=21), [1, 2], [3, 4], 2)
    turn(cases.road([(X, Y), towards(30, 25), towards(150)], start_node=21), [1, 4], [3], 30)
    # Across the median.
    turn(leaving(cases, 90, 49.9), [4], [])
    turn(leaving(cases, 90, 50.1), [], [4], 90)
    turn(leaving(cases, -60.1, 40), [4], [])
    turn(leaving(cases, -60, 40), [], [4], -60)
    turn(leaving(cases, 90, 0.5), [2], [3], 90)
    # From another node of the junction. A link between two of them could be driven either way.
    turn(road(22, 14, (20, 0), (20, 200)), [2], [3], 90)
    turn(road(15, 22, (20, -200), (20, 0)), [3], [2], -90)
    turn(road(22, 23, (20, 0), (20, 20)), [1, 2, 3], [])
    # The first path of via links decides, if it is unbroken and reaches the exit.
    distant, onwards = road(31, 32, (100, 0), (100, 200)), road(21, 31, (0, 0), (100, 0))
    aside, on = road(21, 33, (0, 0), (50, 50)), road(33, 32, (50, 50), (100, 200))
    turn(distant, [2], [3], 90, via=[[onwards], [aside, on]])
    turn(distant, [3], [2], -90, via=[[aside, on]])
    for via in ([], [[aside]], [[on, aside]]):
        turn(distant, [1, 2, 3], [], via=via)
    cases.verify("turn-code-fits-angle")


def lane_cases(cases):
    """Gives a function that adds a connection from some lanes of a string, and says whether it is sound."""
    eastbound(cases)
    exits = {degrees: leaving(cases, degrees) for degrees in (0, 90, -90, 178)}

    def connect(arrows, mask, degrees, sound=True, turn=0):
        info = cases.put("lane_info", arrows=arrows, **ENTRY)
        found = only_if(not sound, warning("entry_lanes", related=info, says=f"by {degrees}°" if degrees else arrows))
        cases.put("lane_connection", *found, lane_info=info, exit_link=exits[degrees], entry_lanes=mask, turn=turn)

    return connect


@pytest.mark.parametrize(("first", "alignment"), [("high", "right"), ("low", "left")])
def test_some_lane_has_an_arrow_for_the_turn(first, alignment, cases):
    def mask(bits):
        return int((bits if first == "high" else bits[::-1]).ljust(16 if alignment == "left" else 0, "0"), 2)

    connect = lane_cases(cases)
    fitting = {"a": [0], "b": [90, 178], "c": [-90, 178], "[b]": [90, 178], "<c>": [-90, 178], "a<c>": [0, -90, 178]}
    fitting |= {"b<c>": [0, 90, -90, 178], "z": [0, 90, -90, 178]}
    for (lane, ways), degrees in product(fitting.items(), (0, 90, -90, 178)):
        for unnamed in (mask("1"), 0, None):
            connect(lane, unnamed, degrees, degrees in ways)
    for arrows, bits, degrees, sound in (
        *[("b,a,c", "100", 90, True), ("b,a,c", "001", -90, True)] * 2,
        ("b,a,c", "010", 0, True),
        ("b,a,c", "101", 0, False),
        ("b,a,c", "011", 90, False),
        ("b,a,c", "000", 90, True),
        ("b,a,c", "000", -90, True),
        ("a,a", "1111", 90, True),
        ("a,", "1", 90, True),
        (",".join("a" * 16), "1" * 16, 90, False),
        (",".join("b" + "a" * 14 + "c"), "0" * 15 + "1", -90, True),
    ):
        connect(arrows, mask(bits), degrees, sound)
    connect(",".join("a" * 17), 0, 90)
    # A direction against the angle has its own finding.
    connect("a", 0, 90, turn=1)
    connect("a", 0, 90, False, turn=2)
    cases.verify("lane-arrows-fit-angle", settings={"lane-masks": f"{alignment}-aligned"})


@pytest.mark.parametrize("lows", [1, 2])
def test_the_first_lane_is_the_highest_bit_unless_more_connections_fit_the_lowest(lows, cases):
    connect = lane_cases(cases)
    connect("b,a", 0b10, 90, lows == 1)
    for _each in range(lows):
        connect("b,a", 0b01, 90, lows == 2)
    cases.verify("lane-arrows-fit-angle")
