"""Whether lines enclose an area, by meeting or by crossing (table 5)."""

import math
from collections.abc import Sequence
from itertools import pairwise

from mapcert.standards.qhs1048.read.model.shape import Point

Line = Sequence[Point]

MAX_CROSSINGS = 20_000
"""Real outlines cross a few times. A scribble crosses so often that finding its areas would never end."""
_ROUNDING = 1e-11
"""Of a coordinate: the least gap that the overlay can work with."""


class TooTangled(Exception):
    pass


def is_ring(line: Line, gap: float) -> bool:
    return len(line) > 2 and math.dist(line[0], line[-1]) <= gap


def crosses_itself(ring: Line) -> bool:
    """Touching is no crossing: GIS software writes a hole that reaches the outline as one such ring."""
    import shapely

    if shapely.is_simple(shapely.linearrings(ring[:-1])):
        return False
    polygon = shapely.Polygon(ring[:-1])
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


def is_outline(line: Line, gap: float) -> bool:
    return is_ring(line, gap) and (_has_area(line) or bool(_areas_by_overlay([line], gap)))


def areas_of(lines: Sequence[Line], gap: float) -> list[set[int]]:
    """For each separate area, the indexes of the lines that bound it or a hole in it."""
    ring = joined_ring(lines, gap)
    is_plain = len(lines) == 1 or not any(is_ring(line, gap) for line in lines)
    return [set(range(len(lines)))] if ring and is_plain and _has_area(ring) else _areas_by_overlay(lines, gap)


def idle_lines(lines: Sequence[Line], gap: float) -> list[int]:
    """The indexes of the lines that bound no area."""
    return sorted(set(range(len(lines))).difference(*areas_of(lines, gap)))


def widest_gap(lines: Sequence[Line]) -> float:
    """Between the end of a line and the start of the next, round the ring."""
    return max(math.dist(line[-1], following[0]) for line, following in pairwise([*lines, lines[0]]))


def _has_area(ring: Line) -> bool:
    """More than the rounding errors of a line that runs out and back."""
    x0, y0 = ring[0]
    area = sum((ax - x0) * (by - y0) - (bx - x0) * (ay - y0) for (ax, ay), (bx, by) in pairwise(ring))
    return abs(area) > 1e-9 * sum(map(math.dist, ring, ring[1:])) ** 2


def _areas_by_overlay(lines: Sequence[Line], gap: float) -> list[set[int]]:
    # Imported here because most deliveries never need it.
    import shapely

    _refuse_tangle(lines)
    curves = [shapely.LineString(line) if len(set(line)) > 1 else shapely.Point(line[0]) for line in lines]
    reach = max(gap, _ROUNDING * max(1, *map(abs, lines[0][0])))
    # Thickened by half the gap, lines that nearly meet do, and what they enclose is a hole.
    band = shapely.union_all(shapely.buffer(curves, reach / 2, quad_segs=4))
    tree = shapely.STRtree(curves)
    faces, bounding = [], set()
    for hole in (ring for polygon in shapely.get_parts(band) for ring in shapely.get_rings(polygon)[1:]):
        edge, face = hole.buffer(reach), shapely.Polygon(hole)
        near = tree.query(edge, "intersects").tolist()
        # A line that only touches an area, or crosses its corner, is no part of its boundary.
        along = {i for i in near if edge.intersection(curves[i]).length >= min(8 * reach, curves[i].length / 2)}
        bounding |= along
        faces.append(along.union(tree.query(face, "contains").tolist()))
    areas: list[set[int]] = []
    for members in filter(None, (face & bounding for face in faces)):
        joined = members.union(*(area for area in areas if area & members))
        areas = [*(area for area in areas if not area & members), joined]
    return sorted(areas, key=min)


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
