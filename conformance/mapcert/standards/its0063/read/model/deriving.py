"""Ways to derive a table that the engine does not offer itself."""

from collections.abc import Callable, Iterable
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np

from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.spatial.nearby import Neighbours
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.plane import Batch

_PIECE = 2000
"""Rows. Each may be a line of thousands of vertices, with as many probes."""

_indexes: WeakKeyDictionary[Tables, dict[str, Neighbours]] = WeakKeyDictionary()


def measure(tables: Tables, name: str, sql: str, function: Callable[[Batch], Batch], /, **parameters: object) -> None:
    tables.compute(name, sql, partial(_in_pieces, function), **parameters)


def measure_among(
    tables: Tables, name: str, sql: str, among: str, method: Callable[..., Batch], /, **settings: object
) -> None:
    """Measures the query's rows with a method of `Neighbours`, against an index of the view `among`."""

    def function(batch: Batch) -> Batch:
        indexes = _indexes.setdefault(tables, {})
        if among not in indexes:
            indexes[among] = Neighbours(tables.arrays(f"FROM {among} ORDER BY _id") or {})
        return method(indexes[among], batch, **settings)

    measure(tables, name, f"FROM ({sql}) WHERE geometry IS NOT NULL AND EXISTS (FROM {among})", function)


def define_road_lines(tables: Tables) -> None:
    """`road_line`, for `Neighbours`: the markings, and the centre lines of lanes that lack one."""
    tables.define(
        "road_line",
        """SELECT m._id, m.geometry, 0.0 AS half_width, 0.0 AS tall FROM marking m WHERE m.geometry IS NOT NULL
        UNION ALL SELECT -1 - a._id, a.geometry, $width / 2, 0.0 FROM lane a
        WHERE a.geometry IS NOT NULL AND (a.left_marking IS NULL OR a.right_marking IS NULL)""",
        view=True,
        may_lack=["lane"],
        width=tables.run.option(readings.LANE_WIDTH),
    )


def define_if_possible(tables: Tables, name: str, columns: str, queries: Iterable[str]) -> None:
    """A table of integers from those queries whose tables were delivered, for what refines a rule but is not needed."""
    nothing = ", ".join(f"NULL::BIGINT AS {column}" for column in columns.split())
    possible = [sql for sql in queries if not tables.lacks(sql)]
    tables.define(name, " UNION ".join([f"SELECT {nothing} WHERE false", *possible]))


def _in_pieces(function: Callable[[Batch], Batch], batch: Batch) -> Batch:
    starts = range(0, max(len(batch["geometry"]), 1), _PIECE)
    pieces = [function({name: values[start : start + _PIECE] for name, values in batch.items()}) for start in starts]
    return {name: np.concatenate([piece[name] for piece in pieces]) for name in pieces[0]}
