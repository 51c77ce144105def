"""How geometries lie among all those of another table, found through its index."""

import numpy as np
import shapely

from mapcert.tables.spatial.plane import (
    Array,
    Batch,
    Shapes,
    as_points,
    largest,
    position,
    to_the_right,
    unit,
)

_SPACING = 5.0
_CORNER = np.radians(60)
_ARC = 0.6
"""At its quarters an arc stands off its chord by 0.75 of what it does in the middle; a kink by 0.5 at most."""
_BESIDE_SYMBOL = 5.0
_AROUND_A_CROSSING = np.outer([-1, 1], 0.5 * 2.0 ** np.arange(10)).ravel()


class Neighbours:
    """Rows with `_id`, `geometry`, the `half_width` of what the line stands for, and how `tall` it is."""

    def __init__(self, rows: Batch) -> None:
        self.ids, self.half_width, self.tall = rows["_id"], rows["half_width"], rows["tall"]
        self.shapes = Shapes(rows["geometry"])

    def distances(self, batch: Batch) -> Batch:
        """How near each shape comes to a neighbour, and how far it strays from all."""
        own = Shapes(batch["geometry"])
        nearest = self.shapes.nearest(own.geometries)
        least = shapely.distance(own.geometries, self.shapes.geometries[nearest]) * own.scale
        which, along = own.probes(_SPACING)
        points = own.at(which, along)
        beside = self.shapes.nearest(as_points(points))
        gap = np.abs(self.shapes.foot(beside, points) - points) * own.scale[which] - self.half_width[beside]
        worst = largest(gap, which)
        measured = {"nearest": least - self.half_width[nearest], "farthest": gap[worst]}
        return {"_id": batch["_id"], **measured, **position(points[worst])}

    def steps_on_bends(self, batch: Batch, spacing: float, radius: float, offset: float) -> Batch:
        """Each line's longest step beyond `spacing` where the line itself, or the road beside it, bends."""
        own = Shapes(batch["geometry"])
        starts = np.flatnonzero((np.diff(own.owners) == 0) & (np.diff(own.vertices) != 0))
        which = own.owners[starts]
        begin, end, scale = own.vertices[starts], own.vertices[starts + 1], own.scale[which]
        step = np.abs(end - begin) * scale
        bends = _bends_itself(which, (end - begin) * scale, spacing, radius, offset)
        long = np.flatnonzero(step > spacing)
        bends[long] |= self._road_bends(begin[long], end[long], scale[long], radius, offset)
        found = np.flatnonzero(bends)
        worst = found[largest(step[found], which[found])]
        return {"_id": batch["_id"][which[worst]], "step": step[worst], **position((begin + end)[worst] / 2)}

    def crossings(self, batch: Batch, touch: float, margin: float, same_table: bool) -> Batch:
        """Pairs that cross in plan, with the least difference in height of their feet; NaN where one has no heights.

        Areas count from `margin` inside their outline. A line that gets no farther than `touch` only touches.
        """
        own, other = Shapes(batch["geometry"]), self.shapes
        cores = _cores(own, own.all, margin)
        mine, theirs = other.tree.query(cores, predicate="intersects")
        if same_table:
            mine, theirs = (side[batch["_id"][mine] > self.ids[theirs]] for side in (mine, theirs))
        common = shapely.intersection(cores[mine], _cores(other, theirs, margin))
        coordinates, pair = shapely.get_coordinates(common, return_index=True)
        points, a, b = coordinates @ [1, 1j], mine[pair], theirs[pair]
        lines = ~own.is_area[a] & ~other.is_area[b]
        crosses = np.minimum(_from_ends(own, a, points), _from_ends(other, b, points)) > touch
        crosses |= ~lines & (shapely.length(common)[pair] * own.scale[a] > touch)
        doubtful = crosses & lines
        crosses[doubtful] = self._reaches_both_sides(own, a[doubtful], b[doubtful], points[doubtful], touch)
        points, a, b, pair = points[crosses], a[crosses], b[crosses], pair[crosses]
        rise = np.abs(self._rise(own, a, b, points) - batch["tall"][a] + self.tall[b])
        least = largest(-rise, pair)
        ids = {"_id": batch["_id"][a[least]], "related": self.ids[b[least]]}
        return {**ids, "rise": rise[least], **position(points[least])}

    def overlaps(self, batch: Batch, margin: float) -> Batch:
        """Pairs of which the first lies wholly on the second in plan, with the greatest difference in height."""
        own, other = Shapes(batch["geometry"]), self.shapes
        mine, theirs = other.tree.query(own.geometries, predicate="dwithin", distance=margin / own.scale)
        spare = (shapely.bounds(own.geometries[mine]) - shapely.bounds(other.geometries[theirs])) * [1, 1, -1, -1]
        fits = (spare.min(axis=1) * own.scale[mine] >= -margin) & (batch["_id"][mine] != self.ids[theirs])
        mine, theirs = mine[fits], theirs[fits]
        candidates = Shapes(batch["geometry"][mine])
        pair, along = candidates.probes(_SPACING)
        points = candidates.at(pair, along)
        gap = np.abs(other.foot(theirs[pair], points) - points) * candidates.scale[pair]
        rise = np.abs(self._rise(candidates, pair, theirs[pair], points))
        on = gap[largest(gap, pair)] <= margin
        return {"_id": batch["_id"][mine[on]], "related": self.ids[theirs[on]], "rise": rise[largest(rise, pair)][on]}

    def skew(self, batch: Batch) -> Batch:
        """The least angle, in degrees, between a side of each box and a line near it. Boxes near none are left out."""
        own = Shapes(batch["geometry"])
        boxes = shapely.oriented_envelope(shapely.multipoints(as_points(own.vertices), indices=own.owners))
        corners, box = shapely.get_coordinates(boxes, return_index=True)
        first = np.searchsorted(box, own.all)
        side = (corners[np.minimum(first + 1, len(corners) - 1)] - corners[first]) @ [1, 1j]
        centres = np.asarray(shapely.centroid(boxes))
        mine, theirs = self.shapes.tree.query(centres, predicate="dwithin", distance=_BESIDE_SYMBOL / own.scale)
        along = self.shapes.locate(theirs, shapely.get_coordinates(centres[mine]) @ [1, 1j])
        angle = np.abs((np.degrees(np.angle(side[mine] / self.shapes.heading(theirs, along))) + 45) % 90 - 45)
        least = largest(-angle, mine)
        return {"_id": batch["_id"][mine[least]], "angle": angle[least]}

    def _rise(self, own: Shapes, mine: Array, theirs: Array, points: Array) -> Array:
        other = self.shapes
        rise = own.height(mine, own.locate(mine, points)) - other.height(theirs, other.locate(theirs, points))
        return np.asarray(rise)

    def _reaches_both_sides(self, own: Shapes, mine: Array, theirs: Array, points: Array, touch: float) -> Array:
        """A rail on top of a kerb weaves across it in plan, and never leaves it."""
        other, probes = self.shapes, len(_AROUND_A_CROSSING)
        along = np.add.outer(own.locate(mine, points), _AROUND_A_CROSSING).ravel()
        mine, theirs = np.repeat(mine, probes), np.repeat(theirs, probes)
        around = own.at(mine, along)
        chainage = other.locate(theirs, around)
        offset = to_the_right(other.heading(theirs, chainage), around - other.at(theirs, chainage)) * own.scale[mine]
        offsets = np.where(other.at_an_end(theirs, chainage), 0, offset).reshape(-1, probes)
        return np.asarray((offsets.min(axis=1) < -touch) & (offsets.max(axis=1) > touch))

    def _road_bends(self, begin: Array, end: Array, scale: Array, radius: float, offset: float) -> Array:
        road = self.shapes.nearest(as_points((begin + end) / 2))
        start, finish = self.shapes.locate(road, begin), self.shapes.locate(road, end)
        eighths = np.array([self.shapes.at(road, start + (finish - start) * n / 8) for n in range(9)]) * scale
        chord = eighths[-1] - eighths[0]
        offsets = to_the_right(unit(chord), eighths - eighths[0])
        early, middle, late = offsets[2:7:2]
        is_arc = np.minimum(early * middle, late * middle) > _ARC * middle**2
        # One kink, as at a taper, shows at two of the points at most.
        holds_arc = (-np.diff(offsets, 2, axis=0) * np.sign(middle) / 2 > offset).sum(axis=0) > 2
        sharp = 8 * radius * np.abs(middle) > np.abs(chord) ** 2
        return np.asarray((is_arc | holds_arc) & sharp & (np.abs(middle) > offset))


