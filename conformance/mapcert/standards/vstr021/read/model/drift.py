"""The stretch of a track over which its positions stray furthest from its coordinates."""

from typing import NamedTuple

import numpy as np

from mapcert.standards.vstr021.read.model.tracks import MeasuredTrack
from mapcert.support.geodesy import Floats, distances

THINNING_METRES = 10


class Drift(NamedTuple):
    first: int
    last: int
    """Record points."""
    step: float
    length: float
    excess: float
    """Metres past the share that is allowed."""


def worst_drift(measured: MeasuredTrack, percent: float) -> Drift:
    """Noise lengthens a line through close points, so positions are too short only against a thinned one."""
    track, lengths = measured.track, measured.lengths.copy()
    # A segment that is wrong by itself has its own finding.
    lengths[measured.bad_segments] = track.steps[measured.bad_segments]
    along = np.append(0, np.cumsum(lengths))
    steps = np.append(0, np.cumsum(track.steps))
    kept = np.unique(np.append(np.unique(along // THINNING_METRES, return_index=True)[1], len(along) - 1))
    x, y = track.longitudes[kept], track.latitudes[kept]
    thinned = np.diff(along[kept])
    chords = np.minimum(distances(x[:-1], y[:-1], x[1:], y[1:]), thinned)
    thinned = np.append(0, np.cumsum(np.where(np.diff(kept) > 1, chords, thinned)))

    first, last, excess = _greatest_rise(steps - along * (1 + percent / 100))
    longer = Drift(first, last, steps[last] - steps[first], along[last] - along[first], excess)
    first, last, excess = _greatest_rise(thinned * (1 - percent / 100) - steps[kept])
    step, length = steps[kept[last]] - steps[kept[first]], thinned[last] - thinned[first]
    return max(longer, Drift(int(kept[first]), int(kept[last]), step, length, excess), key=lambda drift: drift.excess)


def _greatest_rise(values: Floats) -> tuple[int, int, float]:
    last = int(np.argmax(values - np.minimum.accumulate(values)))
    first = int(np.argmin(values[: last + 1]))
    return first, last, float(values[last] - values[first])
