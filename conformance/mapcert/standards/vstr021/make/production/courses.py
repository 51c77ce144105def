"""From a track's samples to its record points."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from pyproj import Proj

from mapcert.support.geodesy import Floats, ellipsoid
from mapcert.support.i18n import Message, messages

_ = messages(__name__)

REPEATED, STRAY = _("same place as the sample before"), _("off the line of its neighbours")
MIN_STEP, MAX_STRAY = 0.1, 1.0
"""Metres."""
MAX_STRAY_BASE = 15
"""Metres between a sample's two neighbours, past which a curve may bend further than a stray."""
FURTHEST_SAMPLE, LONGEST_SEGMENT = 0.46, 195
"""Metres, with room below the standard's 0.5 and 200 for rounding to milliarcseconds."""
REDUCTIONS = (0.3, 0.2, 0.1, 0.04)
"""Metres of tolerance, tried in turn."""
SMOOTHING = 6
"""Metres over which samples are averaged, since their noise would lengthen the track."""
DENSE = 1.4
"""Metres. Among samples this close, one can be dropped without leaving a gap of 3 m."""


@dataclass(frozen=True)
class Plane:
    """Metres east and north of a station's middle."""

    projection: Proj

    @classmethod
    def around(cls, longitude: float, latitude: float) -> "Plane":
        return cls(Proj(proj="aeqd", lon_0=longitude, lat_0=latitude, a=ellipsoid().a, f=ellipsoid().f))

    def metres(self, degrees: Sequence[Sequence[float]] | Floats) -> Floats:
        return np.column_stack(self.projection(*np.asarray(degrees, dtype=np.float64).T))

    def degrees(self, metres: Floats) -> Floats:
        return np.column_stack(self.projection(metres[:, 0], metres[:, 1], inverse=True))


def find_invalid(points: Floats) -> dict[int, Message]:
    """Why each invalid sample is so, by its index."""
    invalid, kept = {}, [0]
    for index in range(1, len(points)):
        if np.hypot(*(points[index] - points[kept[-1]])) < MIN_STEP:
            invalid[index] = REPEATED
        else:
            kept.append(index)
    invalid |= {kept[index]: STRAY for index in _strays(points[kept]).tolist()}
    kept = [index for index in kept if index not in invalid]
    if len(kept) > 1 and np.median(np.linalg.norm(np.diff(points[kept], axis=0), axis=1)) <= DENSE:
        far = _distances(points[kept], shapely.LineString(smoothed(points[kept]))) > FURTHEST_SAMPLE - REDUCTIONS[-1]
        invalid |= {kept[index]: STRAY for index in np.flatnonzero(far).tolist()}
    return invalid


def _strays(points: Floats) -> NDArray[np.intp]:
    """A sample is judged by the second nearest of five ever longer chords, which bears three strays in a row."""
    spans, own = np.arange(1, 6)[:, None], np.arange(len(points))
    ends = np.stack((points[np.maximum(own - spans, 0)], points[np.minimum(own + spans, len(points) - 1)]), axis=2)
    chords = np.asarray(shapely.linestrings(ends))
    offsets = np.sort(shapely.distance(np.asarray(shapely.points(points)), chords), axis=0)[1]
    is_stray = (offsets > MAX_STRAY) & (shapely.length(chords).min(axis=0) <= MAX_STRAY_BASE)
    # No chord passes the first or the last sample, so only a leap shows that it is astray.
    steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
    if len(steps) > 2:
        is_stray[[0, -1]] = steps[[0, -1]] > max(MAX_STRAY_BASE, 4 * float(np.median(steps)))
    return np.flatnonzero(is_stray)


def smoothed(points: Floats) -> Floats:
    """The mean of each few metres of samples, carried on to the first and the last."""
    starts = [0]
    for index in range(1, len(points)):
        if np.hypot(*(points[index] - points[starts[-1]])) >= SMOOTHING:
            starts.append(index)
    if len(starts) < 2:
        return points
    means = np.add.reduceat(points, starts) / np.diff([*starts, len(points)])[:, None]
    for end, inner in ((0, 1), (-1, -2)):
        along = (means[end] - means[inner]) / max(float(np.hypot(*(means[end] - means[inner]))), 1e-9)
        means[end] += along * np.dot(points[end] - means[end], along)
    return np.asarray(means)


def reduce(points: Floats) -> shapely.LineString:
    """Douglas-Peucker, as coarsely as leaves every sample near the line. Then points are added along long straights."""
    means = smoothed(points)
    for course, tolerance in (*((means, each) for each in REDUCTIONS), (points, REDUCTIONS[0])):
        line = shapely.simplify(shapely.LineString(course), tolerance, preserve_topology=False)
        if _distances(points, line).max() <= FURTHEST_SAMPLE:
            break
    return shapely.segmentize(line, LONGEST_SEGMENT)


def _distances(points: Floats, line: shapely.Geometry) -> Floats:
    corners = shapely.get_coordinates(line)
    steps = shapely.STRtree(np.asarray(shapely.linestrings(np.stack((corners[:-1], corners[1:]), axis=1))))
    return steps.query_nearest(np.asarray(shapely.points(points)), return_distance=True, all_matches=False)[1]
