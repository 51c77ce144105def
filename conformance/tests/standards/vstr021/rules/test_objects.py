"""The values and names of objects, balise groups, and objects that stand twice."""

import pytest

from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.drafts import AGAINST, BLOCK, HOME, PHYSICAL, ROUTE, SHUNTING, UP, VIRTUAL
from mapcert.standards.vstr021.make.samples.site import telegram
from mapcert.standards.vstr021.make.writer import balise_number
from tests.standards.vstr021.sketches import (
    NOT_APPLICABLE,
    balise,
    facing,
    files,
    joint,
    judge,
    number_of,
    patched,
    signal,
    station,
    station_track,
    switch,
    track,
)

LONGEST = 2**31 - 1
B1, B2, B3, B4, B5 = (f"balise 001-1-01-00{unit}" for unit in range(1, 6))


def test_a_bare_line_has_nothing_for_the_rules_on_objects():
    judged = judge(station())
    rules = """balise-attributes balise-number balise-number-unique balise-size telegram-length telegram-ending
        telegram-header switch-values switch-number-unique switch-legs switch-direction track-direction switch-place
        switch-divides switch-opening switch-angle signal-attributes object-name object-name-unique exit-signals
        exit-balises station-track-exits single-line-down boundaries-answer boundaries-meet boundary-claimed
        balise-number-network track-twice parallel-direction boundaries-touch track-meets element-values"""
    assert [rule for rule in rules.split() if judged[rule] != NOT_APPLICABLE] == []
    assert judged.failed == set()


def test_a_sound_station_passes_the_rules_on_objects():
    group = [
        balise(1, 95 + 5 * place, place, 2, telegram=telegram(number_of(1), place - 1, 2, b"")) for place in (1, 2)
    ]
    exits = station_track("IG", down_signal="X", down_balise=number_of(1))
    judged = judge(station(track(3, 500, 700 + 20j), switch(1, 500, 3), signal("X", 120), *group, exits))
    rules = """balise-attributes balise-number balise-number-unique balise-size telegram-length telegram-ending
        telegram-header switch-values switch-number-unique switch-legs switch-direction track-direction switch-place
        switch-divides switch-opening switch-angle signal-attributes object-name object-name-unique exit-signals
        exit-balises station-track-exits track-twice parallel-direction track-meets group-members group-agrees
        group-order group-place reachable track-connected position-on-track boundary-at-track-end track-parity"""
    assert [rule for rule in rules.split() if judged[rule]] == []
    assert (judged.failed, judged["boundaries-touch"]) == (set(), NOT_APPLICABLE)


def test_track_and_position_are_in_range():
    edits = {"A": {"position": LONGEST}, "B": {"position": LONGEST + 1}, "X": {"track": 0}}
    judged = judge(station(joint("A", 1), joint("B", 2), signal("X", 3), station_track("G", 0), edits=edits))
    assert judged["object-place"] == [
        "error signal X/track: signal X: the track number is 0, not 1 to 255 | wants 1..255 | is 0 | in 8.2.6",
        f"error insulated joint B/position: … | wants 0..{LONGEST} | is {LONGEST + 1} | in 8.2.7",
        "error station track G/track: … | wants 1..255 | is 0 | in 8.2.8",
    ]
    assert judged["position-on-track"] == [
        f"error insulated joint A/position: … | wants 0..100000 | is {LONGEST} cm | by {LONGEST - 100_000}"
    ]
    assert judged["track-exists"] == []


@pytest.mark.parametrize(
    ("values", "is_chained"),
    [
        ({"toe_position": LONGEST}, True),
        ({"toe_position": LONGEST + 1}, False),
        ({"reverse_track": 0}, False),
        ({"direction": 2}, False),
    ],
)
def test_a_value_out_of_range_hides_the_links(values, is_chained):
    judged = judge(station(track(3, 500, 700 + 20j), switch(1, 500, 3), edits={"w1": values}))
    hidden = ["unchecked: 1.2 has a track number, position or direction out of range"]
    assert judged["link-cycle"] == ([] if is_chained else hidden)


