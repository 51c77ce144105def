"""Reads CSV."""

from collections.abc import Iterator

from mapcert.tables.containers.batch import Batch, Request
from mapcert.tables.containers.codepages import samples, settle_codec
from mapcert.tables.containers.lines import blocks
from mapcert.tables.containers.readers.delimited import read_delimited


def read(request: Request) -> Iterator[Batch]:
    layer = request.layer
    assert layer.dialect is not None
    codec = layer.encoding or settle_codec(layer.file.name, samples(layer.file), layer.declared_encoding)
    rows = blocks(layer.file, codec, request.limits, layer.dialect.header_lines)
    return read_delimited(request, rows, keep_empty_rows=False)
