"""What a standard gives the report to draw: the map itself, and charts."""

from dataclasses import dataclass, field
from typing import Literal

from mapcert.core.i18n import Text

Point = tuple[float, float]


@dataclass(frozen=True, slots=True)
class Shape:
    layer: Text
    """What the legend calls shapes like this one."""
    kind: Literal["point", "line", "area"]
    points: tuple[Point, ...]
    object: str | None = None
    """As in findings: one that has no position is marked on the shape with its file and object."""
    file: str | None = None
    label: str | None = None


@dataclass(frozen=True, slots=True)
class Series:
    name: Text
    points: tuple[Point, ...]


@dataclass(frozen=True, slots=True)
class Chart:
    title: Text
    x_label: Text
    y_label: Text
    series: tuple[Series, ...]
    style: Literal["line", "step", "dots", "bars"] = "line"
    limit: float | None = None
    """A tolerance, drawn across the chart."""


@dataclass(frozen=True, slots=True)
class Figures:
    """A small table of measurements."""

    title: Text
    headings: tuple[Text, ...]
    rows: tuple[tuple[Text, ...], ...]


MAX_POINTS = 100_000


@dataclass(slots=True)
class Picture:
    """Shapes, thinned as they arrive so that memory does not grow with the map."""

    space: Literal["geographic", "plane", "schematic"] = "geographic"
    shapes: list[Shape] = field(default_factory=list)
    thinned: bool = False
    _points: int = 0
    _offered: int = 0
    _stride: int = 1

    def add(self, shape: Shape) -> None:
        self._offered += 1
        if self._offered % self._stride:
            return
        self.shapes.append(shape)
        self._points += len(shape.points)
        if self._points > MAX_POINTS and len(self.shapes) > 1:
            self.shapes = self.shapes[::2]
            self._points = sum(len(kept.points) for kept in self.shapes)
            self._stride *= 2
            self.thinned = True

    def merge(self, other: "Picture") -> None:
        if other.shapes:
            self.space = other.space
        self.thinned |= other.thinned
        for shape in other.shapes:
            self.add(shape)
