"""Lines on one conformal plane for the whole country, so that one index serves it and angles stay true.

Points and headings are complex numbers. A length on the plane, times the scale where it lies, is metres.
"""

from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from mapcert.support.geodesy import from_mercator, mercator

Array = NDArray[Any]
Batch = dict[str, Array]

MAX_HEIGHT = 1e6
"""Metres. Heights are cut off here, so that a damaged one does not overflow."""

_MAX_LATITUDE = 89.0
_MAX_PROBES = 2000
"""Between a line's vertices. Bounds the work on a line that strays across the country."""
_MANY_VERTICES = 1000
_MAX_COMPARED = 1_000_000
"""Pairs of a point and a step, at once."""
_TANGENT = 0.5
_ROUNDING = 1e-3


class Shapes:
    """Geometries in degrees, brought onto the plane. A method's `which` says which shape each value is about."""

    def __init__(self, geometries: Array) -> None:
        vertices, self.owners = shapely.get_coordinates(geometries, include_z=True, return_index=True)
        latitudes = np.clip(vertices[:, 1], -_MAX_LATITUDE, _MAX_LATITUDE)
        points, units_to_a_metre = mercator(vertices[:, 0], latitudes)
        self.vertices: Array = points[:, 0] + 1j * points[:, 1]
        self.all = np.arange(len(geometries))
        self.first = np.searchsorted(self.owners, self.all)
        self.last = np.searchsorted(self.owners, self.all, side="right") - 1
        self.scale: Array = 1 / units_to_a_metre[self.first]
        self.is_area: Array = shapely.get_dimensions(geometries) == 2
        self._geometries = geometries
        # Containers fill a missing height with 0.
        has_heights = np.bincount(self.owners, np.nan_to_num(vertices[:, 2]) != 0, len(geometries)) > 0
        self.heights = np.where(has_heights[self.owners], vertices[:, 2].clip(-MAX_HEIGHT, MAX_HEIGHT), np.nan)
        """Of each vertex. NaN where the shape has none."""
        steps = np.where(np.diff(self.owners) == 0, np.abs(np.diff(self.vertices)), 1.0)
        self._chain = np.concatenate([[0.0], np.cumsum(steps)])[: len(self.vertices)]
        self.length: Array = self._chain[self.last] - self._chain[self.first]
        self.along: Array = self._chain - self._chain[self.first][self.owners]
        """Of each vertex, from its shape's start."""

    @cached_property
    def geometries(self) -> Array:
        return np.asarray(shapely.set_coordinates(shapely.force_2d(self._geometries), _pairs(self.vertices)))

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.geometries)

    @cached_property
    def _paths(self) -> Array:
        # A path needs two vertices, so that of a point has its one twice.
        times = 1 + (self.first == self.last)[self.owners]
        return np.asarray(shapely.linestrings(_pairs(self.vertices.repeat(times)), indices=self.owners.repeat(times)))

    @cached_property
    def _directions(self) -> Array:
        return unit(np.diff(self.vertices))

    def steps(self, longer_than: float = 0.0) -> tuple[Array, Array]:
        """The vertex at which each step of a line or outline starts, and the step in metres."""
        vectors = np.diff(self.vertices) * self.scale[self.owners[:-1]]
        starts = np.flatnonzero((np.diff(self.owners) == 0) & (np.abs(vectors) > longer_than))
        return starts, vectors[starts]

    def nearest(self, geometries: Array) -> Array:
        """Which shape is nearest to each of some geometries on the plane."""
        return np.asarray(self.tree.nearest(geometries)) if len(geometries) else np.zeros(0, int)

    def near(self, others: "Shapes", metres: float) -> tuple[Array, Array]:
        """Every pair of one of `others` and one of these shapes that come within a distance in plan."""
        theirs, mine = self.tree.query(others.geometries, predicate="dwithin", distance=metres / others.scale)
        return theirs, mine

    def at(self, which: Array, along: Array) -> Array:
        return self._interpolate(self.vertices, which, along)

    def height(self, which: Array, along: Array) -> Array:
        """NaN where the shape has none."""
        return self._interpolate(self.heights, which, along)

    def heading(self, which: Array, along: Array) -> Array:
        return unit(self.at(which, along + _TANGENT) - self.at(which, along - _TANGENT))

    def locate(self, which: Array, points: Array) -> Array:
        """How far along each line or outline its nearest point lies."""
        along = np.zeros(len(which))
        is_long = (self.last - self.first)[which] > _MANY_VERTICES
        if not is_long.all():
            along[~is_long] = shapely.line_locate_point(self._paths[which[~is_long]], as_points(points[~is_long]))
        for line in np.unique(which[is_long]):
            along[which == line] = self._locate_by_index(line, points[which == line])
        return along

    def locate_within(self, which: Array, points: Array, low: Array, high: Array) -> Array:
        """As `locate`, but only on the steps that reach in between `low` and `high`."""
        if not len(which):
            return np.zeros(0)
        first, last = self.first[which], self.last[which] - 1
        start = (np.searchsorted(self._chain, self._chain[first] + low, side="right") - 1).clip(first, last)
        counts = (np.searchsorted(self._chain, self._chain[first] + high) - 1).clip(start, last) - start + 1
        if counts.sum() > _MAX_COMPARED and len(which) > 1:
            halves = (np.array_split(values, 2) for values in (which, points, low, high))
            return np.concatenate([self.locate_within(*half) for half in zip(*halves, strict=True)])
        point, step = spread(counts)
        step += start[point]
        away = (points[point] - self.vertices[step]) * self._directions[step].conj()
        run = away.real.clip(0, self._chain[step + 1] - self._chain[step])
        best = largest(-((away.real - run) ** 2) - away.imag**2, point)
        return np.asarray(self.along[step[best]] + run[best])

    def foot(self, which: Array, points: Array) -> Array:
        return self.at(which, self.locate(which, points))

    def at_an_end(self, which: Array, along: Array) -> Array:
        return np.asarray((along < _ROUNDING) | (along > self.length[which] - _ROUNDING))

    def probes(self, spacing: float) -> tuple[Array, Array]:
        """`which` and `along` of every vertex, and of points between them at most `spacing` metres apart."""
        gaps = np.clip(np.ceil(self.length * self.scale / spacing), 2, _MAX_PROBES).astype(int)
        which, step = spread(gaps - 1)
        along = self.length[which] * (step + 1) / gaps[which]
        return np.concatenate([self.owners, which]), np.concatenate([self.along, along])

    def _interpolate(self, values: Array, which: Array, along: Array) -> Array:
        start, end = self._chain[self.first[which]], self._chain[self.last[which]]
        return np.interp(np.clip(start + along, start, end), self._chain, values) if len(which) else values[:0]

    def _locate_by_index(self, line: int, points: Array) -> Array:
        span = slice(self.first[line], self.last[line] + 1)
        corners = _pairs(self.vertices[span])
        segments = np.asarray(shapely.linestrings(np.stack([corners[:-1], corners[1:]], axis=1)))
        targets = as_points(points)
        nearest = shapely.STRtree(segments).nearest(targets)
        return np.asarray(self.along[span][nearest] + shapely.line_locate_point(segments[nearest], targets))


