"""Lays a station's tracks over each other and its neighbours': which run side by side, coincide or touch."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.model.adjacency import Footprint
from mapcert.support.geodesy import Floats

BESIDE_METRES = 15
SAME_METRES = 2
"""Half the least spacing of two tracks."""
STEEPEST = 0.58
"""The tangent of 30°. Steeper tracks cross, perhaps on a bridge."""
SHORTEST_SHARED = 5
"""Metres."""
STEPS_AT_ONCE = 512

Indexes = NDArray[np.intp]


class Line(NamedTuple):
    station: int
    number: int
    metres: float


class Company(NamedTuple):
    """How many metres of one of our tracks have another beside them."""

    own: Line
    other: Line
    same_way: float
    opposite: float
    shared: float
    """With the other in their very place."""
    key: int


class Touch(NamedTuple):
    other: Line
    gap: float
    metres: float
    """Along the other track."""
    is_steep: bool


class Overlay:
    """Its arrays have a row for each step between two vertices: ours first, then those of others that come near."""

    def __init__(self, own: Footprint, others: Sequence[Footprint]) -> None:
        self.own = own
        self.lines: list[Line] = []
        self._count = len(own.closes) - len(own.numbers)
        bounds, parts = own.bounds(BESIDE_METRES), []
        for each in (own, *others):
            steps = each.closes.nonzero()[0]
            starts, ends = each.places[steps - 1], each.places[steps]
            if each is not own:
                west, south, east, north = _boxes(starts, ends, 0)
                near = (west <= bounds[2]) & (east >= bounds[0]) & (south <= bounds[3]) & (north >= bounds[1])
                steps, starts, ends = steps[near], starts[near], ends[near]
            along = each.positions[steps - 1] / CM_PER_METRE
            parts.append((starts, ends, each.scales[steps], along, each.owners[steps] + len(self.lines)))
            lengths = (each.positions[each.ends[:, 1]] / CM_PER_METRE).tolist()
            self.lines += (Line(each.station, *pair) for pair in zip(each.numbers, lengths, strict=True))
        self._starts, self._ends, self._scales, self._along, self._owners = map(
            np.concatenate, zip(*parts, strict=True)
        )
        corners = np.column_stack(_boxes(self._starts, self._ends, BESIDE_METRES / 2 * self._scales))
        # To an index a diagonal is its box, and it is made three times as fast.
        self._geometries = np.asarray(shapely.linestrings(corners.reshape(-1, 2, 2)))
        self._tree = shapely.STRtree(self._geometries)

    @cached_property
    def companies(self) -> list[Company]:
        """Each pair of tracks once: under the later track, or the station with the higher number."""
        keys, _starts, beside, shared = self._pairs
        distinct, inverse = np.unique(keys, return_inverse=True)
        sums = (np.bincount(inverse, metres).tolist() for metres in (beside.clip(0), (-beside).clip(0), shared))
        return [
            Company(self.lines[key // len(self.lines)], self.lines[key % len(self.lines)], same, opposite, both, key)
            for key, same, opposite, both in zip(distinct.tolist(), *sums, strict=True)
        ]

    def longest_shared(self, company: Company) -> tuple[float, float]:
        """Where on our track the longest unbroken stretch in the other's place starts and ends."""
        keys, starts, _beside, shared = self._pairs
        rows = np.flatnonzero((keys == company.key) & (shared > 0))
        rows = rows[starts[rows].argsort()]
        starts, reached = starts[rows], np.maximum.accumulate(starts[rows] + shared[rows])
        firsts = np.flatnonzero(np.append(True, starts[1:] > reached[:-1] + SHORTEST_SHARED))
        ends = reached[np.append(firsts[1:], len(rows)) - 1]
        longest = (ends - starts[firsts]).argmax()
        return float(starts[firsts[longest]]), float(ends[longest])

    def touches(self, track: int, *, is_start: bool) -> Iterator[Touch]:
        """The other tracks that pass through the place of one of our tracks' ends, nearest first."""
        owner = self.own.numbers.index(track)
        vertex = int(self.own.ends[owner, 0 if is_start else 1])
        step = vertex - owner - (not is_start)
        place, heading = complex(self.own.places[vertex]), complex(self._ends[step] - self._starts[step])
        found: dict[int, Touch] = {}
        for other in self._tree.query(self._geometries[step]).tolist():
            if (line := int(self._owners[other])) == owner:
                continue
            start, scale = complex(self._starts[other]), float(self._scales[other])
            run = complex(self._ends[other]) - start
            share = min(max(((place - start) / run).real, 0), 1) if run else 0
            gap, turn = abs(start + share * run - place) / scale, run * heading.conjugate()
            if gap <= (found[line].gap if line in found else SAME_METRES):
                metres = float(self._along[other]) + share * abs(run) / scale
                found[line] = Touch(self.lines[line], gap, metres, abs(turn.imag) > STEEPEST * abs(turn.real))
        yield from sorted(found.values(), key=lambda touch: touch.gap)

    @cached_property
    def _pairs(self) -> tuple[Indexes, Floats, Floats, Floats]:
        """For steps abreast: the tracks' key, where sharing starts, signed metres beside, and metres shared."""
        ranks = np.arange(len(self.lines)) + len(self.lines) * np.array([line.station for line in self.lines])
        parts = []
        for first in range(0, self._count, STEPS_AT_ONCE):
            ours, theirs = self._tree.query(self._geometries[first : min(first + STEPS_AT_ONCE, self._count)])
            ours += first
            kept = ranks[self._owners[ours]] > ranks[self._owners[theirs]]
            parts.append(self._measure(ours[kept], theirs[kept]))
        keys, starts, beside, shared = map(np.concatenate, zip(*parts, strict=True))
        return keys, starts, beside, shared

    def _measure(self, ours: Indexes, theirs: Indexes) -> tuple[Indexes, Floats, Floats, Floats]:
        """In a frame whose real axis runs along our step, in metres."""
        origin, scale = self._starts[ours], self._scales[ours]
        run = self._ends[ours] - origin
        length = np.maximum(np.abs(run), 1e-9)
        frame = run.conjugate() / (length * scale)
        start, end = (self._starts[theirs] - origin) * frame, (self._ends[theirs] - origin) * frame
        low = np.maximum(np.minimum(start.real, end.real), 0)
        high = np.minimum(np.maximum(start.real, end.real), length / scale)
        way = end - start
        kept = (high > low) & (np.abs(way.imag) <= STEEPEST * np.abs(way.real))
        ours, theirs, start, way, low, high = (each[kept] for each in (ours, theirs, start, way, low, high))
        slope = way.imag / way.real
        slope[np.abs(slope) < 1e-9] = 1e-9
        crossing = start.real - start.imag / slope

        def within(metres: float) -> tuple[Floats, Floats]:
            reach = metres / np.abs(slope)
            begin = np.maximum(low, crossing - reach)
            return begin, np.maximum(np.minimum(high, crossing + reach) - begin, 0)

        begin, shared = within(SAME_METRES)
        keys = self._owners[ours] * len(self.lines) + self._owners[theirs]
        return keys, self._along[ours] + begin, within(BESIDE_METRES)[1] * np.sign(way.real), shared


def _boxes(
    starts: NDArray[np.complex128], ends: NDArray[np.complex128], margin: Floats | float
) -> tuple[Floats, Floats, Floats, Floats]:
    return (
        np.minimum(starts.real, ends.real) - margin,
        np.minimum(starts.imag, ends.imag) - margin,
        np.maximum(starts.real, ends.real) + margin,
        np.maximum(starts.imag, ends.imag) + margin,
    )
