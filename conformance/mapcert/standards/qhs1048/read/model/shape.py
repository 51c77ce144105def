"""An entity's shape, and the three ways in which its coordinates may be written."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from mapcert.core.violation import Place
from mapcert.standards.qhs1048.read.model.description import Description, parse_description
from mapcert.support.geodesy import EQUATOR_DEGREE
from mapcert.support.i18n import Text

Point = tuple[float, float]

MAX_PLANE_OFFSET = 4.1e7
"""The earth's circumference: no projection in use puts a place further from its origin."""
MAX_ZONED_EASTING = 1.21e8
"""Zone 120 of the 3-degree zones."""


class System(StrEnum):
    DEGREES = "degrees"
    DMS = "dms"
    PLANE = "plane"
    ZONED_PLANE = "zoned-plane"

    @property
    def is_geographic(self) -> bool:
        return self in (System.DEGREES, System.DMS)

    def decode(self, point: Point) -> Point | None:
        """In degrees, or on a plane in metres. None if it is no place."""
        line = self.decode_line([point])
        return line[0] if line else None

    def decode_line(self, points: list[Point]) -> list[Point] | None:
        if self is System.DMS:
            points = [(dms_to_degrees(x), dms_to_degrees(y)) for x, y in points]
        max_x, max_y = _EXTENTS[self]
        return points if all(abs(x) <= max_x and abs(y) <= max_y for x, y in points) else None


_EXTENTS = {
    System.DEGREES: (180, 90),
    System.DMS: (180, 90),
    System.PLANE: (MAX_PLANE_OFFSET, MAX_PLANE_OFFSET),
    System.ZONED_PLANE: (MAX_ZONED_EASTING, MAX_PLANE_OFFSET),
}


def dms_to_degrees(number: float) -> float:
    """From DDDMMSS.SS; NaN if the minutes or seconds reach 60."""
    degrees, rest = divmod(abs(number), 10_000)
    minutes, seconds = divmod(rest, 100)
    return math.copysign(degrees + minutes / 60 + seconds / 3600, number) if minutes < 60 > seconds else math.nan


class Box(NamedTuple):
    """In the order of table 2."""

    left: float
    right: float
    top: float
    bottom: float

    def distance(self, point: Point) -> float:
        """How far the point lies outside, along either axis."""
        return max(self.left - point[0], point[0] - self.right, self.bottom - point[1], point[1] - self.top, 0)


@dataclass(slots=True)
class Part:
    description: str
    points: list[Point]
    """As stored."""
    locate: Callable[[int | None], Place]
    """A point by its index, or else the description."""

    @property
    def parsed(self) -> Description:
        return parse_description(self.description)


@dataclass
class Shape:
    title: Text
    """What messages call the entity."""
    parts: list[Part]
    system: System | None
    """None where the header does not say."""

    @cached_property
    def is_tiny(self) -> bool:
        """Its numbers are as small as degrees, though the header declares another unit."""
        if self.system in (None, System.DEGREES):
            return False
        return all(System.DEGREES.decode_line(part.points) for part in self.parts)

    @cached_property
    def lines(self) -> list[list[Point]] | None:
        """Each part's points in degrees, or on a plane in metres. None if any of them is no place."""
        if self.system is None:
            return None
        # The wrong unit has a finding of its own, and must not distort the shape as well.
        system = System.DEGREES if self.is_tiny and self.is_geographic else self.system
        lines = [line for part in self.parts if (line := system.decode_line(part.points))]
        return lines if len(lines) == len(self.parts) else None

    @property
    def point_count(self) -> int:
        return sum(len(part.points) for part in self.parts)

    @property
    def is_geographic(self) -> bool:
        return self.system is not None and self.system.is_geographic

    @cached_property
    def box(self) -> Box | None:
        """In degrees."""
        if not self.is_geographic or not self.lines or self.is_tiny:
            return None
        xs, ys = zip(*(point for line in self.lines for point in line), strict=True)
        return Box(min(xs), max(xs), max(ys), min(ys))

    def in_own_unit(self, degrees: float) -> float:
        return degrees if self.is_geographic else degrees * EQUATOR_DEGREE

    def position(self, part: int = 0, point: int = 0) -> Point | None:
        return self.lines[part][point] if self.is_geographic and self.lines else None
