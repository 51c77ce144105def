"""What the rules on design tables report, at their limits."""

import pytest

from mapcert import CannotRun
from mapcert.standards.vstr021.make.drafts import AGAINST, DOWN_MAIN, OTHER, PHYSICAL, SIDING, UP
from tests.standards.vstr021.sketches import (
    balise,
    element,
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

B1 = "balise 001-1-01-001"
LEFT_OUT = "unchecked: the key-point table of station 1 leaves out a whole kind"
BOUNDARIES = {"kind": "boundary"}, {"kind": "boundary", "position": 100_000}


def table(*rows, **common):
    """The first row stands in line 2, and is of track 1 unless it says otherwise."""
    rows = [{"track": 1} | common | row for row in rows]
    keys = list(dict.fromkeys(key for row in rows for key in row))
    return [[key.replace("_", " ") for key in keys], *([row.get(key, "") for key in keys] for row in rows)]


def point(kind, name, metres=None, **more):
    return {"kind": kind, "name": name, "position": "" if metres is None else round(metres * 100), **more}


def designed(made, *rows, **common):
    return judge(made, tables={"t.csv": table(*rows, **common)})


def key_points(things, *rows):
    """The table lists both boundaries after these rows."""
    ends = point("start boundary", ""), point("end boundary", "")
    return designed(station(*things), *rows, *ends)["design-key-points"]


def test_the_tracks_and_their_lengths():
    made = station(*(track(number, 50j * number, 100 + 50j * number) for number in (3, 5, 7, 9)))
    lengths = {11: 1, 1: 100_150, 3: 9849, 5: 10_151, 9: ""}
    judged = designed(made, *({"track": number, "end_position": length} for number, length in lengths.items()))
    assert judged["design-tracks"] == [
        "error track 7: track 7 is not in the track table",
        "error t.csv:2 station 1 track 11: track 11 of the track table is missing from the map",
        "error track 3/end_position: … is 100.00 m long, but 98.49 m … | wants 9849 | is 10000 cm"
        " | see t.csv:4 station 1 track 3",
        "error track 5/end_position: … | wants 10151 | is 10000 cm | see t.csv:5 station 1 track 5",
        "unchecked: the length or the ends of a track of station 1 are unknown",
    ]
    assert judged["design-key-points"] == ["unchecked: no key-point table, … for station 1"]


def test_faults_hide_what_a_table_speaks_of():
    """A fault in the map, unlike a gap in the table, keeps the gate shut while it is exempt."""

    def outcome(contents, rule, *rows):
        judged = designed(contents, *rows)
        return judged[rule], bool(judged.ledger.tallies[f"vstr021.{rule}"].hidden_by)

    sound = files(station(track(3, 50j, 100 + 50j)))
    rows = {"end_position": 100_000, "end_attribute": "switch"}, {"track": 3, "end_position": 5}
    wrong, unknown = "error track 3/end_position: … | wants 5 | is 10000 cm | see …", "unchecked: … are unknown"
    assert outcome(patched(sound, "1.1", (22, "05")), "design-tracks", *rows) == ([wrong, unknown], True)
    assert outcome({"1.1": sound["1.1"]}, "design-tracks", *rows) == ([wrong, unknown], True)
    assert outcome({"1.2": sound["1.2"]}, "design-tracks", *rows) == (["unchecked: no track table, …"], True)
    assert outcome(sound, "design-tracks", {"end_position": ""}, rows[1]) == ([wrong, unknown], False)
    assert outcome(sound, "design-tracks", *BOUNDARIES) == (["unchecked: no track table, …"], False)
    for contents in ({"1.1": sound["1.1"]}, patched(sound, "1.2", (59, "77"))):
        lines, is_hidden = outcome(contents, "design-key-points", *BOUNDARIES)
        assert (lines, is_hidden) == (["unchecked: no key-point table, …"], True)


def test_what_a_track_starts_and_ends_at():
    things = track(3, 500, 700), track(5, 800, 900), switch(1, 500, 3, 1.5), switch(2, 800, 5, 1.51)
    rows = (
        {"end_position": 100_000, "start_attribute": "end boundary", "end_attribute": "岔心"},
        {"track": 3, "end_position": 20_000, "start_attribute": "车挡", "end_attribute": "边界"},
        {"track": 5, "end_position": 10_000, "start_attribute": "道岔", "end_attribute": "道岔"},
    )
    assert designed(station(*things), *rows)["design-tracks"] == [
        *(
            f"error track {number}/{side}_position: the track table puts {word} at {at}.00 m of track {number}, …"
            f" | wants {word} | see t.csv:{line} station 1 track {number}"
            for line, number, side, word, at in (
                (2, 1, "start", "end boundary", 0),
                (3, 3, "start", "车挡", 0),
                (4, 5, "start", "道岔", 0),
                (4, 5, "end", "道岔", 100),
            )
        ),
        "undecided: t.csv, row 2, column end attribute: 岔心 is not understood, so it was not compared",
    ]


def test_the_kind_of_a_track():
    """Each case is the kind in the map, the table's column and word, and the severity and code that it gives."""
    cases = [
        (DOWN_MAIN, "track_kind", "3", None),
        (SIDING, "track_kind", "5", ("error", 5)),
        (SIDING, "track_kind", "正线", ("error", None)),
        (DOWN_MAIN, "track_kind", "正线", None),
        (SIDING, "remark", "正线", ("warning", None)),
        (SIDING, "remark", "other", ("error", 5)),
        (SIDING, "track_kind", "渡线", None),
        (DOWN_MAIN, "track_kind", "渡线", ("error", 5)),
        (DOWN_MAIN, "remark", "渡线", ("warning", 5)),
        (OTHER, "remark", "单线", ("warning", 1)),
        (OTHER, "remark", "7", None),
    ]
    made = station(*(track(n, 50j * n, 10 + 50j * n, kind=case[0]) for n, case in enumerate(cases, 1)))
    rows = ({"track": n, "end_position": 1000, key: word} for n, (_, key, word, _) in enumerate(cases, 1))
    assert designed(made, *rows)["design-tracks"] == [
        f"{severity} track {n}/kind: track {n} is not of the kind {word} …"
        + (f" | wants {said[1]}" if said[1] else "")
        + f" | is {kind} | see t.csv:{n + 1} station 1 track {n}"
        for severity in ("error", "warning")
        for n, (kind, _, word, said) in enumerate(cases, 1)
        if said and said[0] == severity
    ]


def test_a_key_point_stands_within_1_5_m():
    things = signal("X", 100), signal("S", 200), signal("D", 300), station_track("IG")
    rows = point("signal", "X", 101.5), point("signal", "S", 198.49), point("signal", "D", 300, track=3)
    assert key_points(things, *rows, point("股道", "IG", track=3)) == [
        "error signal S: … | wants track 1, 198.49 m | is track 1, 200.00 m | see t.csv:3 station 1 signal s | by 151",
        "error signal D: … | wants track 3, 300.00 m | is track 1, 300.00 m | see … | by 2147483647",
        "error station track IG: … | wants track 3, – | is track 1, – | see … | by 2147483647",
    ]


def test_a_switch_may_be_listed_on_any_of_its_tracks():
    made = station(track(3, 500, 700 + 20j), switch(1, 500, 3))
    assert designed(made, point("switch", 1, 0, track=3))["design-key-points"] == [LEFT_OUT]
    for on, actual in ((3, "track 3, 0.00 m"), (5, "track 1, 500.00 m")):
        found = designed(made, point("switch", 1, 9, track=on))["design-key-points"][0]
        assert found == f"error switch 1: … | wants track {on}, 9.00 m | is {actual} | see … | by …"


def test_what_is_missing_on_either_side():
    things = (
        signal("X", 100),
        signal("S", 200),
        joint("J", 300),
        station_track("IG"),
        *map(element, "ABC", (1, 2, 3), (1, 1, 2)),
    )
    rows = point("signal", "X", 100), point("signal", "Q", 400), point("水鹤", "A", 1), point("水鹤", "Z", 9)
    assert key_points(things, *rows, point("高站台", "P", 9), point("煤台", "M", 9)) == [
        "error t.csv:3 station 1 signal q: signal Q of the key-point table is missing from the map",
        "error t.csv:5 station 1 element z: 水鹤 Z of …",
        "error t.csv:6 station 1 element p: 高站台 P of …",
        "error signal S: signal S is not in the key-point table",
        "error element 1 B: element B is not in the key-point table",
        "undecided: t.csv, row 7, column kind: 煤台 is not understood, …",
        LEFT_OUT.replace("unchecked", "undecided"),
    ]
    assert key_points([station_track("IG"), element("A", 1)]) == []
    assert key_points([station_track("IG"), station_track("3G")], point("股道", "3道")) == [
        "error station track IG: … is not in the key-point table"
    ]


def test_a_boundary_of_no_side_is_the_nearer_one():
    assert designed(station(), *BOUNDARIES)["design-key-points"] == []
    assert designed(station(), BOUNDARIES[0], BOUNDARIES[0])["design-key-points"] == []
    assert designed(station(), BOUNDARIES[1])["design-key-points"] == ["error start boundary 1: … is not in the …"]


@pytest.mark.parametrize(("metres", "count"), [(150, 1), (150.01, 2)])
@pytest.mark.parametrize(("stored", "listed"), [("J", ""), ("", "J")])
def test_without_a_name_a_row_is_paired_within_50_m(stored, listed, metres, count):
    assert len(key_points([joint(stored, 100), signal("", 150)], point("joint", listed, metres))) == count + 1


def test_two_nameless_rows_do_not_share_an_object():
    assert key_points([joint("J", 100)], point("joint", "", 100), point("joint", "", 100)) == ["error t.csv:3 …: …"]


def test_a_chainage_needs_the_chainage_of_its_track():
    rows = point("signal", "X", chainage="K1+100"), point("股道", "IG", chainage="K1+100")
    things = signal("X", 100), station_track("IG")
    assert key_points(things, *rows) == ["undecided: t.csv gives a chainage, but no track table gives its track's"]
    assert key_points(things, rows[0] | {"position": 10_000}, rows[1]) == []


def test_a_chainage_is_measured_along_the_track_or_a_main_track():
    """Track 3 runs 500 m for each 400 m of track 1, and 300 m of the siding that is track 5."""
    things = track(3, 100 + 50j, 500 + 350j), track(5, -50, -50 + 900j)
    metres = {"A": 250, "B": 201.4, "C": 201.6, "D": 150}
    made = station(*things, *(joint(name, 250, 3) for name in (*metres, "E")))
    tracks = table({"track": 3, "start_chainage": "K1+000", "end_chainage": "K1+400"})
    rows = [point("joint", name, chainage=f"K1+{at}") for name, at in metres.items()]
    judged = judge(made, tables={"t.csv": tracks, "p.csv": table(*rows, point("joint", "E", 200), track=3)})
    assert [line.partition(":")[0] for line in judged["design-key-points"][:-1]] == [
        f"error insulated joint {name}" for name in "CDE"
    ]
    assert [line for line in judged["design-tracks"] if "track 3" in line] == []
    assert len(designed(made, {"track": 3, "end_position": 40_000})["design-tracks"]) == 3


def test_the_type_of_a_key_point():
    things = signal("X", 100), signal("S", 200, UP), balise(1, 300, kind=0), joint("J", 400), element("A", 1, 0)
    rows = point("signal", "X", 100, type="进站"), point("signal", "S", 200, type="下行出站")
    rows += (
        point("balise", "BX", 300, type="有源"),
        point("joint", "J", 400, type="机械"),
        point("车挡", "A", 1, type=255),
    )
    assert key_points(things, *rows) == [
        "error signal X: … not of the type 进站 … | wants 1 | is 2 | see t.csv:2 station 1 signal x",
        "error signal S/direction: … with type in the key-point table, which is 下行出站 | wants 1 | is 2 | see …",
        f"error {B1}: … | wants 1 | is 0 | see …",
        "error element 0 A/entry_type: … | wants 255 | is 0 | see …",
    ]
    with pytest.raises(CannotRun, match="256 is not a whole number up to 255"):
        key_points(things, point("车挡", "A", 1, type=256))


def test_the_largest_numbers_in_further_columns():
    made = station(balise(1, 100, 1, 8, kind=PHYSICAL), edits={"start 1": facing(65535, 255)})
    rows = point("start boundary", "", neighbour_station=65535, neighbour_track=255), point("end boundary", "")
    assert designed(made, *rows, point("balise", "BX", 100, group_size=8))["design-key-points"] == []
    with pytest.raises(CannotRun, match="up to 8"):
        designed(made, point("balise", "BX", 100, group_size=9))


def test_the_telegram_of_a_balise():
    things = (
        balise(1, 100),
        balise(2, 200, kind=0),
        balise(3, 300, telegram=b"\1\xff"),
        balise(4, 400, telegram=b"\xff"),
    )
    rows = (point("balise", f"B{at}", 100 * at, telegram="ab" * 21 * (at < 4)) for at in range(1, 5))
    assert key_points(things, *rows) == [
        f"error balise 001-1-01-00{unit}/telegram: … which is {'ab' * 20} | wants {'ab' * 21} | is {stored} | see …"
        for unit, stored in ((2, ""), (3, "01ff"))
    ]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        # A later balise of a physical group may stand 48 m further from the first than the one before.
        ([("-1", 100), ("-2", 149.5), ("-3", 197.5)], []),
        ([("-1", 100), ("-2", 100), ("-3", 197.51)], [": … | wants track 1, 197.51 m | is … | see … | by 9751"]),
        ([("-1", 100), ("-2", 105)], ["/group_last: … with name … | wants 2 | is 3 | see …"]),
        ([("-1", 100, 3), ("-2", 105)], []),
        ([("-1", 100, 3), ("-4", 115)], ["/group_last: … | wants 4 | is 3 | see …"]),
        ([("-1", 100, 3), ("-3", 90)], []),
        ([("-1", 100, 3), ("-2", 99.99)], ["/orientation: … with position … | wants 1 | is 2 | see …"]),
        ([("-1", 100, 3), ("-2", 95, "", "正向")], []),
        ([("-2", 95), ("-3", 90)], []),
    ],
)
def test_the_later_balises_of_a_physical_group(rows, said):
    listed = (
        point("balise", f"1-1-1-1{place}", metres, **dict(zip(("group_size", "direction"), more, strict=False)))
        for place, metres, *more in rows
    )
    assert key_points([balise(1, 100, 1, 3, kind=PHYSICAL)], *listed) == [f"error {B1}{each}" for each in said]


