"""A station's objects together with the tracks that they stand on."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from mapcert.core.violation import Confined, NotChecked
from mapcert.standards.vstr021.read.files.entries import Switch
from mapcert.standards.vstr021.read.files.extras import ExtrasFile
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.model.station import Station
from mapcert.support.i18n import messages

_ = messages(__name__)

LONGEST_TURNOUT = 200
"""Metres."""
SHORTEST_HEADED = 300
"""Centimetres. On a shorter track, the noise of a survey decides the heading."""


class Departure(NamedTuple):
    """A leg of a switch that lies on another track than the toe."""

    switch: Switch
    leg: str
    track: int
    degrees: float | None
    """From the direction in which the switch opens; None if a fault hides either track."""


@dataclass(eq=False)
class PlacedObjects:
    station: Station
    file: ObjectsFile

    def unplaced(self, track: int) -> NotChecked:
        """Why a position on this track has no place: the track's fault, or the object's own."""
        station = self.station
        if track in station.track_numbers and track not in station.centrelines:
            return station.hidden()
        return Confined(_("an object of station {station} stands on no track", station=station.number))

    @cached_property
    def departures(self) -> list[Departure]:
        lines, topology, found = self.station.centrelines, self.station.topology, []
        for entry in self.file.switches:
            if entry.body.direction > 1 or (topology and entry in topology.misdirected):
                continue
            (_toe, (toe_track, toe_position)), *heels = entry.legs.items()
            for leg, (track, position) in (heel for heel in heels if heel[1][0] != toe_track):
                through, branch = lines.get(toe_track), lines.get(track)
                if through is None or branch is None:
                    found.append(Departure(entry, leg, track, None))
                    continue
                sign = 1 if (position < branch.length / 2) == bool(entry.body.direction) else -1
                cosine = sign * math.cos(through.heading(toe_position) - branch.heading(position))
                is_vague = min(through.length, branch.length) < SHORTEST_HEADED and cosine >= -0.5
                found.append(Departure(entry, leg, track, 0 if is_vague else math.degrees(math.acos(cosine))))
        return found


@dataclass(frozen=True)
class PlacedExtras:
    station: Station
    file: ExtrasFile