def as_points(points: Array) -> Array:
    return np.asarray(shapely.points(_pairs(points)))


def diagonals(west: Array, south: Array, east: Array, north: Array) -> Array:
    """To an index they are the boxes, and they are made three times as fast."""
    return np.asarray(shapely.linestrings(np.column_stack([west, south, east, north]).reshape(-1, 2, 2)))


def unit(vectors: Array) -> Array:
    """East for a vector without length."""
    sizes = np.abs(vectors)
    return np.asarray(np.divide(vectors, sizes, out=np.ones_like(vectors), where=sizes != 0))


def to_the_right(heading: Array, vector: Array) -> Array:
    return np.asarray(-(vector / heading).imag)


def position(points: Array, prefix: str = "") -> Batch:
    """The columns x and y, by which a finding is marked on the map."""
    x, y = from_mercator(points.real, points.imag)
    return {f"{prefix}x": x, f"{prefix}y": y}


def largest(values: Array, groups: Array) -> Array:
    """The index of the largest value in each group that occurs, by rising group."""
    if not len(groups):
        return np.zeros(0, int)
    changes = np.diff(groups, prepend=groups[0] - 1)
    if changes.min() < 0:
        order = np.argsort(groups, kind="stable")
        return np.asarray(order[largest(values[order], groups[order])])
    starts = np.flatnonzero(changes)
    peaks = np.repeat(np.fmax.reduceat(values, starts), np.diff(starts, append=len(groups)))
    best = np.flatnonzero((values == peaks) | (peaks != peaks))
    return np.asarray(best[np.searchsorted(best, starts)])


def greatest(values: Array, groups: Array, count: int) -> Array:
    """The largest value in each of `count` groups: NaN where there is none."""
    best, result = largest(values, groups), np.full(count, np.nan)
    result[groups[best]] = values[best]
    return result


def spread(counts: Array) -> tuple[Array, Array]:
    """For groups of these sizes, each member's group and its number in it."""
    groups = np.repeat(np.arange(len(counts)), counts)
    return groups, np.arange(len(groups)) - (np.cumsum(counts) - counts)[groups]


def _pairs(points: Array) -> Array:
    return np.column_stack([points.real, points.imag])
