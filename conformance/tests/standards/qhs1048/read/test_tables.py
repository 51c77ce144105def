"""Databases, exports and workbooks: their rows, their damage and their other tables."""

import csv
import os
import zipfile

import pytest

from mapcert.core.delivery import DeliveredFile
from mapcert.standards.qhs1048.read.files import tables
from mapcert.standards.qhs1048.read.files.sheets import read_sheets
from mapcert.support.errors import CannotRun
from mapcert.support.limits import Limits
from tests.checking import check, result_of
from tests.standards.qhs1048.by_hand import (
    SQUARE,
    altered,
    database,
    delivered,
    part,
    profile,
    rows,
    saved,
    workbook,
)
from tests.standards.qhs1048.expecting import (
    FAILED,
    PASSED,
    UNCHECKED,
    assert_findings,
    error,
    place,
    reasons,
    statuses,
    warning,
)

ROW = {"BorderCoordinate": part(SQUARE)}
HEX = part(SQUARE).hex()
ESSENTIAL = profile(required_columns="essential")
READABLE, ROWS, LAYOUT = "database-readable", "export-rows", "border-layout"
PAGE = 4096


def check_exports(tmp_path, attributes="ID,Name 1,甲", graphics=f"ID,BorderCoordinate 1,{HEX}"):
    files = {"Basin.csv": rows(attributes), "BasinAppend.csv": rows(graphics)}
    return check(delivered(tmp_path, files), profile=ESSENTIAL)


def test_a_database_is_as_long_as_its_pages(tmp_path):
    path = database(tmp_path / "basin.db", ROW)
    data = path.read_bytes()
    report = check(saved(tmp_path, "basin.db", data + b"\0"))
    assert_findings(report, error(READABLE, "has 12289 bytes", expected=3 * PAGE, actual=3 * PAGE + 1))
    assert statuses(report, "coordinate-range", "table-columns", "extent-range") == [UNCHECKED] * 3
    assert_findings(check(saved(tmp_path, "basin.db", data + bytes(PAGE))))


def test_a_damaged_page_hides_only_its_table(tmp_path):
    data = database(tmp_path / "basin.db", ROW).read_bytes()
    report = check(saved(tmp_path, "basin.db", data[: 2 * PAGE] + b"\xff" * PAGE))
    assert_findings(report, error(READABLE, "SQLite cannot read the database", table="BasinAppend", row=1))
    assert statuses(report, "table-columns", "table-rows", LAYOUT) == [PASSED, PASSED, UNCHECKED]
    assert reasons(report, "tables-one-to-one") == ["damage hides part of basin.db: BasinAppend"]


def test_a_partner_that_damage_may_hide_is_not_missed(tmp_path):
    path = altered(tmp_path / "a.db", "CREATE TABLE AAppend (ID, BorderCoordinate); CREATE TABLE Notes (a, b)")
    report = check(saved(tmp_path, "a.db", path.read_bytes()[: 2 * PAGE] + b"\xff" * PAGE), profile=ESSENTIAL)
    assert_findings(report, error(READABLE, table=None))
    assert reasons(report, "table-pair") == ["the table A was not given"]


@pytest.mark.parametrize(("content", "is_open"), [(b"", False), (bytes(4) + b"\1", False), (bytes(3) + b"\1", True)])
def test_a_journal_counts_unless_it_has_been_cleared(content, is_open, tmp_path):
    path = database(tmp_path / "basin.db", ROW)
    saved(tmp_path, "basin.db-journal", content)
    assert result_of(check(path), READABLE).undecided == is_open


@pytest.mark.skipif(os.name == "nt", reason="links need a privilege")
def test_a_journal_that_is_a_link_is_not_followed(tmp_path):
    path = database(tmp_path / "basin.db", ROW)
    (tmp_path / "basin.db-wal").symlink_to(saved(tmp_path, "other", "content"))
    assert statuses(check(path), READABLE) == [PASSED]


