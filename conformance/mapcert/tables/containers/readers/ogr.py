"""Reads a table of a File Geodatabase, or a FlatGeobuf file."""

from collections.abc import Iterator
from pathlib import Path

import pyarrow as pa

from mapcert.support.i18n import messages
from mapcert.support.isolation import Failed, isolated
from mapcert.tables.containers import gdal
from mapcert.tables.containers.batch import Batch, Request
from mapcert.tables.containers.headers.ogr import FORMATS, staged, without_paths
from mapcert.tables.containers.layer import ReadOnly, library_failures
from mapcert.tables.containers.values import checked_text

_ = messages(__name__)


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    name = layer.name if layer.container is ReadOnly.GEODATABASE else None
    for rows in converted(request, staged(layer, request.scratch), name):
        batch = Batch(len(rows), geometry=rows.column(gdal.GEOMETRY))
        plain = [*rows.columns[1:-1], rows.column(0)]
        batch.columns = {column: checked_text(plain[column]) for column in request.columns}
        yield batch


def converted(request: Request, path: Path, name: str | None, deleted: int = 0) -> Iterator[pa.RecordBatch]:
    """As `gdal.convert` writes them. `deleted` rows are declared, and not given."""
    layer, target = request.layer, request.scratch.absolute() / "rows.arrow"
    with library_failures(FORMATS[ReadOnly(layer.container)]):
        try:
            count, declared = isolated(gdal.convert, path, name, target, size=sum(file.size for file in layer.files))
        except Failed as error:
            raise without_paths(error, request.scratch) from error
    with target.open("rb") as stream:
        for rows in pa.ipc.open_stream(stream):
            request.share_read += len(rows) / max(count, 1)
            yield rows
    # GDAL takes a row that it cannot read for the end.
    if count < declared - deleted:
        message = _(
            "it declares {declared} rows, but only {count} can be read", declared=declared - deleted, count=count
        )
        request.lose(layer.file, message)
