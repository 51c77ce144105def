import shutil
import sqlite3
import struct
from contextlib import closing

import pyarrow as pa
import pyogrio
import pytest
import shapely

from mapcert.tables.containers.readers import sqlite
from tests.tables.containers.loaded import layers_of, loaded

POINT = struct.pack("<BI2d", 1, 1, 1, 2)


def database(folder, script, name="t.sqlite"):
    with closing(sqlite3.connect(folder / name)) as connection:
        connection.executescript("PRAGMA synchronous = OFF;" + script)
    return folder


def snapshot(folder):
    return {path.name: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.iterdir()}


VALUES = {
    "9223372036854775807": "9223372036854775807",
    "12.0": "12",
    "0.1 + 0.2": "0.30000000000000004",
    "4e18": "4000000000000000000",
    "'024967'": "024967",
    "' 长安街 '": "长安街",
    "'a' || char(0) || 'b'": "a\0b",
    "'a,b: null.'": "a,b: null.",
    "'say \"\\'": 'say "\\',
    "-7": "-7",
    "9e999": "inf",
    "x'00'": "00",
    "''": None,
    "NULL": None,
    "x'00ff'": "00FF",
}


@pytest.mark.parametrize("chosen", [list(VALUES), *([value, "NULL"] for value in VALUES)], ids=lambda chosen: chosen[0])
def test_values_whatever_their_storage_class(tmp_path, chosen):
    rows = ", ".join(f"({value})" for value in chosen)
    table = loaded(database(tmp_path, f"CREATE TABLE t (id); INSERT INTO t VALUES {rows}"))
    assert (table["c0"], any(table["_problem"])) == ([VALUES[value] for value in chosen], False)


def test_rows_come_in_stored_order(tmp_path):
    script = """
        CREATE TABLE "a `b" (fid INTEGER PRIMARY KEY, id, _rowid_); CREATE INDEX i ON "a `b" (id);
        INSERT INTO "a `b" VALUES (-5, 9, 3), (70, 8, 2), (9000000000, 7, 1);
        CREATE TABLE b (id PRIMARY KEY, name) WITHOUT ROWID; INSERT INTO b VALUES (1, 'x');
    """
    table = loaded(database(tmp_path, script))
    assert (table.values, table["_row"]) == ([("9", "3"), ("8", "2"), ("7", "1"), ("1", "x")], [1, 2, 3, 1])


def test_rows_with_gaps_between_them_over_several_batches(tmp_path, monkeypatch):
    monkeypatch.setattr(sqlite, "FETCHED_ROWS", 2)
    script = """
        CREATE TABLE t (fid INTEGER PRIMARY KEY, id, width); CREATE INDEX i ON t (id);
        INSERT INTO t VALUES (-5, 9, 1), (70, 8, 2), (71, 7, 0.5), (9000000000, 6, NULL), (9000000001, 5, 3);
    """
    assert loaded(database(tmp_path, script)).values == [("9", "1"), ("8", "2"), ("7", "0.5"), ("6", None), ("5", "3")]


def test_a_database_in_utf16(tmp_path):
    script = "PRAGMA encoding = 'UTF-16le'; CREATE TABLE t (id, 名称); INSERT INTO t VALUES (1, '长安街'), (2, 'a')"
    assert loaded(database(tmp_path, script)).values == [("1", "长安街"), ("2", "a")]


def test_gbk_in_a_database_is_read_with_a_warning(tmp_path):
    text = f"CAST(x'{'长安街'.encode('gbk').hex()}' AS TEXT)"
    table = loaded(database(tmp_path, f"CREATE TABLE t (name); INSERT INTO t VALUES ({text}), (7)"))
    assert (table["c0"], [problem.severity for problem in table.problems]) == (["长安街", "7"], ["warning"])


def test_geometry_as_text_and_as_blobs(tmp_path):
    packaged = b"GP\0\x03" + bytes(4 + 32) + POINT
    blobs = [POINT, struct.pack(">BI2d", 0, 1, 1, 2), packaged, POINT[:-1], b"GP\0\x0f" + bytes(4) + POINT]
    rows = ", ".join(f"({value})" for value in ("'POINT (1 2)'", *(f"x'{b.hex()}'" for b in blobs), "'x'", "7", "x''"))
    table = loaded(database(tmp_path, f"CREATE TABLE t (wkt); INSERT INTO t VALUES {rows}"))
    assert table.shapes == ["POINT (1 2)"] * 4 + [None] * 5
    assert table["_problem"] == [None] * 4 + ["geometry"] * 4 + [None]


