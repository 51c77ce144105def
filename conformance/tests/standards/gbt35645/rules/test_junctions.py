"""Links at their nodes, and junctions with their members. Node 999 and link 99 do not exist."""

from itertools import product

import pytest

from mapcert.tables.make import wkt
from tests.standards.gbt35645.cases import EAST, NORTH, error, metres, only_if, reasons, warning


def test_each_end_of_a_link_lies_on_its_node(cases):
    start, end, off_start, off_end = metres(0, 0), metres(100, 0), metres(3, 4), metres(100, -7)
    cases.each("node", "geometry", (wkt.point(*start),), (wkt.point(*end),))

    def loose(column, gap, at):
        return error(column, related=1 if column == "start_node" else 2, extent=gap, at=at, says=f"{gap:.1f} m from")

    east, north = (start[0] + 1.1e-5, start[1]), (end[0], end[1] + 1.1e-5)
    for nodes, path, *found in (
        ((1, 2), [(start[0] + 1e-5, start[1] - 1e-5), end]),
        ((1, 2), [east, north], loose("start_node", 1.1e-5 * EAST, east), loose("end_node", 1.1e-5 * NORTH, north)),
        ((1, 2), [off_start, end], loose("start_node", 5, off_start)),
        ((1, 2), [start, off_end], loose("end_node", 7, off_end)),
        ((1, 2), [end, start], error("start_node", related=1, extent=100, at=end, says="drawn from its end node 2")),
        ((1, 2), [end, off_end], loose("start_node", 100, end), loose("end_node", 7, off_end)),
        ((1, 2), [off_start, start], loose("start_node", 5, off_start), loose("end_node", 100, start)),
        ((999, 2), [end, off_end], loose("end_node", 7, off_end)),
        ((1, 999), [off_start, start], loose("start_node", 5, off_start)),
    ):
        cases.road(path, *found, start_node=nodes[0], end_node=nodes[1])
    cases.verify("link-ends-on-nodes")


def test_table_15_lists_each_end_once(cases):
    unlisted = error("start_node"), error("end_node")
    cases.links((11, 21), (21, 31), (31, 31), (41, 51, *unlisted), (61, 999), (71, 81), (11, 81, unlisted[0]))
    cases.nodes()
    cases.each(
        "node_link",
        "node link relation",
        (11, 1, 2),
        (21, 1, 1),
        (11, 1, 2),
        (11, 1, 2, error("link", related=1, things=3)),
        (21, 1, 1, error("link", related=2, things=2)),
        (21, 2, 1, error("relation", 2)),
        (31, 2, 2, error("relation", 1)),
        (11, 2, 1, error("node", says="link 2 neither")),
        (31, 3, 1),
        (31, 3, 2),
        (999, 1, 1),
        (61, 5, 2),
        (11, 5, 1),
        (71, 99, 2),
        (81, 6, None),
        (81, 6, None),
        (81, 7, 1),
    )
    cases.verify("node-links-match-links")


def test_a_loop_counts_once_or_twice(cases):
    cases.links((11, 21), (21, 31), (21, 21), (41, 41), (41, 41), (51, 61), (61, 999))
    cases.nodes()
    cases.each(
        "node_link",
        "node link link_count",
        (11, 1, 1),
        (31, 2, 0, error("link_count", 1, extent=1)),
        (21, 1, 3),
        (21, 1, 4),
        (21, 1, 2, error("link_count", 4, extent=2)),
        (21, 2, 2),
        (21, 3, 5, error("link_count", 4, extent=1)),
        (41, 4, 2),
        (41, 5, 3, error("link_count", 4, extent=1)),
        (51, 99, 7),
        (61, 7, 7),
    )
    cases.verify("node-link-count")


def test_three_ends_make_an_intersection(cases):
    for kind, ends in product((1, 2, 3), (2, 3, 4)):
        node = cases.put("node", *only_if(kind > 1 and ends > 2, warning("kind", 1, things=ends)), kind=kind)
        cases.links((node, 50), *[(50, node)] * (ends - 1))
    cases.verify("node-kind-fits-links")


def junction(cases, nodes, *findings, kind=1):
    row = cases.put("junction", *findings, kind=kind)
    cases.each("junction_node", "node", *zip(nodes), junction=row)
    return row


def test_only_a_simple_junction_has_one_node(cases):
    for kind in (0, 1, None):
        junction(cases, [], error("kind", extent=1e9, says="is 0"), kind=kind)
        junction(cases, [11, 11], *only_if(kind == 1, error("kind", extent=1)), kind=kind)
        junction(cases, [11, 21], *only_if(kind == 0, error("kind", extent=2, says="is 2")), kind=kind)
    cases.verify("junction-nodes-fit-type")