def test_what_a_boundary_says_of_its_neighbour():
    edits = {
        "start 1": facing(0, 7, 2) | {"entry_type": drafts.UP_START},
        "end 1": facing(9, 0),
        "start 2": {"entry_type": drafts.DOWN_START},
        "end 2": {"track": 0, "entry_type": drafts.DOWN_END},
    }
    judged = judge(station(track(1, 0, 100, kind=drafts.SINGLE_MAIN), track(2, 50j, 100 + 50j), edits=edits))
    assert judged["boundary-neighbour"] == [
        "error start boundary 1/neighbour_type: … | wants 0x00, 0x01, 0x55, 0xFE, 0xFF | is 2",
        "error start boundary 1/neighbour_track: … but no station | wants 0 | is 7",
        "warning end boundary 1/neighbour_track: … but no track | is 0",
    ]
    assert judged["boundary-parity"] == [
        "warning start boundary 1/entry_type: the start boundary of track 1 … the up line | is 0x00",
        "warning start boundary 2/entry_type: … the down line | is 0x01",
    ]
    assert judged["single-line-down"] == ["warning start boundary 1/entry_type: … for an up line | is 0x00"]
    assert judged["boundary-list"] == []


def test_the_values_of_switches_and_signals():
    switches = switch(0, 100, 3), switch(7, 200, 3), switch(7, 300, 3, direction=0)
    signals = signal("A", 1, 3), signal("B", 2, filler=1), signal("C", 3, kind=0), signal("D", 4, 0, 6)
    judged = judge(station(track(3, 100, 300 + 20j), *switches, *signals, edits={"w7": {"direction": 2}}))
    assert judged["switch-values"] == [
        "error switch 0/number: … | wants 1..255 | is 0",
        "error switch 7/direction: … | wants 0, 1 | is 2",
    ]
    assert judged["switch-number-unique"] == [
        "error switch 7/number: switch 7 occurs twice | is 7 | see switch 7/number"
    ]
    assert judged["signal-attributes"] == [
        "error signal A/direction: … | wants 0..2 | is 3",
        "error signal B/filler: … | wants 0 | is 1",
        "error signal C/kind: … | wants 1..5 | is 0",
        "error signal D/kind: … | wants 1..5 | is 6",
    ]


@pytest.mark.parametrize(
    ("raw", "said"),
    [
        ("北京南".encode("gbk"), None),
        (b"A\0B", "error: … other bytes than 0x00 after its end"),
        (b"\xb1", "error: … is not GB 18030 text"),
        (b"A\x07", "error: … control character"),
        ("北".encode(), "error: … reads as 北 in UTF-8, …"),
        ("一".encode(), "error: … reads as 一 in UTF-8, …"),
        ("北京".encode(), "warning: … reads as 北京 in UTF-8, …"),
        ("\u9fff\u9fff".encode(), "warning: … in UTF-8, …"),
        ("北".encode() + b"\xb1", None),
        ("路".encode("gbk"), None),
        ("\ua000".encode(), "error: … is not GB 18030 text"),
        ("㐀".encode("gb18030"), "warning: … four bytes"),
        (b"", "warning: the station has no name"),
    ],
)
def test_the_name_of_a_station(raw, said):
    stored = raw.ljust(16, b"\0").hex(" ")
    found = [f"{said.replace(':', ' 1.2@7/name:', 1)} | is {stored}"] if said else []
    assert judge(patched(files(station()), "1.2", (7, stored)))["station-name"] == found


def test_the_names_of_objects():
    signals = signal("A\0B", 1), signal("\udcb1", 2), signal("X", 3), signal("X", 4)
    joints = joint("X", 5), joint("", 6), joint("", 7)
    judged = judge(station(*signals, *joints, station_track("G", up_signal="\x07")))
    assert judged["object-name"] == [
        "error signal A/name: … other bytes than 0x00 … | is 41 00 42 00 00 00 00 00 | in 8.2.6",
        "error signal \\xb1/name: … not printable ASCII | is b1 00 00 00 00 00 00 00 | in 8.2.6",
        "error station track G/up_signal: … not printable ASCII | is 07 00 00 00 00 00 00 00 | in 8.2.8",
        "warning insulated joint/name: insulated joint @0x009f has no name | in 8.2.7",
        "warning insulated joint/name: insulated joint @0x00b1 has no name | in 8.2.7",
    ]
    assert judged["object-name-unique"] == ["warning signal X/name: signal X occurs twice | is X | see signal X/name"]


