"""The outline of a face in its own plane, which for a sign stands upright."""

import numpy as np
import shapely

from mapcert.standards.its0063 import codes
from mapcert.tables.measuring import local
from mapcert.tables.spatial.plane import MAX_HEIGHT, Array, Batch, largest

_ROUNDING = 0.02
"""Metres: what seven decimals of a degree can move a corner by."""
_FLAT = np.cos(np.radians(45))
_TRIANGLE_HEIGHT = np.sqrt(3) / 2

# Each figure in the unit square, and its height over its width. A rhombus may have any.
_FIGURES = {
    codes.TRIANGLE: (shapely.LinearRing([(0, 0), (1, 0), (0.5, 1)]), _TRIANGLE_HEIGHT),
    codes.CIRCLE: (shapely.Point(0.5, 0.5).buffer(0.5).exterior, 1.0),
    codes.RHOMBUS: (shapely.LinearRing([(0.5, 0), (1, 0.5), (0.5, 1), (0, 0.5)]), None),
    codes.INVERTED_TRIANGLE: (shapely.LinearRing([(0, 1), (1, 1), (0.5, 0)]), _TRIANGLE_HEIGHT),
}


def outlines(batch: Batch, noise: float) -> Batch:
    """How far each face departs from the figure of its `shape`, and from a plane, as shares of its size.

    A departure of no more than `noise` metres is none. `size` is the greatest extent in the face's own plane.
    """
    shape = batch["shape"]
    rings, warp, flat = _in_own_plane(batch["geometry"], np.where(shape == codes.INVERTED_TRIANGLE, -1, 1), noise)
    misfit, askew = _off_rectangle(rings, noise)
    for code, (figure, proportion) in _FIGURES.items():
        misfit[shape == code] = _off_figure(rings[shape == code], figure, proportion, noise)
    on_corner = askew & ~flat & ~np.isin(shape, list(_FIGURES))
    size = 2 * shapely.minimum_bounding_radius(rings)
    return {"_id": batch["_id"], "misfit": misfit, "on_corner": on_corner, "warp": warp, "flat": flat, "size": size}


def _in_own_plane(faces: Array, apex: Array, noise: float) -> tuple[Array, Array, Array]:
    """Rings with y upwards. A face that lies flat has no top, so its farthest corner points to `apex`."""
    shells = shapely.get_exterior_ring(shapely.get_geometry(faces, 0))
    west, south = shapely.bounds(shells)[:, :2].T
    corners, owner = shapely.get_coordinates(local(shells, west, south), include_z=True, return_index=True)
    corners = np.nan_to_num(corners).clip(-MAX_HEIGHT, MAX_HEIGHT)
    starts = np.flatnonzero(np.diff(owner) == 0)
    sides = np.linalg.norm(corners[starts + 1] - corners[starts], axis=1)
    middles = _sums((corners[starts] + corners[starts + 1]) / 2 * sides[:, None], owner[starts])
    corners -= (middles / np.maximum(np.bincount(owner[starts], sides), 1e-9)[:, None])[owner]

    normal = _unit(_sums(np.cross(corners[starts], corners[starts + 1]), owner[starts]))
    flat = np.abs(normal[:, 2]) > _FLAT
    reach = np.linalg.norm(corners, axis=1)
    farthest = largest(reach, owner)
    up = np.where(flat[:, None], corners[farthest] * apex[:, None], [0.0, 0.0, 1.0])
    across = _unit(np.cross(up, normal))
    x, y, depth = (np.sum(corners * axis[owner], axis=1) for axis in (across, np.cross(normal, across), normal))
    deepest = np.abs(depth)[largest(np.abs(depth), owner)]
    warp = deepest * (deepest > noise) / np.maximum(reach[farthest], _ROUNDING)
    return np.asarray(shapely.linestrings(np.column_stack([x, y]), indices=owner)), warp, flat


def _off_rectangle(rings: Array, noise: float) -> tuple[Array, Array]:
    """Also whether the rectangle's sides are nearer the diagonals than the axes."""
    boxes = shapely.oriented_envelope(rings)
    is_box = shapely.get_dimensions(boxes) == 2
    misfit, askew = np.ones(len(rings)), np.zeros(len(rings), bool)
    outlines = shapely.get_exterior_ring(boxes[is_box])
    sides = np.diff((shapely.get_coordinates(outlines) @ [1, 1j]).reshape(-1, 5)[:, :3])
    distance = shapely.hausdorff_distance(rings[is_box], outlines) - _ROUNDING
    misfit[is_box] = distance * (distance > noise) / np.maximum(np.abs(sides).min(axis=1), _ROUNDING)
    askew[is_box] = np.abs(np.degrees(np.angle(sides[:, 0])) % 90 - 45) < 22.5
    return misfit, askew


def _off_figure(rings: Array, figure: shapely.Geometry, proportion: float | None, noise: float) -> Array:
    bounds = shapely.bounds(rings)
    low, size = bounds[:, :2], np.maximum(bounds[:, 2:] - bounds[:, :2], _ROUNDING)
    corners, owner = shapely.get_coordinates(rings, return_index=True)
    squared = shapely.set_coordinates(rings.copy(), (corners - low[owner]) / size[owner])
    # Stretching by a share moves each side by half of it.
    stretch = np.abs(np.log(size[:, 1] / size[:, 0] / proportion)) / 2 if proportion else 0.0
    misfit = np.maximum(shapely.hausdorff_distance(squared, figure), stretch)
    return np.asarray(misfit * (misfit * size.max(axis=1) > noise))


def _sums(vectors: Array, owner: Array) -> Array:
    return np.column_stack([np.bincount(owner, component) for component in vectors.T])


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-12))