def test_compressed_spatialite_with_its_index(tmp_path):
    shapes = [
        "LINESTRING (1 2, 1.5 2.25, 3 4, 5 6)",
        "MULTILINESTRING ((1 2, 2 2, 3 4), (5 6, 7 8))",
        "POLYGON ((0 0, 9 0, 9 9, 0 0), (2 1, 3 1, 3 2, 2 1))",
    ]
    pyogrio.write_arrow(
        pa.table({"id": [1, 2, 3], "shape": shapely.to_wkb(shapely.from_wkt(shapes))}),
        tmp_path / "t.sqlite",
        geometry_name="shape",
        geometry_type="Unknown",
        crs="EPSG:4547",
        dataset_options={"SPATIALITE": "YES", "INIT_WITH_EPSG": "NO"},
        layer_options={"COMPRESS_GEOM": "YES"},
    )
    table = loaded(tmp_path)
    assert [(layer.name, layer.columns, layer.crs) for layer in table.layers] == [("t", ("id",), "EPSG:4547")]
    assert table.shapes == shapes


@pytest.mark.parametrize(
    "script",
    [
        "CREATE VIEW t AS WITH RECURSIVE r(id) AS (SELECT 1 UNION ALL SELECT id FROM r) SELECT id FROM r",
        "PRAGMA writable_schema = ON; INSERT INTO sqlite_master VALUES "
        "('table', 't', 't', 0, 'CREATE VIRTUAL TABLE t USING VirtualText(''beside.dat'', ''UTF-8'')')",
    ],
)
def test_views_and_virtual_tables_are_never_run(tmp_path, script):
    (tmp_path / "beside.dat").write_text("id\n1\n")
    table = loaded(database(tmp_path, script))
    assert (table["_row"], [bool(problem.remedy) for problem in table.problems]) == ([], [True])
    assert table.messages == ["it is a view or a virtual table, and only stored tables are read"]


def test_computed_columns_are_never_run(tmp_path):
    database(tmp_path, "CREATE TABLE t (id, name AS (zeroblob(id)), mesh AS (id + 1) STORED)")
    assert layers_of(tmp_path)[0].columns == ("id", "mesh")


@pytest.mark.parametrize("mode", ["DELETE", "WAL"])
def test_a_read_only_database_stays_untouched(tmp_path, mode):
    folder = tmp_path / "地图 #1 100%"
    folder.mkdir()
    database(folder, f"PRAGMA journal_mode = {mode}; CREATE TABLE t (id); INSERT INTO t VALUES (1)")
    (folder / "t.sqlite").chmod(0o444)
    before = snapshot(folder), folder.stat().st_mtime_ns
    assert loaded(folder)["c0"] == ["1"]
    assert (snapshot(folder), folder.stat().st_mtime_ns) == before


def test_rows_that_are_still_in_the_log(tmp_path):
    (tmp_path / "open").mkdir()
    with closing(sqlite3.connect(tmp_path / "open/t.db")) as connection:
        connection.executescript("PRAGMA journal_mode = WAL; CREATE TABLE t (id); INSERT INTO t VALUES (1), (2)")
        sent = shutil.copytree(tmp_path / "open", tmp_path / "sent")
    before = snapshot(sent)
    assert (loaded(sent)["c0"], snapshot(sent)) == (["1", "2"], before)


def test_a_journal_that_names_another_file_is_not_played(tmp_path):
    other = tmp_path / "other"
    other.write_text("kept")
    name = bytes(other)
    ending = name + struct.pack(">2I", len(name), sum(name)) + bytes.fromhex("d9d505f920a163d7")
    (database(tmp_path, "CREATE TABLE t (id)") / "t.sqlite-journal").write_bytes(b"\xd9" * 512 + ending)
    assert "several databases" in loaded(tmp_path).messages[0]
    assert other.read_text() == "kept"


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: b"x" + data, "not an SQLite database"),
        (lambda data: data[: len(data) // 2], "malformed"),
        (lambda data: data[:-4096] + b"\xff" * 4096, "malformed"),
    ],
)
def test_damage_is_named(tmp_path, spoil, cause):
    rows = "WITH RECURSIVE r(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM r LIMIT 3000) SELECT id FROM r"
    path = database(tmp_path, f"CREATE TABLE t AS {rows}") / "t.sqlite"
    path.write_bytes(spoil(path.read_bytes()))
    [problem] = loaded(tmp_path).problems
    assert cause in str(problem.message)
    assert problem.incomplete
