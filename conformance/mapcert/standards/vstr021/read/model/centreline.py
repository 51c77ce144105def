"""A track's course on the ground."""

import math
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from mapcert.core.picture import Point
from mapcert.support.geodesy import Floats, ellipsoid

MAX_ARC_STEP = 0.02
"""Radians; a chord then strays from an arc of 200 m by at most 5 cm."""
HEADING_BASE = 1000
"""Centimetres of track, to either side, over which a heading is taken."""


@dataclass(eq=False)
class Centreline:
    """The record points, with further vertices along arcs."""

    number: int
    positions: Floats
    """Centimetres."""
    longitudes: Floats
    latitudes: Floats
    segments: NDArray[np.intp]
    """For each step between two vertices, the index of the record point that ends its segment."""

    length: int = field(init=False)

    def __post_init__(self) -> None:
        self.length = int(self.positions[-1])

    @cached_property
    def points(self) -> tuple[Point, ...]:
        return tuple(zip(self.longitudes.tolist(), self.latitudes.tolist(), strict=True))

    def locate(self, position: float) -> Point:
        """The coordinates of a position, which is held to the track's two ends."""
        # Single values come much faster from a memory view than from an array.
        positions, x, y = self.positions.data, self.longitudes.data, self.latitudes.data
        index = bisect_right(positions, position, 1, len(positions) - 1)
        share = min(max((position - positions[index - 1]) / (positions[index] - positions[index - 1]), 0), 1)
        x0, x1, y0, y1 = x[index - 1], x[index], y[index - 1], y[index]
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0)

    def heading(self, position: float) -> float:
        """Of rising positions, in radians to the right of north."""
        position = min(position, self.length)
        before, after = self.locate(position - HEADING_BASE), self.locate(position + HEADING_BASE)
        return math.atan2((after[0] - before[0]) * math.cos(math.radians(after[1])), after[1] - before[1])


def trace(number: int, positions: Floats, longitudes: Floats, latitudes: Floats, turns: Floats) -> Centreline:
    """`turns` holds each segment's change of heading, in radians to the right."""
    if not turns.any():
        return Centreline(number, positions, longitudes, latitudes, np.arange(1, len(positions)))
    azimuths, _, chords = ellipsoid().inv(longitudes[:-1], latitudes[:-1], longitudes[1:], latitudes[1:])
    steps = np.maximum(np.ceil(np.abs(turns) / MAX_ARC_STEP), 1).astype(np.intp)
    start = np.repeat(np.arange(len(turns)), steps)
    share = (np.arange(len(start)) - np.repeat(np.cumsum(steps) - steps, steps)) / steps[start]
    turn = turns[start]
    # The chord to a point part-way along an arc leaves to the outside of the whole chord, by half the turn to come.
    reach = arc_lengths(chords, turns)[start] * share * np.sinc(turn * share / (2 * np.pi))
    bearing = azimuths[start] - np.degrees(turn * (1 - share) / 2)
    x, y, _ = ellipsoid().fwd(longitudes[start], latitudes[start], bearing, reach)
    along = positions[start] + share * np.diff(positions)[start]
    return Centreline(
        number, np.append(along, positions[-1]), np.append(x, longitudes[-1]), np.append(y, latitudes[-1]), start + 1
    )


def arc_lengths(chords: Floats, turns: Floats) -> Floats:
    return chords / np.sinc(turns / (2 * np.pi)) if turns.any() else chords
