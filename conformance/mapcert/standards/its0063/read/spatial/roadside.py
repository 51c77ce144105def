"""How objects stand to the roads around them: how far off, how high and how turned, and where the road bends."""

from functools import cached_property

import numpy as np
import shapely

from mapcert.standards.its0063.read.spatial.beside import SPACING, height_ranges, is_parallel
from mapcert.tables.spatial.following import Feet, Passes, winds
from mapcert.tables.spatial.plane import (
    Array,
    Batch,
    Shapes,
    as_points,
    greatest,
    largest,
    position,
    to_the_right,
    unit,
)

FAR = 100.0
"""Metres. No road is looked for beyond this, and what is farther from all is said to be this far."""

_CLOSE, _NEAR = 8.0, 35.0
_BESIDE_BOX = 5.0
_BESIDE_RAIL = 20.0
_WINDOW = 60.0
"""Metres of road over which its curvature is measured: enough for a gentle bend to stand out of the noise."""
_MOST_LINES = 0.7
_EIGHTHS = np.linspace(0, 1, 9)
_ARC_MEAN = 0.75
"""At its inner eighths, an arc stands off its chord by this share of what it does in the middle, on average."""


class RoadLines:
    """Rows with the `link` that each line is of, and the `half_width` of what it stands for."""

    def __init__(self, rows: Batch) -> None:
        self.ids, self.links, self.half_width = rows["_id"], rows["link"].astype(float), rows["half_width"]
        self.passes = Passes(Shapes(rows["geometry"]))

    @cached_property
    def _winds(self) -> Array:
        return winds(self.passes.lines)

    def settings(self, batch: Batch) -> Batch:
        """How near each shape comes to a road, how far it strays from all, and how it stands above the best fitting.

        It should `rise` by between `low` and `high`, and by `slope` more or less for each metre from the road;
        `misfit` is by how much it does not. Of an `upright` shape the lowest point counts.
        """
        own = Shapes(batch["geometry"])
        which, along = own.probes(SPACING)
        points = own.at(which, along)
        heights = np.where(batch["upright"][which], height_ranges(own)[0][which], own.height(which, along))
        gap, rise, misfit = np.full(len(which), FAR), np.full(len(which), np.nan), np.zeros(len(which))
        open_ = np.arange(len(which))
        for reach in (_CLOSE, _NEAR, FAR):
            point, feet = self.passes.of(points[open_], heights[open_], reach / own.scale[which[open_]])
            probe, apart = open_[point], np.maximum(feet.distance - self.half_width[feet.which], 0)
            nearest = largest(-apart, probe)
            gap[probe[nearest]] = apart[nearest]
            row = which[probe]
            beyond = np.maximum(batch["low"][row] - feet.rise, feet.rise - batch["high"][row])
            off = np.fmax(beyond - batch["slope"][row] * (gap[probe] + self.half_width[feet.which]), 0)
            best = largest(-off * FAR - feet.distance - 1e12 * (apart > gap[probe] + batch["spread"][row]), probe)
            rise[probe[best]], misfit[probe[best]] = feet.rise[best], off[best]
            # A road with heights that do not fit may not be the object's own.
            open_ = np.flatnonzero((gap == FAR) | ((misfit > 0) & (reach == _CLOSE)))
            if not len(open_):
                break
        farthest, worst, known = largest(gap, which), largest(misfit, which), ~np.isnan(rise)
        counts = np.bincount(which[known], minlength=len(own.all))
        mean_rise, mean_gap = (
            np.bincount(which[known], values[known], len(own.all)) / np.where(counts, counts, np.nan)
            for values in (rise, gap)
        )
        return {
            "_id": batch["_id"],
            "nearest": gap[largest(-gap, which)],
            "farthest": gap[farthest],
            "misfit": misfit[worst],
            "rise": rise[worst],
            "mean_rise": mean_rise,
            "mean_gap": mean_gap,
            **position(points[farthest]),
            **position(points[worst], "rise_"),
        }

    def turns(self, batch: Batch, noise: float) -> Batch:
        """In degrees, and less what `noise` explains: the least by which a box's long side is turned from running
        `across` a line near it, and from running either across or along one (`skew`). Boxes near none are left out.
        """
        own = Shapes(batch["geometry"])
        boxes = shapely.oriented_envelope(shapely.multipoints(as_points(own.vertices), indices=own.owners))
        corners, box = shapely.get_coordinates(boxes, return_index=True)
        first, last = np.searchsorted(box, own.all), np.searchsorted(box, own.all, side="right") - 1
        a, b, c = (corners[np.minimum(first + step, last)] @ [1, 1j] for step in range(3))
        side = np.where(np.abs(b - a) > np.abs(c - b), b - a, c - b)
        mine, feet = self.passes.of((a + c) / 2, own.heights[own.first], _BESIDE_BOX / own.scale)
        angle = np.degrees(np.angle(side[mine] / feet.heading))
        play = np.degrees(np.arctan2(noise, np.abs(side) * own.scale))[mine]
        skew, across = np.abs((angle + 45) % 90 - 45), np.abs(angle % 180 - 90)
        straightest, squarest = largest(-skew, mine), largest(-across, mine)
        measured = {"skew": skew[straightest], "across": across[squarest], "play": play[squarest]}
        return {"_id": batch["_id"][mine[straightest]], **measured}

    def steps_on_bends(self, batch: Batch, spacing: float, radius: float, offset: float, clearance: float) -> Batch:
        """Each line's longest step beyond `spacing` where its road bends, and the number of such steps.

        The road bends where most of its lines do, so that a lay-by or a taper is no bend.
        """
        own = Shapes(batch["geometry"])
        starts, steps = own.steps(spacing)
        which, middle = own.owners[starts], (own.vertices[starts] + own.vertices[starts + 1]) / 2
        ground = (own.heights[starts] + own.heights[starts + 1]) / 2 - batch["tall"][which]
        step, feet = self.passes.of(middle, ground, _BESIDE_RAIL / own.scale[which])
        parallel = is_parallel(feet, unit(steps[step]))
        step, feet = step[parallel], feet[parallel]
        voting = self._of_own_road(step, feet, batch["link"].astype(float)[which[step]], clearance)
        step, feet = step[voting], feet[voting]
        bends, weight = _bends(feet, np.abs(steps[step]), radius, offset)
        votes, voters = (np.bincount(step, each, len(starts)) for each in (weight * bends, weight))
        # Without heights, the straight that leads into a spiral cannot be told from the turns above it.
        doubtful = np.isnan(feet.rise) & self._winds[feet.which] & ~bends
        found = np.flatnonzero((votes > _MOST_LINES * voters) & (np.bincount(step, doubtful, len(starts)) < 2))
        worst = found[largest(np.abs(steps[found]), which[found])]
        measured = {"step": np.abs(steps[worst]), "things": np.bincount(which[found])[which[worst]]}
        return {"_id": batch["_id"][which[worst]], **measured, **position(middle[worst])}

    def _of_own_road(self, step: Array, feet: Feet, tied: Array, clearance: float) -> Array:
        """The passes of the nearest link on the step's level. Without heights, the link that it is tied to is taken."""
        links, rise = self.links[feet.which], feet.rise
        preference = np.where(np.isnan(rise), _BESIDE_RAIL, 1) * (links == tied)
        cost = feet.distance + _BESIDE_RAIL * np.fmax(np.abs(rise) / clearance - 1, 0) - preference
        best = largest(-cost, step)
        best = best[np.searchsorted(step[best], step)]
        return np.asarray((links == links[best]) & ~(np.abs(rise - rise[best]) > clearance))


