"""Which tracks were surveyed from their end to their start."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

import numpy as np
import shapely

from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.design.plan import Plan, PlannedPoint
from mapcert.standards.vstr021.read.labels import END, START, SWITCH
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

NEAR, BESIDE = 10, 50
"""Metres: from a place to what the tables put there, and between tracks that run together."""
STEP = 10
"""Metres between the places at which two tracks are compared."""

Lines = Mapping[int, shapely.LineString]
Mark = tuple[PlannedPoint, shapely.Point]
"""A key point, and where it was measured."""


def directions_of(plan: Plan, lines: Lines, marks: Sequence[Mark]) -> tuple[dict[int, int], list[int]]:
    """For each track 1 if its samples run from its start, else -1; and the tracks whose samples' order was trusted."""
    signs = {number: sign for number in lines if (sign := _by_places(plan, lines, number, marks))}
    beside = {pair: vote for pair in combinations(lines, 2) if (vote := _agreement(plan, lines, *pair))}
    trusted = []
    _spread(signs, beside)
    while undecided := [number for number in lines if number not in signs]:
        first = min(undecided, key=lambda number: (not _is_main(plan, number), not number % 2, number))
        group = {first: 1}
        _spread(group, beside)
        mains = [number for number in group if _is_main(plan, number)] or [first]
        # Down lines are driven from their start, and up lines from their end. So samples say nothing of a lone up line.
        is_lone_up_line = _is_main(plan, first) and not first % 2
        if is_lone_up_line or any(group[number] < 0 for number in mains if number % 2):
            raise CannotRun(
                _(
                    "Nothing shows at which end track {track} starts. Add a static fix at one of its key points, with "
                    "the key point's name in a column 关键点.",
                    track=first,
                )
            )
        signs |= group
        trusted.append(first)
    return signs, trusted


def _is_main(plan: Plan, number: int) -> bool:
    return plan.tracks[number].start in (START, None) and plan.tracks[number].end in (END, None)


def _by_places(plan: Plan, lines: Lines, number: int, marks: Sequence[Mark]) -> int:
    """By its measured key points, by the branches that must end at its switches, or by its own end at a switch."""
    line, track = lines[number], plan.tracks[number]
    others = [other for key, other in lines.items() if key != number]

    def vote(places: Iterable[tuple[float, shapely.Geometry]]) -> int:
        return int(
            np.sign(
                sum(
                    (line.interpolate(metres).distance(place) <= NEAR)
                    - (line.interpolate(max(line.length - metres, 0)).distance(place) <= NEAR)
                    for metres, place in places
                )
            )
        )

    def along(point: PlannedPoint) -> float:
        return line.length if point.kind == END else (point.position or 0) / CM_PER_METRE

    if sign := vote((along(point), place) for point, place in marks if point.track == number):
        return sign
    ends = shapely.MultiPoint([other.coords[end] for other in others for end in (0, -1)])
    switches = [along(point) for point in plan.points if (point.kind, point.track) == (SWITCH, number)]
    if others and (sign := vote((metres, ends) for metres in switches if NEAR < metres < line.length - NEAR)):
        return sign
    if others and (track.start == SWITCH) != (track.end == SWITCH):
        # A branch lies on its parent at the switch, and a track's spacing off at its other end.
        gaps = [shapely.distance(shapely.Point(line.coords[end]), others).min() for end in (0, -1)]
        if abs(gaps[0] - gaps[1]) > 2:
            return 1 if (gaps[0] < gaps[1]) == (track.start == SWITCH) else -1
    return 0


def _agreement(plan: Plan, lines: Lines, one: int, other: int) -> float:
    """The metres over which their samples run the same way, less those over which they run against each other."""
    short, long = sorted((lines[one], lines[other]), key=lambda line: line.length)
    if not shapely.dwithin(short, long, BESIDE):
        return 0
    places = shapely.line_interpolate_point(short, np.linspace(0, short.length, int(short.length / STEP) + 2))
    near = shapely.distance(places, long) <= BESIDE
    steps = np.diff(shapely.line_locate_point(long, places))[near[1:] & near[:-1]]
    low, high = plan.tracks[one].chainages, plan.tracks[other].chainages
    rises = [(end or 0) >= (start or 0) for start, end in (low, high) if None not in (start, end)]
    # Where the chainage rises on one and falls on the other, the table itself counts them opposite ways.
    return float(steps.clip(-2 * STEP, 2 * STEP).sum()) * (-1 if len(set(rises)) > 1 else 1)


def _spread(signs: dict[int, int], beside: Mapping[tuple[int, int], float]) -> None:
    """Tracks side by side count the same way (6.4). The longest company decides first."""
    while edges := [pair for pair in beside if (pair[0] in signs) != (pair[1] in signs)]:
        pair = max(edges, key=lambda pair: abs(beside[pair]))
        known, other = pair if pair[0] in signs else pair[::-1]
        signs[other] = signs[known] * (1 if beside[pair] > 0 else -1)
