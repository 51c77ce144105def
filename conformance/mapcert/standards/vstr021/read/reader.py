"""Reads a delivery station by station, and offers what it finds to the rules."""

from functools import lru_cache, partial

from mapcert.core.run import Run
from mapcert.core.violation import NotChecked, NotGiven
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import EXTRAS, GEOMETRY, OBJECTS
from mapcert.standards.vstr021.read.checksums import Seal
from mapcert.standards.vstr021.read.design.examination import examine_design
from mapcert.standards.vstr021.read.files.extras import ExtrasFile
from mapcert.standards.vstr021.read.files.geometry import GeometryFile
from mapcert.standards.vstr021.read.files.mapfile import MapFile
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.labels import station_name
from mapcert.standards.vstr021.read.model.course import Course
from mapcert.standards.vstr021.read.model.groups import BaliseGroup, balise_groups
from mapcert.standards.vstr021.read.model.network import Network, Summary, summarise_objects
from mapcert.standards.vstr021.read.model.placement import PlacedExtras, PlacedObjects
from mapcert.standards.vstr021.read.model.station import Station, StationFiles, group_by_station, read_station
from mapcert.standards.vstr021.read.model.surroundings import Surroundings, examine_surroundings, store_footprint
from mapcert.standards.vstr021.read.model.topology import Topology
from mapcert.standards.vstr021.read.model.tracks import MeasuredTrack, Track
from mapcert.standards.vstr021.read.picture import draw
from mapcert.standards.vstr021.read.releases import examine_releases
from mapcert.standards.vstr021.read.seals import Checksum, settle_seal
from mapcert.standards.vstr021.read.survey.comparison import Comparison
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_RESTING_ON: dict[int, tuple[type, ...]] = {
    GEOMETRY: (GeometryFile, Track, MeasuredTrack, Course, Surroundings, PlacedObjects),
    OBJECTS: (ObjectsFile, Topology, BaliseGroup, PlacedObjects, Network),
    EXTRAS: (ExtrasFile, PlacedExtras),
}


def examine(run: Run) -> None:
    stations = group_by_station(run.delivery)
    summaries = run.map(partial(_examine_station, seal=settle_seal(run)), stations, _("Stations"))
    numbered = {summary.files.number: summary for summary in summaries if summary.files.number is not None}
    examine_surroundings(run, numbered)
    reread = lru_cache(maxsize=4)(partial(read_station, profile=run.options.profile, limits=run.options.limits))
    network = Network(numbered, reread)
    run.check(network)
    examine_releases(run, stations)
    examine_design(run, network)
    if run.options.surveys:
        from mapcert.standards.vstr021.read.survey.examination import examine_surveys

        examine_surveys(run, network)
    else:
        run.skip(Comparison, NotGiven(_("no survey was given (--survey)")))


def _examine_station(run: Run, files: StationFiles, seal: Seal) -> Summary:
    station = read_station(files, run.options.profile, run.options.limits)
    run.check(files)
    for file in station.files:
        _examine_file(run, file, seal)
    _skip_unread(run, files, station)
    if station.geometry:
        _examine_tracks(run, station, station.geometry)
    if station.objects:
        _examine_objects(run, station, station.objects)
    if station.extras and station.geometry:
        run.check(PlacedExtras(station, station.extras))
    elif station.extras:
        reason = _("station {station} has no readable track geometry", station=station.number)
        run.skip(PlacedExtras, station.hidden(reason))
    if run.options.draw:
        draw(run.ledger.picture, station)
    is_traced = station.geometry is not None and len(station.centrelines) == len(station.geometry.tracks)
    name = station_name(station.objects) if station.objects else ""
    return Summary(files, *summarise_objects(station), store_footprint(run, files, station), is_traced, name)


def _examine_file(run: Run, file: MapFile, seal: Seal) -> None:
    frame, name = file.frame, file.delivered.name
    run.check(file)
    if frame.body_end is None:
        run.skip(Checksum, NotChecked(_("damage to {file} hides where its CRC is", file=name), files=(name,)))
    else:
        expected = run.options.profile.option(run.standard.id, readings.EXPECTED_CRC).get(file.delivered.basename)
        run.check(Checksum(frame, frame.body_end, seal, expected))
    if file.content and (header := frame.header):
        run.check(file.content)
        facts: dict[Text, object] = {_("station"): header.station}
        if isinstance(file.content, ObjectsFile):
            facts[_("name")] = station_name(file.content)
        facts |= {_("structure version"): header.structure_version, _("data version"): header.data_version}
        run.describe(name, facts)


def _skip_unread(run: Run, files: StationFiles, station: Station) -> None:
    contents = {GEOMETRY: station.geometry, OBJECTS: station.objects, EXTRAS: station.extras}
    delivered = {file_type for file_type, _file in files.files}
    for file_type, content in contents.items():
        if content is None and (file_type != EXTRAS or EXTRAS in delivered):
            file = f"{files.number}.{file_type}" if files.number is not None else files.files[0][1].name
            run.skip(_RESTING_ON[file_type], station.hidden(_("{file} is missing, doubled or unreadable", file=file)))


def _examine_tracks(run: Run, station: Station, geometry: GeometryFile) -> None:
    for subject in (*station.tracks, *station.measured):
        run.check(subject)
    for measured in station.measured:
        if line := station.centrelines.get(measured.track.number):
            run.check(Course(measured, line))
    for kind, offered in (
        (Track, station.tracks),
        (MeasuredTrack, station.measured),
        ((Course, Surroundings), station.centrelines),
    ):
        if left_out := len(geometry.tracks) - len(offered):
            name = geometry.frame.source.name
            reason = _("other faults hide {count} track(s) of {file}", count=left_out, file=name)
            run.skip(kind, NotChecked(reason, files=(name,)))


def _examine_objects(run: Run, station: Station, objects: ObjectsFile) -> None:
    name = objects.frame.source.name
    if objects.gaps:
        run.skip(_RESTING_ON[OBJECTS], objects.frame.unreadable())
    else:
        for group in balise_groups(objects):
            run.check(group)
    if station.topology:
        run.check(station.topology)
    elif not objects.gaps:
        reason = _("{file} has a track number, position or direction out of range", file=name)
        run.skip(Topology, NotChecked(reason, files=(name,)))
    if station.geometry:
        run.check(PlacedObjects(station, objects))
