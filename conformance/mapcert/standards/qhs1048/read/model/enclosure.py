"""Whether lines enclose an area, by meeting or by crossing (table 5)."""

import math
from collections.abc import Sequence
from itertools import pairwise

from mapcert.standards.qhs1048.read.model.shape import Point

Line = Sequence[Point]

MAX_CROSSINGS = 20_000
"""Real outlines cross a few times. A scribble crosses so often that finding its areas would never end."""


class TooTangled(Exception):
    pass


def is_ring(line: Line, gap: float) -> bool:
    return len(line) > 2 and math.dist(line[0], line[-1]) <= gap


def crosses_itself(ring: Line) -> bool:
    """Touching is no crossing: GIS software writes a hole that reaches the outline as one such ring."""
    import shapely

    polygon = shapely.Polygon(ring[:-1])
    if polygon.exterior.is_simple:
        return False
    try:
        _refuse_tangle([ring])
    except TooTangled:
        return True
    # A loop beyond a crossing is run the other way round or twice, so the signed area is not the enclosed one.
    return not math.isclose(polygon.area, shapely.make_valid(polygon).area, rel_tol=1e-9)


def joined_ring(lines: Sequence[Line], gap: float) -> Line | None:
    """The ring that the lines make, if each ends where the next begins."""
    chain = [point for line in lines for point in line]
    meet = all(math.dist(line[-1], following[0]) <= gap for line, following in pairwise(lines))
    return chain if meet and is_ring(chain, gap) else None


def idle_lines(lines: Sequence[Line], gap: float) -> list[int]:
    """The indexes of the lines that border on no enclosed area."""
    ring = joined_ring(lines, gap)
    return [] if ring and _has_area(ring) else _idle_by_overlay(lines, gap)


def _has_area(ring: Line) -> bool:
    """More than the rounding errors of a line that runs out and back."""
    x0, y0 = ring[0]
    area = sum((ax - x0) * (by - y0) - (bx - x0) * (ay - y0) for (ax, ay), (bx, by) in pairwise(ring))
    return abs(area) > 1e-9 * sum(math.dist(*segment) for segment in pairwise(ring)) ** 2


def _idle_by_overlay(lines: Sequence[Line], gap: float) -> list[int]:
    # Imported here because most deliveries never need it.
    import shapely

    _refuse_tangle(lines)
    curves = [shapely.LineString(line) if len(set(line)) > 1 else shapely.Point(line[0]) for line in lines]
    reach = max(gap, 1e-12)
    # Thickened by half the gap, lines that nearly meet do, and what they enclose is a hole.
    band = shapely.union_all(shapely.buffer(curves, reach / 2, quad_segs=4))
    holes = [ring for polygon in shapely.get_parts(band) for ring in shapely.get_rings(polygon)[1:]]
    if not holes:
        return list(range(len(lines)))
    bordering = set(shapely.STRtree(holes).query(curves, "dwithin", distance=reach)[0].tolist())
    return [index for index in range(len(lines)) if index not in bordering]


def _refuse_tangle(lines: Sequence[Line]) -> None:
    import shapely

    ends = [segment for line in lines for segment in pairwise(line)]
    if len(ends) ** 2 < MAX_CROSSINGS:
        return
    segments = shapely.linestrings(ends)
    tree, budget = shapely.STRtree(segments), MAX_CROSSINGS + 8 * len(ends)
    for start in range(0, len(ends), 64):
        budget -= tree.query(segments[start : start + 64]).shape[1]
        if budget < 0:
            raise TooTangled
