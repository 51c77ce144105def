"""Reads a table of an SQLite, SpatiaLite or GeoPackage file."""

from collections.abc import Iterator, Sequence

import pyarrow as pa

from mapcert.core.i18n import messages
from mapcert.tables.containers.arrays import content
from mapcert.tables.containers.batch import Batch, Request
from mapcert.tables.containers.codepages import UTF8, guess_codec
from mapcert.tables.containers.headers.sqlite import identifier, opened
from mapcert.tables.containers.layer import Damaged
from mapcert.tables.containers.readers.blobs import as_wkb
from mapcert.tables.containers.values import decoded, joined, python_text, trimmed
from mapcert.tables.containers.wkb import from_text_or_wkb

_ = messages(__name__)

FETCHED_ROWS = 1 << 14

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
            return trimmed(self._decoded(values))
        texts = self._decoded([value if type(value) is bytearray else None for value in values]).to_pylist()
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

    def _decoded(self, values: Column) -> pa.Array:
        data = pa.array(values, pa.binary())
        if self._codec is None and not content(data).isascii():
            layer = self._request.layer
            self._codec = guess_codec([joined(data, b"\n")], UTF8) or UTF8
            if self._codec != UTF8:
                self._codec = layer.encoding or self._codec
                self._request.overruled(layer.file, UTF8, self._codec)
        return decoded(data, self._codec or UTF8)


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    if not layer.lists_columns:
        raise Damaged(_("{table} is a view or a virtual table; only stored tables are read", table=layer.name))
    geometry = "NULL" if layer.geometry_column is None else identifier(layer.geometry_column)
    selected = ", ".join([geometry, *(identifier(layer.columns[column]) for column in request.columns)])
    decoder = _Decoder(request)
    count = 0
    with opened(layer, request.limits, request.scratch) as database:
        # Text arrives undecoded, and still differs from blobs, which are bytes.
        database.text_factory = bytearray
        # An index would give the rows in its own order.
        cursor = database.execute(f"SELECT {selected} FROM {identifier(layer.name)} NOT INDEXED")
        while rows := cursor.fetchmany(FETCHED_ROWS):
            count += len(rows)
            if count > sum(file.size for file in layer.files):
                raise Damaged(_("the table's pages run in a circle"))
            shapes, *columns = zip(*rows, strict=True)
            batch = Batch(len(rows))
            if layer.geometry_column is not None:
                batch.geometry = decoder.shapes(batch, shapes)
            for column, values in zip(request.columns, columns, strict=True):
                raw = column == request.raw_column
                batch.columns[column] = decoder.shapes(batch, values) if raw else decoder.text(values)
            yield batch
