"""Reads MapInfo's interchange format: the rows of the .mid, each with its object from the .mif."""

from collections.abc import Iterator

import pyarrow as pa

from mapcert.core.delivery import DeliveredFile
from mapcert.support.i18n import messages
from mapcert.tables.containers.arrays import as_mask
from mapcert.tables.containers.batch import Batch, Flaw, Request
from mapcert.tables.containers.codepages import samples, settle_codec
from mapcert.tables.containers.headers.mif import MifHeader, read_header
from mapcert.tables.containers.layer import Damaged
from mapcert.tables.containers.lines import blocks
from mapcert.tables.containers.readers.delimited import read_delimited
from mapcert.tables.containers.readers.mif_objects import read_objects
from mapcert.tables.containers.values import logical

_ = messages(__name__)


class _Objects:
    """Hands out a MIF's objects in the numbers that the rows come in."""

    def __init__(self, request: Request, file: DeliveredFile, header: MifHeader) -> None:
        self._request = request
        self._file = file
        # Beyond ASCII there are only the strings of styles and labels.
        text = blocks(file, header.marked or "latin-1", request.limits, header.lines)
        self._tables = read_objects(text, header.transform)
        self._held = pa.table({"shape": pa.array([], pa.binary()), "unread": pa.array([], pa.string())})
        self._count = 0
        self._damaged = False

    def give(self, batch: Batch) -> None:
        while len(self._held) < batch.length and (more := self._next()) is not None:
            self._held = pa.concat_tables([self._held, more])
        taken, self._held = self._held[: batch.length], self._held[batch.length :]
        batch.geometry, unread = (
            pa.concat_arrays([*column.chunks, pa.nulls(batch.length - len(taken), column.type)])
            for column in taken.columns
        )
        batch.flag(Flaw.GEOMETRY, as_mask(unread.is_valid()), unread)

    def finish(self, rows: int) -> None:
        while self._next() is not None:
            pass
        if self._count != rows and not self._damaged:
            message = _(
                "the .mid has {rows} rows for {objects} objects in the .mif, so they cannot be paired",
                rows=rows,
                objects=self._count,
            )
            self._request.lose(self._request.layer.file, message, mispaired=True)

    def _next(self) -> pa.Table | None:
        try:
            table = next(self._tables, None)
        except Damaged as damage:
            self._damaged = True
            self._request.lose(self._file, damage.reason, mispaired=True)
            return None
        self._count += 0 if table is None else len(table)
        return table


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    mif = layer.part(".mif")
    assert mif is not None
    header = read_header(mif)
    codec = layer.encoding or settle_codec(layer.file.name, samples(layer.file), layer.declared_encoding)
    objects = _Objects(request, mif, header)
    rows = 0
    for batch in read_delimited(request, blocks(layer.file, codec, request.limits), keep_empty_rows=True):
        for column in request.columns:
            if header.types[column] == "logical":
                batch.columns[column] = logical(batch.columns[column])
        objects.give(batch)
        rows += batch.length
        yield batch
    if layer.has_geometry:
        objects.finish(rows)
