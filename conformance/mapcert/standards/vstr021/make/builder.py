"""Works out what follows from a station's layout: positions, adjacent-track flags and links.

The methods differ from the checker's on purpose, so that the two agreeing is evidence.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from mapcert.standards.vstr021.codes import CM_PER_METRE, MAS_PER_DEGREE
from mapcert.standards.vstr021.make.drafts import (
    RECORD_ORDER,
    Balise,
    Boundary,
    Geometry,
    Objects,
    Point,
    Record,
    StationTrack,
    Switch,
    Track,
)
from mapcert.support.errors import CannotRun
from mapcert.support.geodesy import Floats, ellipsoid
from mapcert.support.i18n import messages

_ = messages(__name__)

MAX_DELTA = 2**23 - 1
ADJACENT_METRES = 30
JOINT_METRES = 2


def lay_track(number: int, kind: int, longitudes: Floats, latitudes: Floats) -> Track:
    """A track of straight segments through these points, which are in degrees."""
    x, y = (np.rint(np.asarray(degrees) * MAS_PER_DEGREE).astype(np.int64) for degrees in (longitudes, latitudes))
    if max(np.abs(x - x[0]).max(), np.abs(y - y[0]).max()) > MAX_DELTA:
        raise CannotRun(
            _(
                "Track {track} reaches over 2.33° from its start, more than 3-byte increments hold. Divide it.",
                track=number,
            )
        )
    lengths = ellipsoid().line_lengths(x / MAS_PER_DEGREE, y / MAS_PER_DEGREE)
    positions = np.rint(np.append(0, np.cumsum(lengths)) * CM_PER_METRE).astype(np.int64)
    points = list(map(Point, positions.tolist(), (y - y[0]).tolist(), (x - x[0]).tolist()))
    return Track(number=number, kind=kind, start_latitude=int(y[0]), start_longitude=int(x[0]), points=points)


def coordinates_of(track: Track) -> Floats:
    """Longitude and latitude of each point, in degrees."""
    deltas = np.array([(point.longitude_delta, point.latitude_delta) for point in track.points], dtype=np.float64)
    return np.asarray((deltas + np.array([track.start_longitude, track.start_latitude])) / MAS_PER_DEGREE)


def flag_adjacent(files: Sequence[Geometry]) -> None:
    """Sets every adjacent-track flag, taking segments as straight."""
    tracks = [track for file in files for track in file.tracks]
    stations = np.array([file.station for file in files for _track in file.tracks])
    lines = [coordinates_of(track) for track in tracks]
    segments = np.concatenate([np.stack((line[:-1], line[1:]), axis=1) for line in lines])
    owners = np.repeat(np.arange(len(tracks)), [len(line) - 1 for line in lines])
    scales = _metres_per_degree(segments[:, 0, 1])
    low, high = segments.min(axis=1) - ADJACENT_METRES / scales, segments.max(axis=1) + ADJACENT_METRES / scales
    own, other = shapely.STRtree(np.asarray(shapely.linestrings(segments))).query(shapely.box(*low.T, *high.T))
    own, other = (side[owners[own] != owners[other]] for side in (own, other))
    # A track of another station whose end meets ours only carries it on.
    ends = np.array([line[[0, -1]] for line in lines])
    gaps = (ends[owners[own], :, None] - ends[owners[other], None, :]) * scales[own, None, None]
    carries_on = np.linalg.norm(gaps, axis=3).min(axis=(1, 2), initial=np.inf) <= JOINT_METRES
    kept = ~(carries_on & (stations[owners[own]] != stations[owners[other]]))
    own, other = own[kept], other[kept]
    in_metres = (shapely.linestrings(segments[side] * scales[own, None]) for side in (own, other))
    flags = np.zeros(len(segments), dtype=np.int64)
    flags[own[shapely.distance(*in_metres) <= ADJACENT_METRES]] = 1
    remaining = iter(flags.tolist())
    for track in tracks:
        for point in track.points[1:]:
            point.adjacent = next(remaining)
        track.points[0].adjacent = track.points[1].adjacent


def _metres_per_degree(latitudes: Floats) -> Floats:
    """Eastwards and northwards."""
    curvature = 1 - ellipsoid().es * np.sin(np.radians(latitudes)) ** 2
    east = np.cos(np.radians(latitudes)) / np.sqrt(curvature)
    return np.radians(ellipsoid().a * np.column_stack((east, (1 - ellipsoid().es) / curvature**1.5)))


class _Stop(NamedTuple):
    record: Record
    track: int
    position: int
    lower: str | None
    """The record's link towards lower positions, if the track goes on that way."""
    higher: str | None


def link(objects: Objects, geometry: Geometry) -> None:
    """Sorts the records by kind and sets every link. A group's later balises must follow its balise 1."""
    objects.records.sort(key=lambda record: RECORD_ORDER.index(type(record)))
    lengths = {track.number: track.length for track in geometry.tracks}
    chains = defaultdict(list)
    for record in objects.records:
        for stop in _stops(record, lengths):
            chains[stop.track].append(stop)
    for chain in chains.values():
        chain.sort(key=lambda stop: (stop.position, stop.lower is not None, stop.higher is None))
        for index, stop in enumerate(chain):
            if stop.lower:
                setattr(stop.record, stop.lower, chain[index - 1].record.key if index else 0)
            if stop.higher:
                setattr(stop.record, stop.higher, chain[index + 1].record.key if index + 1 < len(chain) else 0)
    first = None
    for balise in (record for record in objects.records if isinstance(record, Balise)):
        if not balise.group_index:
            first = balise
        elif first:
            balise.previous, balise.next = first.previous, first.next


def _stops(record: Record, lengths: dict[int, int]) -> Iterator[_Stop]:
    if isinstance(record, Boundary):
        yield _Stop(
            record, record.track, record.position, *((None, "adjacent") if record.is_start else ("adjacent", None))
        )
    elif isinstance(record, Switch):
        toe = record.toe_track, record.toe_position
        heels = {
            "normal": (record.normal_track, record.normal_position),
            "reverse": (record.reverse_track, record.reverse_position),
        }
        through = next((leg for leg, place in heels.items() if place == toe), None)
        yield _Stop(record, *toe, *(("toe", through) if record.direction else (through, "toe")))
        for leg, (track, position) in heels.items():
            if leg != through:
                yield _Stop(record, track, position, *((None, leg) if position < lengths[track] / 2 else (leg, None)))
    elif not isinstance(record, StationTrack) and not (isinstance(record, Balise) and record.group_index):
        yield _Stop(record, record.track, record.position, "previous", "next")
