"""Reads a native MapInfo table."""

import struct
from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from mapcert.core.delivery import DeliveredFile
from mapcert.support.i18n import messages
from mapcert.tables.containers import gdal
from mapcert.tables.containers.arrays import content
from mapcert.tables.containers.batch import BATCH_BYTES, Batch, Request
from mapcert.tables.containers.codepages import UTF8, settle_codec
from mapcert.tables.containers.headers.tab import read_header, staged
from mapcert.tables.containers.layer import Damaged
from mapcert.tables.containers.readers.ogr import converted
from mapcert.tables.containers.values import as_text, decoded, joined, trimmed

_ = messages(__name__)


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    table = layer.part(read_header(layer).rows)
    assert table is not None
    codec = layer.encoding
    for rows in converted(request, staged(layer, request.scratch), None, _deleted(table)):
        batch = Batch(len(rows), geometry=rows.column(gdal.GEOMETRY), rows=rows.column(0).to_numpy().astype(np.int64))
        columns = {column: rows.column(column + 1) for column in request.columns}
        texts = {column: values.view(pa.binary()) for column, values in columns.items() if values.type == pa.string()}
        if codec is None and not all(content(values).isascii() for values in texts.values()):
            samples = (joined(values, b"\n") for values in texts.values())
            codec = settle_codec(layer.file.name, samples, layer.declared_encoding)
        for column, values in columns.items():
            batch.columns[column] = (
                trimmed(decoded(texts[column], codec or UTF8)) if column in texts else as_text(values)
            )
        yield batch


def _deleted(file: DeliveredFile) -> int:
    """MapInfo keeps deleted rows until the table is packed. Its rows are framed as a DBF's are."""
    said, start, width = struct.unpack_from("<IHH", file.head(12).ljust(12, b"\0"), 4)
    held = max(file.size - start, 0) // max(width, 1)
    # GDAL would fill what is missing with zeros, and stop at the header's count.
    if not width or held < said or held > said + (width == 1):
        raise Damaged(_("the header counts {said} records, but the file holds {held}", said=said, held=held))
    step = BATCH_BYTES // width + 1
    with file.path.open("rb") as stream:
        stream.seek(start)
        marks = (stream.read(width * min(step, said - done))[::width] for done in range(0, said, step))
        return sum(each.count(b"*") for each in marks)
