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
