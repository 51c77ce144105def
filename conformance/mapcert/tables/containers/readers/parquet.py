"""Reads Parquet and GeoParquet."""

from collections.abc import Iterator

import pyarrow as pa

from mapcert.tables.containers.batch import BATCH_BYTES, BATCH_ROWS, Batch, Request
from mapcert.tables.containers.codepages import UTF8
from mapcert.tables.containers.headers.parquet import opened
from mapcert.tables.containers.readers.blobs import as_wkb
from mapcert.tables.containers.values import as_text, decoded, is_binary, trimmed


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    with opened(layer.file) as file:
        for group in range(file.num_row_groups):
            metadata = file.metadata.row_group(group)
            fitting = 4 * BATCH_BYTES * metadata.num_rows // max(metadata.total_byte_size, 1)
            for rows in file.iter_batches(min(max(fitting, 1), BATCH_ROWS), row_groups=[group]):
                batch = Batch(rows.num_rows)
                for column in request.columns:
                    convert = _shapes if column == request.raw_column else _text
                    batch.columns[column] = convert(rows.column(layer.columns[column]))
                if layer.geometry_column is not None:
                    batch.geometry = _shapes(rows.column(layer.geometry_column))
                request.share_read += rows.num_rows / max(file.metadata.num_rows, 1)
                yield batch


def _shapes(values: pa.Array) -> pa.Array:
    values = values.storage if isinstance(values.type, pa.BaseExtensionType) else values
    return as_wkb(values.cast(pa.binary())) if is_binary(values.type) else _text(values)


def _text(values: pa.Array) -> pa.Array:
    text = as_text(values)
    try:
        # The reader takes a file's word that its strings are UTF-8.
        text.validate(full=True)
    except pa.ArrowInvalid:
        return trimmed(decoded(text.view(pa.binary()), UTF8))
    return text
