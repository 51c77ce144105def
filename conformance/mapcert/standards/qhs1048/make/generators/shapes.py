"""Points, lines and areas in degrees, each with its descriptions."""

import math
from itertools import pairwise

from hypothesis import strategies as st

from mapcert.make.generation import Details
from mapcert.standards.qhs1048.make.drafts import Part
from mapcert.standards.qhs1048.read.model.shape import Point

_LARGE = 64
"""From this size on, a line may have more points than 16 bits count."""

_LINE_TYPES = ("正断层", "逆断层", "地层尖灭线", "地层超覆线", "地层剥蚀线")
_LEVELS = st.integers(0, 255)
_STYLES = st.lists(
    st.sampled_from(_LINE_TYPES).map("类型:{}".format)
    | st.sampled_from("正负").map("方向:{}".format)
    | st.builds("颜色:{},{},{}".format, _LEVELS, _LEVELS, _LEVELS),
    max_size=3,
    unique_by=lambda pair: pair[:2],
)
_OFFSETS = st.integers(-3_000_000, 3_000_000).map(lambda steps: steps / 1e7)
_RADII = st.integers(200, 1000).map(lambda steps: steps / 1e4)
_CORNERS = st.integers(3, 12) | st.integers(3, 40) | st.sampled_from((6, 8, 254, 255, 256))
_KINDS = ("points", "lines", "outlines", "group", "crossing", "holed")


@st.composite
def shapes(draw: st.DrawFn, origin: Point, max_size: int) -> list[Part]:
    """Within 0.9 degrees of the origin."""
    kind = draw(st.sampled_from(_KINDS))
    x, y = origin[0] + draw(_OFFSETS), origin[1] + draw(_OFFSETS)
    parts = []
    for number in range(draw(st.integers(1, 3))):
        lines = draw(_pieces(kind, (x + number / 4, y), max_size))
        for rank, line in enumerate(lines, 1):
            pairs = draw(_STYLES)
            if len(lines) > 1 or draw(st.booleans()):
                pairs.insert(draw(st.integers(0, len(pairs))), f"填充方式:{len(lines)},{rank}")
            points = [(round(east, 7), round(north, 7)) for east, north in line]
            parts.append(Part(points[::-1] if draw(st.booleans()) else points, ";".join(pairs)))
    return parts


@st.composite
def _pieces(draw: st.DrawFn, kind: str, centre: Point, max_size: int) -> list[list[Point]]:
    """One part, or the parts of one fill group."""
    x, y = centre
    if kind == "points":
        return [[centre]]
    radius, turn = draw(_RADII), math.radians(draw(st.integers(0, 359)))
    if kind == "lines":
        count = draw(_CORNERS | st.sampled_from((2**15, 2**16 + 1)) if max_size >= _LARGE else _CORNERS) - 1
        return [_arc(centre, radius, turn, math.pi, count - 1)]
    corners = draw(_CORNERS)
    ring = _arc(centre, radius, turn, math.tau, corners)
    ring[-1] = ring[0]
    if kind == "outlines":
        return [ring]
    if kind == "holed":
        hole = _arc(centre, radius / 5, turn, math.tau, 4)
        return [ring, [*hole[:-1], hole[0]]]
    if kind == "crossing":
        fault = [(x - radius, y + radius / 8), (x + radius, y + radius / 8)]
        return [_arc(centre, radius * 0.9, 0, math.pi, corners), fault]
    cuts = draw(st.lists(st.integers(1, corners - 1), min_size=1, max_size=4, unique=True))
    return [ring[start : end + 1] for start, end in pairwise([0, *sorted(cuts), corners])]


def subdivided(part: Part, details: Details) -> Part:
    """With a point in the middle of some of its longer steps."""
    points = part.points[:1]
    for (x0, y0), (x1, y1) in pairwise(part.points):
        if math.hypot(x1 - x0, y1 - y0) > 0.004 and details.count(8) > 2:
            points.append((round((x0 + x1) / 2, 7), round((y0 + y1) / 2, 7)))
        points.append((x1, y1))
    return Part(points, part.description)


def _arc(centre: Point, radius: float, start: float, sweep: float, steps: int) -> list[Point]:
    """Every third point lies further in, so that outlines are not all convex."""
    spokes = ((radius * (1 - 0.2 * (step % 3 == 2)), start + sweep * step / steps) for step in range(steps + 1))
    return [(centre[0] + length * math.cos(angle), centre[1] + length * math.sin(angle)) for length, angle in spokes]
