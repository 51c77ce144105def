"""Links, switches, and objects against their tracks."""

import pytest

from mapcert.standards.vstr021.make import drafts
from tests.standards.vstr021.sketches import (
    balise,
    joint,
    judge,
    station,
    station_track,
    switch,
    towards,
    track,
)

FAULTY = ["unchecked: 1.2 has faulty links"]
NO_TRACK = ["unchecked: an object of station 1 stands on no track"]
HIDDEN = ["unchecked: other faults hide tracks of station 1"]
A, B, C = (f"insulated joint {name}" for name in "ABC")


def chain(metres=(100, 200, 300), **edits):
    """The boundaries start at 0x29 and 0x35, and the joints A, B and C at 0x41, 0x53 and 0x65."""
    return judge(station(*map(joint, "ABC", metres), edits=edits))


def branched(*corners, edits=None, **values):
    """Track 3 leaves track 1 at 500 m."""
    return station(track(3, *corners or (500, 700 + 20j)), switch(1, 500, 3, **values), edits=edits)


def test_a_link_names_a_linked_record():
    edits = {"A": {"previous": 0x2A, "next": "G"}, "B": {"previous": "b1.2"}}
    things = balise(1, 500, 1, 2), balise(1, 505, 2, 2), joint("A", 100), joint("B", 200), station_track("G")
    judged = judge(station(*things, edits=edits))
    assert judged["link-target"] == [
        f"error {A}/ofs_previous: the previous link of {A} is 0x002a, where no record starts | is 0x002a",
        f"error {A}/ofs_next: … names station track G, to which nothing may link | is 0x0085",
        f"error {B}/ofs_previous: … names balise 001-1-01-001#2, … | is 0x0051",
    ]
    assert (judged.failed, judged["reachable"]) == ({"link-target"}, FAULTY)


@pytest.mark.parametrize(
    ("edits", "said"),
    [
        ({"A": {"next": "C"}}, f"{A}/ofs_next: … names {C}, but … track 1 is {B} | wants 0x0053 | is 0x0065"),
        ({"C": {"previous": "A"}}, f"{C}/ofs_previous: … names {A}, but … is {B} | wants 0x0053 | is 0x0041"),
        ({"B": {"next": 0}}, f"{B}/ofs_next: … names nothing, but … is {C} | wants 0x0065 | is 0x0000"),
        ({"A": {"previous": 0}}, f"{A}/ofs_previous: … is the start boundary of track 1 | wants 0x0029 | is 0x0000"),
    ],
)
def test_a_link_names_the_nearest_object(edits, said):
    judged = chain(**edits)
    assert (judged["link-order"], judged.failed, judged["reachable"]) == ([f"error {said}"], {"link-order"}, FAULTY)


def test_a_link_where_nothing_follows():
    things = joint("A", 100), track(3, 50j, 100 + 50j)
    judged = judge(station(*things, without=["end 1"], edits={"A": {"next": "end 3"}}))
    assert judged["link-order"] == [f"error {A}/ofs_next: … is nothing | wants 0x0000 | is 0x0044"]
    judged = judge(station(*things, without=["start 1", "end 1"]))
    assert judged["dead-end"] == [
        f"warning {A}/ofs_{side}: the {side} link of {A} is 0: track 1 ends … | is 0" for side in ("previous", "next")
    ]
    assert judged["reachable"] == [f"error {A}: … {A} or the 0 object(s) linked with it | by 0"]


def test_the_header_lists_a_start_and_an_end():
    made = station()
    made.objects.listing = []
    assert judge(made)["boundary-count"] == [
        "error 1.2@23/num_start_boundaries: … no start boundary | wants 1..255 | is 0",
        "error 1.2@24/num_end_boundaries: … no end boundary | wants 1..255 | is 0",
    ]


def test_objects_at_one_position_link_both_ways():
    judged = chain((100, 200, 200), A={"next": "C"})
    assert judged["link-mutual"] == [
        f"error {A}/ofs_next: … names {C}, whose link back names {B} | see {C}/ofs_previous",
        f"error {B}/ofs_previous: … names {A}, whose link back names {C} | see {A}/ofs_next",
    ]
    assert (judged.failed, judged["reachable"]) == ({"link-mutual", "object-twice"}, FAULTY)
    assert chain((0, 200, 300), A={"previous": 0})["link-mutual"] == [
        f"error start boundary 1/ofs_adjacent: … whose link back names nothing | see {A}/ofs_previous"
    ]


