"""Where points lie across the lanes around them, and how far above."""

import numpy as np
import shapely

from mapcert.standards.its0063.read.spatial.beside import ABREAST, height_ranges
from mapcert.tables.spatial.following import Feet, Passes, follow
from mapcert.tables.spatial.plane import Array, Batch, Shapes, largest, position

ACROSS_A_ROAD = 60.0
_SPACING = 5.0
_WIDEST_HALF = 8.0
_ON_THE_LINE = 0.05
_END = 2.0
"""Metres at each end of a line, with which it may lap over the road that it meets."""


class Surface:
    """Lanes with their `link`, their markings `on_left` and `on_right`, and their greatest `half_width`.

    `beyond_left` and `beyond_right` are the metres of running lane on the far side of each marking.
    """

    def __init__(self, rows: Batch) -> None:
        self.rows, self.lanes = rows, Shapes(rows["geometry"])
        self.passes = Passes(self.lanes)

    def intrusions(self, batch: Batch, touch: float, headroom: float, shaft_only: bool) -> Batch:
        """For each shape that blocks a running lane: the lane, how deep it reaches in, and how low above it.

        A shape is the top of something `tall`, or else `upright` and drawn whole. Without heights, only a lane of
        its own `link` counts, and only if that link does not wind over itself. A shaft stands at its first point.
        """
        own, rows = Shapes(batch["geometry"]), self.rows
        which, along = (own.all, np.zeros(len(own.all))) if shaft_only else self._probes(own)
        lowest, highest = height_ranges(own)
        upright, heights = batch["upright"][which], own.height(which, along)
        top = np.where(upright, highest[which], heights)
        depth_below = np.where(upright, (highest - lowest)[which], batch["tall"][which])
        probe, feet = self._in_running_lanes(own, which, along, top, touch)
        lane, above = feet.which, feet.rise - depth_below[probe]
        is_own = (rows["link"][lane] == batch["link"].astype(float)[which[probe]]) & ~rows["winds"][lane]
        kept = np.where(np.isnan(above), is_own, (feet.rise > -touch) & (above < headroom))
        row, feet, above = which[probe[kept]], feet[kept], above[kept]
        _, depth = self._depths(feet)
        inside = np.flatnonzero(depth > touch)
        worst = inside[largest(depth[inside], row[inside])]
        return {
            "_id": batch["_id"][row[worst]],
            "related": rows["_id"][feet.which[worst]],
            "depth": depth[worst],
            "above": above[worst],
            **position(feet.points[worst]),
        }

    def trespasses(self, batch: Batch, touch: float, level: float) -> Batch:
        """For each line and each link whose running lanes it enters, within `level` metres of their height: how deep.

        A line is `paint`, or else that of a link, which belongs in its own lanes. Without heights, only paint in the
        lanes of its own `link` counts.
        """
        own, rows = Shapes(batch["geometry"]), self.rows
        which, along = self._probes(own)
        inner = np.minimum(along, own.length[which] - along) * own.scale[which] > _END
        which, along = which[inner], along[inner]
        probe, feet = self._in_running_lanes(own, which, along, own.height(which, along), touch)
        row = which[probe]
        is_own, paint = rows["link"][feet.which] == batch["link"].astype(float)[row], batch["paint"][row]
        on_level = np.where(np.isnan(feet.rise), is_own & ~rows["winds"][feet.which], np.abs(feet.rise) < level)
        kept = on_level & (paint | ~is_own)
        row, feet = row[kept], feet[kept]
        depth = np.where(paint[kept], *self._depths(feet))
        _, link = np.unique(rows["link"][feet.which], return_inverse=True)
        worst = largest(depth, link * len(own.all) + row)
        lanes = {"related": rows["_id"][feet.which[worst]], "other_link": rows["link"][feet.which[worst]]}
        return {"_id": batch["_id"][row[worst]], **lanes, "depth": depth[worst], **position(feet.points[worst])}

    def across_own_link(self, batch: Batch) -> Batch:
        """Wherever a lane of a point's `link` passes it: the `share` of the lane, and the offsets from its edges."""
        own = Shapes(batch["geometry"])
        mine, feet = self.passes.of(own.vertices, own.heights, ACROSS_A_ROAD / own.scale)
        kept = (self.rows["link"][feet.which] == batch["link"].astype(float)[mine]) & (feet.overrun <= ABREAST)
        feet = feet[kept]
        first, second = self._past_edges(feet)
        return {
            "_id": batch["_id"][mine[kept]],
            "lane": self.rows["_id"][feet.which],
            "share": feet.along / np.maximum(self.lanes.length[feet.which], 1e-9),
            "distance": feet.distance,
            "rise": feet.rise,
            "past_left": first,
            "past_right": second,
        }

    def _in_running_lanes(
        self, own: Shapes, which: Array, along: Array, heights: Array, touch: float
    ) -> tuple[Array, Feet]:
        """The passes of the running lanes in which a probe may lie, at any height."""
        rows = self.rows
        opens = rows["beyond_left"] + rows["beyond_right"] > 0
        reach = rows["half_width"] + np.where(opens, _ON_THE_LINE, -touch)
        widest = min(reach.max(initial=0), _WIDEST_HALF)
        probe, feet = self.passes.of(own.at(which, along), heights, widest / own.scale[which])
        kept = rows["running"][feet.which] & (feet.distance < reach[feet.which]) & (feet.overrun <= touch)
        return probe[kept], feet[kept]

    def _depths(self, feet: Feet) -> tuple[Array, Array]:
        """How far each point is inside its lane, and inside the running lanes together."""
        first, second = self._past_edges(feet)
        in_lane = np.minimum(np.maximum(first, second), -np.minimum(first, second))
        left, right = (self.rows[side][feet.which] for side in ("beyond_left", "beyond_right"))
        in_traffic = np.minimum(np.abs(first) + left, np.abs(second) + right)
        between = (in_lane > 0) | (
            (in_lane > -_ON_THE_LINE) & (np.where(np.abs(first) < np.abs(second), left, right) > 0)
        )
        return in_lane, np.where(between, in_traffic, in_lane)

    def _probes(self, own: Shapes) -> tuple[Array, Array]:
        """Also where a shape crosses a centre line, since a whole lane fits between two probes."""
        which, along = own.probes(_SPACING)
        lines = np.flatnonzero((own.length * own.scale > 1) & ~own.is_area)
        mine, theirs = self.lanes.tree.query(own.geometries[lines], predicate="intersects")
        common = shapely.intersection(own.geometries[lines[mine]], self.lanes.geometries[theirs])
        coordinates, pair = shapely.get_coordinates(common, return_index=True)
        crossing = lines[mine[pair]]
        return np.append(which, crossing), np.append(along, own.locate(crossing, coordinates @ [1, 1j]))

    def _past_edges(self, feet: Feet) -> tuple[Array, Array]:
        """Each point's offsets from the two edges of its lane, as the lane is digitised."""
        edges = []
        for side in ("on_left", "on_right"):
            edge, markings = np.full(len(feet.which), np.nan), self.rows[side]
            given = np.flatnonzero(~shapely.is_missing(markings[feet.which]))
            if len(given):
                lanes, which = np.unique(feet.which[given], return_inverse=True)
                marked = follow(Shapes(self.rows["geometry"][lanes]), Shapes(markings[lanes]), which, feet.along[given])
                edge[given] = -marked.offset * np.sign((marked.heading / feet.heading[given]).real)
            edges.append(edge)
        left, right = edges
        # An edge without a marking is taken to mirror the other.
        left = np.where(np.isnan(left), np.where(np.isnan(right), -self.rows["half_width"][feet.which], -right), left)
        return feet.offset - left, feet.offset - np.where(np.isnan(right), -left, right)
