"""Lays a chart out for SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from markupsafe import Markup

from mapcert.core.picture import Chart, Point
from mapcert.support.i18n import Text

WIDTH, HEIGHT = 1000, 210
LEFT, RIGHT, TOP, BOTTOM = 62, 976, 12, 180
LARGEST = 1e15

Tick = tuple[float, str]


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    start: int
    end: int
    step: float

    @classmethod
    def over(cls, values: Sequence[float], start: int, end: int, *, ticks: int, padded: bool, whole: bool) -> "Axis":
        low, high = min(values), max(values)
        if high - low <= 1e-9 * max(1, abs(high)):
            margin = max(1, abs(high) / 10)
            low, high = (low if low == 0 else low - margin), high + margin
        step = round_number((high - low) / ticks * 2)
        step = max(step, 1) if whole else step
        if padded:
            low, high = math.floor(low / step) * step, math.ceil(high / step + 0.01) * step
        return cls(low, high, start, end, step)

    def at(self, value: float) -> float:
        return round(self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start), 1)

    @property
    def ticks(self) -> list[Tick]:
        multiples = range(math.ceil(self.low / self.step - 1e-6), math.floor(self.high / self.step + 1e-6) + 1)
        return [(self.at(n * self.step), f"{n * self.step:,.12g}") for n in multiples]


@dataclass(frozen=True)
class Plot:
    x: Axis
    y: Axis
    paths: list[tuple[Text, Markup]]
    limit: Tick | None
    bar_width: float
    thinned: bool


def round_number(most: float) -> float:
    """The largest of 1, 2, 5, 10, 20 and so on, or of their fractions, that is not above `most`."""
    power = float(10 ** math.floor(math.log10(most)))
    return next((factor * power for factor in (5, 2) if factor * power <= most), power)


def plot(chart: Chart, most_points: int, most_series: int) -> Plot | None:
    """None where there is nothing to draw."""
    finite = ((each.name, [p for p in each.points if abs(p[0]) + abs(p[1]) < LARGEST]) for each in chart.series)
    everything = [(name, points) for name, points in finite if points]
    series = everything[:most_series]
    if not series:
        return None
    xs = [x for _, points in series for x, _ in points]
    ys = [y for _, points in series for _, y in points] + [0, chart.limit or 0]
    gap = min((b - a for a, b in pairwise(sorted(set(xs)))), default=1) if chart.style == "bars" else 0
    x_axis = Axis.over(
        [min(xs) - gap / 2, max(xs) + gap / 2], LEFT, RIGHT, ticks=10, padded=False, whole=all(x % 1 == 0 for x in xs)
    )
    y_axis = Axis.over(ys, BOTTOM, TOP, ticks=4, padded=True, whole=all(y % 1 == 0 for y in ys))
    most = max(4, most_points // len(series))
    return Plot(
        x_axis,
        y_axis,
        paths=[(name, _path(_extremes(points, most), chart.style, x_axis, y_axis)) for name, points in series],
        limit=None if chart.limit is None else (y_axis.at(chart.limit), f"{chart.limit:g}"),
        bar_width=round(min(80, max(1, 0.85 * (x_axis.at(xs[0] + gap) - x_axis.at(xs[0])))), 1),
        thinned=len(series) < len(everything) or any(len(points) > most for _, points in series),
    )


def _extremes(points: Sequence[Point], most: int) -> Sequence[Point]:
    """Keeps the lowest and the highest of each stretch, so that thinning hides no peak."""
    if len(points) <= most:
        return points
    size, kept = math.ceil(2 * len(points) / most), {0, len(points) - 1}
    for start in range(0, len(points), size):
        stretch = range(start, min(start + size, len(points)))
        kept |= {extreme(stretch, key=lambda index: points[index][1]) for extreme in (min, max)}
    return [points[index] for index in sorted(kept)]


def _path(points: Sequence[Point], style: str, x_axis: Axis, y_axis: Axis) -> Markup:
    alone = {"dots": "M{x:g} {y:g}h0", "bars": "M{x:g} {zero:g}V{y:g}"}.get(style)
    first, further = alone or "M{x:g} {y:g}h0", alone or ("H{x:g}V{y:g}" if style == "step" else "L{x:g} {y:g}")
    return Markup(
        "".join(
            (further if index else first).format(x=x_axis.at(x), y=y_axis.at(y), zero=y_axis.at(0))
            for index, (x, y) in enumerate(points)
        )
    )