@pytest.mark.parametrize(
    ("metres", "edits", "said"),
    [
        ((100, 200, 300), {"C": {"next": "A"}}, f"{C}/ofs_next: … names {A}, and so … along track 1 | is 0x0041"),
        ((100, 200, 300), {"B": {"next": "B"}}, f"{B}/ofs_next: … | is 0x0053"),
        ((100, 200, 300), {"A": {"previous": "C"}}, f"{A}/ofs_previous: … | is 0x0065"),
        ((200, 200, 200), {"C": {"next": "A"}}, f"{C}/ofs_next: … | is 0x0041"),
    ],
)
def test_a_loop_is_blamed_on_the_link_that_closes_it(metres, edits, said):
    judged = chain(metres, **edits)
    assert (judged["link-cycle"], judged["link-order"], judged["reachable"]) == ([f"error {said}"], [], FAULTY)
    assert judged["link-mutual"] == [] or len(set(metres)) == 1


def test_a_track_that_nothing_joins():
    things = track(3, 50j, 100 + 50j), *(joint(name, 10 * at, 3) for at, name in enumerate("ABC", 1))
    judged = judge(station(*things, without=["start 3", "end 3"]))
    assert judged["reachable"] == [f"error {A}: … or the 2 object(s) linked with it | by 0 x3"]
    assert judged["track-connected"] == ["warning track 3/number: track 3 has neither a boundary nor a switch"]


def test_a_switch_alone_connects_a_track():
    made = station(track(3, 500, 700 + 20j), switch(1, 500, 3), without=["end 3"])
    assert judge(made).failed == {"dead-end"}


def test_the_legs_of_a_switch_differ():
    judged = judge(branched(edits={"w1": {"reverse_track": 1, "reverse_position": 50_000}}))
    assert judged["switch-legs"] == ["error switch 1/reverse_track: … leave along track 1 | is 1"]
    assert judged["switch-divides"] == []


@pytest.mark.parametrize(("direction", "corners", "at"), [(1, (500, 700), 0), (0, (300, 500), 200)])
def test_the_links_show_which_way_a_switch_opens(direction, corners, at):
    judged = judge(branched(*corners, at=at, direction=direction, edits={"w1": {"direction": 1 - direction}}))
    assert judged["switch-direction"] == [
        f"error switch 1/direction: … direction {1 - direction}, but … | wants {direction} | is {1 - direction}"
    ]
    assert judged["link-order"] == judged["switch-opening"] == judged["track-direction"] == []


@pytest.mark.parametrize("silent", ["toe", "normal"])
def test_one_link_is_enough_to_show_it(silent):
    assert len(judge(branched(edits={"w1": {"direction": 0, silent: 0}}))["switch-direction"]) == 1


def test_links_that_disagree_do_not_blame_the_direction():
    assert judge(branched(edits={"w1": {"toe": "end 1"}}))["switch-direction"] == []


def test_a_branch_that_counts_backwards():
    corners = 500 + towards(8, 200), 500
    judged = judge(branched(*corners, at=200))
    assert judged["track-direction"] == ["warning switch 1/reverse_position: … track 3 run against those on track 1"]
    assert judged["switch-opening"] == judged["switch-angle"] == []
    for link in ("toe", "reverse"):
        assert judge(branched(*corners, at=200, edits={"w1": {link: 0}}))["track-direction"] == []


def test_one_finding_for_each_missing_track():
    things = [joint(f"J{at}", at, 7) for at in range(1, 8)]
    judged = judge(station(*things, station_track("G", 9), station_track("H")))
    related = ", ".join(f"insulated joint J{at}/track" for at in range(2, 7))
    assert judged["track-exists"] == [
        f"error insulated joint J1/track: … on track 7, which the station lacks | is 7 | see {related} | by 0 x7",
        "error station track G/track: … | is 9 | by 0",
    ]
    assert judged["position-on-track"] == []


def test_an_object_stands_within_its_track():
    judged = judge(station(joint("A", 1000), joint("B", 1000.01), edits={"end 1": {"position": 100_002}}))
    assert judged["position-on-track"] == [
        "error end boundary 1/position: … | wants 0..100000 | is 100002 cm | by 2",
        f"error {B}/position: … at 1000.01 m on track 1, … at 1000.00 m | wants 0..100000 | is 100001 cm | by 1",
    ]
    assert judged["boundary-at-track-end"] == NO_TRACK


def test_a_boundary_stands_within_2_m_of_its_end():
    positions = {"start 1": 200, "end 1": 99_800, "start 3": 201, "end 3": 9799}
    judged = judge(station(track(3, 50j, 100 + 50j), edits={key: {"position": at} for key, at in positions.items()}))
    assert judged["boundary-at-track-end"] == [
        "warning start boundary 3/position: … stands at 2.01 m, not at 0.00 m | wants 0 | is 201 cm | by 201",
        "warning end boundary 3/position: … stands at 97.99 m, not at 100.00 m | wants 10000 | is 9799 cm | by 201",
    ]


@pytest.mark.parametrize("index", [0, 1])
def test_a_faulty_track_hides_its_switch(index):
    made = branched()
    made.geometry.tracks[index].end_position = 5
    judged = judge(made)
    for rule in ("switch-place", "switch-divides", "switch-opening", "switch-angle", "boundary-at-track-end"):
        assert judged[rule] == HIDDEN, rule
    for rule in ("adjacent-flag-set", "track-twice", "parallel-direction", "track-meets", "boundaries-touch"):
        assert judged[rule][1:] == ["unchecked: other faults hide tracks at or near station 1"], rule
    assert judged.failed == {"last-point"}


