"""Turns rows, as written, into the rows that are stored: typed, measured, and with their flaws beside them.

This runs wherever a file is read, a worker included.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.tables.load.projection import in_degrees
from mapcert.tables.load.shapes import OUTLINE, Indexes, JudgedShapes, outlines
from mapcert.tables.load.values import Flaws, Mask, as_mask, hide, judge_column
from mapcert.tables.schema.flaws import WHOLE_ROW, Flaw
from mapcert.tables.schema.model import GEOMETRY, Column, Table

_FLAW = pa.struct([("place", pa.uint8()), ("kind", pa.uint8()), ("written", pa.string())])


class _Flawed(NamedTuple):
    """The flawed values of one column."""

    rows: Indexes
    place: int
    kinds: Flaws
    written: pa.Array


@dataclass(frozen=True)
class Preparation:
    table: Table
    lacking: tuple[int, ...]
    """For each source, the bits of the columns that it does not have."""
    projections: tuple[str | None, ...]
    """For each source, the coordinate system, unless it is in degrees."""
    compared: bool = False
    """With another release."""

    def __call__(self, raw: pa.Table) -> pa.Table:
        written = {name: _whole(raw[name]) for name in raw.column_names}
        sources = written["_source"].to_numpy()
        unshaped = as_mask(pc.equal(written["_problem"], "geometry"))
        doubtful = as_mask(written["_problem"].is_valid()) & ~unshaped
        unjudged = np.array(self.lacking, np.uint64)[sources] | np.where(doubtful, ~np.uint64(0), np.uint64(0))
        bad = unjudged.copy()
        stored = {name: written[name] for name in ("_source", "_row", "_line")}
        flawed = []
        if doubtful.any():
            rows = np.flatnonzero(doubtful)
            both = (written["_problem"].take(rows), written["_detail"].take(rows).fill_null(""))
            flawed.append(_Flawed(rows, WHOLE_ROW, np.full(len(rows), Flaw.ROW, np.uint8), _joined(*both)))
        for place, column in enumerate(self.table.columns.values()):
            if column.id == GEOMETRY:
                wkb = in_degrees(written["_geometry"], sources, self.projections)
                columns, flaws, shown = _judge_geometry(column, wkb, unshaped, written["_detail"], doubtful)
                stored |= columns
                if self.compared and "area" in column.shapes:
                    stored[OUTLINE] = outlines(columns[GEOMETRY])
            else:
                values, flaws = judge_column(column, shown := written[column.id])
                # A row that cannot be parsed still answers to its name, so that what refers to it is not blamed.
                names_the_row = column.id in (*self.table.key, *self.table.identity)
                stored[column.id] = values if names_the_row else hide(values, doubtful)
            if flaws.any():
                bit = np.uint64(1 << place)
                rows = np.flatnonzero((flaws != 0) & (unjudged & bit == 0))
                flawed.append(_Flawed(rows, place, flaws[rows], shown.take(rows)))
                bad[rows[flaws[rows] != Flaw.UNWISELY_EMPTY]] |= bit
        return pa.table(stored | {"_bad": pa.array(bad), "_flaws": _by_row(flawed, len(raw))})


def _judge_geometry(
    column: Column, wkb: pa.Array, unreadable: Mask, beginnings: pa.Array, doubtful: Mask
) -> tuple[dict[str, pa.Array], Flaws, pa.Array]:
    judged = JudgedShapes(column, wkb)
    if column.required:
        judged.flaws[as_mask(wkb.is_null())] = Flaw.EMPTY if column.required == "error" else Flaw.UNWISELY_EMPTY
    judged.flaws[unreadable] = Flaw.UNREADABLE_SHAPE
    shown = beginnings
    if judged.flaws.any():
        shown = pc.if_else(pa.array(unreadable), beginnings, pa.array(judged.details, pa.string()))
    return judged.columns(doubtful), judged.flaws, shown


def _whole(column: pa.ChunkedArray) -> pa.Array:
    """One chunk, in the plain type that Arrow's kernels all take."""
    array = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
    if pa.types.is_large_string(array.type) or pa.types.is_string_view(array.type) or pa.types.is_null(array.type):
        return array.cast(pa.string())
    return array.cast(pa.binary()) if pa.types.is_large_binary(array.type) else array


def _joined(code: pa.Array, detail: pa.Array) -> pa.Array:
    return pc.binary_join_element_wise(code, detail, ":")


def _by_row(flawed: Sequence[_Flawed], length: int) -> pa.Array:
    if not flawed:
        return pa.nulls(length, pa.list_(_FLAW))
    rows = np.concatenate([each.rows for each in flawed])
    fields = [
        pa.array(np.concatenate([np.full(len(each.rows), each.place, np.uint8) for each in flawed])),
        pa.array(np.concatenate([each.kinds for each in flawed])),
        pa.concat_arrays([each.written for each in flawed]),
    ]
    entries = pa.StructArray.from_arrays(fields, fields=list(_FLAW)).take(np.argsort(rows, kind="stable"))
    offsets = np.concatenate([[0], np.cumsum(np.bincount(rows, minlength=length))])
    return pa.ListArray.from_arrays(pa.array(offsets, pa.int32()), entries)
