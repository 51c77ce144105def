"""Fits a map into the report's frame: projected, turned to lie along the page, and true in aspect."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean, median

from mapcert.core.picture import Point

WIDTH, MARGIN = 1000, 44
LOWEST, HIGHEST = 240, 600
UNITS_ACROSS = {"schematic": 3, "plan": 8}
"""The frame's units for one of y, in the spaces whose x is stretched to fill it."""
THIN = 4
"""A map so many times longer than wide is turned, and may be widened on screen."""


@dataclass(frozen=True)
class Frame:
    origin: Point
    metres: Point
    """In one unit of x and of y."""
    turn: int = 0
    """Degrees clockwise, so that north points this way."""
    centre: Point = (0, 0)
    zoom: Point = (1, 1)
    height: int = LOWEST
    widening: int = 1
    """How far the map can be stretched across and still fit."""

    def flat(self, point: Point) -> Point:
        east, north = (point[0] - self.origin[0]) * self.metres[0], (point[1] - self.origin[1]) * self.metres[1]
        cos, sin = math.cos(math.radians(self.turn)), math.sin(math.radians(self.turn))
        return east * cos + north * sin, north * cos - east * sin

    def place(self, point: Point) -> Point:
        """In the frame's units, from its top left corner."""
        x, y = self.flat(point)
        return WIDTH / 2 + (x - self.centre[0]) * self.zoom[0], self.height / 2 - (y - self.centre[1]) * self.zoom[1]

    def holds(self, placed: Point) -> bool:
        return 0 <= placed[0] <= WIDTH and 0 <= placed[1] <= self.height


def fit(points: Sequence[Point], space: str) -> Frame:
    origin = median(x for x, _ in points), median(y for _, y in points)
    frame = Frame(origin, metres_in_a_degree(origin[1]) if space == "geographic" else (1, 1))
    if space in UNITS_ACROSS:
        centre, (length, breadth) = _box([frame.flat(point) for point in points])
        across = min(UNITS_ACROSS[space], (HIGHEST - 2 * MARGIN) / (breadth or 1))
        zoom = (WIDTH - 2 * MARGIN) / (length or 1), across
        return replace(frame, centre=centre, zoom=zoom, height=round(breadth * across) + 2 * MARGIN)
    points = _without_strays(points, frame)
    turned = replace(frame, turn=_long_axis([frame.flat(point) for point in points]))
    centre, (length, breadth) = _box([turned.flat(point) for point in points])
    if length > THIN * breadth:
        frame = turned
    else:
        centre, (length, breadth) = _box([frame.flat(point) for point in points])
    scale = min((WIDTH - 2 * MARGIN) / max(length, 1), (HIGHEST - 2 * MARGIN) / max(breadth, 1e-9))
    height = max(LOWEST, round(breadth * scale) + 2 * MARGIN)
    widening = min(200, int((height - 2 * MARGIN) / (breadth * scale))) if breadth * scale > 0.01 else 1
    return replace(frame, centre=centre, zoom=(scale, scale), height=height, widening=max(1, widening))


def metres_in_a_degree(latitude: float) -> Point:
    # Imported here, since numpy is slow to load and a schematic map does not need it.
    from mapcert.support.geodesy import metres_per_degree

    east, north = metres_per_degree(latitude)
    return float(east), float(north)


def _without_strays(points: Sequence[Point], frame: Frame) -> Sequence[Point]:
    """A few faulty coordinates far away must not shrink the map to a dot."""
    distances = [math.hypot(*frame.flat(point)) for point in points]
    reach = 10 * sorted(distances)[len(points) * 9 // 10]
    return [point for point, distance in zip(points, distances, strict=True) if distance <= reach] if reach else points


def _long_axis(points: Sequence[Point]) -> int:
    """In whole degrees, so that the last bits of a machine's trigonometry cannot change the picture."""
    mean_x, mean_y = fmean(x for x, _ in points), fmean(y for _, y in points)
    spread = math.fsum((x - mean_x) ** 2 - (y - mean_y) ** 2 for x, y in points)
    slant = math.fsum(2 * (x - mean_x) * (y - mean_y) for x, y in points)
    return round(math.degrees(math.atan2(slant, spread) / 2))


def _box(points: Sequence[Point]) -> tuple[Point, Point]:
    """The centre and the size."""
    xs, ys = zip(*points, strict=True)
    return ((min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2), (max(xs) - min(xs), max(ys) - min(ys))
