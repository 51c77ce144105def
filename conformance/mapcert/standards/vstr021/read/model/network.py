"""What is kept of each station for the rules that span stations. It holds no parsed bytes."""

import math
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mapcert.core.picture import Point
from mapcert.core.violation import Place
from mapcert.standards.vstr021.codes import UNKNOWN_BOUNDARY
from mapcert.standards.vstr021.read.files.entries import END_TYPES, START_TYPES, Entry
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.model.centreline import Centreline
from mapcert.standards.vstr021.read.model.placement import SHORTEST_HEADED
from mapcert.standards.vstr021.read.model.station import Station, StationFiles
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

NEIGHBOUR_TYPES = (*START_TYPES, *END_TYPES, UNKNOWN_BOUNDARY)


class Border(NamedTuple):
    station: int
    offset: int
    entry_type: int
    track: int
    position: int
    neighbour_station: int
    neighbour_type: int
    neighbour_track: int
    coordinates: Point | None
    heading: float | None
    """In which a train leaves by it, in radians to the right of north."""

    def names(self, other: "Border") -> bool:
        return (
            other is not self
            and self.neighbour_station == other.station
            and self.neighbour_track in (other.track, 0)
            and self.neighbour_type in (other.entry_type, UNKNOWN_BOUNDARY)
        )


class Summary(NamedTuple):
    files: StationFiles
    borders: tuple[Border, ...] | None
    """None if the boundaries could not all be read."""
    balise_groups: "array[int]"
    """The number and the offset of each balise 1, in turn."""
    bounds: tuple[float, float, float, float] | None
    is_traced: bool
    """Every track has a centre line."""
    name: str


def _heading_out(line: Centreline | None, position: int) -> float | None:
    if line is None or line.length < SHORTEST_HEADED:
        return None
    return line.heading(position) + math.pi * (position < line.length / 2)


def summarise_objects(station: Station) -> tuple[tuple[Border, ...] | None, "array[int]"]:
    objects = station.objects
    if objects is None or station.number is None:
        return None, array("L")
    borders = tuple(
        Border(
            station.number,
            entry.offset,
            int(entry.record.entry_type),
            entry.body.track,
            entry.body.position,
            entry.body.neighbour_station,
            entry.body.neighbour_type,
            entry.body.neighbour_track,
            objects.coordinates(entry),
            _heading_out(station.centrelines.get(entry.body.track), entry.body.position),
        )
        for entry in objects.boundaries
    )
    firsts = (entry for entry in objects.balises if entry.is_linked)
    groups = array("L", (value for entry in firsts for value in (entry.body.number, entry.offset)))
    return None if objects.gaps else borders, groups


@dataclass(eq=False)
class Network:
    stations: dict[int, Summary]
    reread: Callable[[StationFiles], Station]

    @cached_property
    def borders(self) -> list[Border]:
        return [border for summary in self.stations.values() for border in summary.borders or ()]

    def named_by(self, border: Border) -> list[Border] | None:
        """The boundaries that a boundary's neighbour fields fit; None if that station's cannot be seen."""
        neighbour = self.stations.get(border.neighbour_station)
        if neighbour is None or neighbour.borders is None:
            return None
        return [other for other in neighbour.borders if border.names(other)]

    def entry(self, station: int, offset: int) -> Entry:
        return self._objects(station).by_offset[offset]

    def at(self, station: int, offset: int, field: str | None = None) -> Place:
        return self._objects(station).at(self.entry(station, offset), field)

    def _objects(self, station: int) -> ObjectsFile:
        objects = self.reread(self.stations[station].files).objects
        if objects is None:
            raise CannotRun(_("The files of station {station} changed during the check.", station=station))
        return objects
