"""The containers that mapcert only reads: geodatabases, TAB, FlatGeobuf, JSON of other kinds and workbooks."""

import ctypes
import os
import shutil
import time
import zipfile
from pathlib import Path

import pyarrow as pa
import pyarrow.csv
import pyogrio
import pytest
import shapely
from openpyxl import Workbook
from pyproj import CRS, Transformer

from mapcert.support import isolation
from mapcert.support.errors import CannotRun
from mapcert.support.limits import Limits
from mapcert.tables.containers import gdal
from tests.tables import toy
from tests.tables.containers.loaded import layers_of, loaded
from tests.tables.containers.test_findings import EXPECTED, faulty, found
from tools.exports import KINDS, export, write_workbook

pytestmark = pytest.mark.usefixtures("toy_standard")

NODES = ["结点号码", "邮政编码", "名称", "结点坐标"]


def exported(folder, kind):
    options = pyarrow.csv.ConvertOptions(column_types={"邮政编码": pa.string()})
    paths = sorted(faulty(folder / "csv").iterdir())
    tables = {path.stem: pyarrow.csv.read_csv(path, convert_options=options) for path in paths}
    tables = {
        name: table.cast(pa.schema(f.with_type(pa.string()) if f.type == pa.null() else f for f in table.schema))
        for name, table in tables.items()
    }
    if kind == "fgb":
        # GDAL writes no row without geometry to FlatGeobuf.
        del tables["道路弧段限制"]
        (folder / kind).mkdir()
        shutil.copy(folder / "csv/道路弧段限制.csv", folder / kind)
    export(tables, {"道路弧段": "弧段坐标", "道路结点": "结点坐标"}, folder / kind, kind)
    return folder / kind


def outcome(folder):
    report = toy.check(folder)
    return report.verdict, [each.name for each in report.unread]


@pytest.mark.parametrize("kind", KINDS)
def test_exports_give_the_same_findings(tmp_path, kind):
    folder = exported(tmp_path, kind)
    before = {path: path.stat().st_ctime_ns for path in folder.rglob("*")}
    assert found(folder) == EXPECTED
    assert {path: path.stat().st_ctime_ns for path in folder.rglob("*")} == before


def test_a_workbook_of_excel_97():
    assert found(Path(__file__).with_name("faulty.xls")) == EXPECTED


@pytest.mark.parametrize("name", ["map.dat", "map", "map.csv"])
def test_sqlite_under_any_ending(tmp_path, name):
    (faulty(tmp_path, "sqlite") / "map.sqlite").rename(tmp_path / name)
    assert found(tmp_path) == EXPECTED


def test_a_workbook_that_was_renamed(tmp_path):
    folder = exported(tmp_path, "xlsx")
    (folder / "map.xlsx").rename(folder / "map.csv")
    assert found(folder) == EXPECTED


@pytest.mark.parametrize("inside", ["", "地图.gdb/", "交付/地图.gdb/"])
def test_a_geodatabase_in_a_zip(tmp_path, inside):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for path in (exported(tmp_path, "gdb") / "map.gdb").iterdir():
            archive.write(path, inside + path.name)
    assert found(tmp_path / "a.zip") == EXPECTED


def test_a_geodatabase_where_no_link_can_be_made(tmp_path, monkeypatch):
    def refuse(*_arguments):
        raise PermissionError

    monkeypatch.setattr(Path, "symlink_to", refuse)
    assert found(exported(tmp_path, "gdb") / "map.gdb") == EXPECTED


def test_an_unknown_table_of_a_geodatabase_is_unread(tmp_path):
    folder = exported(tmp_path, "gdb")
    export({"roads": pa.table({"a": [14], "b": [77]})}, {}, folder, "gdb")
    assert outcome(folder)[1] == ["map.gdb:roads"]


