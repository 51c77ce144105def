"""A lane between its markings: their offsets and heights, and its width, all along the centre line."""

from typing import NamedTuple

import numpy as np
import shapely

from mapcert.standards.its0063.read.spatial.beside import ABREAST, SPACING, is_parallel, off_level
from mapcert.tables.spatial.following import Samples, follow, seen_back
from mapcert.tables.spatial.plane import Array, Batch, Shapes, greatest, largest, position, to_the_right

TAPER = 1 / 200
"""Edges that close in more slowly than this are parallel."""
TIP = 20.0
"""Metres for which a taper may keep its width at the tip, as a curved one does. Elsewhere it may for half of this."""

_THROAT = 0.5


class _Across(NamedTuple):
    """Markings, where they are abreast of their lanes."""

    pair: Array
    along: Array
    offset: Array
    rise: Array
    point: Array


def lane_edges(batch: Batch, narrow: float, wide: float, leeway: float) -> Batch:
    """A row for each of the markings `on_left` and `on_right` of each lane. Offsets are as the lane is digitised.

    The `lowest` and `highest` offset are those that come nearest to the wrong side, counting the `leeway` that the
    centre line of a taper has while the lane is `narrow`. `facing` is 1 if the markings are named as the lane is
    digitised. The lane runs from `starts` to `stops` along the marking, and lies on its `flank`.
    """
    named = np.column_stack([batch["on_left"], batch["on_right"]]).ravel()
    given = np.flatnonzero(~shapely.is_missing(named))
    lane, side, count = given // 2, given % 2 * 2 - 1, len(given)
    lanes, markings = Shapes(batch["geometry"][lane]), Shapes(named[given])
    which, along = lanes.probes(SPACING)
    feet, heading = follow(lanes, markings, which, along), lanes.heading(which, along)
    abreast = is_parallel(feet, heading) & (feet.overrun <= ABREAST)
    offset = to_the_right(heading, feet.foot - feet.points) * feet.scale
    seen = np.bincount(which, abreast, count).astype(float)
    typical = np.bincount(which, offset * abreast, count) / np.maximum(seen, 1)
    facing = np.where(np.bincount(lane, side * typical)[lane] < 0, -1, 1)
    drawn = np.where(np.bincount(which, (feet.heading / heading).real, count) < 0, -1, 1)

    back = seen_back(lanes, along[abreast], feet[abreast])
    kept = abreast | (seen == 0)[which]
    across = _Across(
        np.append(which[kept], back.which),
        np.append((along * feet.scale)[kept], back.along * back.scale),
        np.append(offset[kept], back.offset),
        np.append(-feet.rise[kept], back.rise),
        np.append(feet.points[kept], back.foot),
    )
    width = _widths(across, lane, side, seen > 0) * facing[across.pair]
    of_lanes = _narrows_and_broads(across, lane[across.pair], width, len(batch["id"]), narrow, wide)
    steady = np.where(of_lanes["narrowest"] < _THROAT / 2, TIP, TIP / 2)
    tapers = (of_lanes["narrowest"] < narrow) & (of_lanes["pinched"] <= steady) & ~of_lanes["throat"]
    spare = leeway * (tapers[lane[across.pair]] & (width < narrow))
    least, most = (largest(sign * across.offset - spare, across.pair) for sign in (-1, 1))
    excess = off_level(across.rise, np.abs(across.offset))
    highest = largest(excess, across.pair)
    overrun = feet.overrun * lanes.at_an_end(which, along)
    farthest = largest(overrun, which)
    return {
        "id": batch["id"][lane],
        "side": side,
        "abreast": seen > 0,
        "facing": facing,
        "drawn": drawn,
        "flank": -side * facing * drawn,
        "typical": typical,
        "farthest": greatest(np.abs(across.offset), across.pair, count),
        "lowest": across.offset[least],
        "highest": across.offset[most],
        "lowest_leeway": spare[least],
        "highest_leeway": spare[most],
        "rise": across.rise[highest],
        "off_level": excess[highest],
        "overrun": overrun[farthest],
        "starts": -greatest(-feet.along, which, count) * markings.scale,
        "stops": greatest(feet.along, which, count) * markings.scale,
        "tapers": tapers[lane],
        **{name: values[lane] for name, values in of_lanes.items()},
        **position(across.point[least], "lowest_"),
        **position(across.point[most], "highest_"),
        **position(across.point[highest], "rise_"),
        **position(feet.points[farthest], "overrun_"),
        **position(feet.foot[lanes.first], "first_"),
        **position(feet.foot[lanes.last], "last_"),
    }


def _widths(across: _Across, lane: Array, side: Array, abreast: Array) -> Array:
    """The right marking's offset less the left one's. NaN unless both are abreast."""
    pairs = np.arange(len(lane))
    partner = (pairs - side).clip(0, max(len(lane) - 1, 0))
    is_bounded = (partner != pairs) & (lane[partner] == lane) & abreast & abreast[partner]
    opposite = Samples(across.pair, across.along, across.offset, len(lane)).at(partner[across.pair], across.along)
    return np.where(is_bounded[across.pair], (across.offset - opposite) * side[across.pair], np.nan)


def _narrows_and_broads(across: _Across, lane: Array, width: Array, count: int, narrow: float, wide: float) -> Batch:
    """The metres for which each lane is `broad`, or `pinched`: narrow, and neither opening nor closing.

    `pinch` is the least width there. A `throat` has the full width on both sides.
    """
    known = np.flatnonzero(~np.isnan(width))
    order = known[np.lexsort((across.along[known], lane[known]))]
    lane, along, width, points = lane[order], across.along[order], width[order], across.point[order]
    steps = np.diff(along, prepend=0) * (np.diff(lane, prepend=-1) == 0)
    metres = (steps + np.roll(steps, -1)) / 2
    widths = Samples(lane, along, width, count)
    low, high = np.maximum(along - TIP, widths.low[lane]), np.minimum(along + TIP, widths.high[lane])
    parallel = np.abs(widths.at(lane, high) - widths.at(lane, low)) < (high - low) * TAPER
    capped, lift = width.clip(0, narrow + 1), lane * (narrow + 2)
    before = np.maximum.accumulate(capped + lift) - lift
    after = np.maximum.accumulate((capped - lift)[::-1])[::-1] + lift
    throat = (width < narrow) & (np.minimum(before, after) >= np.maximum(width + _THROAT, narrow))
    pinched = throat | (parallel & (width < narrow))
    places = np.full((2, count), complex(np.nan, np.nan))
    for place, score in zip(places, (-width + narrow * pinched, width), strict=True):
        best = largest(score, lane)
        place[lane[best]] = points[best]
    return {
        "narrowest": -greatest(-width, lane, count),
        "widest": greatest(width, lane, count),
        "pinch": -greatest(-width[pinched], lane[pinched], count),
        "pinched": np.bincount(lane, metres * pinched, count).astype(float),
        "throat": np.bincount(lane, throat, count) > 0,
        "broad": np.bincount(lane, metres * (width > wide), count).astype(float),
        **position(places[0], "narrow_"),
        **position(places[1], "wide_"),
    }
