"""Which files belong together, and which record describes which entity."""

import random

import pytest

from tests.checking import check, result_of
from tests.standards.qhs1048.by_hand import (
    SQUARE,
    coordinates,
    database,
    delivered,
    found,
    part,
    profile,
    rules_of,
    text_entity,
)

TITLES = "LAYERNAME,NAME,GEOMETRYTYPE,RECTLEFTX\n"
MISSING = "files-one-to-one"


def square(name, id_, left):
    return text_entity(name, id_, [(round(x - 120 + left, 7), y) for x, y in SQUARE])


TRAPS = coordinates(square("甲", "1", 120), square("乙", "2", 121))
FAULTS = coordinates(square("丙", "1", 110), square("丁", "2", 111))
SAME_NAMES = coordinates(square("甲", "1", 110), square("乙", "2", 111))
TRAP_ROWS, FAULT_ROWS = "Trap,甲,面,120\nTrap,乙,面,121\n", "Fault,丙,线,110\nFault,丁,线,111\n"
TWO_LAYERS = {"Trap.txt": TRAPS, "Fault.txt": FAULTS}


def unlayered(rows):
    return rows.replace("Trap", "").replace("Fault", "")


@pytest.mark.parametrize("name", ["属性.csv", "Trap.csv"])
@pytest.mark.parametrize("spelt", [str, unlayered])
@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", "", []),
        ("111", "111.1", [("rectangle-fits", "error", "entity 丁")]),
        ("Fault,丁,线,111\n", "", [(MISSING, "error", "entity 2")]),
        ("Fault,丁", "Fault,戊,线,112\nFault,丁", [(MISSING, "error", "entity 戊")]),
    ],
)
def test_one_attribute_file_may_describe_two_layers(name, spelt, old, new, expected, tmp_path):
    rows = spelt((TRAP_ROWS + FAULT_ROWS).replace(old, new))
    report = check(delivered(tmp_path, TWO_LAYERS | {name: TITLES + rows}))
    assert (found(report), report.verdict) == (expected, "non-conformant" if expected else "conformant")


@pytest.mark.parametrize(
    "files",
    [
        pytest.param(
            {"Trap.txt": TRAPS, "a.csv": TITLES + ",甲,面,120\n", "b.csv": TITLES + ",乙,面,121\n"}, id="split"
        ),
        pytest.param(
            {
                "x.txt": SAME_NAMES,
                "y.txt": TRAPS,
                "a.csv": TITLES + TRAP_ROWS,
                "b.csv": TITLES + ",甲,面,110\n,乙,面,111\n",
            },
            id="two layers with the same names",
        ),
        pytest.param(
            {"x.txt": SAME_NAMES, "y.txt": TRAPS, "a.csv": TITLES + ",甲,面,120\n,乙,面,111\n,甲,面,110\n,乙,面,121\n"},
            id="the same names in one attribute file",
        ),
        pytest.param(
            TWO_LAYERS | {"a.csv": "LAYERNAME,OBJID,NAME\nTrap,1,甲\nTrap,2,乙\nFault,1,丙\nFault,2,丁\n"},
            id="each layer numbered from 1",
        ),
        pytest.param(TWO_LAYERS | {"a.csv": "OBJID,TYPEID,RECTLEFTX\n2,7,111\n1,7,110\n"}, id="numbers and rectangles"),
        pytest.param({"Trap.txt": TRAPS, "清单.csv": "编号,文件名,大小\n1,Trap.txt,1200\n"}, id="packing list"),
        pytest.param({"Trap.txt": TRAPS, "Trap.csv": "ID,Name,Size\n1,Trap.txt,1200\n"}, id="packing list as namesake"),
        pytest.param(
            {"Trap.txt": TRAPS, "Trap.md": "| NAME | TYPEID | RECTLEFTX |\n|---|---|---|\n| a | b | c |\n"}, id="readme"
        ),
        pytest.param(
            {"Trap.txt": TRAPS, "readme.txt": "The fields are LAYERNAME NAME TYPEID and others.\n"}, id="prose"
        ),
        pytest.param({"Trap.txt": TRAPS, "Trap.note": "Traps, as mapped in spring.\nChecked, and sent.\n"}, id="note"),
        pytest.param({"License.txt": TRAPS, "License.csv": TITLES + TRAP_ROWS}, id="License"),
    ],
)
def test_sound_deliveries_have_no_finding(files, tmp_path):
    report = check(delivered(tmp_path, files))
    assert (report.verdict, report.findings) == ("conformant", ())


