"""Reads a table of an SQLite, SpatiaLite or GeoPackage file."""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

import numpy as np
import pyarrow as pa

from mapcert.support.i18n import messages
from mapcert.tables.containers.arrays import content, split_at
from mapcert.tables.containers.batch import Batch, Request
from mapcert.tables.containers.codepages import UTF8, guess_codec
from mapcert.tables.containers.headers.sqlite import identifier, opened
from mapcert.tables.containers.layer import Damaged
from mapcert.tables.containers.readers.blobs import as_wkb
from mapcert.tables.containers.values import decoded, joined, python_text, trimmed
from mapcert.tables.containers.wkb import from_text_or_wkb

_ = messages(__name__)

FETCHED_ROWS = 1 << 15

Column = Sequence[object]


class _Decoder:
    """SQLite never checks that text is UTF-8, and Windows programs do store GBK in it."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._codec: str | None = None

    def text(self, values: Column) -> pa.Array:
        kinds = set(map(type, values))
        if bytearray not in kinds:
            return python_text(values)
        if kinds <= {bytearray, type(None)}:
            return trimmed(self.decoded(pa.array(values, pa.binary())))
        texts = self.decoded(pa.array([v if type(v) is bytearray else None for v in values], pa.binary())).to_pylist()
        return python_text(
            [text if type(value) is bytearray else value for value, text in zip(values, texts, strict=True)]
        )

    def shapes(self, batch: Batch, values: Column) -> pa.Array:
        kinds = set(map(type, values))
        if bytes not in kinds:
            return self.text(values)
        if kinds <= {bytes, type(None)}:
            return as_wkb(pa.array(values, pa.binary()))
        blobs = pa.array([value if type(value) is bytes else None for value in values], pa.binary())
        texts = self.text([None if type(value) is bytes else value for value in values])
        return from_text_or_wkb(batch, texts, as_wkb(blobs))

    def decoded(self, data: pa.Array) -> pa.Array:
        if self._codec is None and not content(data).isascii():
            layer = self._request.layer
            guess = guess_codec([joined(data, b"\n")], UTF8)
            self._codec = UTF8 if guess == UTF8 else layer.encoding or guess or UTF8
            if self._codec != UTF8:
                self._request.overruled(layer.file, UTF8, self._codec)
        return decoded(data, self._codec or UTF8)


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    decoder = _Decoder(request)
    count = 0
    with opened(layer, request.limits, request.scratch) as database:
        # Text arrives undecoded, and still differs from blobs, which are bytes.
        database.text_factory = bytearray
        # An index would give the rows in its own order.
        table = f"{identifier(layer.name)} NOT INDEXED"
        row_id = _row_id(database, identifier(layer.name))
        ranged = [column for column in request.columns if row_id and column not in request.raw_columns]
        direct = [column for column in request.columns if column not in ranged]
        geometry = "NULL" if layer.geometry_column is None else identifier(layer.geometry_column)
        selected = ", ".join([row_id or "NULL", geometry, *(identifier(layer.columns[column]) for column in direct)])
        last_id = _last_id(database, table) if row_id else None
        cursor = database.execute(f"SELECT {selected} FROM {table}")
        while rows := cursor.fetchmany(FETCHED_ROWS):
            count += len(rows)
            if count > sum(file.size for file in layer.files):
                raise _disordered()
            ids, shapes, *columns = zip(*rows, strict=True)
            batch = Batch(len(rows))
            if layer.geometry_column is not None:
                batch.geometry = decoder.shapes(batch, shapes)
            for column, values in zip(direct, columns, strict=True):
                raw = column in request.raw_columns
                batch.columns[column] = decoder.shapes(batch, values) if raw else decoder.text(values)
            names = {column: identifier(layer.columns[column]) for column in ranged}
            batch.columns |= _texts(database, names, f"{table} WHERE {row_id} BETWEEN {ids[0]} AND {ids[-1]}", decoder)
            if any(len(values) != batch.length for values in batch.columns.values()):
                raise _disordered()
            request.share_read = ids[-1] / last_id if last_id else 0
            yield batch


def _disordered() -> Damaged:
    return Damaged(_("the table's pages are out of order"))


def _row_id(database: sqlite3.Connection, table: str) -> str | None:
    """None for a table without one, or with a column that hides it."""
    if any(column[1].lower() == b"_rowid_" for column in database.execute(f"PRAGMA table_xinfo({table})")):
        return None
    try:
        database.execute(f"SELECT _rowid_ FROM {table} LIMIT 0")
    except sqlite3.OperationalError:
        return None
    return "_rowid_"


def _last_id(database: sqlite3.Connection, table: str) -> int | None:
    """Damage at a table's end must not cost the rows before it."""
    with suppress(sqlite3.DatabaseError):
        return int(database.execute(f"SELECT max(_rowid_) FROM {table}").fetchone()[0] or 0)
    return None


def _texts(database: sqlite3.Connection, names: Mapping[int, str], rows: str, decoder: _Decoder) -> dict[int, pa.Array]:
    """SQLite lists a column as JSON in a third of the time that Python takes to fetch its values."""
    if not names:
        return {}
    # JSON has no blobs, so they become a real number, which sends the column the slow way too.
    lists = ", ".join(f"json_group_array(iif({name} >= x'', 0.5, {name}))" for name in names.values())
    try:
        listed = zip(names, map(_items, database.execute(f"SELECT {lists} FROM {rows}").fetchone()), strict=True)
        texts = {column: trimmed(decoder.decoded(items)) for column, items in listed if items is not None}
    except (sqlite3.DataError, sqlite3.OperationalError):
        texts = {}
    if others := [column for column in names if column not in texts]:
        fetched = database.execute(f"SELECT {', '.join(names[column] for column in others)} FROM {rows}").fetchall()
        columns = list(zip(*fetched, strict=True)) or [()] * len(others)
        texts |= dict(zip(others, map(decoder.text, columns), strict=True))
    return texts


def _items(listed: bytearray) -> pa.Array | None:
    """The bytes of a JSON list's items, padded with blanks. None if it has escapes or reals, which JSON rounds."""
    if b"\\" in listed:
        return None
    data = np.frombuffer(listed, np.uint8)
    data[0], data[-1] = b" ,"
    quotes = data == ord('"')
    bare = ~np.logical_xor.accumulate(quotes) if b'"' in listed else ~quotes
    letters = np.flatnonzero(bare & ((data > ord("9")) | (data == ord("."))))
    if not np.isin(data[letters], list(b"nul")).all():
        return None
    ends = np.flatnonzero(bare & (data == ord(",")))
    data[quotes] = data[letters] = data[ends] = ord(" ")
    return split_at(data, np.concatenate(([0], ends + 1)))
