"""Lane strings and restriction strings against the rows that spell them out."""

from itertools import product

import pytest

from mapcert.standards.gbt35645.rules.lanes import judge_arrows
from tests.standards.gbt35645.cases import error, only_if, warning

MORNING, EVENING = "[(h7)(h9)]", "[(h17)(h19)]"
ENTRY = {"entry_link": 1, "entry_node": 21}


def test_a_complaint_counts_lanes_and_items_from_one(cases):
    assert str(judge_arrows("a,B,c")).startswith('lane 2 of a,B,c is "B"')
    cases.each("restriction", "codes", ("1,[8]",), ("1,9,2", error("codes", says='item 2 of 1,9,2 is "9"')))
    cases.verify("restriction-string-syntax")


def test_the_counts_of_lanes_are_those_of_the_string(cases):
    cases.each(
        "lane_info",
        "arrows lanes left_added right_added",
        ("[b],[b],a,[c]", 4, 2, 1),
        ("[b],[b],a,[c]", 3, 2, 1, error("lanes", 4, extent=1)),
        ("[b],[b],a,[c]", 4, 1, 3, error("left_added", 2, extent=1), error("right_added", 1, extent=2)),
        ("a,c", 4, 0, 0, error("lanes", 2, extent=2, says="a,c gives 2")),
        *(("[b],[c]", 2, left, 2 - left) for left in range(3)),
        ("[b],[c]", 2, 2, 1, error("left_added", 1, extent=1)),
        ("[b],[c]", 2, 0, 3, error("right_added", 2, extent=1)),
        ("a,[a],a", 3, 0, 0, error("arrows", says="neither edge")),
        ("[b],a,[a],a,[c]", 5, 1, 1, error("arrows")),
        ("a,,", 9, 9, 9),
    )
    cases.verify("lane-counts-match-string")


def test_lanes_lead_somewhere(cases):
    cases.each("lane_info", "arrows", ("a",), ("a", error()), ("a",))
    cases.each("lane_connection", "lane_info", (1,), (3,))
    cases.verify("lanes-have-connections")


@pytest.mark.parametrize("alignment", ["right-aligned", "left-aligned"])
def test_masks_use_the_lanes_that_there_are(alignment, cases):
    def mask(bits):
        """The digits run from the end of the mask at which the lanes lie."""
        return int(bits.ljust(16, "0") if alignment == "left-aligned" else bits[::-1], 2)

    strings = ("b,a<c>,<c>", 3), ("b,a", None), ("b,a", 3), (",".join("a" * 17), 17)
    cases.each("lane_info", "arrows lanes", *strings)
    for info, entry, buses, *found in (
        (1, "111", "011"),
        (1, "001", "0"),
        (1, "1", "0"),
        (1, "0001", "0", error("entry_lanes", related=1, says=f"{mask('0001'):016b} uses")),
        (1, "1", "1111", error("bus_lanes", related=1, says="uses a lane")),
        (1, "1", "111", error("bus_lanes", related=1, says="more bus lanes")),
        (2, "001", "0", error("entry_lanes", related=2)),
        (2, "01", "1", error("bus_lanes", related=2, says="more bus lanes")),
        (3, "001", "0"),
        (4, "1" * 16, "0"),
    ):
        cases.put("lane_connection", *found, lane_info=info, entry_lanes=mask(entry), bus_lanes=mask(buses))
    assert cases.verify("lane-masks-match-string").readings["lane-masks"] == (alignment, "detected")


def test_masks_are_right_aligned_unless_more_fit_the_left(cases):
    cases.put("lane_info", arrows="a")
    cases.each("lane_connection", "entry_lanes", (1,), (0x8000, error("entry_lanes", related=1)), lane_info=1)
    cases.verify("lane-masks-match-string")


