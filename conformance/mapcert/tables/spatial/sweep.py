"""Passes over a table from one side of the map to the other, and holds only what the front has yet to leave behind."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pyarrow as pa

from mapcert.tables.query.arrays import to_arrays
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.grid import close_pairs
from mapcert.tables.spatial.plane import Array, Batch

POINTS_AT_ONCE = 100_000
MOST_CARRIED = 100_000
_CARRIED_OF_A_CROWD = 1000


class Near(NamedTuple):
    items: Batch
    first: Array
    second: Array
    crowded: Array
    """Items that were not paired with all their neighbours."""


class Sweep:
    """Items have `start` and `end` as `close_pairs` takes them, and the `front` of their row, by which rows arrive."""

    def __init__(self, tables: Tables, table: str, reach: float, *, boxes: bool = False) -> None:
        self._reach, self._boxes = reach, boxes
        self._carried: Batch | None = None
        self._northwards = False
        if table in tables.stored and not tables.stored[table].is_small:
            cut = "sum(_{0}max - _{0}min + 1e-5) / (max(_{0}max) - min(_{0}min) + 1e-5)"
            fewer = tables.rows(f"SELECT {cut.format('y')} * 2 < {cut.format('x')} FROM {table}")
            self._northwards = fewer == [(True,)]
        self.front = "_ymin" if self._northwards else "_xmin"
        """The column to order the rows by: the front runs where it cuts the fewest."""

    def advance(self, arriving: Batch) -> Near:
        """Each pair is given once, when the later of its items arrives."""
        items, earlier = arriving, 0
        if self._carried:
            items = {name: np.concatenate([self._carried[name], values]) for name, values in arriving.items()}
            earlier = len(self._carried["start"])
        first, second, crowded = close_pairs(items["start"], items["end"], self._reach, boxes=self._boxes)
        ends = (items[end].imag if self._northwards else items[end].real for end in ("start", "end"))
        ahead = np.flatnonzero(np.maximum(*ends) + 2 * self._reach >= items["front"].max(initial=-np.inf))
        if len(ahead) > MOST_CARRIED:
            crowded, ahead = np.union1d(crowded, ahead), ahead[-_CARRIED_OF_A_CROWD:]
        self._carried = {name: values[ahead] for name, values in items.items()}
        new = second >= earlier
        return Near(items, first[new], second[new], crowded)


def portions(points: Array) -> Iterator[slice]:
    """At least one run of rows, each with few enough points to be worked on at once."""
    cuts = np.flatnonzero(np.diff(np.cumsum(points) // POINTS_AT_ONCE)) + 1
    return (slice(start, end) for start, end in pairwise([0, *cuts.tolist(), len(points)]))


def joined(parts: list[Batch]) -> Batch:
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def fetch(tables: Tables, relation: str, column: str, values: Array) -> Batch:
    """The key and geometry of the rows that have one of these values, in its order."""
    database, wanted = tables.database, tables.database.new_name()
    database.insert(wanted, pa.table({column: np.unique(values).astype(np.int64)}), create=True)
    rows = database.arrow(f"SELECT {column}, geometry FROM {relation} SEMI JOIN {wanted} USING ({column}) ORDER BY 1")
    database.execute(f"DROP TABLE {wanted}")
    return to_arrays(rows)


def shapes_of_pairs(tables: Tables, table: str, near: Near) -> Iterator[tuple[slice, Array, Array]]:
    """The geometries of both sides, for some of the pairs at a time. The items have their `_id` and `_points`."""
    ids, points = near.items["_id"], near.items["_points"]
    for part in portions(points[near.first] + points[near.second]) if len(near.first) else ():
        sides = ids[near.first[part]], ids[near.second[part]]
        rows = fetch(tables, table, "_id", np.concatenate(sides))
        first, second = (rows["geometry"][np.searchsorted(rows["_id"], side)] for side in sides)
        yield part, first, second
