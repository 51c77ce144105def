"""Places points on a guide line by distance along it, offset and height.

A line is followed from end to end, so that one beside a ramp that passes over itself keeps to the right turn.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from mapcert.tables.spatial.plane import Array, Shapes, diagonals, greatest, largest, spread

_STRIDE, _STRIDE_ON_A_LOOP, _MOST_STRIDES = 60.0, 20.0, 400
_LEG, _MOST_LEGS = 40.0, 2000
_LOST = 15.0
"""Metres. A line that is this much nearer to another part of its guide has left the part that it followed."""
_WINDING = np.radians(150)
_NOISE = 0.3


@dataclass(frozen=True)
class Feet:
    """Points, each with its foot `along` one of the guides. What is measured is in metres."""

    guides: Shapes
    which: Array
    points: Array
    heights: Array
    along: Array

    def __getitem__(self, chosen: Array) -> "Feet":
        return Feet(self.guides, self.which[chosen], self.points[chosen], self.heights[chosen], self.along[chosen])

    @cached_property
    def scale(self) -> Array:
        return np.asarray(self.guides.scale[self.which])

    @cached_property
    def foot(self) -> Array:
        return self.guides.at(self.which, self.along)

    @cached_property
    def heading(self) -> Array:
        return self.guides.heading(self.which, self.along)

    @cached_property
    def distance(self) -> Array:
        return np.asarray(np.abs(self.points - self.foot) * self.scale)

    @cached_property
    def offset(self) -> Array:
        """To the right of the guide, as it is drawn."""
        return np.asarray(-((self.points - self.foot) * self.heading.conj()).imag * self.scale)

    @cached_property
    def overrun(self) -> Array:
        """Past an end of the guide."""
        ahead = ((self.points - self.foot) * self.heading.conj()).real * self.scale
        return np.asarray(np.abs(ahead) * self.guides.at_an_end(self.which, self.along))

    @cached_property
    def rise(self) -> Array:
        """Above the guide. NaN where either has no heights."""
        return np.asarray(self.heights - self.guides.height(self.which, self.along))


class Samples:
    """Values along each of `count` lines, to be read between the places where they are known."""

    def __init__(self, which: Array, along: Array, values: Array, count: int) -> None:
        self.low, self.high = -greatest(-along, which, count), greatest(along, which, count)
        self._span = along.max(initial=0) + 1
        keys = which * self._span + along
        order = np.argsort(keys, kind="stable")
        self._keys, self._values = keys[order], values[order]

    def at(self, which: Array, along: Array) -> Array:
        """NaN on a line without any."""
        if not len(self._keys):
            return np.full(len(which), np.nan)
        keys = which * self._span + along.clip(self.low[which], self.high[which])
        return np.asarray(np.interp(keys, self._keys, self._values))


def follow(lines: Shapes, guides: Shapes, which: Array, along: Array, hints: Array | None = None) -> Feet:
    """Of points of the lines, each on the guide with its line's index.

    A hint says how many metres along its guide a line should begin, which tells turns apart where heights do not.
    """
    winding = winds(guides)
    strides = np.ceil(lines.length * lines.scale / np.where(winding, _STRIDE_ON_A_LOOP, _STRIDE))
    counts = strides.clip(1, _MOST_STRIDES).astype(int) + 1
    line, step = spread(counts)
    stops = lines.length[line] * step / (counts[line] - 1)
    points = lines.at(line, stops)
    anchors = guides.locate(line, points)
    if winding.any():
        _walk(Feet(guides, line, points, lines.height(line, stops), anchors), stops, counts, winding, hints)
    guess = Samples(line, stops, anchors, len(counts)).at(which, along)
    return _settled(Feet(guides, which, lines.at(which, along), lines.height(which, along), guess))


def seen_back(lines: Shapes, along: Array, feet: Feet) -> Feet:
    """The guides' own vertices on the lines, as far as the feet of the points at `along` extend."""
    guides = feet.guides
    back = Samples(feet.which, feet.along, along, len(guides.all))
    inner = (guides.along > back.low[guides.owners]) & (guides.along < back.high[guides.owners])
    which = guides.owners[inner]
    guess = back.at(which, guides.along[inner])
    return _settled(Feet(lines, which, guides.vertices[inner], guides.heights[inner], guess))


def winds(lines: Shapes) -> Array:
    """Whether each line turns far enough to come near itself."""
    starts, steps = lines.steps(_NOISE)
    which, count = lines.owners[starts], len(lines.all)
    turned = np.cumsum(np.angle(steps * np.roll(steps, 1).conj()))
    return np.asarray(greatest(turned, which, count) + greatest(-turned, which, count) > _WINDING)


