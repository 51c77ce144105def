"""Where the lines of one table meet in plan, other than end to end."""

from enum import IntEnum

import numpy as np
import shapely

from mapcert.tables.spatial.plane import Array, Batch
from mapcert.tables.spatial.sweep import Near, Sweep, joined, portions

_ROUNDING = 1e-11
"""Degrees."""


class Meeting(IntEnum):
    CROSSING = 0
    """They cross or touch, away from the ends of both."""
    START = 1
    """The first line starts on the other's middle."""
    END = 2
    CROWD = 3
    """The first line lies among so many that it was not compared with all."""


def meetings(sweep: Sweep, reach: float, lines: Batch) -> Batch:
    """Takes rows with `id`, `front`, `_points` and `geometry`. Gives `meeting`, `id`, `other`, `x`, `y` and `gap`."""
    found = []
    for part in portions(lines["_points"]):
        near = sweep.advance(_segments({name: values[part] for name, values in lines.items()}))
        found += [_crossings(near, reach), _crowd(near)]
        for a, b in ((near.first, near.second), (near.second, near.first)):
            found += [_ends_on(near.items, a, b, end, reach) for end in (Meeting.START, Meeting.END)]
    return joined(found)


def _segments(lines: Batch) -> Batch:
    coordinates, line_of = shapely.get_coordinates(lines["geometry"], return_index=True)
    vertices = coordinates.view(complex).ravel()
    starts = np.flatnonzero((np.diff(line_of) == 0) & (np.diff(vertices) != 0))
    line = line_of[starts]
    is_first, is_last = np.diff(line, prepend=-1) != 0, np.diff(line, append=-1) != 0
    nth_line = np.cumsum(is_first) - 1
    start, end = vertices[starts], vertices[starts + 1]
    return {
        "start": start,
        "end": end,
        "front": lines["front"][line],
        "id": lines["id"][line],
        "number": np.arange(len(line)) - np.flatnonzero(is_first)[nth_line],
        "is_last": is_last,
        "line_start": start[is_first][nth_line],
        "line_end": end[is_last][nth_line],
    }


def _crossings(near: Near, reach: float) -> Batch:
    items, a, b = near.items, near.first, near.second
    apart = (items["id"][a] != items["id"][b]) | (np.abs(items["number"][a] - items["number"][b]) > 1)
    a, b = a[apart], b[apart]
    own, other = items["end"][a] - items["start"][a], items["end"][b] - items["start"][b]
    offset, sine = items["start"][b] - items["start"][a], _cross(own, other)
    with np.errstate(divide="ignore", invalid="ignore"):
        along, across = _cross(offset, other) / sine, _cross(offset, own) / sine
    meet = np.abs(sine) > _ROUNDING * (np.abs(own) + np.abs(other))
    for share, step in ((along, own), (across, other)):
        meet &= np.abs(share - 0.5) <= 0.5 + _ROUNDING / np.abs(step)
    a, b = a[meet], b[meet]
    points = items["start"][a] + along[meet] * own[meet]
    inner = ~(_at_an_end(items, a, points, reach) | _at_an_end(items, b, points, reach))
    ids = items["id"][a[inner]], items["id"][b[inner]]
    return _rows(Meeting.CROSSING, np.maximum(*ids), np.minimum(*ids), points[inner])


def _ends_on(items: Batch, a: Array, b: Array, end: Meeting, reach: float) -> Batch:
    outer = items["number"][a] == 0 if end is Meeting.START else items["is_last"][a]
    a, b = a[outer], b[outer]
    points = items["start" if end is Meeting.START else "end"][a]
    inner = (items["id"][a] != items["id"][b]) & ~_at_an_end(items, b, points, reach)
    a, b, points = a[inner], b[inner], points[inner]
    step, offset = items["end"][b] - items["start"][b], points - items["start"][b]
    gap = np.abs(offset - np.clip((offset / step).real, 0, 1) * step)
    on = gap <= reach * np.sqrt(2)
    return _rows(end, items["id"][a[on]], items["id"][b[on]], points[on], gap[on])


def _crowd(near: Near) -> Batch:
    ids, firsts = np.unique(near.items["id"][near.crowded], return_index=True)
    return _rows(Meeting.CROWD, ids, ids, near.items["start"][near.crowded[firsts]])


def _at_an_end(items: Batch, which: Array, points: Array, reach: float) -> Array:
    offsets = (points - items[end][which] for end in ("line_start", "line_end"))
    at_start, at_end = ((np.abs(offset.real) <= reach) & (np.abs(offset.imag) <= reach) for offset in offsets)
    return np.asarray(at_start | at_end)


def _cross(one: Array, other: Array) -> Array:
    return np.asarray(one.real * other.imag - one.imag * other.real)


def _rows(meeting: Meeting, ids: Array, others: Array, points: Array, gap: Array | None = None) -> Batch:
    return {
        "meeting": np.full(len(ids), meeting.value, np.int8),
        "id": ids,
        "other": others,
        "x": points.real,
        "y": points.imag,
        "gap": np.zeros(len(ids)) if gap is None else gap,
    }