@pytest.mark.parametrize(
    ("kind", "pattern", "kept"),
    [
        ("gdb", "map.gdb/a00000009.gdbtable", 0.9),
        ("gdb", "map.gdb/a00000009.gdbtable", None),
        ("gdb", "map.gdb/a00000001.gdbtable", 0.2),
        ("tab", "道路弧段.dat", 0.9),
        ("tab", "道路弧段.map", 0.4),
        ("tab", "道路弧段.id", 0.5),
        ("tab", "道路弧段.map", None),
        ("fgb", "道路弧段.fgb", 0.95),
        ("fgb", "道路弧段.fgb", 0.1),
    ],
)
def test_damage_is_the_finding_of_its_file(tmp_path, kind, pattern, kept):
    folder = exported(tmp_path, kind)
    path = folder / pattern
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)]) if kept else path.unlink()
    [finding] = [each for each in toy.check(folder).findings if each.rule == "toy.file-readable"]
    assert finding.severity == "error"
    assert finding.file.startswith(("道路弧段.", "map.gdb/"))
    assert "mapcert-" not in finding.message


def test_a_crash_or_a_hang_ends_only_the_child(monkeypatch):
    with pytest.raises(isolation.Failed, match="crashed"):
        isolation.isolated(os.abort, size=0)
    with pytest.raises(isolation.Failed):
        isolation.isolated(ctypes.string_at, 8, size=0)
    with monkeypatch.context() as patch, pytest.raises(isolation.Failed) as late:
        patch.setattr(isolation, "SECONDS", 0.1)
        isolation.isolated(time.sleep, 600, size=0)
    assert late.value.blameless
    assert isolation.isolated(os.getpid, size=0) != os.getpid()


def test_gdal_has_only_the_named_drivers():
    assert isolation.isolated(gdal.drivers, size=0) == {"OpenFileGDB", "MapInfo File", "FlatGeobuf"}


@pytest.mark.parametrize(
    "body",
    [
        'Open Table "../beside" Hide\nCreate View v As Select * From beside',
        'Definition Table\n File "../beside.dbf"\n Type DBF Charset "Neutral"\n Fields 1\n id Integer ;',
        'Definition Table\n Type NATIVE\n Fields 1\n Table Char (99) ;\nbegin_metadata\n"\\IsSeamless" = "TRUE"',
    ],
    ids=["view", "file", "seamless"],
)
def test_a_tab_that_points_elsewhere_is_unread(tmp_path, body):
    (toy.write(toy.only("node"), tmp_path) / "道路弧段.tab").write_text(f"!table\n!version 300\n{body}\n")
    assert outcome(tmp_path) == ("inconclusive", ["道路弧段.tab"])


def test_a_tab_with_a_deleted_row_and_undeclared_gbk(tmp_path):
    table = pa.table({"name": ["长安街", "中关村", "西单"], "wkt": ["POINT (1 2)"] * 3})
    export({"t": table}, {"t": "wkt"}, tmp_path, "tab")
    (tmp_path / "t.tab").write_text((tmp_path / "t.tab").read_text().replace("WindowsSimpChinese", "Neutral"))
    (tmp_path / "t.dat").write_bytes(
        (tmp_path / "t.dat").read_bytes().replace(" 中".encode("gbk"), "*中".encode("gbk"))
    )
    ids = (tmp_path / "t.id").read_bytes()
    (tmp_path / "t.id").write_bytes(ids[:4] + bytes(4) + ids[8:])
    table = loaded(tmp_path)
    assert (table["c0"], table["_row"], table.problems) == (["长安街", "西单"], [1, 3], [])


