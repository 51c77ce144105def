"""Judges and measures a column of WKB. Points and lines, the bulk of a map, are read without building objects."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import shapely
from numpy.typing import NDArray

from mapcert.support.geodesy import Floats
from mapcert.tables import measuring
from mapcert.tables.load.values import Flaws, Mask, as_mask, hide
from mapcert.tables.measuring import Geometries
from mapcert.tables.schema.flaws import Flaw
from mapcert.tables.schema.model import Column

Indexes = NDArray[Any]

SHAPES = {1: "point", 2: "line", 3: "area", 6: "area"}
"""By WKB type. An area may have several parts; a line may not."""
WKB_NAMES = ("GEOMETRY", "POINT", "LINESTRING", "POLYGON", "MULTIPOINT", "MULTILINESTRING", "MULTIPOLYGON")

ENDS = ("_x0", "_y0", "_z0", "_x1", "_y1", "_z1")
MEASURES = (*ENDS, "_xmin", "_ymin", "_xmax", "_ymax", "_points", "_length", "_area", "_dimension")

OF_A_POINT = {"_x1": "_x0", "_y1": "_y0", "_z1": "_z0", "_xmin": "_x0", "_ymin": "_y0", "_xmax": "_x0", "_ymax": "_y0"}
"""Measures that a table of points need not store."""

OUTLINE = "_outline"
"""Stored beside an area that is to be compared: its WKB in normal form, since containers turn rings round."""


class JudgedShapes:
    def __init__(self, column: Column, wkb: pa.Array) -> None:
        self._column = column
        self._wkb = wkb
        self.flaws: Flaws = np.zeros(len(wkb), np.uint8)
        self.details = np.full(len(wkb), None, object)
        """What a finding shows in place of the whole geometry."""
        self._measures = {name: np.full(len(wkb), np.nan) for name in MEASURES}
        types = _wkb_types(wkb)
        for wkb_type in np.unique(types[types >= 0]).tolist():
            self._judge(wkb_type, np.flatnonzero(types == wkb_type))

    def columns(self, hidden: Mask) -> dict[str, pa.Array]:
        hidden = hidden | (self.flaws != 0)
        columns = {self._column.id: hide(self._wkb, hidden)}
        for name, values in self._measures.items():
            if name not in OF_A_POINT or self._column.shapes != ("point",):
                columns[name] = hide(pa.array(values, from_pandas=True), hidden)
        return columns

    def _judge(self, wkb_type: int, rows: Indexes) -> None:
        variant, base = divmod(wkb_type, 1000)
        if SHAPES.get(base) not in self._column.shapes or variant > 3:
            self.flaws[rows] = Flaw.SHAPE_KIND
            self.details[rows] = WKB_NAMES[base if base < len(WKB_NAMES) else 0]
            return
        wkb = self._wkb if len(rows) == len(self._wkb) else self._wkb.take(rows)
        has_z = variant in (1, 3)
        if SHAPES[base] == "area":
            self._judge_areas(wkb, rows, has_z)
        else:
            self._judge_paths(wkb, rows, base, has_z, width=2 + has_z + (variant >= 2))

    def _judge_paths(self, wkb: pa.Array, rows: Indexes, base: int, has_z: bool, width: int) -> None:
        header = 5 if base == 1 else 9
        counts, rest = np.divmod(pc.binary_length(wkb).to_numpy() - header, 8 * width)
        whole = (rest == 0) & (counts > 0)
        if not whole.all():
            self.flaws[rows[~whole]] = Flaw.UNREADABLE_SHAPE
            wkb, rows, counts = wkb.filter(pa.array(whole)), rows[whole], counts[whole]
        if not len(rows):
            return
        vertices = np.frombuffer(_bytes(wkb, header, None), "<f8", counts.sum() * width).reshape(-1, width)
        vertices = vertices[:, : 2 + has_z]
        has_extent = self._measure(rows, vertices, counts, dimension=base - 1)
        self._measures["_area"][rows] = self._measures["_length"][rows] = 0
        if base == 2:
            self._blame(rows, ~has_extent, Flaw.INVALID_SHAPE, lambda _: "too-few-points")
            owners = np.repeat(np.arange(len(rows)), counts)
            if self.flaws[rows].any():
                sound = (self.flaws[rows] == 0)[owners]
                vertices, owners = vertices[sound], owners[sound]
            self._measures["_length"][rows] = measuring.path_lengths(vertices, owners, len(rows))

    def _judge_areas(self, wkb: pa.Array, rows: Indexes, has_z: bool) -> None:
        with np.errstate(invalid="ignore"):
            areas = shapely.from_wkb(wkb.to_numpy(zero_copy_only=False), on_invalid="ignore")
        counts = shapely.get_num_coordinates(areas)
        self._blame(rows, counts == 0, Flaw.INVALID_SHAPE, lambda _: "open-ring")
        rows, areas, counts = rows[counts > 0], areas[counts > 0], counts[counts > 0]
        if not len(rows):
            return
        self._measure(rows, shapely.get_coordinates(areas, include_z=has_z), counts, dimension=2)
        sound = self.flaws[rows] == 0
        rows, areas = rows[sound], areas[sound]
        invalid = ~shapely.is_valid(areas)
        if has_z and invalid.any():
            invalid[invalid] = ~_valid_upright(areas[invalid])
        self._blame(rows, invalid, Flaw.INVALID_SHAPE, lambda which: shapely.is_valid_reason(areas[which]))
        self._measures["_length"][rows] = measuring.lengths(areas)
        self._measures["_area"][rows] = measuring.areas(areas)

    def _measure(self, rows: Indexes, vertices: Floats, counts: Indexes, dimension: int) -> Mask:
        """Checks the coordinates too. True for the rows whose vertices are not all one."""
        starts = np.cumsum(counts) - counts
        first, last = vertices[starts], vertices[starts + counts - 1]
        low, high = (
            (np.minimum.reduceat(vertices, starts), np.maximum.reduceat(vertices, starts))
            if dimension
            else (first,) * 2
        )
        measures = self._measures
        for axis, name in enumerate("xyz"[: vertices.shape[1]]):
            measures[f"_{name}0"][rows], measures[f"_{name}1"][rows] = first[:, axis], last[:, axis]
            if name != "z":
                measures[f"_{name}min"][rows], measures[f"_{name}max"][rows] = low[:, axis], high[:, axis]
        measures["_points"][rows], measures["_dimension"][rows] = counts, dimension
        reach = np.maximum(-low, high)
        corner = np.where(-low > high, low, high)
        outside = ~((reach[:, 0] <= 180) & (reach[:, 1] <= 90))
        self._blame(rows, outside, Flaw.COORDINATES, lambda which: _pairs(corner[which]))
        if self._column.z:
            flat = ~np.isfinite(reach[:, 2]) if vertices.shape[1] == 3 else np.ones(len(rows), bool)
            self._blame(rows, flat, Flaw.HEIGHT, lambda _: None)
        return np.asarray((low < high).any(axis=1))

    def _blame(self, rows: Indexes, failed: Mask, flaw: Flaw, detail: Callable[[Mask], Any]) -> None:
        if failed.any():
            failed = failed & (self.flaws[rows] == 0)
            self.flaws[rows[failed]] = flaw
            self.details[rows[failed]] = detail(failed)


def outlines(wkb: pa.Array) -> pa.Array:
    shapes = shapely.from_wkb(wkb.to_numpy(zero_copy_only=False))
    shapes = np.where(shapely.get_dimensions(shapes) == 2, shapely.normalize(shapes), shapes)
    return pa.array(shapely.to_wkb(shapes, flavor="iso", byte_order=1), pa.binary())


def _wkb_types(wkb: pa.Array) -> Indexes:
    """-1 where there is no geometry."""
    given = as_mask(pc.greater_equal(pc.binary_length(wkb), pa.scalar(5, pa.int32())))
    types = np.full(len(wkb), -1, np.int64)
    if given.any():
        present = wkb if given.all() else wkb.filter(pa.array(given))
        types[given] = np.frombuffer(_bytes(present, 1, 5), "<u4", len(present))
    return types


def _bytes(wkb: pa.Array, start: int, stop: int | None) -> pa.Buffer:
    """One slice of every value, end to end."""
    return pc.binary_slice(wkb, start, 2**31 - 1 if stop is None else stop).buffers()[2]


def _pairs(vertices: Floats) -> Any:
    x, y = (pa.array(np.ascontiguousarray(vertices[:, axis])).cast(pa.string()) for axis in (0, 1))
    return pc.binary_join_element_wise(x, y, " ").to_numpy(zero_copy_only=False)


def _valid_upright(areas: Geometries) -> Mask:
    """A sign stands on edge, and seen from above is a line. So each area is judged from where it looks largest."""
    corners = shapely.bounds(areas)
    in_metres = measuring.local(areas, corners[:, 0], corners[:, 1])
    vertices = np.nan_to_num(shapely.get_coordinates(in_metres, include_z=True))
    flat = shapely.force_2d(in_metres)
    views = np.array([shapely.set_coordinates(flat.copy(), vertices[:, axes]) for axes in ([0, 1], [0, 2], [1, 2])])
    largest = shapely.area(shapely.convex_hull(views)).argmax(axis=0)
    return np.asarray((largest > 0) & shapely.is_valid(views[largest, np.arange(len(areas))]))