@pytest.mark.parametrize("values", [{"reverse_track": 9}, {"toe_position": 100_001}, {"reverse_position": 30_000}])
def test_a_leg_on_no_track_has_no_place(values):
    judged = judge(branched(edits={"w1": values}))
    assert judged["switch-place"] == judged["switch-divides"] == NO_TRACK
    assert judged["track-connected"] == (HIDDEN if "reverse_track" in values else [])


@pytest.mark.parametrize(
    ("corners", "values", "severity", "leg", "gap"),
    [
        ((), {"normal_position": 69_950}, "warning", "normal", 199.5),
        ((), {"normal_position": 70_050}, "error", "normal", 200.5),
        # 30 m on, a turnout reaches 4 m and 5 m to the side.
        ((530 + 8.9j, 800 + 30j), {}, "warning", "reverse", 31.29),
        ((530 + 9.1j, 800 + 30j), {}, "error", "reverse", 31.35),
        ((470 - 8.9j, 800 - 30j), {}, "warning", "reverse", 31.29),
        ((549.5, 900), {"at": 50.5}, "warning", "reverse", 100),
        ((550.5, 900), {"at": 49.5}, "error", "reverse", 100),
        ((100, 450.5), {"at": 300}, "warning", "reverse", 100),
        ((100, 900), {"at": 420}, "warning", "reverse", 20),
    ],
)
def test_a_leg_lies_within_one_turnout(corners, values, severity, leg, gap):
    assert judge(branched(*corners, **values))["switch-place"] == [
        f"{severity} switch 1/{leg}_position: … its {leg} position lies ~{gap:.2f} m from its toe | is ~{gap:.2f} m"
    ]


@pytest.mark.parametrize(("at", "is_found"), [(2, False), (2.01, True), (197.99, True), (198, False)])
def test_a_branch_starts_or_ends_at_its_switch(at, is_found):
    found = f"warning switch 1/reverse_position: … track 3 neither starts nor ends at it | is {round(at * 100)}"
    assert judge(branched(500 - at, 700 - at, at=at))["switch-divides"] == [found] * is_found


def test_a_track_runs_on_through_the_normal_leg():
    legs = {"normal_track": 3, "normal_position": 0, "reverse_track": 1, "reverse_position": 50_000}
    judged = judge(station(track(3, 500, 700 + 20j), switch(1, 500, 3, **legs), without=["start 3"]))
    assert judged["switch-divides"] == ["warning switch 1/reverse_track: … through the reverse leg, … | is 1"]
    assert judged.failed == {"switch-divides"}


TURNED = ["error switch 1/direction: switch 1 has direction 1, but track 3 leaves it the other way | wants 0 | is 1"]


@pytest.mark.parametrize(
    ("degrees", "metres", "angle", "opening"),
    [
        (20, 100, "warning switch 1/reverse_track: … track 3 leaves it at ~20.0° | wants <= 15° | is ~20.0°", []),
        (119.5, 100, "error switch 1/reverse_track: … | wants <= 15° | is ~119.5°", []),
        (120.5, 100, None, TURNED),
        (45, 3, "error switch 1/reverse_track: … | wants <= 15° | is ~45°", []),
        (45, 2.99, None, []),
        (117, 2.99, None, []),
        (123, 2.99, None, TURNED),
    ],
)
def test_the_angle_at_which_a_branch_leaves(degrees, metres, angle, opening):
    judged = judge(branched(500, 500 + towards(degrees, metres)))
    assert (judged["switch-angle"], judged["switch-opening"]) == ([angle] if angle else [], opening)


def test_two_legs_that_leave_the_other_way_are_one_finding():
    tracks = track(3, 1000, 800 + 20j), track(5, 1000, 800 - 20j)
    made = station(*tracks, switch(1, 1000, 5, normal_track=3, normal_position=0), without=["end 1", "start 3"])
    assert judge(made)["switch-opening"] == TURNED


def test_a_switch_with_a_faulty_direction_does_not_hide_the_next():
    things = track(3, 300, 500 + 20j), track(5, 700, 700 + towards(-20, 100)), switch(1, 300, 3), switch(2, 700, 5)
    judged = judge(station(*things, edits={"w1": {"direction": 2}}))
    assert judged["switch-angle"] == ["warning switch 2/reverse_track: … | wants <= 15° | is ~20.0°"]
    assert judged["switch-opening"] == []


def test_only_an_up_line_may_start_at_its_high_end():
    edits = {"start 1": {"entry_type": drafts.DOWN_END}, "end 1": {"entry_type": drafts.DOWN_START}}
    assert len(judge(station(edits=edits))["link-order"]) == 2