def _bends_itself(which: Array, steps: Array, spacing: float, radius: float, offset: float) -> Array:
    """Long steps between two long ones, with the same gentle turn at both ends. One corner is no bend."""
    length = np.abs(steps)
    turn = np.angle(steps[1:] / steps[:-1])
    shorter, mean = np.minimum(length[1:], length[:-1]), (length[1:] + length[:-1]) / 2
    sharp = (np.abs(turn) * radius > mean) & (np.abs(turn) * shorter / 2 > offset) & (np.abs(turn) < _CORNER)
    sense = np.sign(turn) * (sharp & (shorter > spacing) & (np.diff(which) == 0))
    bends = np.zeros(len(steps), bool)
    bends[1:-1] = sense[1:] * sense[:-1] > 0
    return bends


def _cores(shapes: Shapes, which: Array, margin: float) -> Array:
    cores, is_area = shapes.geometries[which], shapes.is_area[which]
    cores[is_area] = shapely.buffer(cores[is_area], -margin / shapes.scale[which][is_area])
    return np.asarray(cores)


def _from_ends(shapes: Shapes, which: Array, points: Array) -> Array:
    first, last = (np.abs(points - shapes.vertices[end[which]]) for end in (shapes.first, shapes.last))
    return np.where(shapes.is_area[which], np.inf, np.minimum(first, last) * shapes.scale[which])