def test_the_attributes_of_balises():
    odd = balise(1, 1, orientation=3, kind=2, attribute_filler=8, group_filler=1)
    assert judge(station(odd, balise(2, 2, 2, 2), balise(2, 3, 3, 2)))["balise-attributes"] == [
        f"error {B1}/orientation: … | wants 1, 2 | is 3",
        f"error {B1}/kind: … | wants 0, 1 | is 2",
        f"error {B1}/attribute_filler: … | wants 0 | is 8",
        f"error {B1}/group_filler: … | wants 0 | is 1",
        f"error {B2}#3/group_index: … | wants 0..1 | is 2",
    ]


def test_the_numbers_of_balises():
    parts = (127, 7, 60, 255), (1, 1, 61, 1), (0, 1, 1, 1), (1, 1, 1, 0), (1, 1, 1, 1), (1, 1, 1, 1)
    judged = judge(station(*(balise(1, at, number=balise_number(*each)) for at, each in enumerate(parts, 1))))
    assert judged["balise-number"] == [
        f"warning balise {name}/number: … | wants 1..127, 1..7, 1..60, 1..255 | is {name}"
        for name in ("001-1-61-001", "000-1-01-001", "001-1-01-000")
    ]
    assert judged["balise-number-unique"] == [f"error {B1}/number: … twice | is 001-1-01-001 | see {B1}/number"]
    assert judged["telegram-length"] == judged["group-agrees"] == judged["group-order"] == NOT_APPLICABLE
    assert judged["group-place"] == NOT_APPLICABLE


def test_the_length_and_ending_of_telegrams():
    telegrams = b"\xff" * 104, b"\xff" * 105, b"\xff" * 106, b"\xff\xff\xfe"
    judged = judge(station(*(balise(unit, unit, telegram=each) for unit, each in enumerate(telegrams, 1))))
    assert judged["telegram-length"] == [
        f"error {B3}/telegram: … has 106 bytes | wants <= 104 | is 106",
        f"warning {B2}/telegram: … has 105 bytes | wants <= 104 | is 105",
    ]
    assert judged["telegram-ending"] == [f"error {B4}/telegram: … ends in 0xFE | wants 0xFF | is 0xFE"]
    [finding] = judged.ledger.tallies["vstr021.telegram-ending"].findings
    assert (finding.offset, finding.length) == (65 + 4 * 16 + 104 + 105 + 106 + 2, 1)


def test_the_header_of_a_telegram():
    """Its 50 bits take seven bytes, and the closing byte one more."""
    short, whole = telegram(number_of(1), 0, 1, b"")[:7], telegram(number_of(2), 0, 1, b"")
    other = telegram(balise_number(1, 2, 1, 4), 1, 3, b"")
    balises = (balise(unit, unit, telegram=each) for unit, each in enumerate((short, whole, other), 1))
    assert judge(station(*balises))["telegram-header"] == [
        f"warning {B1}/telegram: … too short for a header | is 7",
        f"warning {B3}/telegram: … | wants N_PIG 0, N_TOTAL 0, NID_C 9, NID_BG 259"
        " | is N_PIG 1, N_TOTAL 2, NID_C 10, NID_BG 260",
    ]


def test_the_members_of_a_group():
    physical = balise(1, 100, 1, 2, kind=PHYSICAL), balise(1, 105, 2, 2, kind=PHYSICAL)
    gapped = balise(2, 200, 1, 3), balise(2, 210, 3, 3), balise(2, 210, 3, 3)
    orphans = balise(3, 300, 2, 3), balise(3, 305, 3, 3)
    edits = {key: {"next": 0} for key in ("b3.2", "b3.3")}
    assert judge(station(*physical, *gapped, *orphans, edits=edits))["group-members"] == [
        f"error {B1}#2/group_index: … not the first of its physical group | wants 0 | is 1",
        f"error {B2}/group_last: … virtual group of 3, but the balises stored are 1, 3, 3 | wants 1..3 | is 1, 3, 3",
        f"error {B3}#2: {B3}#2 has no balise 1",
    ]


@pytest.mark.parametrize(
    ("values", "is_member"), [({}, True), ({"next": 0}, True), ({"kind": 1}, True), ({"next": 0, "kind": 1}, False)]
)
def test_a_balise_of_another_number_joins_by_its_links_or_its_place_in_the_file(values, is_member):
    judged = judge(station(balise(1, 100, 1, 2), balise(2, 105, 2, 2), edits={"b2.2": values}))
    apart = [f"error {B1}/group_last: … | wants 1..2 | is 1", f"error {B2}#2: … has no balise 1"]
    assert judged["group-members"] == ([] if is_member else apart)


