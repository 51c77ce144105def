"""A track whose record points could be found, as arrays."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from mapcert.core.violation import Place
from mapcert.standards.vstr021.codes import (
    CM_PER_METRE,
    HEADING_UNITS_PER_RADIAN,
    MAS_PER_DEGREE,
    MAX_HEADING_CHANGE,
    MAX_LATITUDE,
    MAX_LONGITUDE,
    MAX_POSITION,
)
from mapcert.standards.vstr021.read.files.geometry import GeometryFile, RecordPoint, TrackHeader
from mapcert.standards.vstr021.read.model.centreline import HEADING_BASE, Centreline, arc_lengths, trace
from mapcert.standards.vstr021.read.widths import bits_of
from mapcert.support.geodesy import Floats, ellipsoid

Indexes = list[int]


def indexes(mask: NDArray[np.bool_]) -> Indexes:
    return list(mask.nonzero()[0].tolist())


_LIMITS = np.array([[MAX_POSITION], [MAX_LONGITUDE], [MAX_LATITUDE], [MAX_HEADING_CHANGE], [1]])
_SIGN_BIT = 1 << bits_of(RecordPoint, "latitude_delta") - 1


class PointTable:
    """The points of a file's tracks, one track after another, since numpy costs more by the call than by the point.

    Arrays of segments have a meaningless entry where one track gives way to the next.
    """

    def __init__(self, tracks: Sequence[tuple[TrackHeader, list[RecordPoint]]], right_turn: int) -> None:
        """`right_turn` is the sign of a heading change to the right."""
        rows = (
            (point.position, point.longitude_delta, point.latitude_delta, point.heading_change, point.adjacent)
            for _header, points in tracks
            for point in points
        )
        values = np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, 5).T
        starts = np.array([(header.start_longitude, header.start_latitude) for header, _points in tracks]).T
        # As the specification's signed_ instances, for all points at once.
        values[1:3] ^= _SIGN_BIT
        values[1:3] += np.repeat(starts - _SIGN_BIT, [len(points) for _header, points in tracks], axis=1)
        self.positions, longitudes, latitudes, headings, self.flags = values.astype(np.float64)
        self.longitudes: Floats = longitudes / MAS_PER_DEGREE
        self.latitudes: Floats = latitudes / MAS_PER_DEGREE
        self.turns: Floats = right_turn * headings[:-1] / HEADING_UNITS_PER_RADIAN
        self.steps: Floats = np.diff(self.positions) / CM_PER_METRE
        x, y = self.longitudes, self.latitudes
        onwards, backwards, chords = ellipsoid().inv(x[:-1], y[:-1], x[1:], y[1:])
        self.lengths = arc_lengths(chords, self.turns)
        self.bends: Floats = (onwards[1:] - backwards[:-1]) % 360 - 180
        """Degrees to the right, from each chord to the next."""
        self.bad_values = list(map(indexes, np.abs(values) > _LIMITS))
        self.bad_order = indexes(self.steps <= 0)

    def bad_segments(self, tolerance: float, percent: float) -> Indexes:
        return indexes(np.abs(self.steps - self.lengths) > tolerance + self.lengths * percent / 100)

    def doubtful_segments(self, degrees: float) -> Indexes:
        """Those that a plain bend of at most `degrees` does not join to the next."""
        is_plain = (self.lengths >= HEADING_BASE / CM_PER_METRE) & (self.turns == 0)
        return indexes(~(is_plain[:-1] & is_plain[1:] & (np.abs(self.bends) <= degrees)))


def within(found: Indexes, span: slice) -> Indexes:
    """Those of a table's rising indexes that lie in the span, counted from its start."""
    inside = found[bisect_left(found, span.start) : bisect_left(found, span.stop)] if found else found
    return [index - span.start for index in inside] if inside else []


class Track:
    """Each `bad_` attribute lists the points, from 0, that break one limit."""

    def __init__(
        self, file: GeometryFile, header: TrackHeader, points: list[RecordPoint], table: PointTable, start: int
    ) -> None:
        self.file, self.header, self.points = file, header, points
        self.number = header.number
        rows = slice(start, start + len(points))
        self.segments = slice(start, rows.stop - 1)
        """Its share of the table's segments."""
        self.positions, self.flags = table.positions[rows], table.flags[rows]
        self.longitudes, self.latitudes = table.longitudes[rows], table.latitudes[rows]
        self.turns, self.steps = table.turns[self.segments], table.steps[self.segments]
        self.corners = slice(start, max(rows.stop - 2, start))
        """Its share of the table's bends."""
        self.bends = table.bends[self.corners]
        bad = [within(found, rows) for found in table.bad_values]
        self.bad_positions, self.bad_longitudes, self.bad_latitudes, self.bad_headings, self.bad_flags = bad
        self.bad_order = [index + 1 for index in within(table.bad_order, self.segments)]

    @property
    def is_measurable(self) -> bool:
        faults = self.bad_positions, self.bad_longitudes, self.bad_latitudes, self.bad_headings, self.bad_order
        return len(self.points) > 1 and not any(faults)

    def at(self, index: int, field: str | None = None) -> Place:
        point = self.points[index]
        return self.file.frame.source.at(
            point,
            field,
            object=f"track {self.number}",
            position=(float(self.longitudes[index]), float(self.latitudes[index])),
        )


@dataclass(eq=False)
class MeasuredTrack:
    """A track whose points are in range and in order, so that its segments have lengths."""

    track: Track
    lengths: Floats
    bad_segments: Indexes
    """Those whose position step is not their length, each by the point that it starts at."""
    may_drift: bool
    may_kink: bool
    """These two spare most tracks a closer look."""

    def centreline(self) -> Centreline | None:
        """None unless the track agrees with itself, since other rules would only repeat its fault."""
        track = self.track
        if self.bad_segments or first_point_faults(track) or last_point_faults(track):
            return None
        return trace(track.number, track.positions, track.longitudes, track.latitudes, track.turns)


def first_point_faults(track: Track) -> dict[str, int]:
    """The fields of the first point that are not 0."""
    point = track.points[0]
    values = {
        "position": point.position,
        "latitude_delta": point.signed_latitude_delta,
        "longitude_delta": point.signed_longitude_delta,
    }
    return {field: value for field, value in values.items() if value}


def last_point_faults(track: Track) -> dict[str, tuple[int, int]]:
    """The header's end fields that differ from the last point, each with its own value and the point's."""
    header, point = track.header, track.points[-1]
    pairs = {
        "end_position": (header.end_position, point.position),
        "end_latitude": (header.end_latitude, header.start_latitude + point.signed_latitude_delta),
        "end_longitude": (header.end_longitude, header.start_longitude + point.signed_longitude_delta),
    }
    return {field: pair for field, pair in pairs.items() if pair[0] != pair[1]}
