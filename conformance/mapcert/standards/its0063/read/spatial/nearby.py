"""Which shapes of another table a shape crosses or lies on, found through that table's index."""

import numpy as np
import shapely

from mapcert.tables.spatial.plane import Array, Batch, Shapes, largest, position, to_the_right

_SPACING = 5.0
_AROUND_A_CROSSING = np.outer([-1, 1], 0.5 * 2.0 ** np.arange(10)).ravel()


class Obstacles:
    """Rows with `_id` and `geometry`, which is the top of something that is `tall`."""

    def __init__(self, rows: Batch) -> None:
        self.ids, self.tall = rows["_id"], rows["tall"]
        self.shapes = Shapes(rows["geometry"])

    def crossings(self, batch: Batch, touch: float, margin: float) -> Batch:
        """Pairs that cross in plan, with the least `clear` height between them; NaN where one has no heights.

        Only obstacles whose `_id` is below the row's `before` count, and areas only from `margin` inside their outline.
        A line that gets no farther than `touch` only touches.
        """
        own, other = Shapes(batch["geometry"]), self.shapes
        cores = _cores(own, own.all, margin)
        mine, theirs = other.tree.query(cores)
        earlier = self.ids[theirs] < batch["before"][mine]
        mine, theirs = mine[earlier], theirs[earlier]
        meet = shapely.intersects(cores[mine], other.geometries[theirs])
        mine, theirs = mine[meet], theirs[meet]
        common = shapely.intersection(cores[mine], _cores(other, theirs, margin))
        coordinates, pair = shapely.get_coordinates(common, return_index=True)
        points, a, b = coordinates @ [1, 1j], mine[pair], theirs[pair]
        lines = ~own.is_area[a] & ~other.is_area[b]
        crosses = np.minimum(_from_ends(own, a, points), _from_ends(other, b, points)) > touch
        crosses |= ~lines & (shapely.length(common)[pair] * own.scale[a] > touch)
        doubtful = crosses & lines
        crosses[doubtful] = self._reaches_both_sides(own, a[doubtful], b[doubtful], points[doubtful], touch)
        points, a, b, pair = points[crosses], a[crosses], b[crosses], pair[crosses]
        rise = self._rise(own, a, b, points)
        clear = np.maximum(rise - batch["tall"][a], -rise - self.tall[b])
        least = largest(-clear, pair)
        ids = {"_id": batch["_id"][a[least]], "related": self.ids[b[least]]}
        return {**ids, "clear": clear[least], **position(points[least])}

    def overlaps(self, batch: Batch, margin: float) -> Batch:
        """Pairs of which the first lies wholly on the second in plan, with the greatest difference in height."""
        own, other = Shapes(batch["geometry"]), self.shapes
        inner = shapely.bounds(own.geometries)
        mine, theirs = other.tree.query(shapely.box(*(inner + np.outer(margin / own.scale, [-1, -1, 1, 1])).T))
        spare = (inner[mine] - shapely.bounds(other.geometries[theirs])) * [1, 1, -1, -1]
        fits = (spare.min(axis=1) * own.scale[mine] >= -margin) & (batch["_id"][mine] != self.ids[theirs])
        mine, theirs = mine[fits], theirs[fits]
        candidates = Shapes(batch["geometry"][mine])
        pair, along = candidates.probes(_SPACING)
        points = candidates.at(pair, along)
        gap = np.abs(other.foot(theirs[pair], points) - points) * candidates.scale[pair]
        rise = np.abs(self._rise(candidates, pair, theirs[pair], points))
        on = gap[largest(gap, pair)] <= margin
        return {"_id": batch["_id"][mine[on]], "related": self.ids[theirs[on]], "rise": rise[largest(rise, pair)][on]}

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


def _cores(shapes: Shapes, which: Array, margin: float) -> Array:
    cores, is_area = shapes.geometries[which], shapes.is_area[which]
    cores[is_area] = shapely.buffer(cores[is_area], -margin / shapes.scale[which][is_area])
    return np.asarray(cores)


def _from_ends(shapes: Shapes, which: Array, points: Array) -> Array:
    first, last = (np.abs(points - shapes.vertices[end[which]]) for end in (shapes.first, shapes.last))
    return np.where(shapes.is_area[which], np.inf, np.minimum(first, last) * shapes.scale[which])
