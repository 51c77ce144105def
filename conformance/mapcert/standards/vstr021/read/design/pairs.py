"""Pairs the rows of a key-point table with a station's objects, and measures both alike."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from mapcert.core.violation import Place
from mapcert.intake.sheets import folded
from mapcert.standards.vstr021.read import labels
from mapcert.standards.vstr021.read.design.plan import ELEMENT, Plan, PlannedPoint
from mapcert.standards.vstr021.read.files.entries import Balise, BaliseKind, Entry, Signal, StationTrack, ascii_name
from mapcert.standards.vstr021.read.files.extras import element_title
from mapcert.standards.vstr021.read.files.geometry import MAIN_KINDS
from mapcert.standards.vstr021.read.model.station import Station
from mapcert.support.geodesy import Floats, mercator
from mapcert.support.i18n import Text

FURTHEST_BY_PLACE = 5000
"""Centimetres, within which a row without the map's name is still taken for the object."""


@dataclass(eq=False)
class Stored:
    label: labels.Label
    title: Text
    place: Place
    stands: list[tuple[int, int | None]]
    """Its track and position; a switch has three."""
    type: int | None = None
    entry: Entry | None = None
    """None for other data."""

    @property
    def is_key_point(self) -> bool:
        return self.entry is None or self.entry.is_linked or isinstance(self.entry, StationTrack)


@dataclass(eq=False)
class Designed:
    station: Station
    plan: Plan

    @cached_property
    def stored(self) -> list[Stored]:
        return list(_stored(self.station))

    @cached_property
    def pairs(self) -> list[tuple[PlannedPoint, Stored | None]]:
        """By name, and then by place. A later balise of a physical group is paired with the first."""
        by_label = defaultdict(list)
        for each in self.stored:
            by_label[each.label].append(each)
        found: dict[int, Stored] = {}
        taken: set[Stored] = set()
        points = list(enumerate(self.plan.points))

        def take(index: int, candidates: Sequence[Stored]) -> None:
            if candidates:
                found[index] = min(candidates, key=lambda each: (self.gap(each, points[index][1]), each in taken))
                taken.add(found[index])

        for index, point in points:
            take(index, [each for kind in kinds_of(point) for each in by_label[labels.Label(kind, point.name)]])
        for index, point in points:
            if index not in found:
                take(index, [each for each in self.stored if each not in taken and self._may_be(each, point)])
        firsts = {
            point.group[0]: found.get(i) for i, point in points if point.kind == labels.BALISE and not point.group[1]
        }
        for index, point in points:
            if index not in found and point.kind == labels.BALISE and point.group[1]:
                named = by_label[labels.Label(labels.BALISE, point.group[0])]
                first = firsts.get(point.group[0]) or next(iter(named), None)
                take(index, [first] if first and first.type == BaliseKind.physical else [])
        return [(point, found.get(index)) for index, point in points]

    def _may_be(self, stored: Stored, point: PlannedPoint) -> bool:
        """Joints need no name, and engineers call a balise group after its signal. 3股道 is written 3G."""
        if stored.label.kind != point.kind:
            return False
        if isinstance(stored.entry, StationTrack) and stored.label.name == f"{point.name.removesuffix('道')}g":
            return True
        if isinstance(stored.entry, Balise):
            is_nameless = not labels.parse_balise(point.name) and stored.entry.body.group_index == point.group[1]
        else:
            is_nameless = not point.name or not stored.label.name
        return is_nameless and self.gap(stored, point) <= FURTHEST_BY_PLACE

    def gap(self, stored: Stored, point: PlannedPoint) -> float:
        """Centimetres; infinite on another track."""
        gaps = (
            0
            if position is None or point.position is None
            else self.misfit(track, position, point.position, is_chainage=point.is_by_chainage)
            for track, position in stored.stands
            if track == point.track
        )
        return min(gaps, default=math.inf)

    def misfit(self, track: int, position: int, planned: int, *, is_chainage: bool) -> float:
        """Between a position and a distance from the track's start, which a chainage may measure along a main track."""
        gaps: list[float] = [abs(position - planned)]
        if is_chainage and (ends := [self.station.locate(track, at) for at in (0, position)])[1]:
            points = np.asarray(shapely.points(mercator(*np.array(ends).T)[0]))
            for line, lengths, positions in self._mains:
                start, end = np.interp(np.asarray(shapely.line_locate_point(line, points)), lengths, positions)
                gaps.append(abs(abs(end - start) - planned))
        return min(gaps)

    @cached_property
    def _mains(self) -> list[tuple[shapely.LineString, Floats, Floats]]:
        """Each in the plane, with its vertices' distances there and their positions."""
        mains = []
        for number, line in self.station.centrelines.items():
            if self.station.headers[number].kind in MAIN_KINDS:
                plane = mercator(line.longitudes, line.latitudes)[0]
                lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(plane, axis=0), axis=1)))
                mains.append((shapely.LineString(plane), lengths, line.positions))
        return mains


def kinds_of(point: PlannedPoint) -> tuple[str, ...]:
    return (labels.START, labels.END) if point.kind == labels.BOUNDARY else (point.kind,)


def _stored(station: Station) -> Iterator[Stored]:
    if objects := station.objects:
        for entry in objects.entries:
            stands: list[tuple[int, int | None]] = [(track, at) for _track_field, track, _field, at in entry.stands]
            if isinstance(entry, StationTrack):
                stands = [(entry.body.track, None)]
            code = entry.body.kind if isinstance(entry, Balise | Signal) else None
            yield Stored(labels.label_of(entry), entry.title, objects.at(entry), stands, code, entry)
    if extras := station.extras:
        for each in extras.known_elements:
            label = labels.Label(ELEMENT, folded(ascii_name(each.name)))
            yield Stored(label, element_title(each), extras.at(each), [(each.track, each.position)], each.entry_type)