def test_each_balise_of_a_virtual_group_has_its_own_record():
    things = [balise(1, 105 - 5 * place, place, 2, orientation=AGAINST) for place in (1, 2)]
    first = point("balise", "BX-1", 100)
    assert key_points(things, first) == key_points(things, first, point("balise", "BX-2", 95)) == []
    assert key_points(things, first, point("balise", "BX-2", 93.49)) == [
        f"error {B1}#2: … | wants … | is … | see … | by 151"
    ]
    assert key_points(things, first, point("balise", "BX-3", 90)) == [
        "error t.csv:3 station 1 balise bx-3: … missing …"
    ]
    assert len(key_points(things, point("balise", "1-1-1-2", 100))) == 2


@pytest.mark.parametrize(
    ("up", "down", "said"),
    [
        ("1-1-1-1", "0xFFFFFFFF", []),
        ("BS", "无", []),
        ("BX", "", ["error station track IG/up_balise: … | wants 001-1-01-002 | is 001-1-01-001 | see …"]),
        ("X", "", ["undecided: t.csv, row 5, column up balise: X is not understood, …"]),
    ],
)
def test_exit_balises_by_number_or_by_name(up, down, said):
    things = signal("X", 50), balise(1, 100), balise(2, 200), station_track("IG", up_balise=number_of(1))
    rows = point("signal", "X", 50), point("balise", "BS", 100), point("balise", "BX-1", 200)
    assert key_points(things, *rows, point("股道", "IG", up_balise=up, down_balise=down)) == said


