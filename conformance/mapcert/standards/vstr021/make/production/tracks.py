"""Lays a station's tracks from their samples, and finds how its switches join them."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely

from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import lay_track
from mapcert.standards.vstr021.make.production import defaults
from mapcert.standards.vstr021.make.production.courses import Plane, reduce
from mapcert.standards.vstr021.read.design.cells import track_kind, whole_number
from mapcert.standards.vstr021.read.design.plan import UNIT_ADVICE, Plan, PlannedPoint, PlannedTrack
from mapcert.standards.vstr021.read.labels import END, START, SWITCH
from mapcert.standards.vstr021.read.wording import metres
from mapcert.support.errors import CannotRun
from mapcert.support.geodesy import Floats
from mapcert.support.i18n import messages

_ = messages(__name__)

JOIN_METRES = 5
"""Samples are 3 m apart, so a track's last one may fall that short of its switch."""
HEADING_METRES = 25


class Leg(NamedTuple):
    """A piece of track that leaves a switch."""

    track: int
    metres: float
    side: int
    """1 towards rising positions, -1 towards falling ones."""


@dataclass(eq=False)
class Layout:
    plan: Plan
    plane: Plane
    lines: dict[int, shapely.LineString]
    assumed: defaults.Defaults

    def track(self, number: int) -> drafts.Track:
        degrees = self.plane.degrees(shapely.get_coordinates(self.lines[number]))
        return lay_track(number, self._kind(self.plan.tracks[number]), degrees[:, 0], degrees[:, 1])

    def legs(self, switch: PlannedPoint) -> tuple[Leg, Leg, Leg]:
        """The toe, normal and reverse legs."""
        own = self._own_legs(switch)
        here = self.lines[switch.track].interpolate(own[0].metres)
        others = [leg for leg in self._ends_at(here) if leg not in own]
        if len(own) == 1:
            others += [leg for leg in self._through(here) if leg.track != switch.track][: 2 if not others else 0]
        named = whole_number(switch.row, "reverse_track", 255)
        others.sort(key=lambda leg: (leg.track != named, self._gap(leg, here)))
        # The branch of a switch close by is in reach too, and is passed over if it lies clearly further.
        while len(own) + len(others) > 3 and (named or self._gap(others[-1], here) > self._gap(others[-2], here) + 1):
            others.pop()
        legs = [*own, *others]
        if len(legs) != 3:
            fault = _(
                "{count} pieces of track meet at this switch, not 3. Check its position, that each track's samples "
                "cover it once, and for a double slip name the branch in a column 反位轨道号.",
                count=len(legs),
            )
            raise switch.row.refusal("position", fault)
        # The two legs that leave most alike are the heels, and the normal one carries the toe's track, or its line, on.
        toe = min(legs, key=lambda leg: sum(self._likeness(leg, other) for other in legs if other != leg))
        heels = (leg for leg in legs if leg != toe)
        normal, reverse = sorted(
            heels, key=lambda leg: (leg.track == named, leg.track != toe.track, self._likeness(leg, toe))
        )
        return toe, normal, reverse

    def _own_legs(self, switch: PlannedPoint) -> list[Leg]:
        planned, length = self.plan.tracks[switch.track], self.lines[switch.track].length
        along = min((switch.position or 0) / CM_PER_METRE, length)
        if along <= JOIN_METRES and planned.start != START:
            return [Leg(switch.track, 0, 1)]
        if along >= length - JOIN_METRES and planned.end != END:
            return [Leg(switch.track, length, -1)]
        return [Leg(switch.track, along, -1), Leg(switch.track, along, 1)]

    def _ends_at(self, here: shapely.Point) -> Iterator[Leg]:
        for number, line in self.lines.items():
            planned = self.plan.tracks[number]
            for kind, leg in ((planned.start, Leg(number, 0, 1)), (planned.end, Leg(number, line.length, -1))):
                if kind in (SWITCH, None) and self._gap(leg, here) <= JOIN_METRES:
                    yield leg

    def _through(self, here: shapely.Point) -> Iterator[Leg]:
        """For a switch that the table lists on its branch: the nearest tracks that run past."""
        for number, line in sorted(self.lines.items(), key=lambda item: item[1].distance(here)):
            if line.distance(here) <= JOIN_METRES and 0 < (along := line.project(here)) < line.length:
                yield from (Leg(number, along, side) for side in (-1, 1))

    def _gap(self, leg: Leg, here: shapely.Point) -> float:
        return self.lines[leg.track].interpolate(leg.metres).distance(here)

    def _likeness(self, one: Leg, other: Leg) -> float:
        return math.cos(self._heading(one) - self._heading(other))

    def _heading(self, leg: Leg) -> float:
        line = self.lines[leg.track]
        # At a boundary a leg has no length, and takes the heading of the track on the switch's other side.
        has_room = (line.length - leg.metres if leg.side > 0 else leg.metres) > 1
        steps = (0, leg.side * HEADING_METRES) if has_room else (-leg.side * HEADING_METRES, 0)
        start, end = (line.interpolate(max(leg.metres + step, 0)) for step in steps)
        return math.atan2(end.x - start.x, end.y - start.y)

    def _kind(self, track: PlannedTrack) -> int:
        stated = track_kind(track.row)
        if not stated:
            self.assumed[defaults.TRACK_KIND].append(str(track.number))
        mains = [each.number for each in self.plan.tracks.values() if (each.start, each.end) == (START, END)]
        if stated or track.number not in mains:
            return stated or drafts.SIDING
        if not track.number % 2:
            return drafts.UP_MAIN
        return drafts.DOWN_MAIN if any(not number % 2 for number in mains) else drafts.SINGLE_MAIN


