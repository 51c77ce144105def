"""The course of a line by itself: its corners and its gradient."""

import numpy as np

from mapcert.tables.spatial.following import winds
from mapcert.tables.spatial.plane import Array, Batch, Shapes, greatest, largest, position

TURNS_BACK = 135
"""Degrees. Roads that meet at a corner turn by less."""

_NOISE = 0.3
"""Metres: a shorter step may point anywhere, and a smaller step in height is no slope."""
_ARM = 2.0
"""Metres on each side of a corner, over which it is measured."""
_SLIGHT = 5
_RUN = 10.0


def courses(batch: Batch, kink: float) -> Batch:
    """Each line's worst `turn` in degrees, if it has one; its steepest `gradient`; and its headings at both ends.

    A turn counts if the line doubles back, if it turns by more than its row's `corner` beyond the curve that it is
    on, or by more than `kink` out and back. Within `ends` metres of its ends, only the first does.
    """
    lines = Shapes(batch["geometry"])
    first, last = (np.angle(lines.heading(lines.all, lines.length * share)) for share in (0, 1))
    return {
        "_id": batch["_id"],
        "first_heading": first,
        "last_heading": last,
        "winds": winds(lines),
        **_turns(lines, batch["corner"], batch["ends"], kink),
        **_gradients(lines),
    }


def _turns(lines: Shapes, corner: Array, ends: Array, kink: float) -> Batch:
    starts, steps = lines.steps(1e-3)
    joined = np.diff(lines.owners[starts], prepend=-1) == 0
    bends = np.degrees(np.angle(steps * np.roll(steps, 1).conj())) * joined
    at = np.flatnonzero(np.abs(bends) > _SLIGHT)
    before, after = (np.roll(bends, shift)[at] * np.sign(bends[at]) for shift in (1, -1))
    which, along, points = lines.owners[starts[at]], lines.along[starts[at]], lines.vertices[starts[at]]
    arm, scale = _ARM / lines.scale[which], lines.scale[which]
    turn = np.abs(np.angle((lines.at(which, along + arm) - points) * (points - lines.at(which, along - arm)).conj()))
    reverses = (np.abs(bends[at]) > TURNS_BACK) & (np.minimum(np.abs(steps[at]), np.abs(steps[at - 1])) > _NOISE)
    turn = np.where(reverses, np.abs(bends[at]), np.degrees(turn))
    from_end = np.minimum(along, lines.length[which] - along) * scale
    spikes = (np.maximum(before, after) < -_SLIGHT) & (turn > kink) & (corner[which] < TURNS_BACK)
    kinks = turn - np.maximum(before, after).clip(0, kink) > corner[which]
    found = reverses | ((from_end > 2 * _NOISE) & ((turn > TURNS_BACK) | ((from_end > ends[which]) & (spikes | kinks))))
    return _worst(lines, "turn", which[found], turn[found], points[found])


def _gradients(lines: Shapes) -> Batch:
    """Step by step, and over a longer run, so that many small steps hide nothing."""
    starts = np.flatnonzero(np.diff(lines.owners) == 0)
    which, along, heights = lines.owners[starts], lines.along[starts], lines.heights[starts]
    scale = lines.scale[which]
    ahead = np.minimum(along + _RUN / scale, lines.length[which])
    slopes = [
        (np.abs(height - heights) - _NOISE) / np.maximum((place - along) * scale, _NOISE)
        for place, height in ((lines.along[starts + 1], lines.heights[starts + 1]), (ahead, lines.height(which, ahead)))
    ]
    return _worst(lines, "gradient", which, 100 * np.maximum(*slopes), lines.vertices[starts])


def _worst(lines: Shapes, name: str, which: Array, values: Array, points: Array) -> Batch:
    places, worst = lines.vertices[lines.first], largest(values, which)
    places[which[worst]] = points[worst]
    return {name: greatest(values, which, len(places)), **position(places, f"{name}_")}
