"""Which points lie at the edge of the area that a set of points covers."""

import numpy as np
import shapely

from mapcert.tables.spatial.plane import Array, as_points

_DIRECTIONS = np.exp(2j * np.pi * np.arange(16) / 16)


def outermost(points: Array, groups: Array) -> Array:
    """Whether a point has a quarter of the compass with no other point of its group in it. Points are complex."""
    outer = np.zeros(len(points), bool)
    for turned in (points, points * np.exp(0.25j * np.pi)):
        # Rounding keeps points on one meridian or diagonal level with each other.
        across = np.unique(turned.imag.round(9), return_inverse=True)[1]
        for sign in (1, -1):
            order = np.lexsort((sign * across, turned.real.round(9), groups))
            for run in (slice(None), slice(None, None, -1)):
                # Each group lies wholly above those before it, so that one running maximum serves all.
                rank = np.cumsum(np.diff(groups[order[run]], prepend=-1) != 0)
                height = rank * 2 * len(points) + sign * (run.step or 1) * across[order[run]]
                outer[order[run]] |= height > np.maximum.accumulate(np.concatenate([[-len(points)], height[:-1]]))
    return outer


def beside_a_void(points: Array, which: Array, radius: float) -> Array:
    """Whether a disc without points touches each of these, as in a bay of the area."""
    # One point to a cell is enough to spoil a disc, and bounds the work where they are dense.
    cell = radius / 64
    _cells, kept = np.unique(np.floor(points.real / cell) + 1j * np.floor(points.imag / cell), return_index=True)
    tree = shapely.STRtree(as_points(points[kept]))
    centres = np.add.outer(points[which], _DIRECTIONS * radius).ravel()
    (spoilt, _nearest) = tree.query_nearest(as_points(centres), max_distance=radius * 0.99, all_matches=False)
    return np.asarray(np.bincount(spoilt // len(_DIRECTIONS), minlength=len(which)) < len(_DIRECTIONS))