def test_a_group_agrees_with_its_first_balise():
    values = {"previous": 0, "next": 7, "track": 3, "group_last": 2, "orientation": AGAINST, "kind": PHYSICAL}
    judged = judge(station(balise(1, 100, 1, 2), balise(1, 5, 2, 2), edits={"b1.2": values}))
    fields = "ofs_previous", "ofs_next", "track", "group_last", "orientation", "kind"
    assert judged["group-agrees"] == [
        f"error {B1}#2/{field}: … differs … | wants {first} | is {own} | see {B1}/{field}"
        for field, first, own in zip(
            fields, ("0x0029", "0x0035", 1, 1, 2, 0), ("0x0000", "0x0007", 3, 2, 1, 1), strict=True
        )
    ]
    assert judged["group-order"] == judged["group-place"] == judged["link-target"] == []


def group(unit, *metres, **more):
    return [balise(unit, at, place, len(metres), **more) for place, at in enumerate(metres, 1) if at is not None]


def test_a_group_runs_the_way_of_its_orientation():
    along, against = group(1, 100, 100, 99.99, 99), group(2, 200, 200, 200.01, orientation=AGAINST)
    unknown = group(3, 300, 305, 295, orientation=0)
    assert judge(station(*along, *against, *unknown))["group-order"] == [
        f"error {B1}#3/position: … at 99.99 m lies on the wrong side of {B1}#2 … | is 9999 cm | see {B1}/orientation",
        f"error {B2}#3/position: … | is 20001 cm | see {B2}/orientation",
    ]


def test_a_group_stands_together():
    groups = group(1, 0, 12, None, 36), group(2, 100, 112.01), group(3, 200, 213, 261), group(4, 300, 348.01)
    doubled = *group(5, 400, 405), balise(5, 417, 2, 2), *group(6, 500, None, 524.01)
    assert judge(station(*(each for members in groups for each in members), *doubled))["group-place"] == [
        f"error {B4}#2/position: … | wants <= 12 m | is 48.01 m | see {B4}/position | by 0",
        f"warning {B2}#2/position: … stands 12.01 m from {B2} | wants <= 12 m | is 12.01 m | see {B2}/position | by 0",
        f"warning {B3}#3/position: … | wants <= 12 m | is 48.00 m | see {B3}#2/position | by 0 x2",
        "warning balise 001-1-01-006#3/position: … | wants <= 12 m | is 24.01 m | see … | by 0",
    ]


def test_objects_of_one_nature_in_one_place():
    joints = joint("C", 100.81), joint("B", 100.4), joint("A", 100)
    signals = signal("X", 200), signal("S", 200, UP), signal("H", 200, kind=HOME), signal("Y", 200)
    physical = balise(1, 300), balise(2, 300, orientation=AGAINST)
    virtual = balise(3, 300, kind=VIRTUAL), balise(4, 300, kind=VIRTUAL, orientation=AGAINST), *group(5, 400, 400)
    switches = switch(1, 500, 3), switch(2, 500, 3), switch(3, 500, 3, direction=0)
    named = [
        station_track(name, down_signal=exit_) for name, exit_ in zip("GHIJK", ("X", "X", "Y", "", ""), strict=True)
    ]
    things = *joints, *signals, *physical, *virtual, *switches, *named
    made = station(track(3, 500, 700 + 20j), *things, edits={"end 3": {"track": 1}})
    pairs = [("end boundary 1",) * 2, ("switch 2", "switch 1"), (B2, B1), ("signal Y", "signal X")]
    pairs += [("insulated joint B", "insulated joint A"), ("station track H", "station track G")]
    assert judge(made)["object-twice"] == [f"error {later}: … | is {first} | see {first}" for later, first in pairs]


def test_a_station_track_names_exits_that_exist_and_face_its_way():
    signals = signal("X", 900), signal("S", 100, UP), signal("N", 500, 0), signal("T", 1), signal("T", 2, UP)
    tracks = (
        station_track("A", up_signal="X", down_signal="S", up_balise=number_of(1)),
        station_track("B", up_signal="Q", down_signal="N", down_balise=number_of(2)),
        station_track("C", up_signal="T"),
    )
    judged = judge(station(*signals, balise(1, 100), *tracks))
    assert judged["exit-signals"] == [
        "error station track A/up_signal: … X faces the other way | is X",
        "error station track A/down_signal: … S faces the other way | is S",
        "error station track B/up_signal: … names signal Q, which the station lacks | is Q",
    ]
    assert judged["exit-balises"] == ["error station track B/down_balise: … lacks | is 001-1-01-002"]
    assert judged["station-track-exits"] == []


