"""Where a track bends more sharply than a railway can, and where its points deny its arcs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mapcert.standards.vstr021.read.model.centreline import HEADING_BASE, Centreline
from mapcert.standards.vstr021.read.model.tracks import MeasuredTrack, indexes
from mapcert.support.geodesy import mercator

SHORTEST_STEP = 1
"""Metres. Noise can turn a shorter step right round."""


class Kink(NamedTuple):
    point: int
    """The sharpest of those in a row."""
    degrees: float
    points: int


class FalseArc(NamedTuple):
    point: int
    degrees: float
    """As much of its heading change as the chords on neither side bear out."""
    bulge: float
    """Metres by which that moves the middle of the segment."""


@dataclass(eq=False)
class Course:
    measured: MeasuredTrack
    line: Centreline

    def kinks(self, limit: float) -> Iterator[Kink]:
        """Bends are taken over 10 m to either side, so that close points neither hide one nor make one of noise."""
        if not self.measured.may_kink:
            return
        line = self.line
        plane, scales = mercator(line.longitudes, line.latitudes)
        places, along = plane[:, 0] + 1j * plane[:, 1], line.positions
        before, after = (np.interp(along + side * HEADING_BASE, along, places) for side in (-1, 1))
        degrees = np.abs(np.angle((after - places) * np.conj(places - before), deg=True))
        degrees[np.minimum(along, along[-1] - along) < HEADING_BASE / 2] = 0
        steps = np.diff(places) / scales[1:]
        sharp = np.abs(np.angle(steps[1:] * np.conj(steps[:-1]), deg=True))
        doubles_back = (sharp > 90) & (np.minimum(np.abs(steps[1:]), np.abs(steps[:-1])) > SHORTEST_STEP)
        degrees[1:-1] = np.maximum(degrees[1:-1], sharp * doubles_back)
        found = np.flatnonzero(degrees > limit)
        for row in np.split(found, np.flatnonzero(np.diff(found) > 1) + 1) if len(found) else ():
            worst = row[degrees[row].argmax()]
            yield Kink(int(line.segments[worst - 1]), float(degrees[worst]), len(set(line.segments[row - 1].tolist())))

    @cached_property
    def false_arcs(self) -> list[FalseArc]:
        """Two arcs that join smoothly bend their chords by half of each one's turn. One end may be a true corner."""
        track = self.measured.track
        if not self.measured.may_kink or not track.turns.any():
            return []
        turns = np.degrees(track.turns)
        missing = (turns[:-1] + turns[1:]) / 2 - track.bends
        signs = np.sign(turns)
        at_start, at_end = np.append(np.inf, missing * signs[1:]), np.append(missing * signs[:-1], np.inf)
        degrees = 2 * np.minimum(np.minimum(at_start, at_end), np.abs(turns))
        bulges = np.radians(degrees) * self.measured.lengths / 8
        return [FalseArc(index, float(degrees[index]), float(bulges[index])) for index in indexes(degrees > 0)]
