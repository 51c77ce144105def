"""Which segments have another track near them, within a station and across stations."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import NDArray

from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.model.centreline import Centreline
from mapcert.support.geodesy import Floats, mercator

ADJACENT_DISTANCE = 30.0

Bools = NDArray[np.bool_]
Bounds = tuple[float, float, float, float]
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
    def lines(self) -> NDArray[np.object_]:
        lines = np.asarray(shapely.linestrings(self.vertices, indices=self.owners))
        shapely.prepare(lines)
        return lines

    @cached_property
    def ends(self) -> NDArray[np.intp]:
        """The first and the last vertex of each track."""
        firsts = np.flatnonzero(self.closes == 0)
        return np.column_stack((firsts, np.append(firsts[1:], len(self.closes)) - 1))

    @cached_property
    def places(self) -> NDArray[np.complex128]:
        return self.vertices[:, 0] + 1j * self.vertices[:, 1]

    @cached_property
    def track_bounds(self) -> Floats:
        firsts = self.ends[:, 0]
        return np.hstack((np.minimum.reduceat(self.vertices, firsts), np.maximum.reduceat(self.vertices, firsts)))

    def bounds(self, reach: float) -> Bounds:
        margin = reach * self.scales.max()
        return (*(self.vertices.min(axis=0) - margin).tolist(), *(self.vertices.max(axis=0) + margin).tolist())


def footprint(station: int, lines: Sequence[Centreline], flags: Sequence[Floats]) -> Footprint:
    vertices, scales = mercator(
        np.concatenate([line.longitudes for line in lines]), np.concatenate([line.latitudes for line in lines])
    )
    closes = [np.concatenate(((0,), line.segments)) for line in lines]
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
        before = np.concatenate((own.vertices[:1], own.vertices[:-1]))
        self._low = np.minimum(before, own.vertices).T - self._radii
        self._high = np.maximum(before, own.vertices).T + self._radii

    def may_reach(self, bounds: Bounds) -> bool:
        """Whether a step that is still in question comes near this box."""
        return bool((self._open & self._touching(np.array([bounds]))[0]).any())

    def search(self, other: Footprint, continues: Continues) -> None:
        own = self.own
        touching = self._touching(other.track_bounds)
        if other is own:
            touching &= own.owners != np.arange(len(own.numbers))[:, None]
        for theirs, candidates in enumerate(touching):
            steps = (candidates & self._open).nonzero()[0]
            if not len(steps):
                continue
            is_near = self._is_beside(steps, other, theirs)
            if len(unsure := steps[~is_near]):
                pieces = shapely.linestrings(np.stack((own.vertices[unsure - 1], own.vertices[unsure]), axis=1))
                is_near[~is_near] = shapely.dwithin(other.lines[theirs], pieces, self._radii[unsure])
            steps = steps[is_near]
            steps = steps[~self._at_a_joint(steps, theirs, continues)]
            self._open[steps] = False
            self.near |= dict.fromkeys(steps[own.flags[steps] == 0].tolist(), (other.station, other.numbers[theirs]))

    def _touching(self, boxes: Floats) -> Bools:
        """For each box, the steps whose own box, widened by their radius, meets it."""
        west, south, east, north = boxes.T[:, :, None]
        low, high = self._low, self._high
        return np.asarray((low[0] <= east) & (high[0] >= west) & (low[1] <= north) & (high[1] >= south))

    def _is_beside(self, steps: NDArray[np.intp], other: Footprint, theirs: int) -> Bools:
        """A quick proof of nearness: one point of their track, guessed to lie abreast, is within the radius."""
        first, last = other.ends[theirs]
        line, points = other.places[first : last + 1], self.own.places[steps]
        turn = (line[-1] - line[0]).conjugate()
        along = (line * turn).real
        # However wrong the guess is on a winding track, it is an index, and so a point of the track.
        index = np.interp((points * turn).real, along, np.arange(len(line)))
        return np.asarray(np.abs(np.interp(index, np.arange(len(line)), line) - points) < self._radii[steps])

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
