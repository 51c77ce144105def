"""Reads Parquet and GeoParquet."""

from collections.abc import Iterator

import pyarrow as pa

from mapcert.tables.containers.batch import BATCH_BYTES, BATCH_ROWS, Batch, Request
from mapcert.tables.containers.headers.parquet import opened
from mapcert.tables.containers.readers.blobs import as_wkb
from mapcert.tables.containers.values import checked_text, is_binary


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    with opened(layer.file) as file:
        for group in range(file.num_row_groups):
            metadata = file.metadata.row_group(group)
            fitting = 4 * BATCH_BYTES * metadata.num_rows // max(metadata.total_byte_size, 1)
            for rows in file.iter_batches(min(max(fitting, 1), BATCH_ROWS), row_groups=[group]):
                batch = Batch(rows.num_rows)
                for column in request.columns:
                    convert = _shapes if column in request.raw_columns else checked_text
                    batch.columns[column] = convert(rows.column(layer.columns[column]))
                if layer.geometry_column is not None:
                    batch.geometry = _shapes(rows.column(layer.geometry_column))
                request.share_read += rows.num_rows / max(file.metadata.num_rows, 1)
                yield batch


def _shapes(values: pa.Array) -> pa.Array:
    values = values.storage if isinstance(values.type, pa.BaseExtensionType) else values
    return as_wkb(values.cast(pa.binary())) if is_binary(values.type) else checked_text(values)