def lay_out(plan: Plan, plane: Plane, samples: Mapping[int, Floats], assumed: defaults.Defaults) -> Layout:
    courses = dict(samples)
    layout = Layout(plan, plane, {number: reduce(points) for number, points in courses.items()}, assumed)
    for number, line in layout.lines.items():
        _hold_length(plan.tracks[number], line.length)
    plan.points = [_on_its_own_track(layout, point) for point in plan.points]
    for switch in (point for point in plan.points if point.kind == SWITCH):
        toe, *heels = layout.legs(switch)
        tips = shapely.get_coordinates(layout.lines[toe.track].interpolate(toe.metres))
        # Each branch is carried on to the blade tips, from which its positions count.
        for leg in (leg for leg in heels if leg.track != toe.track):
            points = courses[leg.track][:: leg.side]
            if (
                np.dot(points[0] - tips[0], points[min(5, len(points) - 1)] - points[0]) > 0
                and math.dist(points[0], tips[0]) > 0.3
            ):
                courses[leg.track] = np.concatenate((tips, points))[:: leg.side]
                layout.lines[leg.track] = reduce(courses[leg.track])
    return layout


def _on_its_own_track(layout: Layout, point: PlannedPoint) -> PlannedPoint:
    """A chainage on a siding is measured along a main track, if that fits the siding's own two chainages better."""
    line, track = layout.lines[point.track], layout.plan.tracks[point.track]
    low, high = track.chainages
    if not point.is_by_chainage or point.position is None or low is None or high is None:
        return point
    vertices = np.asarray(shapely.points(shapely.get_coordinates(line)))
    own = np.append(0, np.cumsum(shapely.distance(vertices[:-1], vertices[1:])))
    mains = (
        layout.lines[each.number] for each in layout.plan.tracks.values() if (each.start, each.end) == (START, END)
    )
    beside = (
        np.abs(along - along[0]) for along in (np.asarray(shapely.line_locate_point(main, vertices)) for main in mains)
    )
    scales = [own, *(along for along in beside if (np.diff(along) > 0).all())]
    best = min(scales, key=lambda along: round(abs(along[-1] - abs(high - low) / CM_PER_METRE), 1))
    metres = point.position / CM_PER_METRE
    position = np.interp(metres, best, own) + metres - np.clip(metres, 0, best[-1])
    return replace(point, position=round(float(position) * CM_PER_METRE))


def _hold_length(track: PlannedTrack, surveyed: float) -> None:
    if track.length is None:
        return
    planned = track.length / CM_PER_METRE
    if abs(surveyed - CM_PER_METRE * planned) < 0.1 * surveyed:
        raise track.row.refusal("end_position", UNIT_ADVICE)
    if abs(surveyed - planned) > 2 * JOIN_METRES + (0.1 if track.is_by_chainage else 0.02) * planned:
        raise CannotRun(
            _(
                "Track {track} is {expected} long in the track table, but its samples run {actual}. "
                "They must cover it once, from one end to the other.",
                track=track.number,
                expected=metres(track.length),
                actual=metres(surveyed * CM_PER_METRE),
            )
        )
