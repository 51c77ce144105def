"""An entity's shape, and the three ways in which its coordinates may be written."""

import math
from array import array
from collections.abc import Callable, Iterable
from enum import StrEnum
from sys import intern
from typing import NamedTuple, Protocol, TypeAlias

from mapcert.core.violation import Place
from mapcert.standards.qhs1048.read.model.description import parse_description
from mapcert.support.geodesy import EQUATOR_DEGREE
from mapcert.support.i18n import Text

Point = tuple[float, float]
Numbers: TypeAlias = "array[float]"
"""The x and y of one point after another, in a seventh of the memory that a list of points takes."""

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
        x, y = map(dms_to_degrees, point) if self is System.DMS else point
        max_x, max_y = _EXTENTS[self]
        return (x, y) if abs(x) <= max_x and abs(y) <= max_y else None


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


class Titled(Protocol):
    @property
    def title(self) -> Text: ...


Locator = Callable[[int, int | None], Place]
"""Takes where a part starts, and the index of a point or None for the description.

Each shape has one, so decoders give it slots: a closure or a partial takes three times the memory.
"""


class Part:
    __slots__ = ("_locator", "_start", "description", "numbers", "parsed")

    def __init__(self, description: str, numbers: Numbers, locator: Locator, start: int) -> None:
        self.description, self.parsed = intern(description), parse_description(description)
        self.numbers = numbers
        """As stored, as are the `points`."""
        self._locator, self._start = locator, start

    @property
    def points(self) -> list[Point]:
        return _points(self.numbers)

    def locate(self, point: int | None) -> Place:
        """A point by its index, or else the description."""
        return self._locator(self._start, point)


class Shape:
    """`system` is None where the header does not say."""

    __slots__ = ("_box", "_decoded", "_owner", "is_geographic", "is_placed", "is_tiny", "parts", "system")

    def __init__(self, owner: Titled, parts: list[Part], system: System | None) -> None:
        self._owner, self.parts, self.system = owner, tuple(parts), system
        self.is_geographic = system is not None and system.is_geographic
        bounds = _bounds(part.numbers for part in parts)
        self.is_tiny = system not in (None, System.DEGREES) and _lies_within(bounds, System.DEGREES)
        """Its numbers are as small as degrees, though the header declares another unit."""
        self._decoded: list[Numbers] | None = None
        # The wrong unit has a finding of its own, and must not distort the shape as well.
        if system is System.DMS and not self.is_tiny:
            self._decoded = [array("d", map(dms_to_degrees, part.numbers)) for part in parts]
            bounds = _bounds(self._decoded)
        self.is_placed = system is not None and _lies_within(bounds, system)
        """Every point is a place."""
        self._box = (
            array("d", bounds) if bounds and self.is_geographic and self.is_placed and not self.is_tiny else None
        )

    @property
    def box(self) -> Box | None:
        """In degrees."""
        return Box(*self._box) if self._box else None

    @property
    def title(self) -> Text:
        """What messages call the entity."""
        return self._owner.title

    def line(self, part: int) -> list[Point]:
        """In degrees, or on a plane in metres."""
        return _points(self._numbers(part))

    @property
    def lines(self) -> list[list[Point]]:
        """Those of all parts, if the shape is placed."""
        return list(map(self.line, range(len(self.parts)))) if self.is_placed else []

    def point(self, part: int = 0, index: int = 0) -> Point:
        numbers = self._numbers(part)
        return numbers[2 * index], numbers[2 * index + 1]

    @property
    def point_count(self) -> int:
        return sum(len(part.numbers) for part in self.parts) // 2

    def in_own_unit(self, degrees: float) -> float:
        return degrees if self.is_geographic else degrees * EQUATOR_DEGREE

    def position(self, part: int = 0, point: int = 0) -> Point | None:
        return self.point(part, point) if self.is_geographic and self.is_placed else None

    def _numbers(self, part: int) -> Numbers:
        return self._decoded[part] if self._decoded else self.parts[part].numbers


def _points(numbers: Numbers) -> list[Point]:
    each = iter(numbers)
    return list(zip(each, each, strict=True))


def _bounds(lines: Iterable[Numbers]) -> Box | None:
    """None if a number is NaN, which `min` and `max` may pass over."""
    numbers: list[float] = []
    for line in lines:
        numbers += line
    xs, ys = numbers[::2], numbers[1::2]
    return None if math.isnan(sum(numbers)) else Box(min(xs), max(xs), max(ys), min(ys))


def _lies_within(box: Box | None, system: System) -> bool:
    max_x, max_y = _EXTENTS[system]
    return box is not None and -max_x <= box.left <= box.right <= max_x and -max_y <= box.bottom <= box.top <= max_y