def test_a_junction_has_one_main_node(cases):
    for marks, *found in (
        ([1],),
        ([0, 1, 0],),
        ([0, None],),
        ([0, 0], warning("is_main", extent=1, says="has 0 main")),
        ([1, 0, 1], warning("is_main", extent=1, says="has 2 main")),
        ([1, 1, 1], warning("is_main", extent=2)),
    ):
        cases.blame("junction_node", cases.next_row("junction_node"), *found)
        cases.each("junction_node", "node is_main", *enumerate(marks, 11), junction=cases.put("junction"))
    cases.put("junction_node", junction=99, node=11, is_main=0)
    cases.verify("junction-has-one-main-node")


def test_links_inside_a_compound_junction_join_its_nodes(cases):
    cases.links((11, 21), (31, 21), (31, 41), (41, 51))
    cases.nodes()
    junction(cases, [11, 21, 31])
    junction(cases, [11, 31], warning(things=2))
    junction(cases, [11, 31], kind=0)
    junction(cases, [11, 31, 999])
    junction(cases, [11, 21, 41, 51], warning(things=2, says="2 parts"))
    junction(cases, [11, 31, 51], warning(things=3))
    cases.verify("junction-nodes-are-joined")


def test_two_links_make_a_junction(cases):
    cases.links((11, 21), (21, 31), (41, 51))
    cases.nodes(61)
    for nodes in ([21], [11, 31], [], [11, 999]):
        junction(cases, nodes)
    for nodes, links in (([11], 1), ([41, 51], 1), ([61], 0)):
        junction(cases, nodes, warning(says=f"nodes: {links}"))
    cases.verify("junction-joins-roads")


def test_a_link_without_its_node_keeps_the_graph_from_being_judged(cases):
    cases.links((11, 21), (21, 999), (41, 51))
    cases.nodes()
    junction(cases, [11, 31])
    rules = "junction-nodes-are-joined", "junction-joins-roads", "network-is-one-piece", "one-way-streets-lead-on"
    ledger = cases.verify(*rules)
    assert [reasons(ledger, rule) for rule in rules] == [["Some links name nodes that do not exist."]] * 4


def test_inner_links_and_arms_touch_their_own_junction(cases):
    cases.links((11, 21), (21, 31), (31, 41), (41, 51), (51, 999))
    cases.nodes()
    own, other, bare, damaged = (junction(cases, nodes) for nodes in ([21, 31], [41, 51], [], [11, 999]))
    outside, inner = error("link", says="does not join two"), error("link", says="is an inner link")
    cases.each("junction_inner_link", "link", (1, outside), (2,), (3, outside), (4, outside), (5,), junction=own)
    cases.each("junction_arm", "link", (1,), (2, inner), (3,), (4, error("link", says="none of")), (5,), junction=own)
    cases.each("junction_arm", "junction link", (other, 3), (other, 4), (bare, 4), (damaged, 4))
    cases.verify("junction-links-touch-nodes")


@pytest.mark.parametrize("inner_links_given", [True, False])
def test_a_junction_lists_every_link_at_its_nodes(inner_links_given, cases):
    cases.links((11, 21), (21, 31), (31, 41), (41, 51))
    arm = {link: error(related=link, actual=link, says="connecting link") for link in (1, 3)}
    inner = error(related=2, actual=2, says="inner link")
    for arms, inside, *found in (
        ([1, 3], [2]),
        ([1, 2, 3], []),
        ([1], [2], arm[3]),
        ([3, 4], [2], arm[1]),
        ([1, 99], [2]),
        ([1, 3], [99]),
        ([1, 3], [4], *only_if(inner_links_given, inner)),
        ([1], [2, 3], *only_if(not inner_links_given, arm[3])),
    ):
        row = junction(cases, [21, 31], *found)
        cases.each("junction_arm", "link", *zip(arms), junction=row)
        cases.each("junction_inner_link", "link", *zip(inside if inner_links_given else ()), junction=row)
    cases.verify("junction-lists-all-links")


def test_an_arm_is_marked_by_the_way_its_traffic_runs(cases):
    row = junction(cases, [21, 31])
    junction(cases, [11])
    # By direction, from 0 to 3.
    for (start, end), marks in {(11, 21): "-BIO", (31, 41): "-BOI", (21, 31): "-B--"}.items():
        for direction, right in enumerate(marks):
            link = cases.put("link", start_node=start, end_node=end, direction=direction)
            for flow in "IOB":
                found = only_if(right not in ("-", flow), error("flow", right))
                cases.put("junction_arm", *found, junction=row, link=link, flow=flow)
    cases.verify("junction-flow-marks")
