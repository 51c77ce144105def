"""How the cells of design tables are read."""

import pytest

from mapcert import CannotRun
from mapcert.standards.vstr021.read.design import cells
from mapcert.standards.vstr021.read.design.plan import read_plans
from mapcert.support.limits import Limits
from tests.standards.vstr021.rules.test_design_findings import point, table
from tests.standards.vstr021.sketches import written


@pytest.fixture
def plans(tmp_path):
    def read(*tables, unit="cm"):
        paths = written(tmp_path, {f"{index}.csv": rows for index, rows in enumerate(tables)})
        return read_plans(paths, unit, Limits()).plans

    return read


def test_the_length_of_a_track(plans):
    rows = (
        {"start_position": 100, "end_position": "5 m"},
        {"end_position": 0, "start_chainage": "K1+000", "end_chainage": "K1+100"},
        {"start_chainage": "K1+100", "end_chainage": "K1+000", "start_attribute": "边界", "end_attribute": "道岔"},
        {"start_chainage": "K1+100", "end_attribute": "边界"},
        {"end_chainage": "K1+100", "track": "255.0"},
    )
    [plan] = plans(table(*({"track": number} | row for number, row in enumerate(rows, 1))))
    assert [(each.number, each.length, each.start, each.end, each.is_by_chainage) for each in plan.tracks.values()] == [
        (1, 400, None, None, False),
        (2, 0, None, None, False),
        (3, 10_000, "start boundary", "switch", True),
        (4, None, None, "end boundary", True),
        (255, None, None, None, True),
    ]


def test_a_chainage_counts_from_the_start_of_its_track(plans):
    ends = ("K1+200", "K1+000", "", "K1+100")
    tracks = table(*({"track": n, "start_chainage": "K1+100", "end_chainage": end} for n, end in enumerate(ends, 1)))
    rows = [point("joint", "J", track=number, chainage="K1+130") for number in range(1, 6)]
    [plan] = plans(table(*rows, point("joint", "J", 7, chainage="K1+130")), tracks)
    assert [each.position for each in plan.points] == [3000, -3000, 3000, 3000, None, 700]


def test_positions_in_either_unit(plans):
    rows = (point("joint", "J", position=text) for text in ("181.318", "12cm", "1,200.5", "0" * 23 + "1"))
    assert [each.position for each in plans(table(*rows), unit="m")[0].points] == [18_132, 12, 120_050, 100]


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ([{"end_position": 1}] * 2, "row 3, column track: track 1 is listed twice"),
        ([{"end_position": 1, "track": 0}], "the track number is missing"),
        ([{"end_position": 1, "track": 256}], "256 is not a whole number up to 255"),
        ([{"end_position": 1, "station_number": 65_536}], "up to 65535"),
        ([point("", "X", 1)], "type is missing"),
        ([point("signal", "X")], "neither a position nor a chainage"),
        ([point("signal", "X", position="0" * 25)], "column position"),
        ([{"kind": "signal", "track": "", "position": 1}], "the track number is missing"),
        ([{"name": "X", "position": 1}], "holds neither a track table"),
    ],
)
def test_rows_that_are_refused(rows, said, plans):
    with pytest.raises(CannotRun, match=said):
        plans(table(*rows))


def test_a_table_needs_a_column_of_tracks(plans):
    with pytest.raises(CannotRun, match="holds neither"):
        plans([["kind", "name", "position"], ["signal", "X", 1]])


def test_a_station_is_named_in_its_first_row_alone(plans):
    names = ("东", 7), ("", ""), ("东", ""), ("西", ""), ("", ""), ("", 9), ("东站", "")
    found = plans(table(*(point("joint", "J", 1, station=name, station_number=number) for name, number in names)))
    assert [(plan.station, plan.number, [each.row["station_number"] for each in plan.points]) for plan in found] == [
        ("东", 7, ["7", "7", "7", ""]),
        ("西", None, ["", ""]),
        ("9", 9, ["9"]),
    ]


def test_the_kind_name_and_type_of_a_row(plans):
    rows = (
        point("边界", "起始 1", track=3),
        point("边界", "", type="end"),
        point("边界", "B"),
        point("调车信号机", "D1", 1),
        point("信号机", "X", 2, type="出站兼进站"),
        point("balise", "BX3-2", 3, balise_number="1-1-1-1"),
        point("balise", "BX4-2", 4, balise_number="1-1-1-2-3"),
        point("balise", "1-1-1-9-2", 5, balise_number="1-1-1-3"),
        point("joint", "J", 6, balise_number="1-1-1-4"),
    )
    assert [(each.kind, each.name, each.type) for each in plans(table(*rows))[0].points] == [
        ("start boundary", "3", None),
        ("end boundary", "1", None),
        ("boundary", "1", None),
        ("signal", "d1", 5),
        ("signal", "x", 2),
        ("balise", "001-1-01-001#2", None),
        ("balise", "001-1-01-002#3", None),
        ("balise", "001-1-01-003", None),
        ("insulated joint", "j", None),
    ]


@pytest.mark.parametrize(
    ("metres", "more", "places"),
    [
        ((5, 0, 9), {}, [0, 1, 2]),
        ((0.01, 0, 9), {"direction": "正向"}, [1, 0, 2]),
        ((5, 0, 9), {"direction": "反向"}, [1, 2, 0]),
        ((5, 5, 9), {}, [0, 0, 0]),
        (range(8), {}, [*range(8)]),
        (range(9), {}, [0] * 9),
        ((5, 9), {"name": ""}, [0, 0]),
        ((5, 9), {"name": "BX-3"}, [2, 2]),
        ((5, 9), {"kind": "joint"}, [0, 0]),
    ],
)
def test_rows_of_one_name_are_the_balises_of_a_group(metres, more, places, plans):
    [plan] = plans(table(*(point("balise", "BX", at) | more for at in metres)))
    assert [each.group[1] for each in plan.points] == places
    assert len({each.group[0] for each in plan.points}) == (2 if more == {"name": ""} else 1)


def test_further_cells(plans):
    rows = (
        {"telegram": "0x" + "ff" * 105, "track_kind": "正线", "remark": "侧线"},
        {"telegram": "ff" * 106, "direction": "左"},
    )
    good, bad = (each.row for each in plans(table(*(point("joint", "J", 1, **row) for row in rows)))[0].points)
    assert (cells.telegram(good), cells.track_kind(good), cells.orientation(good)) == (b"\xff" * 105, None, None)
    with pytest.raises(CannotRun, match="at most 105 bytes"):
        cells.telegram(bad)
    with pytest.raises(CannotRun, match="左 is none of 下行, 上行, 无方向"):
        cells.signal_direction(bad)
