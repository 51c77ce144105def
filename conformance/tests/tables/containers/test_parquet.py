import json
from decimal import Decimal

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from mapcert.support.errors import CannotRun
from mapcert.support.limits import Limits
from tests.tables.containers.loaded import loaded


def load(folder, table, **settings):
    pq.write_table(table, folder / "t.parquet", row_group_size=2)
    return loaded(folder, **settings)


@pytest.mark.parametrize(
    ("values", "text"),
    [
        (pa.array([2**64 - 1], pa.uint64()), "18446744073709551615"),
        (pa.array([0.1], pa.float32()), "0.1"),
        (pa.array([4e15]), "4000000000000000"),
        (pa.array([Decimal("120.500")]), "120.5"),
        (pa.array([Decimal("100")]), "100"),
        (pa.array([True]), "1"),
        (pa.array([" 024967 "], pa.large_string()), "024967"),
        (pa.array(["路"]).dictionary_encode(), "路"),
        (pa.array([[1, 2]]), "[1, 2]"),
        (pa.nulls(1), None),
    ],
)
def test_types(tmp_path, values, text):
    column = pa.concat_arrays([values, pa.nulls(1, values.type), values])
    assert load(tmp_path, pa.table({"id": column}))["c0"] == [text, None, text]


def test_strings_that_are_not_utf8_are_flagged(tmp_path):
    names = pa.array([b"a", "北京".encode("gbk")]).view(pa.string())
    assert load(tmp_path, pa.table({"name": names}))["_problem"] == [None, "encoding"]


def test_geometry_as_text(tmp_path):
    table = load(tmp_path, pa.table({"wkt": ["POINT (1 2)", "POINT"]}))
    assert (table.shapes, table["_problem"]) == (["POINT (1 2)", None], [None, "geometry"])


def test_geometry_as_duckdb_writes_it(tmp_path):
    duckdb.sql("SELECT 1 AS id, 'POINT (1 2)'::GEOMETRY AS shape").write_parquet(str(tmp_path / "t.parquet"))
    table = loaded(tmp_path)
    assert (table.values, table.shapes) == ([("1",)], ["POINT (1 2)"])


@pytest.mark.parametrize(
    ("geo", "cause"),
    [("{", "metadata"), (json.dumps({"primary_column": "id", "columns": {"id": {"encoding": "point"}}}), "only WKB")],
)
def test_geoparquet_that_is_not_read(tmp_path, geo, cause):
    assert cause in load(tmp_path, pa.table({"id": [1]}, metadata={"geo": geo})).messages[0]


@pytest.mark.parametrize("spoil", [lambda data: data[:-9], lambda data: data[:4] + bytes(30) + data[34:]])
def test_damage_is_named(tmp_path, spoil):
    load(tmp_path, pa.table({"id": [1, 2, 3]}))
    path = tmp_path / "t.parquet"
    path.write_bytes(spoil(path.read_bytes()))
    [problem] = loaded(tmp_path).problems
    assert "the Parquet file cannot be read" in str(problem.message)


def test_rows_that_take_no_room_count_against_the_limit(tmp_path):
    pq.write_table(pa.table({"id": pa.repeat(1, 100_000)}), tmp_path / "t.parquet")
    with pytest.raises(CannotRun, match="unpacked-size"):
        loaded(tmp_path, limits=Limits(unpacked_size=50_000))
