"""Which segments have another track near them, within a station and across stations."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from mapcert.standards.vstr021.centreline import Centreline
from mapcert.standards.vstr021.geodesy import CM_PER_METRE, Floats, mercator

ADJACENT_DISTANCE = 30.0

Bools = NDArray[np.bool_]
Continues = Callable[[int, int], Iterable[int]]
"""From the index of one of our tracks and of one of theirs, to the positions on ours at which theirs carries it on."""


@dataclass(eq=False)
class Footprint:
    """A station's tracks in the plane. Arrays have one row for each vertex."""

    station: int
    numbers: list[int]
    owners: NDArray[np.intp]
    """Indexes into `numbers`."""
    vertices: Floats
    scales: Floats
    positions: Floats
    closes: NDArray[np.intp]
    """The record point whose segment the step up to this vertex lies in; 0 at a track's first vertex."""
    flags: Floats
    """That point's adjacent-track flag."""

    @cached_property
    def lines(self) -> Any:
        lines = shapely.linestrings(self.vertices, indices=self.owners)
        shapely.prepare(lines)
        return lines

    @cached_property
    def ends(self) -> NDArray[np.intp]:
        """The first and the last vertex of each track."""
        firsts = np.flatnonzero(self.closes == 0)
        return np.column_stack((firsts, np.append(firsts[1:], len(self.closes)) - 1))

    def bounds(self, reach: float) -> tuple[float, float, float, float]:
        margin = reach * self.scales.max()
        return (*(self.vertices.min(axis=0) - margin), *(self.vertices.max(axis=0) + margin))


def footprint(station: int, lines: Sequence[Centreline], flags: Sequence[Floats]) -> Footprint:
    vertices, scales = mercator(
        np.concatenate([line.longitudes for line in lines]), np.concatenate([line.latitudes for line in lines])
    )
    closes = [np.append(0, line.segments) for line in lines]
    return Footprint(
        station,
        [line.number for line in lines],
        np.repeat(np.arange(len(lines)), [len(line.positions) for line in lines]),
        vertices,
        scales,
        np.concatenate([line.positions for line in lines]),
        np.concatenate(closes),
        np.concatenate([of_track[indexes] for of_track, indexes in zip(flags, closes, strict=True)]),
    )


class Proximity:
    """Searches for other tracks around one station's steps, each named by the vertex that it ends at.

    A step flagged 1 looks `margin` further than 30 m and one flagged 0 that much less, so both get the doubt.
    """

    def __init__(self, own: Footprint, margin: float) -> None:
        self.own = own
        self.reach = ADJACENT_DISTANCE + margin
        self.near: dict[int, tuple[int, int]] = {}
        """For steps flagged 0: the station and the track that were found."""
        self._open: Bools = (own.closes > 0) & (own.flags <= 1)
        self._radii = (ADJACENT_DISTANCE + np.where(own.flags == 1, margin, -margin)) * own.scales

    @property
    def is_settled(self) -> bool:
        return not self._open.any()

    def search(self, other: Footprint, continues: Continues) -> None:
        own = self.own
        steps = np.flatnonzero(self._open)
        starts, ends, radii = own.vertices[steps - 1], own.vertices[steps], self._radii[steps]
        low, high = np.minimum(starts, ends) - radii[:, None], np.maximum(starts, ends) + radii[:, None]
        pieces: Any = shapely.linestrings(np.stack((starts, ends), axis=1))
        pending = np.ones(len(steps), dtype=np.bool_)
        for theirs, (west, south, east, north) in enumerate(shapely.bounds(other.lines).tolist()):
            candidates = pending & (low[:, 0] <= east) & (high[:, 0] >= west) & (low[:, 1] <= north)
            candidates &= high[:, 1] >= south
            if other is own:
                candidates &= own.owners[steps] != theirs
            found = np.flatnonzero(candidates)
            if len(found):
                reaches: Any = radii[found]
                found = found[shapely.dwithin(other.lines[theirs], pieces[found], reaches)]
                found = found[~self._at_a_joint(steps[found], theirs, continues)]
                pending[found] = False
                unflagged = steps[found][own.flags[steps[found]] == 0]
                self.near |= dict.fromkeys(unflagged.tolist(), (other.station, other.numbers[theirs]))
        self._open[steps[~pending]] = False

    def wrongly_clear(self) -> dict[tuple[int, int], tuple[int, int]]:
        """By track number and record point: the station and track that lie near a segment flagged 0."""
        return {self._segment(step): self.near[step] for step in sorted(self.near)}

    def wrongly_set(self) -> list[tuple[int, int]]:
        """The track number and record point of each segment flagged 1 with nothing near any of its steps."""
        own = self.own
        lonely = np.flatnonzero(self._open & (own.flags == 1))
        if not len(lonely):
            return []
        keys = own.owners * len(own.closes) + own.closes
        lonely = lonely[~np.isin(keys[lonely], keys[~self._open])]
        return list(dict.fromkeys(map(self._segment, lonely.tolist())))

    def _segment(self, step: int) -> tuple[int, int]:
        return self.own.numbers[self.own.owners[step]], int(self.own.closes[step])

    def _at_a_joint(self, steps: NDArray[np.intp], theirs: int, continues: Continues) -> Bools:
        """Steps that are near the other track only because it carries their own on."""
        own = self.own
        excluded = np.zeros(len(steps), dtype=np.bool_)
        owners = own.owners[steps]
        for ours in set(owners.tolist()):
            for joint in continues(ours, theirs):
                gap = np.minimum(np.abs(own.positions[steps - 1] - joint), np.abs(own.positions[steps] - joint))
                excluded |= (owners == ours) & (gap <= 2 * self.reach * CM_PER_METRE)
        return excluded