@pytest.mark.parametrize(("name", "code"), [("t.tab", 2383), ("t.mif", 2383), ("t.mif", 2154)])
def test_projections_of_mapinfo(tmp_path, name, code):
    table = pa.table({"id": [1], "shape": [shapely.Point(540_000, 2_500_000).wkb]})
    pyogrio.write_arrow(table, tmp_path / name, geometry_name="shape", geometry_type="Point", crs=f"EPSG:{code}")
    ours, theirs = (
        Transformer.from_crs(crs, CRS(crs).geodetic_crs, always_xy=True) for crs in (layers_of(tmp_path)[0].crs, code)
    )
    assert ours.transform(540_000, 2_500_000) == pytest.approx(theirs.transform(540_000, 2_500_000), abs=1e-7)


def test_a_sheet_as_people_keep_it(tmp_path):
    rows = [["结点表"], [], [None, *NODES], [None, 1.0, "024967", "西单", "POINT (116 40)", "查"], []]
    rows.append([None, 2, "#N/A", None, "POINT (116 41)"])
    write_workbook({"说明": [["请查收。"]], "Sheet1": rows, "空": []}, tmp_path / "道路结点.xlsx")
    report = toy.check(tmp_path)
    errors = [(each.row, each.line, each.column, each.actual) for each in report.findings if each.severity != "note"]
    assert (errors, report.unread) == ([(2, 6, "邮政编码", "#N/A")], ())


@pytest.mark.parametrize("name", ["errors.xls", "errors.ods"])
def test_an_error_in_a_cell_is_no_null(name):
    """LibreOffice wrote these, with =NA() and =1/0 for postcodes."""
    report = toy.check(Path(__file__).with_name(name))
    errors = [(each.row, each.column, each.actual) for each in report.findings if each.severity == "error"]
    assert errors == [(2, "邮政编码", "#N/A"), (3, "邮政编码", "#DIV/0!")]


def test_a_zip_inside_an_xls_is_not_the_workbook(tmp_path):
    end_of_a_zip = b"PK\5\6\0\0\0\0\1\0\1\0\x40" + bytes(9)
    content = Path(__file__).with_name("errors.xls").read_bytes() + end_of_a_zip.ljust(512, b"\0")
    (tmp_path / "a.xls").write_bytes(content)
    assert [each.actual for each in toy.check(tmp_path).findings if each.severity == "error"] == ["#N/A", "#DIV/0!"]


def test_a_formula_without_its_result_is_no_null(tmp_path):
    book = Workbook()
    book.active.title = "道路结点"
    for row in (NODES, [1, "=70+7", "西单", "POINT (116 40)"]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    assert outcome(tmp_path) == ("inconclusive", ["a.xlsx:道路结点"])


def test_records_on_lines_are_sound_json(tmp_path):
    (toy.write(toy.only("node"), tmp_path) / "道路弧段.jsonl").write_text('{"id": 1}\n{"id": 2}\n')
    assert outcome(tmp_path) == ("inconclusive", ["道路弧段.jsonl"])


def test_sheets_and_rows_that_are_not_read(tmp_path):
    node = [1, "024967", "西单", "POINT (116 40)"]
    sheets = {"道路结点": [NODES, node], "道路结点2": [node], "node_3": [node, NODES], "x": [["a", "b"], [1, 2]]}
    write_workbook(sheets, tmp_path / "a.xlsx")
    verdict, unread = outcome(tmp_path)
    assert (verdict, set(unread)) == ("inconclusive", {"a.xlsx:道路结点2", "a.xlsx:node_3", "a.xlsx:x"})


@pytest.mark.parametrize(
    ("content", "verdict"), [(b"<html><table>", "inconclusive"), (b"PK\3\4 cut short", "non-conformant")]
)
def test_a_workbook_that_cannot_be_opened(tmp_path, content, verdict):
    (toy.write(toy.only("node"), tmp_path) / "道路弧段.xls").write_bytes(content)
    assert outcome(tmp_path)[0] == verdict


def test_a_workbook_is_bounded_by_its_unpacked_size(tmp_path):
    with pytest.raises(CannotRun, match="memory-file-size"):
        toy.check(exported(tmp_path, "xlsx"), limits=Limits(memory_file_size=8000))
