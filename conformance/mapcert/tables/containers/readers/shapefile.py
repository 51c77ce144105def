"""Reads a DBF file, with the shapes of the .shp beside it if there is one."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import BinaryIO

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.core.delivery import DeliveredFile
from mapcert.support.i18n import messages
from mapcert.tables.containers.arrays import Indexes
from mapcert.tables.containers.batch import BATCH_BYTES, BATCH_ROWS, Batch, Flaw, Request
from mapcert.tables.containers.codepages import settle_codec
from mapcert.tables.containers.headers.shapefile import DbfHeader, declared_codec, read_header
from mapcert.tables.containers.layer import unsupported
from mapcert.tables.containers.readers import dbf, shp
from mapcert.tables.containers.readers.memo import Memos
from mapcert.tables.containers.values import decoded, trimmed

_ = messages(__name__)


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    header = read_header(layer.file)
    for column in request.columns:
        if not dbf.is_readable(field := header.fields[column]):
            name = layer.columns[column]
            raise unsupported(_("column {name} has the DBF type {type}, which is not read", name=name, type=field.type))
    in_memos = [header.fields[column] for column in request.columns if header.fields[column].type == "M"]
    memos = Memos(request) if in_memos else None
    held = _whole_records(request, header)
    count = min(held, header.records)
    codec = _codec(request, dbf.text_samples(layer.file, header, count, memos, in_memos))
    geometry = layer.part(".shp")
    places = _shape_records(request, geometry, held, header.records) if geometry else None
    cut: dict[int, list[int]] = {}
    deleted = 0
    with ExitStack() as stack:
        table = stack.enter_context(layer.file.path.open("rb"))
        shapes = stack.enter_context(geometry.path.open("rb")) if geometry else None
        table.seek(header.size)
        for first, end in _spans(count, header.record_size, places):
            records = dbf.read_records(table, header, end - first)
            live = np.flatnonzero(records[:, 0] != dbf.DELETED)
            deleted += len(records) - len(live)
            records = records if len(live) == len(records) else records[live]
            batch = Batch(len(live), rows=first + live + 1)
            for column in request.columns:
                if memos and header.fields[column].type == "M":
                    batch.columns[column] = trimmed(decoded(memos.texts(records, header.fields[column]), codec))
                    continue
                batch.columns[column], halved = dbf.values(records, header.fields[column], codec)
                if halved.any():
                    cut.setdefault(column, [first + int(live[halved.argmax()]) + 1, 0])[1] += int(halved.sum())
            if shapes and places:
                _add_shapes(batch, shapes, places, first + live)
            request.share_read = end / count
            yield batch
    for column, (row, rows) in cut.items():
        message = _(
            "column {name} is too narrow: values end in half a character, which was left out ({count} from row {row})",
            name=layer.columns[column],
            count=rows,
            row=row,
        )
        request.warn(layer.file, message)
    if deleted:
        request.warn(layer.file, _("records marked as deleted were left out ({count})", count=deleted))


def _whole_records(request: Request, header: DbfHeader) -> int:
    """Other programs go by the header's count, so records beyond it are as much a fault as missing ones."""
    file = request.layer.file
    with file.path.open("rb") as stream:
        stream.seek(header.size + header.records * header.record_size)
        closed = stream.read(1) == b"\x1a"
    held = (file.size - header.size) // header.record_size
    if held != header.records and not closed:
        message = _("the header counts {said} records, but the file holds {held}", said=header.records, held=held)
        request.lose(file, message)
    return header.records if closed else held


def _codec(request: Request, texts: Iterator[bytes]) -> str:
    layer = request.layer
    if layer.encoding:
        return layer.encoding
    shown = False

    def samples() -> Iterator[bytes]:
        nonlocal shown
        for sample in texts:
            shown = shown or not sample.isascii()
            yield sample

    codec = settle_codec(layer.file.name, samples(), layer.declared_encoding)
    if shown and (cpg := layer.part(".cpg")) and (declared := declared_codec(layer)) and declared != codec:
        request.overruled(cpg, declared, codec)
    return codec


def _shape_records(request: Request, file: DeliveredFile, count: int, said: int) -> shp.Records:
    index = request.layer.part(".shx")
    listed = shp.indexed(file, index)
    records = listed or shp.walked(file)
    shapes = len(records.starts)
    if shapes not in (count, said):
        message = _("the .shp has {shapes} whole shapes for {rows} records of the .dbf", shapes=shapes, rows=count)
        request.lose(file, message, mispaired=True)
    elif index and not listed:
        request.warn(index, _("the index does not fit the .shp, which was read without it"))
    return records


def _spans(count: int, record_size: int, places: shp.Records | None) -> Iterator[tuple[int, int]]:
    """Ranges of records that are small enough to hold."""
    first = 0
    while first < count:
        end = min(count, first + min(BATCH_ROWS, 4 * BATCH_BYTES // record_size + 1))
        if places:
            sizes = np.cumsum(places.ends[first:end] - places.starts[first:end])
            if len(sizes) and sizes[-1] > BATCH_BYTES:
                end = first + int(np.searchsorted(sizes, BATCH_BYTES)) + 1
        yield first, end
        first = end


def _add_shapes(batch: Batch, stream: BinaryIO, places: shp.Records, rows: Indexes) -> None:
    rows = rows[rows < len(places.starts)]
    if len(rows):
        shapes, unread, types = shp.read_shapes(stream, places.starts[rows], places.ends[rows])
        lacking = batch.length - len(rows)
        batch.geometry = pa.concat_arrays([shapes, pa.nulls(lacking, pa.binary())])
        details = pc.binary_join_element_wise("ShapeType", pa.array(types[unread]).cast(pa.string()), "=")
        batch.flag(Flaw.GEOMETRY, np.pad(unread, (0, lacking)), details)
