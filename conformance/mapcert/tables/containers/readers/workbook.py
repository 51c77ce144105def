"""Reads a sheet of a workbook."""

from collections.abc import Iterator

import numpy as np

from mapcert.intake.sheet_rows import sheet_rows
from mapcert.tables.containers.batch import Batch, Request
from mapcert.tables.containers.headers.workbook import FORMAT
from mapcert.tables.containers.layer import library_failures
from mapcert.tables.containers.values import python_text


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    assert layer.dialect is not None
    with library_failures(FORMAT):
        for rows in sheet_rows(layer.file, layer.name, request.limits, request.scratch):
            rows = [row for row in rows if row[0] > layer.dialect.header_lines]
            batch = Batch(len(rows), lines=np.array([number for number, _cells in rows], np.int64))
            for column in request.columns:
                values = [cells[column] if column < len(cells) else None for _number, cells in rows]
                batch.columns[column] = python_text(values)
            yield batch
