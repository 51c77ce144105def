"""What a standard gives the report to draw: the map itself, and charts."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from mapcert.support.i18n import Text

Point = tuple[float, float]
Symbol = Literal["dot", "triangle", "square", "diamond", "wedge", "bar", "dash", "ring"]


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
    symbol: Symbol | None = None
    """For a point, where custom has one. A layer's first shape decides."""
    bold: bool = False
    """For a line that stands out among its like, such as a platform's track. A layer's first shape decides."""
    plan: Text | None = None
    """The station that it belongs to. Each is drawn again by itself, straightened along its longest line."""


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
MAX_SHAPE_POINTS = 5_000


@dataclass(slots=True)
class Picture:
    """Shapes, thinned as they arrive so that memory does not grow with the map. Small layers stay whole."""

    space: Literal["geographic", "plane", "schematic"] = "geographic"
    """Longitude and latitude; metres east and north; or any x, stretched to fill the frame, and rows some 40 apart."""
    shapes: list[Shape] = field(default_factory=list)
    thinned: bool = False
    _points: int = 0
    _offered: Counter[Text] = field(default_factory=Counter)
    _strides: dict[Text, int] = field(default_factory=dict)

    def add(self, shape: Shape) -> None:
        offered = self._offered[shape.layer]
        self._offered[shape.layer] = offered + 1
        if offered % self._strides.get(shape.layer, 1):
            return
        if len(shape.points) > MAX_SHAPE_POINTS:
            shape = replace(shape, points=spaced(shape.points, MAX_SHAPE_POINTS))
            self.thinned = True
        self.shapes.append(shape)
        self._points += len(shape.points)
        if self._points > MAX_POINTS:
            self._thin()

    def merge(self, other: "Picture") -> None:
        if other.shapes:
            self.space = other.space
        self.thinned |= other.thinned
        for shape in other.shapes:
            self.add(shape)

    def _thin(self) -> None:
        """Drops every second shape of the layers that take more than their share."""
        weights: Counter[Text] = Counter()
        for shape in self.shapes:
            weights[shape.layer] += len(shape.points)
        heavy = {layer for layer, weight in weights.items() if weight > MAX_POINTS / (2 * len(weights))}
        self._strides |= {layer: 2 * self._strides.get(layer, 1) for layer in heavy}
        seen: Counter[Text] = Counter()
        kept = []
        for shape in self.shapes:
            seen[shape.layer] += 1
            if shape.layer not in heavy or seen[shape.layer] % 2:
                kept.append(shape)
        # That gains little where most layers hold a single shape.
        self.shapes = kept if sum(len(shape.points) for shape in kept) < 0.9 * MAX_POINTS else kept[::2]
        self._points = sum(len(shape.points) for shape in self.shapes)
        self.thinned = True


def spaced(points: Sequence[Point], most: int) -> tuple[Point, ...]:
    """At most `most` of the points, evenly spaced, with both ends."""
    if len(points) <= most:
        return tuple(points)
    return tuple(points[step * (len(points) - 1) // (most - 1)] for step in range(most))
