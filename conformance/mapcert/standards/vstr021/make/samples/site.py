"""Lays tracks and objects along a winding corridor, by distance along it and offset across it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import lay_track, link
from mapcert.standards.vstr021.make.writer import balise_number
from mapcert.support.geodesy import Floats

METRES_PER_DEGREE = 111_000


@dataclass(frozen=True)
class Corridor:
    longitude: float
    latitude: float
    sway: float = 0
    """Metres to either side."""
    phase: float = 0
    bearing: float = 90

    def coordinates(self, along: Floats, across: Floats) -> tuple[Floats, Floats]:
        left = across + self.sway * np.sin(along / 1500 + self.phase)
        sine, cosine = math.sin(math.radians(self.bearing)), math.cos(math.radians(self.bearing))
        east, north = along * sine - left * cosine, along * cosine + left * sine
        east_scale = METRES_PER_DEGREE * math.cos(math.radians(self.latitude))
        return self.longitude + east / east_scale, self.latitude + north / METRES_PER_DEGREE


class Site:
    def __init__(self, number: int, name: str, corridor: Corridor, start: float = 0) -> None:
        self.geometry = drafts.Geometry(station=number, tracks=[])
        self.objects = drafts.Objects(station=number, name=name, records=[])
        self._corridor, self._start = corridor, start
        self._along: dict[int, tuple[Floats, list[int]]] = {}
        self._switches = self._units = 0

    def track(self, number: int, kind: int, course: Sequence[tuple[float, float]], spacing: float = 60) -> None:
        """`course` gives the corners, each as metres along and across."""
        corners, offsets = np.array(course).T
        along = np.concatenate(
            [*(np.linspace(a, b, math.ceil((b - a) / spacing), False) for a, b in pairwise(corners)), corners[-1:]]
        )
        track = lay_track(
            number, kind, *self._corridor.coordinates(self._start + along, np.interp(along, corners, offsets))
        )
        self.geometry.tracks.append(track)
        self._along[number] = along, [point.position for point in track.points]

    def position(self, track: int, along: float) -> int:
        return round(float(np.interp(along, *self._along[track])))

    def boundary(self, track: int, *, is_start: bool, neighbour: int = 0) -> None:
        start, end = (drafts.DOWN_START, drafts.DOWN_END) if track % 2 else (drafts.UP_START, drafts.UP_END)
        boundary = drafts.Boundary(
            key=f"{'start' if is_start else 'end'} {track}",
            entry_type=start if is_start else end,
            track=track,
            position=0 if is_start else self._along[track][1][-1],
        )
        if neighbour:
            boundary.neighbour_station, boundary.neighbour_track = neighbour, track
            boundary.neighbour_type = end if is_start else start
        self.objects.records.append(boundary)

    def switch(self, through: int, branch: int, *, at_start: bool) -> None:
        """Joins the start or the end of `branch` to the track that runs through."""
        self._switches += 1
        along = self._along[branch][0][0 if at_start else -1]
        self.objects.records.append(
            drafts.Switch(
                key=f"switch {self._switches}",
                number=self._switches,
                direction=int(at_start),
                toe_track=through,
                toe_position=self.position(through, along),
                normal_track=through,
                normal_position=self.position(through, along),
                reverse_track=branch,
                reverse_position=self.position(branch, along),
            )
        )

    def signal(self, name: str, track: int, along: float, direction: int, kind: int) -> None:
        """With its insulated joint at the same position."""
        position = self.position(track, along)
        signal = drafts.Signal(
            key=f"signal {name}", name=name, track=track, position=position, direction=direction, kind=kind
        )
        self.objects.records.append(signal)
        self.joint(f"J{name}"[:8], track, along)

    def joint(self, name: str, track: int, along: float) -> None:
        position = self.position(track, along)
        self.objects.records.append(drafts.Joint(key=f"joint {name}", name=name, track=track, position=position))

    def balise_group(
        self, track: int, along: float, size: int, kind: int, orientation: int, packets: bytes = b""
    ) -> int:
        """Returns the group's number, which is unique among 53,340 stations."""
        self._units += 1
        rest, station = divmod(self.geometry.station, 60)
        region, sub_region = divmod(rest, 7)
        number = balise_number(region % 127 + 1, sub_region + 1, station + 1, self._units)
        step = 500 if orientation == drafts.ALONG else -500
        for index in range(size if kind == drafts.VIRTUAL else 1):
            self.objects.records.append(
                drafts.Balise(
                    key=f"balise {self._units}.{index + 1}",
                    number=number,
                    kind=kind,
                    orientation=orientation,
                    track=track,
                    position=self.position(track, along) + index * step,
                    group_index=index,
                    group_last=size - 1,
                    telegram=telegram(number, index, size, packets) if kind == drafts.VIRTUAL else b"",
                )
            )
        return number

    def finish(self) -> drafts.Station:
        self.geometry.tracks.sort(key=lambda track: track.number)
        link(self.objects, self.geometry)
        return drafts.Station(self.geometry, self.objects)


def telegram(number: int, index: int, size: int, packets: bytes) -> bytes:
    header = f"1{0x10:07b}0{index:03b}{size - 1:03b}00{0xFF:08b}{number:024b}1"
    bits = header + "".join(f"{byte:08b}" for byte in packets)
    bits += "1" * (-len(bits) % 8 + 8)
    return int(bits, 2).to_bytes(len(bits) // 8, "big")
