"""The second pass over the stations: each one's adjacent-track flags against all tracks of the delivery."""

import pickle
import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from mapcert.core.run import Run
from mapcert.core.violation import NotChecked, Place
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.read.model.adjacency import ADJACENT_DISTANCE, Footprint, Proximity, footprint
from mapcert.standards.vstr021.read.model.joins import Joins, OpenEnd, joins_of
from mapcert.standards.vstr021.read.model.network import Border, Summary
from mapcert.standards.vstr021.read.model.overlay import SAME_METRES, SHORTEST_SHARED, Company, Overlay, Touch
from mapcert.standards.vstr021.read.model.placement import LONGEST_TURNOUT
from mapcert.standards.vstr021.read.model.station import Station, StationFiles, read_station
from mapcert.standards.vstr021.read.model.tracks import Track
from mapcert.support.i18n import messages

_ = messages(__name__)

LONGEST_CROSSING = 100
"""Metres that two tracks share where they cross at a flat angle."""
LONGEST_SLIP = 60
LONGEST_LAP = 10
"""Metres by which the tracks of two stations may run past each other's ends."""
NEARLY_ALL = 0.9


class Overlap(NamedTuple):
    company: Company
    start: float
    end: float
    is_certain: bool


def may_be_a_slip(company: Company) -> bool:
    """Two short tracks of one station that run together. Only their switches tell a double slip from a copy."""
    own, other = company.own, company.other
    return own.station == other.station and not company.opposite and max(own.metres, other.metres) <= LONGEST_SLIP


@dataclass(eq=False)
class Surroundings:
    station: int
    proximity: Proximity
    overlay: Overlay
    joins: Joins
    borders: list[Border]
    """Of this station and those nearby."""
    hidden: NotChecked | None
    """Set if a track of this station or of one nearby was left out for its faults."""
    files: tuple[str, ...]
    reread: Callable[[], Station]

    def at(self, number: int, point: int, field: str | None = None) -> Place:
        return self.track(number).at(point, field)

    def track(self, number: int) -> Track:
        return next(track for track in self.reread().tracks if track.number == number)

    @cached_property
    def overlaps(self) -> list[Overlap]:
        """Where two tracks share more ground than a turnout, a slip or a crossing explains."""
        found = []
        for company in self.overlay.companies:
            own, other = company.own, company.other
            whole = max(NEARLY_ALL * min(own.metres, other.metres), LONGEST_SLIP)
            whole = min(whole, max(NEARLY_ALL * max(own.metres, other.metres), SHORTEST_SHARED))
            is_foreign = own.station != other.station
            if company.shared < min(whole, LONGEST_LAP if is_foreign else LONGEST_CROSSING):
                continue
            if may_be_a_slip(company) and self.joins.cross_over(own.number, other.number):
                continue
            start, end = self.overlay.longest_shared(company)
            is_at_an_end = min(start, own.metres - end) < SAME_METRES
            if end - start > min(whole, LONGEST_LAP if is_foreign and is_at_an_end else LONGEST_TURNOUT):
                found.append(Overlap(company, start, end, is_certain=True))
            elif end - start > LONGEST_CROSSING and (is_foreign or (own.number, other.number) not in self.joins.pairs):
                found.append(Overlap(company, start, end, is_certain=False))
        return found

    @cached_property
    def meetings(self) -> list[tuple[OpenEnd, Touch]]:
        """Ends that lie on another track, though no switch and no boundary says so."""
        named = {(each.station, each.neighbour_station, each.neighbour_track) for each in self.borders}
        doubled = {(each.company.own[:2], each.company.other[:2]) for each in self.overlaps}
        found = []
        for end in self.joins.open_ends or ():
            here = (self.station, end.track)
            for touch in self.overlay.touches(end.track, is_start=end.is_start):
                station, number, metres = touch.other
                is_end = min(touch.metres, metres - touch.metres) <= SAME_METRES
                if station == self.station:
                    is_known = number in end.partners or (is_end and end.neighbour_station == station)
                else:
                    # What a boundary names is for the rules on boundaries.
                    is_known = end.neighbour_station == station or (station, *here) in named
                if not is_known and not {(here, (station, number)), ((station, number), here)} & doubled:
                    found.append((end, touch))
                    break
        return found


