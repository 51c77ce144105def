"""The network as a whole, at the limits of its rules."""

import cmath
import math

import pytest

from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import TablesDraft
from tests.checking import findings_of, result_of
from tests.standards.gbt35645.deliveries import check, network, place, rows, summary


def lines(*paths):
    """Links that share no node."""
    draft = TablesDraft()
    for number, path in enumerate(paths, 1):
        for node, point in ((2 * number - 1, path[0]), (2 * number, path[-1])):
            draft.add("node", id=node, geometry=wkt.point(*point))
        draft.add("link", id=number, start_node=2 * number - 1, end_node=2 * number, geometry=wkt.line(path))
    return draft


def test_links_through_one_spot_give_capped_findings_and_say_what_was_left_out(tmp_path):
    spokes = [cmath.rect(0.01 + number % 97 / 1e4, number * math.pi / 1500) for number in range(1500)]
    draft = lines(*([(116.3 + (way * each).real, 40 + (way * each).imag) for way in (-1, 1)] for each in spokes))
    report = check(draft, tmp_path, max_findings=5)
    crowd = [each for each in findings_of(report, "crossing-has-node-or-levels") if "not all" in each.message]
    assert ["one of 1500 links" in each.message for each in crowd] == [True]
    assert result_of(report, "crossing-has-node-or-levels").status != "passed"
    assert len(report.findings) < 20


@pytest.mark.parametrize(("gap", "found"), [(0.9e-5, [3]), (1.1e-5, [])])
def test_nodes_are_at_one_place_within_the_last_decimal(gap, found, tmp_path):
    x, y = place(22)
    draft = lines([place(12), (x, y)], [(x + gap, y), place(32)])
    assert rows(check(draft, tmp_path), "nodes-stand-apart") == found


@pytest.mark.parametrize(("gap", "found"), [(1.3e-5, [2]), (1.5e-5, [])])
def test_a_link_ends_on_another_within_the_diagonal_of_the_last_decimal(gap, found, tmp_path):
    x, y = place(22)
    draft = lines([place(12), place(32)], [place(23), (x, y + gap)])
    assert rows(check(draft, tmp_path), "link-ends-at-junction") == found


@pytest.mark.parametrize(("limit", "severity"), [(150, None), (151, "warning"), (400, "warning"), (401, "error")])
def test_speed_limits(limit, severity, tmp_path):
    draft = network((11, 21))
    draft.add("link_speed", link=1, forward_limit=limit)
    assert [each[::2] for each in summary(check(draft, tmp_path))] == [("value-is-plausible", severity)][
        : bool(severity)
    ]


def test_bans_against_the_angle_just_inside_and_outside(tmp_path):
    """Traffic arrives eastbound, and each exit leaves so many degrees to the left."""
    good = [(1, 59), (1, -59), (2, 6), (2, 174), (3, -6), (3, -174), (4, 121), (4, -121)]
    bad = [(1, 61), (1, -61), (2, 4), (2, 176), (3, -4), (3, -176), (4, 119), (4, -119)]
    draft, (x, y) = network((12, 22)), place(22)
    for number, (code, degrees) in enumerate(good + bad, 2):
        way = cmath.rect(0.002, math.radians(degrees))
        end = x + way.real / math.cos(math.radians(y)), y + way.imag
        draft.add("node", id=100 + number, geometry=wkt.point(*end))
        draft.add("link", id=number, start_node=22, end_node=100 + number, geometry=wkt.line([(x, y), end]))
        draft.add("restriction", id=number, entry_link=1, entry_node=22, codes=str(code))
        draft.add("restriction_detail", id=number, restriction=number, exit_link=number, basis=1, code=code, kind=1)
    assert rows(check(draft, tmp_path), "turn-code-fits-angle") == list(range(9, 17))