def stations(*names):
    """Station n has a track of n times 100 m."""
    return [station(track(1, 9000 * n, 9100 * n), number=n, name=name) for n, name in enumerate(names, 1)]


def paired(names, *rows):
    """Each row is a station's name, its track's length in metres, and perhaps its number."""
    rows = (
        {"station": name, "end_position": round(100 * metres), "station_number": "".join(more)}
        for name, metres, *more in rows
    )
    return judge(*stations(*names), tables={"t.csv": table(*rows)})


def renamed(number, line, planned, name):
    return f"warning {number}.2@7/name: … | wants {planned} | is {name} | see t.csv:{line} {planned}"


def test_a_station_of_another_name_or_number():
    assert paired("东西", ("南", 500, "1"), ("西站", 200, "7"))["design-stations"] == [
        "error 2.2@5/station: the station's number is 2, but 7 … | wants 7 | is 2 | see t.csv:3 西站",
        renamed(1, 2, "南", "东"),
    ]


@pytest.mark.parametrize("metres", [201.5, 201.51])
def test_a_station_is_paired_by_its_content(metres):
    reason = "station 北 of the design tables and station 2 of the map are both left unpaired"
    unpaired = [f"warning t.csv:3 北: {reason}", f"undecided: {reason}"]
    found = paired("东西", ("东", 100), ("北", metres))["design-stations"]
    assert found == ([renamed(2, 3, "北", "西")] if metres == 201.5 else unpaired)


