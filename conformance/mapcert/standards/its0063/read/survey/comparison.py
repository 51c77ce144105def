"""The error of the map at each control point, and between pairs of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.survey.objects import Surveyed, find_objects
from mapcert.standards.its0063.read.survey.sheet import ControlPoint
from mapcert.support.geodesy import metres_per_degree
from mapcert.tables.measuring import local
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.plane import MAX_HEIGHT, Array, Shapes, unit

BASE_LENGTH = 100.0
"""Metres: what 3.5 states the relative error for."""

_POINTS_AT_ONCE = 200
_ABREAST = 30.0
"""Metres along a line, within which a point on it is compared across the road with another."""
_PARALLEL = 0.05
"""The sine of the angle between two lines. Beyond it, a shift along them would count as one across."""


class Pairs(NamedTuple):
    first: Array
    second: Array
    distance: Array
    error: Array
    """Of the distance in the map."""

    @property
    def per_base_length(self) -> Array:
        return np.asarray(np.abs(self.error) / np.maximum(self.distance / BASE_LENGTH, 1))


@dataclass
class Comparison:
    tables: Tables
    unknown: list[ControlPoint]
    """They name nothing in the map."""
    hidden: list[ControlPoint]
    """Their objects have no sound geometry."""
    points: list[ControlPoint]
    objects: list[Surveyed]
    offsets: Array
    """The map less the survey: metres east, north and up. Up is NaN where either has no height."""
    across: Array
    """For a point that could lie anywhere along its line, the direction across that line; else 0."""

    @cached_property
    def errors(self) -> Array:
        return np.asarray(np.sqrt(np.nansum(self.offsets**2, axis=1)))

    @cached_property
    def positions(self) -> Array:
        rows = [(point.longitude, point.latitude, point.height) for point in self.points]
        return np.array(rows, float).reshape(-1, 3)

    def pairs(self) -> Iterator[Pairs]:
        """Of points within the absolute limit, as far apart as such points can break the relative one."""
        absolute, relative = map(self.tables.run.option, (readings.ABSOLUTE_ERROR, readings.RELATIVE_ERROR))
        reach = BASE_LENGTH * max(2 * absolute / max(relative, 1e-3), 1)
        usable = np.flatnonzero(self.errors.round(3) <= absolute)
        places = Shapes(np.asarray(shapely.points(self.positions[usable, :2])))
        for start in range(0, len(usable), _POINTS_AT_ONCE):
            some = slice(start, start + _POINTS_AT_ONCE)
            near = places.tree.query(places.geometries[some], predicate="dwithin", distance=reach / places.scale[some])
            first, second = usable[near[0] + start], usable[near[1]]
            yield self._pairs(first[first < second], second[first < second])

    def _pairs(self, first: Array, second: Array) -> Pairs:
        east, north = metres_per_degree((self.positions[first, 1] + self.positions[second, 1]) / 2)
        surveyed = (self.positions[second] - self.positions[first]) * np.column_stack([east, north, np.ones_like(east)])
        mapped = surveyed + self.offsets[second] - self.offsets[first]
        true, drawn = (np.linalg.norm(np.where(np.isnan(mapped), 0, each), axis=1) for each in (surveyed, mapped))
        one, other = self.across[first], self.across[second]
        across = np.where(one != 0, one, other)
        apart, error = ((each[:, :2] @ [1, 1j]) * across.conj() for each in (surveyed, mapped - surveyed))
        facing = (np.abs(apart.imag) <= _ABREAST) & (np.abs((one * other.conj()).imag) <= _PARALLEL)
        errors = np.where(across != 0, error.real * np.where(apart.real < 0, -1, 1), drawn - true)
        return Pairs(first[facing], second[facing], true[facing], errors[facing])


def compare(tables: Tables, points: Sequence[ControlPoint]) -> Comparison:
    named = list(zip(points, find_objects(tables, points), strict=True))
    found = [(point, each) for point, each in named if each and each.geometry]
    measured = [_offset(point, each) for point, each in found]
    return Comparison(
        tables,
        unknown=[point for point, each in named if not each],
        hidden=[point for point, each in named if each and not each.geometry],
        points=[point for point, _ in found],
        objects=[each for _, each in found],
        offsets=np.array([offset for offset, _ in measured]).reshape(-1, 3),
        across=np.array([across for _, across in measured], complex),
    )


def _offset(point: ControlPoint, surveyed: Surveyed) -> tuple[Array, complex]:
    [shape] = local(np.array([surveyed.geometry]), point.longitude, point.latitude)
    corners = shapely.get_coordinates(shape, include_z=True)
    corners[:, 2] = corners[:, 2].clip(-MAX_HEIGHT, MAX_HEIGHT)
    # Containers fill a missing height with 0.
    corners[:, 2] -= point.height if point.height is not None and np.nan_to_num(corners[:, 2]).any() else np.nan
    dimension = shapely.get_dimensions(shape)
    pinned = dimension != 1 or surveyed.table.id == "pole"
    if dimension == 2:
        candidates = np.vstack([corners, (corners.min(axis=0) + corners.max(axis=0)) / 2])
    elif pinned:
        candidates = corners[[0, -1]]
    else:
        starts, steps = corners[:-1], np.diff(corners, axis=0)
        shares = -np.nansum(starts * steps, axis=1) / np.maximum(np.nansum(steps**2, axis=1), 1e-12)
        candidates = starts + steps * np.clip(shares, 0, 1)[:, None]
    nearest = np.nansum(candidates**2, axis=1).argmin()
    return candidates[nearest], 0 if pinned else complex(1j * unit(steps[nearest, :2] @ [1, 1j]))
