"""A map is a grid of city blocks with one plan, or a single one. Each call adds a row to every block at once.

Lengths, areas and mesh numbers are worked out here from the standard, and not by the code that checks them.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import shapely
from numpy.typing import NDArray
from pyproj import Geod

from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.schema.model import GEOMETRY, Column

Array = NDArray[Any]

ID_STEP = 100
"""From a row's id to that of the same row in the next block."""
BLOCKS_TO_A_MESH = 10
"""Along each side."""

_BLOCK_DEGREES = np.array([1 / 8, 1 / 12]) / BLOCKS_TO_A_MESH
_ELLIPSOID = Geod(ellps="GRS80")
_STORAGE = {
    "integer": (np.int32, pa.int32()),
    "decimal": (np.float64, pa.float64()),
    "text": (object, pa.string()),
    "geometry": (object, pa.binary()),
}


class Node(NamedTuple):
    id: Array
    at: Array


class Link(NamedTuple):
    id: Array
    start: Node
    end: Node
    path: list[Array]


class Way(NamedTuple):
    """From one link into another."""

    entry: Link
    node: Node
    exit: Link
    via: Sequence[Link] = ()

    @property
    def start(self) -> dict[str, Any]:
        return {"entry_link": self.entry.id, "entry_node": self.node.id}

    @property
    def cells(self) -> dict[str, Any]:
        return {**self.start, "exit_link": self.exit.id}


class Blocks:
    def __init__(self, count: int, seed: int, first_mesh: tuple[int, int] = (450, 480)) -> None:
        """The first block is in the south-west of the mesh with this column and row."""
        self._first_mesh = first_mesh
        self.count = count
        self.side = math.isqrt(count - 1) + 1
        self.index = np.arange(count)
        self.row, self.column = np.divmod(self.index, self.side)
        self.mesh = self.mesh_of(0, 0)
        self._random = np.random.default_rng(abs(seed))
        self._issued: Counter[str] = Counter()
        self._parts: defaultdict[str, list[tuple[Array | bool, dict[str, Any]]]] = defaultdict(list)

    def mesh_of(self, east: int, north: int) -> Array:
        """Of the block that lies so many blocks away."""
        row = self._first_mesh[1] + (self.row + north) // BLOCKS_TO_A_MESH
        column = self._first_mesh[0] + (self.column + east) // BLOCKS_TO_A_MESH
        numbers = row // 8 * 10_000 + column // 8 * 100 + row % 8 * 10 + column % 8
        distinct, places = np.unique(numbers, return_inverse=True)
        return distinct.astype(str).astype(object)[places]

    def at(self, x: float, y: float) -> Array:
        """The place so many hundredths east and north of the block's corner."""
        origin = np.array([60 + self._first_mesh[0] / 8, self._first_mesh[1] / 12])
        return np.round(origin + np.column_stack([self.column + x / 100, self.row + y / 100]) * _BLOCK_DEGREES, 5)

    def near(self, place: Array) -> Array:
        """Up to five metres away."""
        return np.round(place + self._random.uniform(-4e-5, 4e-5, place.shape), 5)

    def number(self, low: int, high: int) -> Array:
        return self._random.integers(low, high, self.count, np.int32, endpoint=True)

    def choose(self, *choices: object) -> Array:
        return np.array(choices, np.int32 if isinstance(choices[0], int) else object)[self.number(0, len(choices) - 1)]

    def any_codes(self, table: str, *columns: str) -> dict[str, Any]:
        """For columns that no note ties to another."""
        return {column: self.choose(*SCHEMAS[table].columns[column].codes) for column in columns}

    def new_id(self, table: str) -> Array:
        self._issued[table] += 1
        return int(SCHEMAS[table].number) * 1000 + self.index * ID_STEP + self._issued[table]

    def add(self, table: str, /, *vertices: Array, where: Array | bool = True, **cells: Any) -> Array:
        """Fills in the id, which it returns, the mesh, and what follows from the vertices."""
        columns = SCHEMAS[table].columns
        if "id" in columns and "id" not in cells:
            cells["id"] = self.new_id(table)
        if "mesh" in columns:
            cells.setdefault("mesh", self.mesh)
        if vertices:
            cells |= _shape(columns[GEOMETRY].shapes[0], np.stack(vertices, axis=1))
        if unknown := cells.keys() - columns.keys():
            raise KeyError(f"{table} has no column {unknown}")
        self._parts[table].append((where, cells))
        return np.asarray(cells.get("id"))

    def take_tables(self) -> dict[str, pa.Table]:
        """In the standard's order, with the rows of each block together."""
        return {table.id: self._take(table.id) for table in SCHEMAS if table.id in self._parts}

    def _take(self, table: str) -> pa.Table:
        parts = self._parts.pop(table)
        kept = np.column_stack([np.broadcast_to(where, self.count) for where, _cells in parts])
        return pa.table(
            {
                column.id: _interleaved(column, [cells.pop(column.id, column.default) for _where, cells in parts], kept)
                for column in SCHEMAS[table].columns.values()
            }
        )


def _interleaved(column: Column, cells: list[Any], kept: Array) -> pa.Array:
    dtype, arrow_type = _STORAGE[column.kind]
    values = np.zeros(kept.shape, dtype)
    for place, cell in enumerate(cells):
        values[:, place] = 0 if cell is None else cell
    empty = np.broadcast_to([cell is None for cell in cells], kept.shape)
    return pa.array(values[kept], arrow_type, mask=empty[kept])


def _shape(kind: str, vertices: Array) -> dict[str, Any]:
    if kind == "point":
        return {GEOMETRY: shapely.to_wkb(shapely.points(vertices[:, 0]))}
    x, y = vertices[..., 0], vertices[..., 1]
    length = np.round(_metres(x[:, :-1], y[:, :-1], x[:, 1:], y[:, 1:]).sum(axis=1), 3)
    if kind == "line":
        return {GEOMETRY: shapely.to_wkb(shapely.linestrings(vertices)), "length": length}
    faces, middle, step = shapely.polygons(vertices), (y.min(axis=1) + y.max(axis=1)) / 2, 1e-3
    east = _metres(x[:, 0], middle, x[:, 0] + step, middle) / step
    north = _metres(x[:, 0], middle - step / 2, x[:, 0], middle + step / 2) / step
    return {GEOMETRY: shapely.to_wkb(faces), "perimeter": length, "area": np.round(shapely.area(faces) * east * north)}


def _metres(x0: Array, y0: Array, x1: Array, y1: Array) -> Array:
    return np.asarray(_ELLIPSOID.inv(x0, y0, x1, y1)[2])