def exits(*things, **more):
    """Those of IG are the signals S and X, and the balises 1 and 2."""
    names = {"up_signal": "S", "down_signal": "X", "up_balise": number_of(1), "down_balise": number_of(2)}
    return judge(station(*things, station_track("IG", **names | more)))["station-track-exits"]


@pytest.mark.parametrize(
    ("kinds", "severity"), [((HOME, BLOCK), "error"), ((ROUTE, SHUNTING), "warning"), ((2, 9), None)]
)
def test_the_kinds_of_exit_signals(kinds, severity):
    assert exits(signal("S", 100, UP, kinds[0]), signal("X", 900, kind=kinds[1])) == [
        f"{severity} station track IG/{field}: … not of the kind exit signal | is {name} | see signal {name}/kind"
        for field, name in (("up_signal", "S"), ("down_signal", "X"))
        if severity
    ]


@pytest.mark.parametrize(
    ("up", "down", "metres", "said"),
    [
        (100, None, 400, None),
        (100, None, 400.01, "warning … 300.01 m from signal S"),
        (1100, None, 100, "warning … 1000.00 m from signal S"),
        (1100, None, 99.99, "error … 1000.01 m from signal S"),
        (100, 300, 200, None),
        (100, 300, 200.01, "warning … 100.01 m from signal S"),
    ],
)
def test_an_exit_balise_stands_near_its_signal(up, down, metres, said):
    signals = [signal("S", up, UP), *([signal("X", down)] if down else [])]
    found = [f"{said} | is 001-1-01-001".replace(" …", " station track IG/up_balise: …")] if said else []
    assert exits(*signals, balise(1, metres)) == found


def test_the_up_exit_lies_below_the_down_exit():
    assert exits(signal("S", 500, UP), signal("X", 500), balise(1, 500), up_balise=number_of(1)) == []
    assert exits(balise(1, 500), down_balise=number_of(1)) == []
    assert exits(signal("S", 500.01, UP), signal("X", 500), balise(1, 0)) == [
        "error station track IG/up_signal: … signal S at 500.01 m does not lie below … signal X at 500.00 m"
        " | is S | see signal S, signal X"
    ]
    assert exits(signal("S", 500, 0), down_signal="S") == [
        "error station track IG/up_signal: … | is S | see signal S, signal S"
    ]
    swapped = [f"error station track IG/up_balise: … | is 001-1-01-001 | see {B1}, {B2}"]
    assert exits(balise(1, 600), balise(2, 400)) == swapped
    assert exits(signal("S", 700), signal("X", 300, UP), balise(1, 600), balise(2, 400)) == swapped


def test_exits_stand_on_their_track():
    others = [track(number, 50j * number, 1000 + 50j * number) for number in (3, 5)]
    signals = signal("S", 100, UP, on=3), signal("X", 900, on=3)
    assert exits(*others, *signals, balise(1, 100, on=5), balise(2, 900, on=5), balise(2, 900)) == [
        "error station track IG/track: … on track 1, but its exit signal S stands on track 3"
        " | is 3 | see signal S/track, signal X/track",
        f"error station track IG/up_balise: … | is 5 | see {B1}/track",
    ]


def test_of_a_group_its_first_balise_is_the_exit():
    assert exits(signal("S", 100, UP), balise(1, 405, 2, 2), balise(1, 400, 1, 2)) == []


def test_nameless_objects_and_track_0_are_no_exits():
    things = signal("", 100, kind=HOME), balise(1, 100, on=3, number=drafts.NO_BALISE), signal("X", 900)
    tracks = station_track("A"), station_track("B", 0, down_signal="X")
    assert judge(station(*things, *tracks))["station-track-exits"] == []


@pytest.mark.parametrize(("on", "count"), [(5, 0), (7, 0), (3, 1)])
def test_a_track_that_carries_the_line_on_counts_as_the_same(on, count):
    tracks = track(3, 1000, 1200 + 20j), track(5, 1000, 1200), track(7, 1200, 1400), track(9, 1200, 1400 - 20j)
    straight = {"normal_position": 0}
    switches = switch(1, 1000, 3, normal_track=5, **straight), switch(2, 200, 9, on=5, normal_track=7, **straight)
    assert len(exits(*tracks, *switches, signal("X", 100, on=on))) == count