def test_gbk_in_a_text_column_is_read_as_such(tmp_path):
    script = f"UPDATE Basin SET Name = CAST(X'{'辽東'.encode('gbk').hex()}' AS TEXT)"
    report = check(altered(database(tmp_path / "basin.db", ROW), script))
    assert_findings(report, error("text-characters", "“辽東”", expected="GB 2312", actual="東", table="Basin"))


def test_tables_that_a_program_keeps_for_itself_are_not_unread(tmp_path):
    script = """
        CREATE TABLE "a ""b" AS SELECT x'00' AS data;
        CREATE TABLE Remarks AS SELECT NULL AS one, 'Mapped in spring' AS other;
        CREATE VIRTUAL TABLE Search USING fts5(text);
        CREATE VIRTUAL TABLE Boxes USING rtree(id, low, high);
    """
    names = {each.name for each in check(altered(database(tmp_path / "basin.db", ROW), script)).unread}
    assert {'basin.db:a "b', "basin.db:Search"} <= names
    assert not names & {"basin.db:Remarks", "basin.db:Boxes"}


def count(found, **details):
    return error(ROWS, f"has {found} values for 2 fields", expected=2, actual=found, table="Basin", **details)


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        ("ID,Name,, 1,甲,,", []),
        ("ID,Name 编号,空间实体名称 1.00,甲", []),
        ("ID,Name 1,NULL", [warning("name-present", row=1, line=2, column="Name")]),
        ("ID,Name , 2 1,甲 3,丙,x,", [count(1, row=1, line=3), count(4, row=3, line=5)]),
        ("ID,Name 1 2", [count(1, row=1, line=2, extent=(0, 2))]),
        (
            "ID,Name 1,甲 编号,空间实体名称",
            [error("tables-one-to-one", actual="编号", line=3, related=[place("BasinAppend.csv")])],
        ),
        ("表 ID,Name,層 1,甲,", [error("text-characters", expected="GB 2312", actual="層", line=2, column="層")]),
    ],
)
def test_each_row_of_an_export_has_a_value_for_each_column(attributes, expected, tmp_path):
    report = check_exports(tmp_path, attributes)
    assert_findings(report, *expected)
    assert statuses(report, "id-unique") == [UNCHECKED if expected and expected[0]["rule"] == ROWS else PASSED]
    assert report.unread == ()


def test_the_first_row_above_the_titles_is_named(tmp_path):
    report = check_exports(tmp_path, "表 7,子 8,丑 ID,Name 1,甲")
    [unread] = report.unread
    assert (unread.name, unread.what) == ("Basin.csv:2", "line 2 stands above the titles, and may be a row of data")
    assert statuses(report, "tables-one-to-one") == [UNCHECKED]


def test_titles_that_look_like_values_are_not_above_themselves(tmp_path):
    assert check_exports(tmp_path, "ID,Name,a,b,c 1,甲,,,").verdict == "conformant"


def test_a_file_that_the_csv_reader_refuses_is_one_finding(tmp_path, monkeypatch):
    def refuse(_text, _separator):
        raise csv.Error("bad line")

    monkeypatch.setattr(tables, "records", refuse)
    report = check(saved(tmp_path, "BasinAppend.csv", rows("ID,BorderCoordinate")), profile=ESSENTIAL)
    assert_findings(report, error(ROWS, "the file is not valid CSV: bad line"))
    assert statuses(report, LAYOUT) == [UNCHECKED]


def test_only_a_value_of_about_a_full_cell_is_blamed_on_a_spreadsheet(tmp_path):
    lengths = {32_749: "neither binary", 32_750: "was cut at", 32_767: "was cut at", 32_768: "neither binary"}
    graphics = " ".join(f"{length},{'z' * length}" for length in lengths)
    report = check_exports(
        tmp_path,
        "ID,Name 1,甲 " + " ".join(f"{length},甲" for length in lengths),
        f"ID,BorderCoordinate {graphics} 1,\\x{HEX}",
    )
    assert_findings(report, *(error(LAYOUT, says, object=f"entity {length}") for length, says in lengths.items()))


