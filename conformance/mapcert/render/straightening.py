"""Straightens a station along its longest track, as signalling plans do.

True to scale, tracks that lie 5 m apart over kilometres are one hairline.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray

from mapcert.core.picture import Point, Shape
from mapcert.render.frame import metres_in_a_degree

Points = NDArray[np.float64]

STEP = 20
"""Metres between the points at which a line is followed."""
MAX_STEPS = 400
WIDEST_GAP = 6
"""Metres. Wider gaps across the station are closed to this, so that a branch line does not flatten the yard."""
OVERHANG = 100_000
MAX_SPINE_POINTS = 1000


class Straightener:
    """From longitude and latitude to a place along and across the longest line among `shapes`."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        """Raises ValueError if no line has a length."""
        lines = [shape.points for shape in shapes if shape.kind == "line" and len(set(shape.points)) > 1]
        if not lines:
            raise ValueError("nothing to straighten along")
        self._origin = np.median([point for line in lines for point in line], axis=0)
        self._metres = np.array(metres_in_a_degree(float(self._origin[1])))
        longest = max((shapely.LineString(self._flat(line)) for line in lines), key=lambda line: line.length)
        spine = shapely.get_coordinates(longest.simplify(0.01))
        spine = spine[np.unique(np.linspace(0, len(spine) - 1, MAX_SPINE_POINTS).astype(int))]
        self._spine = shapely.LineString([_beyond(spine[1], spine[0]), *spine, _beyond(spine[-2], spine[-1])])
        places = [self._beside(self._flat(shape.points)) for shape in shapes]
        along = np.unique(np.round([(each.min(), each.max()) for each, _ in places]))
        left = np.unique(np.round([(each.min(), each.max()) for _, each in places], 1))
        # Open line is long and empty, so the room between two neighbours grows only as the root of their distance.
        self._along = along, np.sqrt(np.diff(along, prepend=along[0])).cumsum()
        self._left = left, np.diff(left, prepend=left[0]).clip(max=WIDEST_GAP).cumsum()

    def point(self, point: Point) -> Point:
        [[x, y]] = self._straight(self._flat([point])).tolist()
        return x, y

    def shape(self, shape: Shape) -> Shape:
        if len(set(shape.points)) == 1 or shape.kind == "point":
            return replace(shape, points=tuple(map(self.point, shape.points)))
        line = shapely.LineString(self._flat(shape.points))
        followed = shapely.get_coordinates(line.segmentize(max(STEP, line.length / MAX_STEPS)))
        straight = shapely.get_coordinates(shapely.LineString(self._straight(followed)).simplify(0.05))
        return replace(shape, points=tuple((x, y) for x, y in straight.tolist()))

    def _flat(self, points: Sequence[Point]) -> Points:
        return np.asarray((np.array(points) - self._origin) * self._metres)

    def _beside(self, points: Points) -> tuple[Points, Points]:
        """Metres along the spine, and to its left."""
        along = np.asarray(shapely.line_locate_point(self._spine, shapely.points(points)))
        foot, ahead = (shapely.get_coordinates(shapely.line_interpolate_point(self._spine, along + d)) for d in (0, 1))
        (east, north), (dx, dy) = (points - foot).T, (ahead - foot).T
        return along, np.copysign(np.hypot(east, north), dx * north - dy * east)

    def _straight(self, points: Points) -> Points:
        along, left = self._beside(points)
        # Rounded, so that the last bits of a machine's arithmetic cannot change the picture.
        return np.column_stack((np.interp(along, *self._along), np.interp(left, *self._left))).round(2)


def _beyond(inner: Points, end: Points) -> Points:
    return np.asarray(end + (end - inner) * OVERHANG / (np.hypot(*(end - inner)) or 1))