class Passes:
    """An index of lines that finds every place where one passes a point: a loop passes it more than once."""

    def __init__(self, lines: Shapes) -> None:
        self.lines = lines
        self._which, self._low, self._high = _legs(lines, lines.all)
        self._start, end = lines.at(self._which, self._low), lines.at(self._which, self._high)
        self._chord = end - self._start
        self._bulge = np.sqrt(np.maximum((self._high - self._low) ** 2 - np.abs(self._chord) ** 2, 0)) / 2
        self._tree = shapely.STRtree(_boxes(self._start, end, self._bulge))

    def of(self, points: Array, heights: Array, reach: Array) -> tuple[Array, Feet]:
        """Which point each pass is of, in rising order, and the passes. `reach` is in the plane's units."""
        point, leg = self._tree.query(_boxes(points, points, reach))
        away, chord = points[point] - self._start[leg], self._chord[leg]
        share = ((away * chord.conj()).real / np.maximum(np.abs(chord) ** 2, 1e-9)).clip(0, 1)
        close = np.abs(away - share * chord) <= reach[point] + self._bulge[leg]
        point, leg = point[close], leg[close]
        which, low, high = self._which[leg], self._low[leg], self._high[leg]
        # A line that still draws nearer at the end of a leg passes in the next.
        along = self.lines.locate_within(which, points[point], low - 1, high + 1)
        own = (along >= low) & ((along < high) | self.lines.at_an_end(which, high))
        own &= np.abs(points[point] - self.lines.at(which, along)) <= reach[point]
        return point[own], Feet(self.lines, which, points[point], heights[point], along)[own]


def _legs(lines: Shapes, chosen: Array) -> tuple[Array, Array, Array]:
    """Each of the chosen lines in short pieces: which it is, and where the piece starts and ends."""
    counts = np.ceil(lines.length[chosen] / _LEG).clip(1, _MOST_LEGS).astype(int)
    line, step = spread(counts)
    size = (lines.length[chosen] / counts)[line]
    return chosen[line], step * size, (step + 1) * size


def _boxes(first: Array, second: Array, margin: Array) -> Array:
    low = (np.minimum(part(first), part(second)) - margin for part in (np.real, np.imag))
    high = (np.maximum(part(first), part(second)) + margin for part in (np.real, np.imag))
    return diagonals(*low, *high)


def _settled(guess: Feet) -> Feet:
    """The nearest points in the neighbourhood of the guesses."""
    away = (guess.points - guess.foot) * guess.heading.conj()
    middle, half = guess.along + away.real, 2 + np.abs(away.real) + np.abs(away.imag) / 4
    along = guess.guides.locate_within(guess.which, guess.points, middle - half, middle + half)
    return Feet(guess.guides, guess.which, guess.points, guess.heights, along)


def _walk(nearest: Feet, stops: Array, counts: Array, winding: Array, hints: Array | None) -> None:
    """Walks each line from every turn of its guide at which it may start, and puts the best walk in `nearest.along`."""
    guides, points, first = nearest.guides, nearest.points, np.cumsum(counts) - counts

    def is_lost(anchor: Array, along: Array) -> Array:
        return np.asarray(_moved(nearest, anchor, along).distance > nearest.distance[anchor] + _LOST)

    line, low, high = _legs(guides, np.flatnonzero(winding))
    seeds = guides.locate_within(line, points[first[line]], low, high)
    kept = ~is_lost(first[line], seeds)
    line, seeds = line[kept], seeds[kept]
    walk, step = spread(counts[line])
    anchors, trail, lost = first[line][walk] + step, seeds[walk], np.zeros(len(walk), bool)
    begins = np.flatnonzero(step == 0)
    for number in range(1, counts[line].max()):
        here = begins[counts[line] > number] + number
        anchor, before = anchors[here], trail[here - 1]
        reach = 2 * (stops[anchor] - stops[anchor - 1]) + 5
        found = guides.locate_within(nearest.which[anchor], points[anchor], before - reach, before + reach)
        lost[here] = is_lost(anchor, found)
        trail[here] = np.where(lost[here], nearest.along[anchor], found)
    feet = _moved(nearest, anchors, trail)
    misfit = feet.distance + np.nan_to_num(np.abs(feet.rise)).clip(0, _LOST) + 2 * _LOST * lost
    cost = np.bincount(walk, misfit) / counts[line]
    if hints is not None:
        cost += (
            np.nan_to_num(np.abs(np.minimum.reduceat(trail, begins) * guides.scale[line] - hints[line])).clip(0, 100)
            / 5
        )
    best = np.isin(walk, largest(-cost, line))
    nearest.along[anchors[best]] = trail[best]


def _moved(feet: Feet, chosen: Array, along: Array) -> Feet:
    return Feet(feet.guides, feet.which[chosen], feet.points[chosen], feet.heights[chosen], along)