@pytest.mark.parametrize(
    ("files", "unread"),
    [
        pytest.param({"a.csv": TITLES + FAULT_ROWS}, [], id="another layer's attributes"),
        pytest.param({"a.csv": TITLES + TRAP_ROWS + FAULT_ROWS}, [], id="one layer of two"),
        pytest.param({"a.csv": "OBJID,TYPEID,RECTLEFTX\n1,7,110\n2,7,111\n"}, [], id="only the numbers agree"),
        pytest.param({"a.csv": "编号,姓名,电话\n1,張三,123\n2,李四,456\n"}, ["a.csv"], id="some table"),
    ],
)
def test_a_guess_gives_no_error_and_no_pass(files, unread, tmp_path):
    report = check(delivered(tmp_path, {"Trap.txt": TRAPS} | files))
    assert (report.verdict, report.findings, [each.name for each in report.unread]) == ("inconclusive", (), unread)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("TRAPNAME,HORIZON\n甲,沙河街组\n乙,馆陶组\n", []),
        ("TRAPNAME,HORIZON\n甲,沙河街组,3\n乙,馆陶组\n", [("comma-separated", "error")]),
        ("HORIZON TRAPNAME\n沙河街  甲      \n馆陶    乙      \n", []),
        ("编号,圈闭,面积\n7,甲,3\n8,乙,5\n", []),
        ("TRAPNAME,AREA\n甲,3\n", [(MISSING, "warning")]),
        ("TRAPNAME,RECTLEFTX\n甲,120\n乙,121.5\n", [("rectangle-fits", "error")]),
        ("ID,NAME,AREA\n7,甲,3\n8,乙,5\n", []),
    ],
)
def test_an_attribute_file_may_have_fields_of_its_own(text, expected, tmp_path):
    report = check(delivered(tmp_path, {"Trap_xy.txt": TRAPS, "Trap_attr.txt": text}))
    assert sorted(each[:2] for each in found(report)) == sorted([("attribute-key", "warning"), *expected])
    assert (report.ignored, report.unread) == ((), ())


@pytest.mark.parametrize("count", [2, 500])
@pytest.mark.parametrize("column", ["RECTLEFTX", "CENTERX"])
def test_entities_of_one_name_may_come_in_any_order(count, column, tmp_path):
    lefts = [round(60 + number / 5, 1) for number in range(count)]
    shapes = coordinates(*(square("F1", number, left) for number, left in enumerate(lefts)))
    random.Random(1).shuffle(lefts)

    def report(values):
        rows = "".join(f"F1,206,{value}\n" for value in values)
        return check(delivered(tmp_path, {"Trap.txt": shapes, "Trap.csv": f"NAME,TYPEID,{column}\n{rows}"}))

    assert report(lefts).findings == ()
    assert rules_of(report(lefts[1:])) == [MISSING]
    if column == "RECTLEFTX":
        assert [(each.rule, each.line) for each in report([lefts[1], *lefts[1:]]).findings] == [
            ("qhs1048.rectangle-fits", 3)
        ]


def test_each_form_of_a_layer_must_be_whole(tmp_path):
    files = {"a.csv": TITLES + TRAP_ROWS, "x.txt": TRAPS, "y.txt": coordinates(square("甲", "1", 120))}
    [finding] = check(delivered(tmp_path, files)).findings
    assert finding.message == "entity 乙 is missing from y.txt"


def test_an_attribute_file_may_describe_the_entities_of_a_database(tmp_path):
    database(tmp_path / "basin.db", {"BorderCoordinate": part(SQUARE)})
    assert check(delivered(tmp_path, {"a.csv": TITLES + ",渤海湾盆地,面,120\n"})).verdict == "conformant"
    assert rules_of(check(delivered(tmp_path, {"a.csv": TITLES + "Basin,渤海湾盆地,面,121\n"}))) == ["rectangle-fits"]
    # One name in common, and a rectangle that differs, is a guess.
    assert check(delivered(tmp_path, {"a.csv": TITLES + ",渤海湾盆地,面,121\n"})).verdict == "inconclusive"


def test_a_profile_may_state_the_pairs(tmp_path):
    delivered(tmp_path, TWO_LAYERS | {"a.csv": "OBJID,TYPEID,RECTLEFTX\n1,7,100\n2,7,101\n"})
    assert check(tmp_path).verdict == "inconclusive"
    assert rules_of(check(tmp_path, profile=profile(file_pairs={"a.csv": "Fault.txt"}))) == ["rectangle-fits"] * 2
    assert check(tmp_path, profile=profile(file_pairs={"a.csv": ["Well.txt"]})).verdict == "inconclusive"
    for lenient in (profile(file_pairs={"a.csv": []}), profile(file_key="none")):
        report = check(tmp_path, profile=lenient)
        assert (report.verdict, len(report.loosened), result_of(report, MISSING).status) == (
            "conformant",
            1,
            "not-checked",
        )
