"""Brings geometry from every container to one form: little-endian ISO WKB without measures or needless multis."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.tables.containers.arrays import as_mask, laid_out, numbers_at, pieces, scatter
from mapcert.tables.containers.batch import DETAIL_LENGTH, Batch, Flaw
from mapcert.tables.containers.scalars import evaluate
from mapcert.tables.containers.values import hexadecimal

POINT, LINE, POLYGON, MULTI = 1, 2, 3, 3
"""Type codes. A multi's is its members' plus MULTI."""
WITH_Z = 1000

# DuckDB would read 1.2.3 and 1-2 as two numbers each.
_RUN_TOGETHER = r"\.[0-9]*\.|[0-9.]-"
_NUMBER = r"[-+.0-9eE]+"
_FROM_WKT = "TRY_CAST(value AS GEOMETRY)"
_FROM_WKB = "TRY(ST_GeomFromWKB(value))"
_RESPELLED = f"""
    CASE WHEN regexp_full_match(value, '(?i)0[01]([0-9a-f]{{2}})+') THEN TRY(ST_GeomFromWKB(unhex(value)))
    ELSE TRY_CAST(
        regexp_replace(
            regexp_replace(replace(value, chr(160), ' '), '([ (,])\\+', '\\1', 'g'),
            '(?i)(POINT|STRING|POLYGON)(\\s*\\([\\s(]*{_NUMBER}\\s+{_NUMBER}\\s+{_NUMBER}\\s*[,)])', '\\1 Z\\2', 'g'
        ) AS GEOMETRY
    ) END
"""


def settle_geometry(batch: Batch) -> pa.Array:
    """The batch's geometry. Rows where it cannot be read are flagged."""
    given = batch.geometry
    if given is None or given.null_count == len(given):
        return pa.nulls(batch.length, pa.binary())
    is_text = given.type == pa.string()
    shapes = from_wkt(given) if is_text else convert(given, _FROM_WKB)
    if shapes.null_count > given.null_count:
        unread = as_mask(shapes.is_null()) & as_mask(given.is_valid())
        shown = given.filter(unread)
        batch.flag(Flaw.GEOMETRY, unread, shown if is_text else hexadecimal(pc.binary_slice(shown, 0, DETAIL_LENGTH)))
    return _simplest(shapes)


def from_text_or_wkb(batch: Batch, text: pa.Array, blobs: pa.Array) -> pa.Array:
    """For a column that holds both."""
    shapes = from_wkt(text)
    batch.flag(Flaw.GEOMETRY, as_mask(shapes.is_null()) & as_mask(text.is_valid()), text)
    return pc.coalesce(blobs, shapes)


def convert(shapes: pa.Array, expression: str) -> pa.Array:
    """The WKB of an SQL expression over `value`."""
    return evaluate(shapes, f"ST_AsWKB({expression})")


def from_wkt(text: pa.Array) -> pa.Array:
    shapes = convert(text, _FROM_WKT)
    if shapes.null_count > text.null_count:
        # Also in use: heights without the Z, plus signs, no-break spaces, and PostGIS's WKB in hexadecimal.
        rows = np.flatnonzero(as_mask(shapes.is_null()) & as_mask(text.is_valid()))
        again = convert(text.take(rows), _RESPELLED)
        shapes = scatter(len(text), [(np.arange(len(text)), shapes), (rows, again)], pa.binary())
    misread = pc.match_substring_regex(text, _RUN_TOGETHER)
    return pc.if_else(misread, pa.scalar(None, pa.binary()), shapes) if misread.true_count else shapes


def _simplest(shapes: pa.Array) -> pa.Array:
    data, bounds = laid_out(shapes)
    starts, ends = bounds[:-1], bounds[1:]
    present = as_mask(shapes.is_valid())
    codes = numbers_at(data, starts + 1, "<u4")
    kinds = codes % WITH_Z
    alone = present & (kinds > MULTI) & (kinds <= POLYGON + MULTI) & (numbers_at(data, starts + 5, "<u4") == 1)
    starts = starts + 9 * alone
    nowhere = np.isnan(numbers_at(data, starts + 5, "<f8")) & np.isnan(numbers_at(data, starts + 13, "<f8"))
    empty = np.where(kinds - MULTI * alone == POINT, nowhere, ends - starts <= 9) & present
    if alone.any() or empty.any():
        shapes = pc.if_else(present & ~empty, pieces(data, starts, ends), pa.scalar(None, pa.binary()))
    measured = np.flatnonzero(present & ~empty & (codes > 2 * WITH_Z))
    if len(measured):
        parts = [(np.arange(len(shapes)), shapes), (measured, _without_measures(shapes.take(measured)))]
        shapes = scatter(len(shapes), parts, pa.binary())
    return shapes


def _without_measures(shapes: pa.Array) -> pa.Array:
    import shapely

    parsed = shapely.from_wkb(shapes.to_numpy(zero_copy_only=False), on_invalid="ignore")
    flat, high = (shapely.to_wkb(parsed, output_dimension=size, byte_order=1, flavor="iso") for size in (2, 3))
    return pc.coalesce(pa.array(np.where(shapely.has_z(parsed), high, flat), pa.binary()), shapes)