@pytest.mark.parametrize(("east", "found"), [(0.0005, [13]), (0.0015, [])])
def test_a_one_way_stub_inside_an_outer_block_is_not_at_the_edge(east, found, tmp_path):
    """The grid ends 0.001° east of node 22."""
    across = [(node, node + 10) for node in (11, 12, 13, 21, 22, 23)]
    draft = network(*across, *((node, node + 1) for node in (11, 12, 21, 22, 31, 32)))
    x, y = place(22)
    end = x + east, y + 0.0005
    draft.add("node", id=100, geometry=wkt.point(*end))
    draft.add("link", id=13, start_node=22, end_node=100, direction=2, geometry=wkt.line([(x, y), end]))
    assert rows(check(draft, tmp_path), "one-way-streets-lead-on") == found


def test_a_junction_has_two_links_or_more(tmp_path):
    draft = network((11, 21), (21, 31))
    draft.add("node", id=99, geometry=wkt.point(*place(99)))
    for number, node in enumerate((21, 11, 99), 1):
        draft.add("junction", id=number, kind=0)
        draft.add("junction_node", junction=number, node=node, is_main=1)
    assert rows(check(draft, tmp_path), "junction-joins-roads") == [2, 3]


@pytest.mark.parametrize("table", ["guidance", "through_route"])
def test_only_via_links_lead_back_into_the_entry_link(table, tmp_path):
    draft = network((11, 21), (21, 31), (31, 22), (22, 21))
    draft.add(table, id=1, entry_link=1, entry_node=21, exit_link=1)
    draft.add(table, id=2, entry_link=2, entry_node=31, exit_link=2)
    for sequence, link in enumerate((2, 3, 4), 1):
        draft.add(f"{table}_via", **{table: 1}, link=link, path=1, sequence=sequence)
    assert rows(check(draft, tmp_path), "exit-link-leads-onwards") == [2]


def test_a_connection_without_a_mask_needs_an_arrow_in_some_lane(tmp_path):
    """Eastbound traffic has a lane to the left and one straight on. The exits go north, east and south."""
    draft = network((12, 22), (22, 23), (22, 32), (22, 21))
    draft.add("lane_info", id=1, entry_link=1, entry_node=22, arrows="b,a", lanes=2)
    for number, exit_lanes in enumerate((12, 1100, 3), 1):
        draft.add("lane_connection", id=number, lane_info=1, exit_link=number + 1, exit_lanes=exit_lanes)
    report = check(draft, tmp_path)
    assert (rows(report, "lane-arrows-fit-angle"), rows(report, "mask-is-decimal")) == ([3], [2])


@pytest.mark.parametrize(("meshes", "found"), [(["605602", "605603"], []), (["605602"], [2]), (["605603"], [2])])
def test_a_border_node_is_listed_in_the_meshes_of_both_its_links(meshes, found, tmp_path):
    """Meshes 605602 and 605603 meet at 116° 22.5' E."""
    draft, points = TablesDraft(), [(x, 40.01) for x in (116.374, 116.375, 116.376)]
    for node, listed in enumerate((["605602"], meshes, ["605603"]), 1):
        draft.add("node", id=node, geometry=wkt.point(*points[node - 1]))
        for mesh in listed:
            draft.add("node_mesh", node=node, mesh=mesh)
    for link, mesh in ((1, "605602"), (2, "605603")):
        line = wkt.line(points[link - 1 : link + 1])
        draft.add("link", id=link, start_node=link, end_node=link + 1, mesh=mesh, geometry=line)
    assert rows(check(draft, tmp_path), "mesh-is-listed") == found


@pytest.mark.parametrize(("kinds", "severity"), [((1, 1), "error"), ((1, 0), "warning"), ((None, 1), "warning")])
def test_two_limits_are_an_error_only_if_both_are_said_to_be_the_highest(kinds, severity, tmp_path):
    draft = network((11, 21))
    for kind, limit in zip(kinds, (60, 80), strict=True):
        draft.add("link_speed", link=1, kind=kind, forward_limit=limit)
    assert [each[::2] for each in summary(check(draft, tmp_path))] == [("fact-has-one-value", severity)]
