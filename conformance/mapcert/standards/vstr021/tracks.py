"""A track whose record points could be found, as arrays."""

from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mapcert.core.violation import Place
from mapcert.standards.vstr021.centreline import Centreline, arc_lengths, trace
from mapcert.standards.vstr021.files.geometry import GeometryFile
from mapcert.standards.vstr021.geodesy import (
    CGCS2000,
    CM_PER_METRE,
    MAS_PER_DEGREE,
    MAX_LATITUDE,
    MAX_LONGITUDE,
    Floats,
)

MAX_POSITION = 0x7FFFFFFF
MAX_HEADING_CHANGE = 31416
HEADING_UNITS_PER_RADIAN = 10_000

Indexes = list[int]


def indexes(mask: NDArray[np.bool_]) -> Indexes:
    return list(mask.nonzero()[0].tolist())


_POINT_FIELDS = attrgetter("position", "longitude_delta", "latitude_delta", "heading_change", "adjacent")
_LIMITS = np.array([[MAX_POSITION], [MAX_LONGITUDE], [MAX_LATITUDE], [MAX_HEADING_CHANGE], [1]])
_SIGN_BIT = 1 << 23


class Track:
    """Each `bad_` attribute lists the points, from 0, that break one limit."""

    def __init__(self, file: GeometryFile, header: Any, points: list[Any]) -> None:
        self.file, self.header, self.points = file, header, points
        self.number: int = header.number
        values = np.fromiter(chain.from_iterable(map(_POINT_FIELDS, points)), np.int64).reshape(-1, 5).T
        # As the specification's signed_ instances, for all points at once.
        values[1:3] ^= _SIGN_BIT
        values[1] += header.start_longitude - _SIGN_BIT
        values[2] += header.start_latitude - _SIGN_BIT
        self.positions, longitudes, latitudes, headings, self.flags = values.astype(np.float64)
        self.longitudes: Floats = longitudes / MAS_PER_DEGREE
        self.latitudes: Floats = latitudes / MAS_PER_DEGREE
        self.turns: Floats = headings[:-1] / HEADING_UNITS_PER_RADIAN
        self.steps: Floats = (self.positions[1:] - self.positions[:-1]) / CM_PER_METRE
        is_bad = np.abs(values) > _LIMITS
        bad: list[Indexes] = list(map(indexes, is_bad)) if is_bad.any() else [[]] * 5
        self.bad_positions, self.bad_longitudes, self.bad_latitudes, self.bad_headings, self.bad_flags = bad
        self.bad_order = [index + 1 for index in indexes(self.steps <= 0)]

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
    tolerance: float
    percent: float

    @cached_property
    def lengths(self) -> Floats:
        x, y = self.track.longitudes, self.track.latitudes
        return arc_lengths(CGCS2000.inv(x[:-1], y[:-1], x[1:], y[1:])[2], self.track.turns)

    @cached_property
    def bad_segments(self) -> Indexes:
        """Those whose position step is not their length, each by the point that it starts at."""
        return indexes(np.abs(self.track.steps - self.lengths) > self.tolerance + self.lengths * self.percent / 100)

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


def last_point_faults(track: Track) -> dict[str, int]:
    """The header's end fields that differ from the last point, each with the point's value."""
    header, point = track.header, track.points[-1]
    values = {
        "end_position": point.position,
        "end_latitude": header.start_latitude + point.signed_latitude_delta,
        "end_longitude": header.start_longitude + point.signed_longitude_delta,
    }
    return {field: value for field, value in values.items() if getattr(header, field) != value}
