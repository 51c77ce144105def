"""Every table and row is read, known to be no data, or unread; and the forms that tables come in."""

import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from mapcert.core.profile import Profile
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
    saved,
    tables_in,
    text_entity,
    workbook,
)

ROW = {"BorderCoordinate": part(SQUARE)}
SHAPES = coordinates(text_entity("甲", "1"))
BROKEN = SHAPES.replace("NP: 5", "NP: 6")


def unread(report):
    return [each.name for each in report.unread]


@pytest.fixture
def tables(tmp_path_factory):
    """The second row's Opacity is out of range."""
    return tables_in(database(tmp_path_factory.mktemp("tables") / "basin.db", ROW, ROW | {"Opacity": 101}))


def places(report):
    return [(each.rule, each.table, each.row, each.column, each.object) for each in report.findings]


OPACITY = [("qhs1048.style-range", "BasinAppend", 2, "Opacity", "entity 2")]


@pytest.mark.parametrize("name", ["License.txt", "README.md", "说明.txt", "changelog.log", "Trap.pdf"])
def test_a_file_is_data_by_its_content_under_any_name(name, tmp_path):
    report = check(delivered(tmp_path, {"Trap.txt": SHAPES, name: BROKEN}))
    assert [(each.rule, each.file) for each in report.findings] == [("qhs1048.text-counts", name)]


@pytest.mark.parametrize("name", ["basin", "basin.gpkg", "basin.log", "basin.xlsx", "readme.txt"])
def test_sqlite_is_read_under_any_ending(name, tmp_path):
    database(tmp_path / name, ROW, ROW | {"Opacity": 101})
    assert places(check(tmp_path)) == OPACITY


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("CREATE TABLE Well AS SELECT 'W1' AS code, 120.5 AS x", ["basin.db:Well"]),
        ("CREATE TABLE gpkg_contents AS SELECT 'W1' AS code, 120.5 AS x", ["basin.db:gpkg_contents"]),
        ("CREATE TABLE Shapes AS SELECT BorderCoordinate AS geom FROM BasinAppend", ["basin.db:Shapes"]),
        ("CREATE VIEW Well AS SELECT 'W1' AS code, 120.5 AS x", ["basin.db:Well"]),
        ("CREATE VIEW Names AS SELECT Name FROM Basin", []),
        ("CREATE TABLE Well (code, x)", []),
        ("CREATE TABLE Notes AS SELECT 'Mapped in spring.' AS note", []),
        ("CREATE TABLE Contents AS SELECT name, 1 AS number FROM sqlite_master", []),
        ("CREATE TABLE spatial_ref_sys AS SELECT 4490 AS srid, 'EPSG' AS auth_name, 4490 AS auth_srid", []),
        ("ANALYZE", []),
    ],
)
def test_every_table_of_a_database_is_accounted_for(statement, expected, tmp_path):
    with closing(sqlite3.connect(database(tmp_path / "basin.db", ROW), isolation_level=None)) as connection:
        connection.execute(statement)
    report = check(tmp_path)
    assert (unread(report), report.verdict) == (expected, "inconclusive" if expected else "conformant")
    assert check(tmp_path, profile=Profile(leave_out=expected)).verdict == "conformant"


def test_a_profile_may_leave_out_a_layer_of_a_database(tmp_path):
    database(delivered(tmp_path, {"Trap.txt": SHAPES}) / "basin.db", ROW | {"Opacity": 101})
    report = check(tmp_path, profile=Profile(leave_out=["basin.db:Basin*"]))
    assert (report.verdict, report.left_out) == ("conformant", ("basin.db:Basin", "basin.db:BasinAppend"))


def test_findings_in_a_workbook_keep_their_place(tables, tmp_path):
    tables["BasinAppend"][:0] = [["盆地图形表"], []]
    tables["Basin"].insert(1, ["编号", "空间实体名称"])
    notes = {"说明": [["本表于春季编制。"]], "目录": [["序号", "表"], [1, "Basin"], [2, "BasinAppend"]], "Sheet3": []}
    report = check(workbook(tmp_path / "盆地.xlsx", notes | tables))
    assert (places(report), report.findings[0].line, report.unread) == (OPACITY, 5, ())


def test_each_table_may_have_a_workbook_of_its_own(tables, tmp_path):
    for name, rows in tables.items():
        workbook(tmp_path / f"{name}.xlsx", {"Sheet1": rows})
    assert places(check(tmp_path)) == OPACITY


def test_an_open_document_workbook_is_read(tables, tmp_path):
    def cells(row):
        texts = (cell.hex() if isinstance(cell, bytes) else "" if cell is None else cell for cell in row)
        return "".join(
            f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>' for text in texts
        )

    sheets = ""
    for name, rows in tables.items():
        lines = "".join(f"<table:table-row>{cells(row)}</table:table-row>" for row in rows)
        sheets += f'<table:table table:name="{name}">{lines}</table:table>'
    with zipfile.ZipFile(tmp_path / "basin.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:document-content>{sheets}</office:document-content>")
    assert places(check(tmp_path)) == OPACITY


