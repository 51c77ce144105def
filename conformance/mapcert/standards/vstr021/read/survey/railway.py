"""The tracks near a survey, joined at switches and boundaries, and the key points on them."""

import heapq
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from mapcert.core.picture import Point
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.read.labels import Label, label_of, names_station
from mapcert.standards.vstr021.read.model.centreline import Centreline
from mapcert.standards.vstr021.read.model.network import Network
from mapcert.standards.vstr021.read.model.station import Station
from mapcert.support.geodesy import Floats, mercator

END_METRES = 2
"""A boundary this near to a track's end is that end."""


class TrackId(NamedTuple):
    station: int
    number: int

    def __str__(self) -> str:
        return f"station {self.station} track {self.number}"


class Spot(NamedTuple):
    track: TrackId
    metres: float


class Foot(NamedTuple):
    """The point of a track that is nearest to a fix."""

    spot: Spot
    distance: float
    is_beyond: bool
    """The fix lies past an end of the track at which the delivered map stops."""


@dataclass(frozen=True)
class KeyPoint:
    station: int
    label: Label
    identity: str
    coordinates: Point | None
    tracks: frozenset[int]


class Railway:
    def __init__(self, stations: Iterable[Station], network: Network) -> None:
        self.lines: dict[TrackId, Centreline] = {}
        self.key_points: list[KeyPoint] = []
        self.names = {number: summary.name for number, summary in network.stations.items()}
        self.hiding: list[str] = [
            name for summary in network.stations.values() if not summary.bounds for name in summary.files.names
        ]
        """The files of stations in which a fault hides a track or a link."""
        self.exits: dict[TrackId, list[float]] = defaultdict(list)
        self._called: dict[str, list[int]] = {}
        self._junctions: dict[TrackId, list[tuple[float, Spot]]] = defaultdict(list)
        for station in stations:
            if station.number is not None:
                self._add(station.number, station, network)
        for junctions in self._junctions.values():
            junctions.sort()

    def _add(self, number: int, station: Station, network: Network) -> None:
        summary = network.stations[number]
        self.lines |= {TrackId(number, track): line for track, line in station.centrelines.items()}
        if not summary.is_traced or station.topology is None:
            self.hiding += summary.files.names
        for border in summary.borders or ():
            here = Spot(TrackId(number, border.track), border.position / CM_PER_METRE)
            beyond = network.named_by(border) or []
            for other in beyond:
                self._join(here, Spot(TrackId(other.station, other.track), other.position / CM_PER_METRE))
            if not beyond:
                self.exits[here.track].append(here.metres)
        if objects := station.objects:
            for entry in objects.switches:
                legs = {
                    Spot(TrackId(number, track), position / CM_PER_METRE) for track, position in entry.legs.values()
                }
                for pair in permutations(legs, 2):
                    self._join(*pair)
            self.key_points += [
                KeyPoint(
                    number,
                    label_of(entry),
                    entry.identity,
                    objects.coordinates(entry),
                    frozenset(stand[1] for stand in entry.stands),
                )
                for entry in objects.entries
                if entry.is_linked
            ]

    @cached_property
    def key_points_by_name(self) -> dict[str, list[KeyPoint]]:
        index = defaultdict(list)
        for point in self.key_points:
            index[point.label.name].append(point)
        return index

    def stations_called(self, text: str) -> list[int]:
        if text not in self._called:
            self._called[text] = [number for number, name in self.names.items() if names_station(text, number, name)]
        return self._called[text]

    def _join(self, here: Spot, there: Spot) -> None:
        self._junctions[here.track].append((here.metres, there))

    def reach(self, start: Spot, most: float) -> Iterator[tuple[Spot, float]]:
        """`start`, and where other tracks are entered within `most` metres of running, with the distance run."""
        pending, seen = [(0.0, start)], set()
        while pending:
            run, spot = heapq.heappop(pending)
            if spot in seen:
                continue
            seen.add(spot)
            yield spot, run
            junctions = self._junctions.get(spot.track, ())
            low = bisect_left(junctions, spot.metres - most + run, key=lambda junction: junction[0])
            high = bisect_right(junctions, spot.metres + most - run, key=lambda junction: junction[0])
            for metres, beyond in junctions[low:high]:
                heapq.heappush(pending, (run + abs(metres - spot.metres), beyond))

    def feet(self, longitudes: Floats, latitudes: Floats, radius: float) -> list[list[Foot]]:
        """For each fix, its foot on every track within `radius` metres."""
        found: list[list[Foot]] = [[] for _ in longitudes]
        if not self.lines:
            return found
        points, scales = mercator(longitudes, latitudes)
        reach = (radius * scales)[:, None]
        fixes, steps = self._steps[3].query(shapely.box(*(points - reach).T, *(points + reach).T))
        for fix, foot in self._nearest_of_each_track(points, scales, fixes, steps):
            if foot.distance <= radius:
                found[fix].append(foot)
        return found

    def nearest(self, places: Sequence[Point]) -> list[Foot]:
        """For each place, its foot on the nearest track, however far. There must be a track."""
        points, scales = mercator(*np.array(places).T)
        fixes, steps = self._steps[3].query_nearest(np.asarray(shapely.points(points)), all_matches=False)
        return [foot for _fix, foot in self._nearest_of_each_track(points, scales, fixes, steps)]

    def _nearest_of_each_track(
        self, points: Floats, scales: Floats, fixes: NDArray[np.intp], steps: NDArray[np.intp]
    ) -> Iterator[tuple[int, Foot]]:
        owners, ends, metres, _tree = self._steps
        start, along = ends[steps, 0], ends[steps, 1] - ends[steps, 0]
        shares = ((points[fixes] - start) * along).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-12)
        held = np.clip(shares, 0, 1)
        distances = np.linalg.norm(start + held[:, None] * along - points[fixes], axis=1) / scales[fixes]
        positions = metres[steps, 0] + held * (metres[steps, 1] - metres[steps, 0])
        is_past = np.abs(shares - held) * (metres[steps, 1] - metres[steps, 0]) > 0.1
        order = np.lexsort((distances, owners[steps], fixes))
        pairs = np.column_stack((fixes, owners[steps]))[order]
        tracks = list(self.lines)
        for index in order[np.unique(pairs, axis=0, return_index=True)[1]].tolist():
            spot = Spot(tracks[owners[steps[index]]], float(positions[index]))
            yield int(fixes[index]), Foot(spot, float(distances[index]), bool(is_past[index]) and self._is_exit(spot))

    def _is_exit(self, spot: Spot) -> bool:
        is_end = min(spot.metres, self.lines[spot.track].length / CM_PER_METRE - spot.metres) < 0.005
        return is_end and any(abs(spot.metres - metres) <= END_METRES for metres in self.exits.get(spot.track, ()))

    @cached_property
    def _steps(self) -> tuple[NDArray[np.intp], Floats, Floats, shapely.STRtree]:
        """Of every step between two vertices: its track's index, its ends in the plane and in metres along."""
        lines = list(self.lines.values())
        planes = [mercator(line.longitudes, line.latitudes)[0] for line in lines]
        ends = np.concatenate([np.stack((plane[:-1], plane[1:]), axis=1) for plane in planes])
        metres = np.concatenate([np.column_stack((line.positions[:-1], line.positions[1:])) for line in lines])
        owners = np.repeat(np.arange(len(lines)), [len(plane) - 1 for plane in planes])
        return owners, ends, metres / CM_PER_METRE, shapely.STRtree(np.asarray(shapely.linestrings(ends)))
