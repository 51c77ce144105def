"""Writes the containers that need no GIS library: CSV, SQLite and Parquet."""

import json
import sqlite3
from collections.abc import Sequence
from contextlib import closing

import pyarrow as pa
import pyarrow.compute as pc

from mapcert.tables.containers.arrays import content
from mapcert.tables.containers.batch import BATCH_ROWS
from mapcert.tables.containers.headers.sqlite import identifier
from mapcert.tables.make.containers import DATABASE, Sheet, as_wkt, written

_SQL_TYPES = {pa.int64(): "INTEGER", pa.float64(): "REAL", pa.string(): "TEXT"}


def write_csv(sheet: Sheet) -> None:
    names = sheet.table.column_names
    with sheet.path(".csv").open("w", encoding=sheet.encoding, newline="") as stream:
        stream.write(",".join(_quoted(pa.array(names, pa.string())).to_pylist()) + "\n")
        for batch in sheet.table.to_batches(BATCH_ROWS):
            columns = zip(names, batch.columns, strict=True)
            stream.write(_lines([_quoted(as_wkt(v) if name == sheet.spatial else written(v)) for name, v in columns]))


def write_sqlite(sheet: Sheet) -> None:
    name = identifier(sheet.name)
    columns = [f"{identifier(field.name)} {_SQL_TYPES.get(field.type, '')}" for field in sheet.table.schema]
    with closing(sqlite3.connect(sheet.folder / f"{DATABASE}.sqlite")) as database, database:
        database.execute("PRAGMA synchronous = OFF")
        database.execute(f"CREATE TABLE {name} ({', '.join(columns)})")
        for batch in sheet.table.to_batches(BATCH_ROWS):
            rows = zip(*(values.to_pylist() for values in batch.columns), strict=True)
            database.executemany(f"INSERT INTO {name} VALUES ({', '.join('?' * len(columns))})", rows)


def write_parquet(sheet: Sheet) -> None:
    import pyarrow.parquet as pq

    table = sheet.table
    if sheet.spatial:
        columns = {sheet.spatial: {"encoding": "WKB", "geometry_types": []}}
        geo = json.dumps({"version": "1.0.0", "primary_column": sheet.spatial, "columns": columns})
        table = table.set_column(table.column_names.index(sheet.spatial), sheet.spatial, sheet.wkb())
        table = table.replace_schema_metadata({"geo": geo})
    with sheet.path(".parquet").open("wb") as stream:
        pq.write_table(table, stream)


def _quoted(text: pa.Array) -> pa.Array:
    data = content(text)
    if not any(special in data for special in b',"\r\n'):
        return text
    quoted = pc.binary_join_element_wise('"', pc.replace_substring(text, '"', '""'), '"', "")
    return pc.if_else(pc.match_substring_regex(text, '[,"\r\n]'), quoted, text)


def _lines(columns: Sequence[pa.Array]) -> str:
    rows = pc.binary_join_element_wise(*columns, ",", null_handling="replace")
    return content(pc.binary_join_element_wise(rows, "", "\n")).decode()
