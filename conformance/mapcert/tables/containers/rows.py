"""Reads a layer of any container as Arrow batches of one shape."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.support.i18n import messages
from mapcert.support.limits import Limits
from mapcert.tables.containers.arrays import as_mask, content
from mapcert.tables.containers.artefacts import Artefacts
from mapcert.tables.containers.batch import DETAIL_LENGTH, Batch, Flaw, Request
from mapcert.tables.containers.codepages import LOST
from mapcert.tables.containers.discovery import format_module
from mapcert.tables.containers.layer import Damaged, Layer, Problem
from mapcert.tables.containers.values import NO_TEXT, as_text
from mapcert.tables.containers.wkb import settle_geometry

_ = messages(__name__)

_OWN_COLUMNS = (
    ("_source", pa.int32()),
    ("_row", pa.int64()),
    ("_line", pa.int64()),
    ("_geometry", pa.binary()),
    ("_problem", pa.string()),
    ("_detail", pa.string()),
)


@dataclass(frozen=True)
class Source:
    """A layer, and where a table's columns are in it."""

    layer: Layer
    columns: Mapping[str, int]
    geometry: Sequence[int] = ()
    """The columns with WKT or WKB. Where the layer holds no geometry for a row, the first that is filled counts."""
    axes: Sequence[int] = ()
    """The columns with a point's coordinates, which count last."""
    strict: Collection[str] = ()
    """The table's columns that hold no free text."""


def row_schema(columns: Sequence[str]) -> pa.Schema:
    return pa.schema([*_OWN_COLUMNS, *((name, pa.string()) for name in columns)])


def read_source(
    source: Source, number: int, columns: Sequence[str], limits: Limits, scratch: Path, problems: list[Problem]
) -> Iterator[tuple[pa.RecordBatch, float]]:
    """The rows of the table's source `number`, and the share read so far. Its files' faults are added to `problems`."""
    layer = source.layer
    wanted = {source.columns[name] for name in columns if name in source.columns}
    wanted |= {*source.geometry, *source.axes}
    request = Request(layer, number, sorted(wanted), limits, scratch, source.geometry, problems)
    artefacts = Artefacts(request)
    schema = row_schema(columns)
    done = 0
    try:
        if layer.damage:
            raise Damaged(layer.damage, remedy=layer.remedy)
        if layer.rows_above:
            what = _("it has rows of data above its header ({count})", count=layer.rows_above)
            request.leave_unread(what, _("Move the header to the top."))
        for batch in import_module(f"{__package__}.readers.{format_module(layer)}").read(request):
            if batch.length:
                if batch.rows is None:
                    batch.rows = np.arange(done + 1, done + batch.length + 1)
                done += batch.length
                _screen(batch, source, request, artefacts)
                rows = pa.record_batch(_arrays(batch, source, request, columns), schema=schema)
                yield rows, min(max(request.share_read, 0), 1)
    except Damaged as damage:
        if damage.remedy:
            request.leave_unread(damage.reason, damage.remedy)
        else:
            request.lose(layer.file, damage.reason, damage.line)
    artefacts.report()


def _screen(batch: Batch, source: Source, request: Request, artefacts: Artefacts) -> None:
    assert batch.rows is not None
    free = {index for name, index in source.columns.items() if name not in source.strict}
    for index, values in batch.columns.items():
        if values.type == pa.string():
            values = _screened(batch, values, request.limits.string_length)
            batch.columns[index] = artefacts.removed(values, index, batch.rows, is_strict=index not in free)


def _geometry(batch: Batch, source: Source) -> pa.Array:
    """Geometry that cannot be read is not made good by a copy."""
    copies = [batch.columns[index] for index in source.geometry]
    if source.axes:
        axes = [batch.columns[index] for index in source.axes]
        text = pc.binary_join_element_wise(*(each.fill_null("") for each in axes), " ")
        given = pc.or_(axes[0].is_valid(), axes[1].is_valid())
        point = pc.binary_join_element_wise("POINT (", pc.ascii_rtrim_whitespace(text), ")", "")
        # Without its X, the two other numbers would pass for a point.
        point = pc.if_else(pc.and_(axes[0].is_valid(), axes[1].is_valid()), point, text)
        copies.append(pc.if_else(given, point, NO_TEXT))
    shapes = settle_geometry(batch)
    for copy in copies:
        lacking = as_mask(shapes.is_null())
        for flaw, rows, _details in batch.flags:
            lacking[rows] &= flaw is not Flaw.GEOMETRY
        if lacking.any():
            batch.geometry = copy if lacking.all() else pc.if_else(lacking, copy, pa.scalar(None, copy.type))
            shapes = settle_geometry(batch) if lacking.all() else pc.coalesce(shapes, settle_geometry(batch))
    return shapes


def _arrays(batch: Batch, source: Source, request: Request, columns: Sequence[str]) -> list[pa.Array]:
    geometry = _geometry(batch, source)
    for index in set(source.geometry).intersection(source.columns.values()):
        batch.columns[index] = as_text(batch.columns[index])
    absent = pa.nulls(batch.length, pa.string())
    return [
        pa.array(np.full(batch.length, request.source, np.int32)),
        pa.array(batch.rows),
        pa.nulls(batch.length, pa.int64()) if batch.lines is None else pa.array(batch.lines),
        geometry,
        *batch.flaws(),
        *(batch.columns[source.columns[name]] if name in source.columns else absent for name in columns),
    ]


def _screened(batch: Batch, values: pa.Array, longest: int) -> pa.Array:
    """Flags text that was lost or is too long, and keeps the latter from the rules."""
    data = content(values)
    if not data.isascii() and LOST.encode() in data:
        lost = pc.match_substring(values, LOST)
        batch.flag(Flaw.ENCODING, as_mask(lost), pc.utf8_slice_codeunits(values.filter(lost), 0, DETAIL_LENGTH))
    if len(data) > longest:
        lengths = pc.utf8_length(values)
        too_long = as_mask(pc.greater(lengths, longest))
        batch.flag(Flaw.LENGTH, too_long, lengths.cast(pa.string()))
        values = pc.if_else(too_long, NO_TEXT, values)
    return values
