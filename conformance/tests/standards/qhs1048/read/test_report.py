"""What a report holds beside its findings: the files' facts, the picture and the changes."""

import gc

import pytest

from mapcert.standards.qhs1048.read.files.text_attributes import decode_text_attributes
from mapcert.standards.qhs1048.read.files.text_coordinates import decode_text_coordinates
from mapcert.standards.qhs1048.read.releases import changes_since, doubts_about
from tests.checking import check
from tests.standards.qhs1048.by_hand import (
    SQUARE,
    altered,
    coordinates,
    database,
    delivered,
    outlines,
    part,
    rows,
    saved,
    text_entity,
    text_parts,
    wells,
)
from tests.standards.qhs1048.expecting import INAPPLICABLE, UNCHECKED, assert_findings, error, reasons, statuses

A, B, C, D, _ = SQUARE
ROW = {"BorderCoordinate": part(SQUARE)}
WELLS = wells("1,甲,120 2,乙,121")


def test_each_file_says_what_it_is(tmp_path):
    database(tmp_path / "basin.db", ROW)
    files = {"Rig.txt": wells("1,丙,120", LOLA=2), "Well.txt": wells("1,甲,120", LOLA=0, TYPE=0, SR="x")}
    steps = []
    report = check(delivered(tmp_path, files), progress=lambda *step: steps.append(step))
    text = {"Form": "text coordinate file", "Entities": "1"}
    assert {each.name: each.facts for each in report.inputs} == {
        "basin.db": {"Form": "SQLite database", "Rows of Basin": "1", "Rows of BasinAppend": "1"},
        "Rig.txt": text,
        "Well.txt": text | {"Coordinates": "plane", "TYPE": "0", "LR": "6378137"},
    }
    assert [step[1:] for step in steps if str(step[0]) == "Checking files and tables"] == [(n, 5) for n in range(1, 6)]
    assert gc.isenabled()


def test_a_cut_coordinate_file_hides_shapes_but_no_records(tmp_path):
    report = check(saved(tmp_path, "Well.txt", WELLS[:-3]))
    assert statuses(report, "ring-order", "extent-range", "table-columns") == [UNCHECKED, INAPPLICABLE, INAPPLICABLE]


def test_a_damaged_attribute_file_hides_records_but_no_shapes(tmp_path):
    report = check(saved(tmp_path, "Well.csv", rows("OBJID,NAME,TYPEID 1,甲")))
    assert statuses(report, "ring-order", "extent-range", "table-columns") == [INAPPLICABLE, UNCHECKED, INAPPLICABLE]


def test_a_record_is_not_held_against_a_guessed_shape(tmp_path):
    files = {"Well.txt": wells("1,F,110 2,F,120"), "Well.csv": rows("NAME,CENTERX F,120 F,120")}
    report = check(delivered(tmp_path, files))
    assert_findings(report)
    assert reasons(report, "centre-fits") == ["an entity of Well.csv has no sound shape in the delivery"]


def test_forms_of_a_shape_differ_also_by_whether_they_close(tmp_path):
    files = {
        "Trap.csv": rows("OBJID,IsFill 1,1"),
        "Trap.txt": coordinates(text_entity("甲", "1")),
        "Trap.xy": coordinates(text_entity("甲", "1", [A, B, C, D, (120, 38.05)])),
    }
    assert_findings(check(delivered(tmp_path, files)), error("closed-flags", expected=0, actual="1", extent=(0.05, 1)))


def test_outlines_leave_out_what_is_damaged_or_no_place(tmp_path):
    [outline] = outlines(saved(tmp_path, "Well.txt", wells("1,甲,x 2,乙,200 3,丙,120")))
    assert (outline.id, outline.is_geographic, outline.lines) == ("3", True, [[A]])


def drawn(picture):
    return [(shape.layer, shape.kind, shape.label, len(shape.points)) for shape in picture.shapes]


def test_each_part_is_drawn_as_what_it_is(tmp_path):
    nearly = (120, 38.000001)
    entities = [
        text_parts("甲", "1", ([A], "类型:正断层"), ([A, B], "类型:逆断层"), (SQUARE, "类型:走滑"), [A, B, C, nearly]),
        text_parts("", "2", ([A, B, C], "填充方式:2,1"), ([C, nearly], "填充方式:2,2")),
        text_parts("丙", "3", [(200, 38)]),
    ]
    files = {"Trap.txt": coordinates(*entities), "Rig.txt": wells("1,丁,5000", LOLA=0)}
    picture = check(delivered(tmp_path, files), draw=True).picture
    assert picture.space == "geographic"
    assert drawn(picture) == [
        ("Trap", "point", "甲", 1),
        ("Trap", "line", None, 2),
        ("逆断层", "line", None, 2),
        ("Trap", "area", None, 5),
        ("Trap", "line", None, 4),
        ("Trap", "line", "2", 3),
        ("Trap", "line", None, 2),
    ]
    picture = check(tmp_path / "Rig.txt", draw=True).picture
    assert (picture.space, drawn(picture)) == ("plane", [("Rig", "point", "丁", 1)])


