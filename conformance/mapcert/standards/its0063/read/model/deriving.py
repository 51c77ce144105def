"""Ways to derive a table that the engine does not offer itself, all in batches of bounded size."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Generic, TypeVar

import numpy as np
import pyarrow as pa
import shapely

from mapcert.support.geodesy import metres_per_degree
from mapcert.tables.query.arrays import to_arrays
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.plane import Array, Batch, diagonals

Index = TypeVar("Index")

EXTENT = "_xmin, _ymin, _xmax, _ymax, _points"
"""What the table of a `Surroundings` must have, beside `_id` and `geometry`."""

_POINTS_AT_ONCE = 50_000
_ROWS_AT_ONCE = 2000
_BYTES_TO_A_POINT = 200
_USUAL_MEMORY = 2**33
_SHARE_OF_MEMORY = 16
_STRIP = 0.25
"""Degrees. Rows are taken strip by strip, so that those of a batch lie together."""


@dataclass(frozen=True)
class Surroundings(Generic[Index]):
    table: str
    index: Callable[[Batch], Index]
    reach: float
    """Metres. A row that is farther from an object may be left out of the index."""


def measure(tables: Tables, name: str, sql: str, function: Callable[[Batch], Batch], /, **parameters: object) -> None:
    tables.compute(name, sql, partial(_in_pieces, function), 4 * _ROWS_AT_ONCE, **parameters)


def measure_among(
    tables: Tables, name: str, sql: str, among: Surroundings[Index], method: Callable[..., Batch], /, **settings: object
) -> None:
    """Measures the query's rows, which have `_xmin` and `_ymin`, with a method of the index of their surroundings."""

    def function(batch: Batch) -> Batch:
        return method(_index_around(tables, among, batch["geometry"]), batch, **settings)

    drawn = f"FROM ({sql}) WHERE geometry IS NOT NULL AND EXISTS (FROM {among.table})"
    measure(tables, name, f"{drawn} ORDER BY floor(_xmin / {_STRIP}), _ymin, _id", function)


def define_if_possible(tables: Tables, name: str, columns: str, queries: Iterable[str]) -> None:
    """A table of integers from those queries whose tables were delivered, for what refines a rule but is not needed."""
    nothing = ", ".join(f"NULL::BIGINT AS {column}" for column in columns.split())
    possible = [sql for sql in queries if not tables.lacks(sql)]
    union = " UNION ".join([f"SELECT {nothing} WHERE false", *(f"({sql})" for sql in possible)])
    # A NULL would make every NOT IN on the table unknown.
    tables.define(name, f"FROM ({union}) WHERE COLUMNS(*) IS NOT NULL")


def _index_around(tables: Tables, among: Surroundings[Index], geometries: Array) -> Index:
    """Of the whole table if that takes little memory, and otherwise of the rows near these geometries."""

    def whole() -> Index | None:
        [(points,)] = tables.rows(f"SELECT coalesce(sum(_points), 0) FROM {among.table}")
        fits = points * _BYTES_TO_A_POINT * _SHARE_OF_MEMORY <= (tables.run.options.memory_limit or _USUAL_MEMORY)
        return among.index(tables.arrays(f"FROM {among.table} ORDER BY _id") or {}) if fits else None

    index = tables.kept(among.table, whole)
    return index or among.index(to_arrays(pa.Table.from_batches(_rows_near(tables, among, geometries)).sort_by("_id")))


def _rows_near(tables: Tables, among: Surroundings[Index], geometries: Array) -> Iterator[pa.RecordBatch]:
    bounds = shapely.bounds(geometries)
    margin = among.reach / metres_per_degree(np.abs(bounds[:, 1::2]).max(axis=1).clip(0, 85))[0]
    bounds += np.outer(margin, [-1, -1, 1, 1])
    boxes = shapely.STRtree(diagonals(*bounds.T))
    (west, south), (east, north) = bounds[:, :2].min(axis=0, initial=180), bounds[:, 2:].max(axis=0, initial=-180)
    inside = f"_xmax >= {west} AND _xmin <= {east} AND _ymax >= {south} AND _ymin <= {north}"
    for rows in tables.database.batches(f"FROM {among.table} WHERE {inside}"):
        theirs = diagonals(*(rows[edge].to_numpy() for edge in ("_xmin", "_ymin", "_xmax", "_ymax")))
        yield rows.take(np.unique(boxes.query(theirs)[0]))


def _in_pieces(function: Callable[[Batch], Batch], batch: Batch) -> Batch:
    weights = np.maximum(shapely.get_num_coordinates(batch["geometry"]), _POINTS_AT_ONCE // _ROWS_AT_ONCE)
    cuts = np.flatnonzero(np.diff(np.cumsum(weights) // _POINTS_AT_ONCE)) + 1
    spans = pairwise([0, *cuts, len(weights)])
    pieces = [function({name: values[start:end] for name, values in batch.items()}) for start, end in spans]
    return {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}
