"""When two positions, or two lines, are the same."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import setting
from mapcert.tables.query.arrays import Arrays
from mapcert.tables.query.tables import Tables
from mapcert.tables.spatial.plane import largest

Array = NDArray[Any]


def reach(tables: Tables) -> float:
    """The tolerance on each axis in degrees, with room for the error of subtracting two doubles."""
    return setting(tables, readings.COINCIDENCE) + 1e-9


def snap(tables: Tables) -> float:
    """Likewise, the distance at which features that are not said to meet are taken to."""
    return setting(tables, readings.SNAP) + 1e-9


def apart(x0: str, y0: str, x1: str, y1: str) -> str:
    """SQL that needs the parameter $reach."""
    return f"(abs({x0} - {x1}) > $reach OR abs({y0} - {y1}) > $reach)"


def departures(first: Array, second: Array, degrees: float) -> tuple[Array, Arrays]:
    """The indexes of the pairs of lines that do not coincide, with `x` and `y` where they part and the `extent`."""
    ours, theirs = _unshared(_probes(first), _probes(second))
    both = zip(_strays(ours, second, degrees), _strays(theirs, first, degrees), strict=True)
    indexes, places, gaps = map(np.concatenate, both)
    pairs, firsts = np.unique(indexes, return_index=True)
    return pairs, {"x": places[firsts, 0], "y": places[firsts, 1], "extent": gaps[largest(gaps, indexes)]}


def _probes(lines: Array) -> Array:
    """Rows of a line's index, x and y."""
    parts, line_of_part = shapely.get_parts(lines, return_index=True)
    vertices, part_of = shapely.get_coordinates(parts, return_index=True)
    # The middles show a segment that is missing although both its ends are there.
    joined = part_of[1:] == part_of[:-1]
    probes = np.concatenate([vertices, (vertices[1:] + vertices[:-1])[joined] / 2])
    return np.column_stack([line_of_part[np.concatenate([part_of, part_of[1:][joined]])], probes])


def _unshared(ours: Array, theirs: Array) -> tuple[Array, Array]:
    """Nearly all probes are the other line's too, and need not be measured."""
    both = np.concatenate([ours, theirs])
    order = np.lexsort(both.T)
    place = np.empty(len(both), int)
    place[order] = np.cumsum(np.diff(both[order], axis=0, prepend=np.nan).any(axis=1))
    own, other = place[: len(ours)], place[len(ours) :]
    return ours[~np.isin(own, other)], theirs[~np.isin(other, own)]


def _strays(probes: Array, others: Array, degrees: float) -> tuple[Array, Array, Array]:
    line_of, places = probes[:, 0].astype(int), probes[:, 1:]
    beside, points = others[line_of], np.asarray(shapely.points(places))
    shapely.prepare(beside)
    astray = ~shapely.dwithin(beside, points, degrees * np.sqrt(2))
    return line_of[astray], places[astray], shapely.length(shapely.shortest_line(beside[astray], points[astray]))