@pytest.mark.parametrize(("metres", "is_paired"), [((1.5, 2, 9), True), ((2.51, 2, 9), False), ((1, 9), False)])
def test_more_than_half_of_the_key_points_must_agree(metres, is_paired):
    made = station(*map(joint, "ABC", (1, 2, 3)), name="东")
    rows = [point("joint", name, at) for name, at in zip("ABC", metres, strict=False)]
    if is_paired:
        assert designed(made, *rows, station="北")["design-stations"] == [renamed(1, 2, "北", "东")]
    else:
        with pytest.raises(CannotRun, match="are of 北, and the delivery has no such station"):
            designed(made, *rows, point("start boundary", ""), station="北")


@pytest.mark.parametrize(("name", "is_paired"), [("新丰村", True), ("新丰东西南北站", False)])
def test_of_two_that_fit_the_one_with_a_like_name_is_taken(name, is_paired):
    judged = paired(["东", "新丰镇"] if is_paired else ["东", "新丰东"], ("东", 100), ("北", 200), (name, 200))
    assert (judged["design-stations"] == [renamed(2, 4, name, "新丰镇")]) == is_paired
    assert judged["design-stations"][-1].startswith("warning" if is_paired else "undecided")


def test_stations_left_over_on_one_side_only_narrow_the_scope():
    judged = paired("东", ("东", 100), ("北", 900))
    assert (judged["design-stations"], judged["design-tracks"]) == ([], ["unchecked: station 北 of … is not delivered"])
    judged = paired("东西", ("东", 100), ("北", 200, "9"))
    assert judged["design-stations"] == []
    assert judged["design-tracks"][0] == "unchecked: the design tables do not list station 2"


