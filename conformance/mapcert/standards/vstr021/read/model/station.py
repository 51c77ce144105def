"""A station's files, read and put together."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import partial
from typing import TypeVar

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.picture import Point
from mapcert.core.profile import Profile
from mapcert.core.violation import NotChecked
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import MAX_POSITION
from mapcert.standards.vstr021.read.files.extras import ExtrasFile
from mapcert.standards.vstr021.read.files.geometry import GeometryFile, TrackHeader
from mapcert.standards.vstr021.read.files.mapfile import MapFile, identify, read_file
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.model.centreline import Centreline
from mapcert.standards.vstr021.read.model.topology import Topology
from mapcert.standards.vstr021.read.model.tracks import MeasuredTrack, PointTable, Track, within
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits

_ = messages(__name__)

Content = TypeVar("Content", GeometryFile, ObjectsFile, ExtrasFile)


@dataclass(frozen=True)
class StationFiles:
    number: int | None
    """None for files that neither name nor header assigns to a station."""
    files: tuple[tuple[int | None, DeliveredFile], ...]
    """Each after the type that it stands for."""

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(file.name for _type, file in self.files)


@dataclass(eq=False)
class Station:
    number: int | None
    files: list[MapFile]
    geometry: GeometryFile | None = None
    objects: ObjectsFile | None = None
    extras: ExtrasFile | None = None
    topology: Topology | None = None
    tracks: list[Track] = field(default_factory=list)
    measured: list[MeasuredTrack] = field(default_factory=list)
    headers: dict[int, TrackHeader] = field(default_factory=dict)
    """By track number, where that is unique."""
    track_numbers: set[int] = field(default_factory=set)
    lengths: dict[int, int] = field(default_factory=dict)
    """Of the tracks whose header and last point agree on it."""
    centrelines: dict[int, Centreline] = field(default_factory=dict)
    """Of the tracks whose geometry agrees with itself."""

    def hidden(self, reason: Text | None = None) -> NotChecked:
        """A fault in one of its files keeps objects in any of them from being judged."""
        reason = reason or _("other faults hide tracks of station {station}", station=self.number)
        return NotChecked(reason, files=tuple(file.delivered.name for file in self.files))

    def locate(self, track: int, position: int) -> Point | None:
        return _locate(self.centrelines, track, position)


def _locate(centrelines: dict[int, Centreline], track: int, position: int) -> Point | None:
    line = centrelines.get(track)
    return line.locate(position) if line and position <= line.length else None


def group_by_station(delivery: Delivery) -> list[StationFiles]:
    stations: dict[int | None, list[tuple[int | None, DeliveredFile]]] = defaultdict(list)
    for file in delivery.files:
        name = identify(file)
        stations[name.station if name else None].append((name.file_type if name else None, file))
    return [StationFiles(number, tuple(stations[number])) for number in sorted(stations, key=lambda n: n or 0)]


def read_station(files: StationFiles, profile: Profile, limits: Limits) -> Station:
    sizes = profile.option(readings.SECTION, readings.ELEMENT_SIZES)
    read = [file.recall(file, partial(read_file, file, limits, sizes)) for _, file in files.files]
    station = Station(files.number, read, _only(read, GeometryFile), _only(read, ObjectsFile), _only(read, ExtrasFile))
    if station.geometry:
        _read_tracks(station, station.geometry, profile)
    if station.objects:
        # The station's own method would close a cycle, and leave all that was parsed to the garbage collector.
        station.objects.locate = partial(_locate, station.centrelines)
        station.topology = Topology(station.objects) if _is_chainable(station.objects) else None
    return station


def _only(files: list[MapFile], kind: type[Content]) -> Content | None:
    contents = [file.content for file in files if isinstance(file.content, kind)]
    return contents[0] if len(contents) == 1 else None


def _read_tracks(station: Station, geometry: GeometryFile, profile: Profile) -> None:
    tolerance = profile.option(readings.SECTION, readings.CHAINAGE_TOLERANCE)
    percent = profile.option(readings.SECTION, readings.CHAINAGE_PERCENT)
    uses = Counter(header.number for header in geometry.tracks)
    station.headers = {header.number: header for header in geometry.tracks if uses[header.number] == 1}
    station.track_numbers = set(uses)
    if not geometry.own_points:
        return
    right_turn = 1 if profile.option(readings.SECTION, readings.HEADING_SIGN) == "right" else -1
    table, start = PointTable(geometry.own_points, right_turn), 0
    drifting = table.bad_segments(0, min(percent, profile.option(readings.SECTION, readings.DRIFT_PERCENT)))
    doubtful = table.doubtful_segments(profile.option(readings.SECTION, readings.BEND_TOLERANCE))
    bad_segments = table.bad_segments(tolerance, percent)
    for header, points in geometry.own_points:
        if uses[header.number] == 1 and 0 < header.end_position == points[-1].position:
            station.lengths[header.number] = header.end_position
        track = Track(geometry, header, points, table, start)
        start += len(points)
        station.tracks.append(track)
        if track.is_measurable:
            lengths, bad = table.lengths[track.segments], within(bad_segments, track.segments)
            may_drift, may_kink = bool(within(drifting, track.segments)), bool(within(doubtful, track.corners))
            station.measured.append(MeasuredTrack(track, lengths, bad, may_drift, may_kink))
            if uses[track.number] == 1 and (line := station.measured[-1].centreline()):
                station.centrelines[track.number] = line


def _is_chainable(objects: ObjectsFile) -> bool:
    return (
        not objects.gaps
        and all(track and position <= MAX_POSITION for _, _, track, _, position in objects.places)
        and all(switch.body.direction <= 1 for switch in objects.switches)
    )