def _bends(feet: Feet, steps: Array, radius: float, offset: float) -> tuple[Array, Array]:
    """Whether the line bends both behind and ahead of the step beside it, and the weight of that evidence."""
    lines, half = feet.guides, steps / 2 / feet.scale
    far = np.maximum(_WINDOW / feet.scale - half, half)
    senses, runs = [], []
    for before, after in ((far, half), (half, far)):
        low, high = np.maximum(feet.along - before, 0), np.minimum(feet.along + after, lines.length[feet.which])
        places = (low + np.outer(_EIGHTHS, high - low)).ravel()
        points = lines.at(np.tile(feet.which, len(_EIGHTHS)), places).reshape(len(_EIGHTHS), -1)
        run = (high - low) * feet.scale
        sag = to_the_right(unit(points[-1] - points[0]), points[1:-1] - points[0]).mean(axis=0) * feet.scale / _ARC_MEAN
        senses.append(np.sign(sag) * (np.abs(sag) > np.maximum(run**2 / max(8 * radius, 1e-9), 2 * offset)))
        runs.append(run)
    return senses[0] * senses[1] > 0, np.minimum(*runs) ** 3


def lengths_of_sides(batch: Batch) -> Batch:
    """The `least` and the `most` that each face measures across, in plan."""
    own = Shapes(batch["geometry"])
    boxes = shapely.oriented_envelope(own.geometries)
    corners, box = shapely.get_coordinates(boxes, return_index=True)
    joined = np.flatnonzero(np.diff(box) == 0)
    sides, count = np.abs(np.diff(corners @ [1, 1j]))[joined], len(own.all)
    least, most = -greatest(-sides, box[joined], count), greatest(sides, box[joined], count)
    return {"_id": batch["_id"], "least": least * own.scale, "most": most * own.scale}


def sizes(batch: Batch) -> Batch:
    """The most that each shape measures, across in plan or from its foot to its top."""
    own = Shapes(batch["geometry"])
    lowest, highest = height_ranges(own)
    across = 2 * shapely.minimum_bounding_radius(own.geometries) * own.scale
    return {"_id": batch["_id"], "size": np.fmax(across, highest - lowest)}
