"""Builds WKB from runs of coordinates, as Shapefile and MIF store geometry."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from mapcert.tables.containers.arrays import Indexes, bounds_of, ranges, split_at
from mapcert.tables.containers.wkb import LINE, MULTI, POINT, WITH_Z


@dataclass(frozen=True)
class Parts:
    """Features of one kind. A part is a point, a line or a ring."""

    kind: int
    part_counts: Indexes
    point_counts: Indexes
    coordinates: NDArray[np.float64]
    """A row for each point, with two or three columns."""

    def wkb(self) -> pa.Array:
        width = self.coordinates.shape[1]
        code = self.kind + (WITH_Z if width == 3 else 0)
        points = split_at(np.ascontiguousarray(self.coordinates, "<f8"), bounds_of(self.point_counts) * 8 * width)
        counts = self.part_counts
        if self.kind == POINT:
            members = _concatenated(_head(code), points)
        elif self.kind == LINE:
            members = _concatenated(_head(code), _counts(self.point_counts), points)
        else:
            order, ring_counts, counts = self._nested()
            members = _collected(code, _concatenated(_counts(self.point_counts), points).take(order), ring_counts)
        return _collected(code + MULTI, members, counts)

    def _nested(self) -> tuple[Indexes, Indexes, Indexes]:
        """The rings in order, each shell before its holes; the rings of each polygon; the polygons of each feature."""
        rings = np.arange(len(self.point_counts))
        feature = np.repeat(np.arange(len(self.part_counts)), self.part_counts)
        shell = rings.copy()
        finite = bounds_of(np.sum(~np.isfinite(self.coordinates[:, :2]), axis=1))[bounds_of(self.point_counts)]
        rivals = np.flatnonzero((self.part_counts[feature] > 1) & (self.point_counts > 3) & (np.diff(finite) == 0))
        if len(rivals):
            counts = self.point_counts[rivals]
            points = self.coordinates[ranges(bounds_of(self.point_counts)[rivals], counts), :2]
            shell[rivals] = rivals[_shells(points, counts, feature[rivals])]
        is_shell = shell == rings
        return (
            np.lexsort((~is_shell, shell)),
            np.bincount(shell, minlength=len(rings))[is_shell],
            np.bincount(feature[is_shell], minlength=len(self.part_counts)),
        )


def _shells(points: NDArray[np.float64], counts: Indexes, feature: Indexes) -> Indexes:
    """For each ring, the one that it is a hole of, or itself. Winding is no guide: MIF has none, and writers err."""
    import shapely

    shell = np.arange(len(counts))
    with np.errstate(all="ignore"):
        faces = np.asarray(shapely.polygons(shapely.linearrings(points, indices=np.repeat(shell, counts))))
        areas = shapely.area(faces)
        inner, outer = shapely.STRtree(faces).query(faces)
        possible = (feature[inner] == feature[outer]) & (areas[inner] < areas[outer]) & np.isfinite(areas[outer])
        inner, outer = inner[possible], outer[possible]
        shapely.prepare(faces[outer])
        inside = shapely.contains(faces[outer], shapely.point_on_surface(faces[inner]))
    inner, outer = inner[inside], outer[inside]
    is_hole = np.bincount(inner, minlength=len(counts)) % 2 == 1
    pairs = np.flatnonzero(is_hole[inner] & ~is_hole[outer])
    pairs = pairs[np.argsort(areas[outer[pairs]], kind="stable")]
    holes, smallest = np.unique(inner[pairs], return_index=True)
    shell[holes] = outer[pairs[smallest]]
    return shell


def _head(code: int) -> bytes:
    return b"\x01" + code.to_bytes(4, "little")


def _counts(counts: Indexes) -> pa.Array:
    return split_at(counts.astype("<u4"), np.arange(len(counts) + 1) * 4)


def _concatenated(*values: pa.Array | bytes) -> pa.Array:
    return pc.binary_join_element_wise(*values, b"")


def _collected(code: int, members: pa.Array, counts: Indexes) -> pa.Array:
    lists = pa.ListArray.from_arrays(bounds_of(counts).astype(np.int32), members)
    return _concatenated(_head(code), _counts(counts), pc.binary_join(lists, b""))