def test_an_excel_97_workbook_is_read():
    assert places(check(Path(__file__).with_name("basin.xls"))) == OPACITY


def test_other_sheets_and_rows_above_the_titles_are_unread(tables, tmp_path):
    tables["BasinAppend"].insert(0, tables["BasinAppend"].pop())
    report = check(workbook(tmp_path / "basin.xlsx", tables | {"Well": [["code", "x"], ["W1", 120.5]]}))
    assert (report.verdict, unread(report)) == ("inconclusive", ["basin.xlsx:BasinAppend:1", "basin.xlsx:Well"])


def test_a_row_above_the_titles_of_an_export_is_unread(tables, tmp_path):
    tables["BasinAppend"].insert(0, tables["BasinAppend"].pop())
    for name, rows in tables.items():
        texts = (
            ["" if cell is None else cell.hex() if isinstance(cell, bytes) else str(cell) for cell in row]
            for row in rows
        )
        saved(tmp_path, f"{name}.csv", "".join(",".join(row) + "\n" for row in texts))
    report = check(tmp_path)
    assert (report.verdict, unread(report)) == ("inconclusive", ["BasinAppend.csv:1"])


def test_a_damaged_workbook_is_one_finding(tables, tmp_path):
    with (
        zipfile.ZipFile(workbook(tmp_path / "sound.xlsx", tables)) as sound,
        zipfile.ZipFile(tmp_path / "basin.xlsx", "w") as damaged,
    ):
        for name in sound.namelist():
            damaged.writestr(name, b"<workbook" if name == "xl/workbook.xml" else sound.read(name))
    assert rules_of(check(tmp_path / "basin.xlsx")) == ["database-readable"]


def test_a_list_of_fields_is_no_table(tmp_path):
    workbook(
        delivered(tmp_path, {"Trap.txt": SHAPES}) / "字段.xlsx", {"字段": [["BorderCoordinate holds the shapes."]]}
    )
    report = check(tmp_path)
    assert (report.verdict, report.ignored) == ("conformant", ("字段.xlsx",))


def test_tables_without_rows_are_no_map(tmp_path):
    report = check(database(tmp_path / "basin.db"))
    assert (report.verdict, rules_of(report)) == ("inconclusive", ["table-rows"])
    passed = {rule.id.removeprefix("qhs1048.") for rule in report.rules if rule.status == "passed"}
    assert passed == {"all-read", "database-readable", "known-form", "table-columns", "table-pair"}
    assert check(delivered(tmp_path, {"Trap.txt": SHAPES})).verdict == "conformant"


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"required_layers": ["trap", "圈闭", "Basin"]}, []),
        ({"required_layers": ["Well"]}, [("layers-required", "error", None)]),
        ({"filled_fields": ["Name", "Basin.Opacity", "Trap.Horizon"]}, []),
        ({"filled_fields": ["Basin.CenterX"]}, [("fields-filled", "error", "entity 1")]),
        ({"filled_fields": ["圈闭.Depth"]}, [("fields-filled", "error", "entity 甲")]),
        ({"filled_fields": ["Opacity"]}, [("fields-filled", "error", None)]),
    ],
)
def test_a_profile_may_state_a_contract(settings, expected, tmp_path):
    delivered(tmp_path, {"Trap.txt": SHAPES, "Trap.csv": "LAYERNAME,NAME,HORIZON,DEPTH\n圈闭,甲,馆陶组,\n"})
    database(tmp_path / "basin.db", ROW | {"Opacity": 0})
    assert found(check(tmp_path, profile=profile(**settings))) == expected


@pytest.mark.parametrize(
    ("previous", "verdict"),
    [
        (SHAPES, "conformant"),
        (coordinates(text_entity("甲", "7", [(110, 20)])), "conformant"),
        (coordinates(text_entity("乙", "7")), "conformant"),
        (coordinates(text_entity("乙", "1", [(110, 20)])), "inconclusive"),
        (SHAPES[:-9], "inconclusive"),
        (BROKEN + text_entity("乙", "2"), "inconclusive"),
    ],
    ids=["same", "moved", "renamed", "another map", "cut", "one entity broken"],
)
def test_a_previous_release_must_be_sound_and_of_the_same_map(previous, verdict, tmp_path):
    report = check(saved(tmp_path, "new.txt", SHAPES), previous=saved(tmp_path, "old.txt", previous))
    assert (report.verdict, result_of(report, "previous-usable").undecided) == (verdict, verdict != "conformant")