def test_a_table_with_another_ending_than_the_exports_is_an_attribute_file(tmp_path):
    files = {"Basin.txt": rows("OBJID,NAME,TYPEID 1,甲,7"), "BasinAppend.csv": rows(f"ID,BorderCoordinate 1,{HEX}")}
    report = check(delivered(tmp_path, files), profile=ESSENTIAL)
    assert statuses(report, "table-pair", "comma-separated") == [FAILED, PASSED]


def test_a_graphics_table_is_known_by_its_name_alone(tmp_path):
    report = check_exports(tmp_path, "ID,Name,CenterX,CenterY 1,甲,,", "ID,Shape 1,x")
    assert_findings(report, error("table-columns", table="BasinAppend", column="BorderCoordinate"))


SHEETS = {"Basin": [["ID", "Name"], [1, "甲"]], "BasinAppend": [["ID", "BorderCoordinate"], [1, HEX]]}


def test_a_row_of_a_sheet_counts_up_to_its_last_value(tmp_path):
    sheets = SHEETS | {"Basin": [["ID", "Name"], [1, "甲", "x"], [2, "乙", "x", "y"], [3, "丙"]]}
    report = check(workbook(tmp_path / "basin.xlsx", sheets), profile=ESSENTIAL)
    assert [(each.line, each.actual) for each in report.findings if each.rule.endswith(ROWS)] == [(2, 3), (3, 4)]


def test_a_workbook_beyond_a_limit_is_refused_and_not_blamed(tmp_path):
    sheets = SHEETS | {"Basin": [["ID", "Name"], *([number, "x" * 20_000 + str(number)] for number in range(9))]}
    with pytest.raises(CannotRun):
        check(workbook(tmp_path / "basin.xlsx", sheets), limits=Limits(memory_file_size=50_000))


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"Sheet1": [["caption"], [], ["ID", "Name", None]], "Sheet2": [[None]]}, [("Basin", 3, ["ID", "Name"])]),
        ({"Sheet1": [["ID"]], " Trap ": [["a", "b"], ["c"]]}, [("Sheet1", 1, ["ID"]), ("Trap", 1, ["a", "b"])]),
        ({"Trap": [["x"]] * 29 + [[], ["ID"], ["ID", "Name"]]}, [("Trap", 31, ["ID"])]),
    ],
)
def test_a_sheet_has_a_name_and_its_titles_within_thirty_rows(sheets, expected, tmp_path):
    path = workbook(tmp_path / "Basin.xlsx", sheets)
    found = read_sheets(DeliveredFile(path.name, path, path.stat().st_size), Limits())
    assert [(sheet.name, sheet.title_line, sheet.titles) for sheet in found] == expected


def test_a_workbook_that_does_not_open_hides_its_tables(tmp_path):
    with zipfile.ZipFile(tmp_path / "basin.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "<workbook")
        archive.writestr("xl/sharedStrings.xml", "BorderCoordinate")
    report = check(tmp_path / "basin.xlsx")
    assert_findings(report, error(READABLE, "the workbook cannot be read"))
    assert statuses(report, "table-columns", "coordinate-range") == [UNCHECKED] * 2


@pytest.mark.parametrize(("caption", "is_found"), [((1 << 20) - 8, True), ((1 << 20) - 1, False)])
def test_the_titles_of_an_export_are_sought_in_its_first_mebibyte(caption, is_found, tmp_path):
    path = saved(tmp_path, "Basin.csv", "x" * caption + "\nID,Name\n")
    table = tables.decode_csv_export(DeliveredFile(path.name, path, path.stat().st_size), None)
    assert (table.headings, table.is_whole) == (["ID", "Name"] if is_found else [], is_found)