def test_a_restriction_string_holds_the_bans_of_its_details(cases):
    def restriction(codes, *details, spare=None, things=1):
        """A detail is its code, basis and kind, and then the spelling that the string lacks."""
        found = only_if(spare, error("codes", things=things, says=f"has {spare},")) if details else [error()]
        row = cases.put("restriction", *found, codes=codes)
        for code, basis, kind, *lacking in details:
            found = (error("code", related=row, says=f"calls for {each} in") for each in lacking)
            cases.put("restriction_detail", *found, restriction=row, code=code, basis=basis, kind=kind)

    for codes, basis, kind in product(("1", "[1]"), (0, 1, 2, None), (1, 2, None)):
        spelling = codes if kind == 2 or basis is None else "1" if basis == 1 else "[1]"
        restriction(codes, (1, basis, kind, *only_if(spelling != codes, spelling)))
    for joined, (one, other) in {5: (2, 3), 6: (1, 2), 7: (1, 3)}.items():
        restriction(str(joined), (one, 1, 1), (other, 1, 1))
        restriction(f"[{other}],[{one}]", (joined, 0, 1))
        restriction(str(one), (joined, 1, 1, joined))
        restriction(str(joined), (one, 1, 1), spare=joined)
    restriction("4", (1, 1, 2, "1"))
    restriction("[4],1,5,1", (1, 1, 1), spare="5,[4]", things=3)
    restriction("1,4", (1, 1, 1), (2, 1, 1, "2"))
    restriction("1,4", (1, 1, 1), (0, 1, 1))
    restriction("1,4", (1, 1, 1), (None, 1, 1))
    restriction("1,", (2, 1, 1))
    restriction("1")
    cases.verify("restriction-string-matches-details")


def test_a_restriction_at_times_says_when(cases):
    for kind, periods, *found in (
        (2, [MORNING]),
        (2, [None, MORNING]),
        (2, [], error("kind")),
        (2, [None], warning("kind")),
        (1, []),
        (1, [None]),
    ):
        detail = cases.put("restriction_detail", *found, kind=kind)
        cases.each("restriction_condition", "period", *zip(periods), restriction_detail=detail)
    cases.verify("timed-restriction-has-period")


def ruling(cases, exit_link, code, kind=1, conditions=(), *findings, basis=1, restriction=1):
    cells = {"restriction": restriction, "exit_link": exit_link, "code": code, "kind": kind, "basis": basis}
    detail = cases.put("restriction_detail", *findings, **cells)
    cases.each("restriction_condition", "period vehicles", *conditions, restriction_detail=detail)
    return detail


def test_a_turn_is_not_banned_and_allowed_under_the_same_conditions(cases):
    cases.links((11, 21))
    cases.put("restriction", **ENTRY)
    pairs = (
        ((1, 1), (1, []), True),
        ((4, 1, [(None, 0)]), (None, []), True),
        ((0, 1), (1, []), False),
        ((8, 1), (1, []), False),
        ((4, 2), (2, []), False),
        ((4, 2, [(MORNING, None), (EVENING, 0)]), (2, [(EVENING, None), (MORNING, 0)]), True),
        ((4, 2, [(MORNING, 0)]), (2, [(EVENING, 0)]), False),
        ((4, 2, [(MORNING, 0)]), (1, []), False),
        ((4, 1, [(None, 1)]), (1, []), False),
        ((4, 1, [(None, 1)]), (1, [(None, 1)]), True),
    )
    for exit_link, (ban, permit, clash) in enumerate(pairs, 2):
        ruling(cases, exit_link, *ban)
        ruling(cases, exit_link, 8, *permit, *only_if(clash, error("code", related=-1, says=f"link {exit_link},")))
    cases.verify("turn-banned-or-allowed")


def test_lanes_and_through_routes_avoid_what_a_sign_always_bans(cases):
    cases.links((11, 21), (21, 31))
    cases.each("restriction", "entry_link entry_node", (1, 21), (1, 11), (2, 21))
    banned = warning("exit_link", related=ruling(cases, 2, 2))
    ruling(cases, 2, 2)
    ruling(cases, 3, 2, basis=2)
    ruling(cases, 4, 2, kind=0)
    ruling(cases, 5, 2, 1, [(None, 1)])
    ruling(cases, 6, 8)
    ruling(cases, 7, 2, restriction=2)
    ruling(cases, 8, 2, restriction=3)
    ruling(cases, 9, 2)
    ruling(cases, 9, 2, basis=0)
    cases.each("through_route", "exit_link", (2, banned), *zip(range(3, 11)), **ENTRY)
    cases.put("lane_info", **ENTRY)
    masks = (1, 0, banned), (2, None, banned), (0, 0), (1, 1)
    cases.each("lane_connection", "entry_lanes bus_lanes", *masks, lane_info=1, exit_link=2)
    cases.verify("turn-banned-or-allowed")
