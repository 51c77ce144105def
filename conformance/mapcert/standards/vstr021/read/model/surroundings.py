"""The second pass over the stations: each one's adjacent-track flags against all tracks of the delivery."""

import pickle
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

import numpy as np
import shapely

from mapcert.core.run import Run
from mapcert.core.violation import Place
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.read.model.adjacency import ADJACENT_DISTANCE, Footprint, Proximity, footprint
from mapcert.standards.vstr021.read.model.network import Border, Summary
from mapcert.standards.vstr021.read.model.station import Station, read_station
from mapcert.support.i18n import messages

_ = messages(__name__)


@dataclass(eq=False)
class Surroundings:
    station: int
    proximity: Proximity
    is_complete: bool
    """No track of this station or of one nearby was left out for its faults."""
    reread: Callable[[], Station]

    def at(self, number: int, point: int) -> Place:
        return next(track for track in self.reread().tracks if track.number == number).at(point, "adjacent")


def store_footprint(run: Run, station: Station) -> tuple[float, float, float, float] | None:
    """Keeps a station's tracks on disk, so that memory does not grow with the delivery, and returns their bounds."""
    if station.number is None or not station.centrelines:
        return None
    flags = {track.number: track.flags for track in station.tracks}
    lines = list(station.centrelines.values())
    stored = footprint(station.number, lines, [flags[line.number] for line in lines])
    _path(run, station.number).write_bytes(pickle.dumps(stored))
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
    own = _load(run, summary)
    proximity = Proximity(own, run.option(readings.ADJACENT_MARGIN))
    tolerance = run.option(readings.PLACE_TOLERANCE)
    for neighbour in (summary, *nearby):
        if neighbour is not summary and neighbour.bounds and not proximity.may_reach(neighbour.bounds):
            continue
        other = own if neighbour is summary else _load(run, neighbour)
        proximity.search(other, partial(_joints, own, other, summary.borders or (), tolerance))
    reread = cache(partial(read_station, summary.files, run.options.profile, run.options.limits))
    run.check(Surroundings(own.station, proximity, all(each.is_traced for each in (summary, *nearby)), reread))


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


def _load(run: Run, summary: Summary) -> Footprint:
    stored: Footprint = pickle.loads(_path(run, summary.files.number).read_bytes())
    return stored


def _path(run: Run, station: int | None) -> Path:
    return run.scratch / f"{station}.footprint"