def store_footprint(run: Run, files: StationFiles, station: Station) -> tuple[float, float, float, float] | None:
    """Keeps a station's tracks on disk, so that memory does not grow with the delivery, and returns their bounds."""
    if station.number is None or not station.centrelines:
        return None
    flags = {track.number: track.flags for track in station.tracks}
    lines = list(station.centrelines.values())
    stored = footprint(station.number, lines, [flags[line.number] for line in lines])
    joins = joins_of(station, run.options.profile.option(run.standard.id, readings.PLACE_TOLERANCE))
    _path(run, files).write_bytes(pickle.dumps((stored, joins), pickle.HIGHEST_PROTOCOL))
    return stored.bounds(ADJACENT_DISTANCE + run.options.profile.option(run.standard.id, readings.ADJACENT_MARGIN))


def examine_surroundings(run: Run, stations: Mapping[int, Summary]) -> None:
    placed = [summary for summary in stations.values() if summary.bounds]
    boxes = [shapely.box(*summary.bounds) for summary in placed if summary.bounds]
    tree = shapely.STRtree(boxes)
    parts = [
        (summary, [placed[other] for other in sorted(tree.query(box).tolist()) if other != index])
        for index, (summary, box) in enumerate(zip(placed, boxes, strict=True))
    ]
    run.map(_examine, parts, _("Adjacent tracks"))


def _examine(run: Run, part: tuple[Summary, list[Summary]]) -> None:
    summary, nearby = part
    own, joins = _load(run, summary)
    others = [_load(run, neighbour)[0] for neighbour in nearby]
    proximity = Proximity(own, run.option(readings.ADJACENT_MARGIN))
    tolerance = run.option(readings.PLACE_TOLERANCE)
    for neighbour, other in zip((summary, *nearby), (own, *others), strict=True):
        if other is own or (neighbour.bounds and proximity.may_reach(neighbour.bounds)):
            proximity.search(other, partial(_joints, own, other, summary.borders or (), tolerance))
    hidden, files = None, summary.files.names
    if faulty := [name for each in (summary, *nearby) if not each.is_traced for name in each.files.names]:
        reason = _("other faults hide tracks at or near station {station}", station=own.station)
        hidden = NotChecked(reason, files=tuple(dict.fromkeys((*faulty, *files))))
    borders = [border for each in (summary, *nearby) for border in each.borders or ()]
    reread = cache(partial(read_station, summary.files, run.options.profile, run.options.limits))
    run.check(Surroundings(own.station, proximity, Overlay(own, others), joins, borders, hidden, files, reread))


def _joints(
    own: Footprint, other: Footprint, borders: tuple[Border, ...], tolerance: float, ours: int, theirs: int
) -> Iterator[int]:
    """Where another track carries ours on: a boundary says so, or it is another station's and their ends meet."""
    beyond = (other.station, other.numbers[theirs])
    for border in borders:
        if border.track == own.numbers[ours] and (border.neighbour_station, border.neighbour_track) == beyond:
            yield border.position
    for end in own.ends[ours] if other is not own else ():
        gaps = np.linalg.norm(other.vertices[other.ends[theirs]] - own.vertices[end], axis=1)
        if gaps.min() <= tolerance * own.scales[end]:
            yield int(own.positions[end])


def _load(run: Run, summary: Summary) -> tuple[Footprint, Joins]:
    return _unpacked(_path(run, summary.files).read_bytes())


@lru_cache(maxsize=8)
def _unpacked(packed: bytes) -> tuple[Footprint, Joins]:
    """A station is asked for again by each of its neighbours, which mostly come next."""
    stored: tuple[Footprint, Joins] = pickle.loads(packed)
    return stored


def _path(run: Run, files: StationFiles) -> Path:
    """Named after the files too, since the fuzzers check changed copies of a station beside it."""
    paths = repr([file.path for _type, file in files.files]).encode()
    return run.scratch / f"{files.number}-{zlib.crc32(paths)}.footprint"