def release(files):
    """Files that end in .csv hold attributes."""
    return [
        decode_text_attributes(name, rows(text).encode("gbk"))
        if name.endswith(".csv")
        else decode_text_coordinates(name, text.encode("gbk"))
        for name, text in files.items()
    ]


ONE, UNREADABLE = wells("1,甲,120"), "LOLA: 1\n"
ADDED, REMOVED = ["entity 1 added"], ["entity 1 removed"]


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ({"a": ONE, "a.csv": "ID,T 1,7"}, {"b": ONE, "b.csv": "ID,T 1,8"}, {"b": [], "b.csv": ["entity 1 changed T"]}),
        ({"a": ONE}, {"b": ONE, "c": ONE}, {"a": REMOVED, "b": ADDED, "c": ADDED}),
        ({"a": ONE, "b": ONE}, {"c": ONE, "d": ONE}, {"a": REMOVED, "b": REMOVED, "c": ADDED, "d": ADDED}),
        ({"a": ONE}, {"b.csv": "ID,T 1,7"}, {"a": REMOVED, "b.csv": ADDED}),
        ({"a": UNREADABLE}, {"a": ONE, "b": ONE}, {"a": []}),
        ({"a": ONE, "b": ONE}, {"a": UNREADABLE}, {"a": []}),
        ({"a": UNREADABLE, "b": ONE}, {"a": ONE}, {"a": [], "b": REMOVED}),
        ({"a": ONE}, {"a": UNREADABLE, "b": ONE}, {"a": [], "b": ADDED}),
        ({"a": WELLS[:-3]}, {"a": WELLS, "b": ONE}, {"a": [], "b": ADDED}),
        ({"a": WELLS}, {"a": WELLS.replace("120", "x")}, {"a": []}),
        ({"a": ONE}, {"a": ONE.replace("ND: ", "ND: 方向:正")}, {"a": ["entity 1 changed Description"]}),
        ({"a": wells("1,甲,200")}, {"a": wells("1,甲,201")}, {"a": ["entity 1 changed Points"]}),
        ({"a": ONE}, {"a": wells("1,甲,120 1,甲,120")}, {"a": ["entity 1 (2) added"]}),
        ({"a.csv": "T,U 1,2"}, {"a.csv": "T,U 1,3"}, {"a.csv": ["entity changed U"]}),
        (
            {"a.csv": "ID,Name,Opacity,IsFill,T 1,7,5,true,0"},
            {"a.csv": "编号,NAME,Opacity,IsFill,T 1,7.0,5.0,1,0.0"},
            {"a.csv": ["entity 1 changed Name"]},
        ),
    ],
    ids=range(15),
)
def test_changes_are_those_that_no_damage_explains(before, after, expected):
    changes = changes_since(release(before), release(after), 9)
    assert {
        file.container: [" ".join((each.object, each.what, *each.fields)) for each in file.listed] for file in changes
    } == expected


DAMAGED = "a of the previous release is damaged."
ANOTHER = "The previous release shares no entity with the delivery, and seems to be of another map."


@pytest.mark.parametrize(
    ("before", "after", "expected"),
    [
        ({"a": UNREADABLE}, {"a": ONE}, [DAMAGED]),
        ({"a": WELLS.replace("120", "x")}, {"a": ONE}, [DAMAGED]),
        ({"a": ONE}, {"a": UNREADABLE}, []),
        ({"a": wells("1,甲,200")}, {"a": wells("1,乙,200")}, [ANOTHER]),
        ({"a.csv": "ID,T A1,7"}, {"a": wells("A1,乙,9")}, []),
        ({"x/a.csv": "T,U 1,2"}, {"y/a.csv": "T,U 3,4"}, []),
        ({"a.csv": "T,U 1,2"}, {"b.csv": "T,U 1,2"}, [ANOTHER]),
    ],
    ids=range(7),
)
def test_a_previous_release_is_doubted_if_it_is_damaged_or_shares_nothing(before, after, expected):
    assert list(map(str, doubts_about(release(before), release(after)))) == expected


def test_tables_of_one_name_are_told_apart_by_their_databases(tmp_path):
    for folder in ("old", "new"):
        (tmp_path / folder).mkdir()
        database(tmp_path / folder / "a.db", ROW)
    altered(database(tmp_path / "old" / "b.db", ROW), "CREATE TABLE Well AS SELECT 'W1' AS code, 120.5 AS x")
    database(tmp_path / "new" / "b.db", {"BorderCoordinate": part(SQUARE[1:])})
    report = check(tmp_path / "new", previous=tmp_path / "old")
    assert {each.container: [change.fields for change in each.listed] for each in report.changes} == {
        "a.db: Basin": [],
        "a.db: BasinAppend": [],
        "b.db: Basin": [],
        "b.db: BasinAppend": [("Points",)],
    }
    assert reasons(report, "previous-usable")[0].startswith("b.db:Well of the previous release was not read")