def test_messages_name_at_most_five_stations():
    assert paired("ABCDEFG", ("A", 100), ("Z", 5))["design-stations"][-1] == "undecided: … station 2, 3, 4, 5, 6 of …"
    with pytest.raises(CannotRun, match=r"are of \?, B, C, D, E, and"):
        paired("东西", *((name, 5) for name in ("", *"BCDEF")))


def test_a_station_that_one_table_misnames_is_left_open():
    tracks = table(*({"station": name, "end_position": 10_000 * n} for n, name in enumerate("东西南", 1)))
    points = table(point("start boundary", "", station="东"), point("joint", "J", 5, station="北"))
    found = judge(*stations(*"东西南"), tables={"t.csv": tracks, "p.csv": points})["design-stations"]
    assert found == ["warning p.csv:3 北: station 北 of the design tables and station 2 of the map …", "undecided: …"]


def test_rows_under_no_header_are_counted():
    rows = [["a", 1], ["b", 2], *table({"end_position": 100_000})]
    assert judge(station(), tables={"t.csv": rows})["design-stations"] == [
        "undecided: 2 rows of t.csv, from row 1, stand under no known header."
    ]


@pytest.mark.parametrize(
    ("positions", "is_refused"),
    [
        ((100, 200, 30_000), True),
        ((100, 20_000), False),
        ((91,), True),
        ((90,), False),
        ((111,), True),
        ((112,), False),
    ],
)
def test_a_table_in_metres_is_refused_if_most_rows_show_it(positions, is_refused):
    made = station(*map(joint, "ABC", (100, 200, 300)))
    rows = [{"kind": "joint", "name": name, "position": at} for name, at in zip("ABC", positions, strict=False)]
    if is_refused:
        with pytest.raises(CannotRun, match="row 2, column position: positions seem to be in metres"):
            designed(made, *rows, point("joint", "Z", 1))
    else:
        assert "design-key-points" in designed(made, *rows).failed
