"""Faults that leave every record sound, and show only where things lie."""

from copy import deepcopy
from dataclasses import replace

import numpy as np

from mapcert.core.interface.fault import Inapplicable, first
from mapcert.core.report import Severity
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import coordinates_of, flag_adjacent, lay_track, link
from mapcert.standards.vstr021.make.drafts import Balise, Boundary, DeliveryDraft, Joint, StationTrack, Switch
from mapcert.standards.vstr021.make.faults import witness
from mapcert.standards.vstr021.make.faults.picking import file_of, home_of, record_of, records, track_of
from mapcert.standards.vstr021.rules import course, groups, network, overlay, station_tracks, switches, twins
from mapcert.support.geodesy import Floats, ellipsoid

_PLACES = (("track", "position"), *((f"{leg}_track", f"{leg}_position") for leg in ("toe", "normal", "reverse")))


def _is_straight(track: drafts.Track) -> bool:
    return not any(point.heading_change for point in track.points)


def _replace_track(draft: DeliveryDraft, track: drafts.Track, new: drafts.Track) -> None:
    """By one with as many points. What stands on it keeps its place between them."""
    geometry, objects = home_of(draft, track)
    before, after = ([point.position for point in each.points] for each in (track, new))
    extras = (s.extras for s in draft.stations if s.extras and s.geometry is geometry)
    for each in (*objects.records, *(element for file in extras for element in file.elements)):
        for track_field, field in _PLACES:
            if getattr(each, track_field, None) == track.number and hasattr(each, field):
                setattr(each, field, round(float(np.interp(getattr(each, field), before, after))))
    geometry.tracks[geometry.tracks.index(track)] = new
    _settle(draft)


def _settle(draft: DeliveryDraft) -> None:
    flag_adjacent([station.geometry for station in draft.stations if station.geometry])
    for station in draft.stations:
        if station.objects and station.geometry:
            link(station.objects, station.geometry)


def _aside(places: Floats, metres: Floats | float) -> Floats:
    """To the left of the line through them."""
    (x, y), (ahead_x, ahead_y) = places[0], places[-1]
    azimuth = np.full(len(places), ellipsoid().inv(x, y, ahead_x, ahead_y)[0] - 90)
    return np.column_stack(ellipsoid().fwd(places[:, 0], places[:, 1], azimuth, np.zeros(len(places)) + metres)[:2])


def _add_track(draft: DeliveryDraft, like: drafts.Track, places: Floats, kind: int = drafts.SIDING) -> None:
    """With a boundary at each end, and nothing else."""
    geometry, objects = home_of(draft, like)
    used = {track.number for track in geometry.tracks}
    number = first(n for n in range(max(used) + 1, 256) if n % 2 == (kind != drafts.UP_MAIN))
    track = lay_track(number, kind, places[:, 0], places[:, 1])
    geometry.tracks.append(track)
    types = (drafts.DOWN_START, drafts.DOWN_END) if number % 2 else (drafts.UP_START, drafts.UP_END)
    objects.records += [
        Boundary(key=f"added {position}", entry_type=type_, track=number, position=position)
        for type_, position in zip(types, (0, track.length), strict=True)
    ]
    _settle(draft)


def _main(draft: DeliveryDraft) -> drafts.Track:
    return track_of(draft, lambda track: track.number == 1 and _is_straight(track), points=8)


def _branch(draft: DeliveryDraft) -> drafts.Track:
    """One that starts at a switch."""
    switch = record_of(draft, Switch, lambda each: not each.reverse_position and each.reverse_track != each.toe_track)
    return home_of(draft, switch)[0].track(switch.reverse_track)


def stretch_chainage(draft: DeliveryDraft, factor: float) -> None:
    track = _main(draft)
    points = [replace(point, position=round(point.position * factor)) for point in track.points]
    _replace_track(draft, track, replace(track, points=points))


@witness(course.chainage_drift)
def chainage_one_and_a_half_per_cent_long(draft: DeliveryDraft) -> None:
    if _main(draft).points[1].position > 150 * CM_PER_METRE:
        # Each segment would be wrong by itself.
        raise Inapplicable
    stretch_chainage(draft, 1.015)


def move_point(draft: DeliveryDraft, metres: float) -> None:
    track = _main(draft)
    places = coordinates_of(track)
    places[1] = _aside(places[:3], metres)[1]
    _replace_track(draft, track, lay_track(track.number, track.kind, *places.T))


@witness(course.track_course)
def point_far_to_the_side(draft: DeliveryDraft) -> None:
    move_point(draft, 0.4 * _main(draft).points[1].position / CM_PER_METRE)


@witness(course.track_course)
def track_doubles_back(draft: DeliveryDraft) -> None:
    track = _main(draft)
    places = coordinates_of(track)
    places[[1, 2]] = places[[2, 1]]
    _replace_track(draft, track, lay_track(track.number, track.kind, *places.T))


@witness(course.heading_change)
def heading_change_on_a_straight(draft: DeliveryDraft) -> None:
    _main(draft).points[2].heading_change = 5000


def move_branch(draft: DeliveryDraft, metres: float) -> None:
    track = _branch(draft)
    _replace_track(draft, track, lay_track(track.number, track.kind, *_aside(coordinates_of(track), metres).T))


@witness(switches.switch_place, severity=Severity.ERROR)
def branch_1_km_from_its_switch(draft: DeliveryDraft) -> None:
    move_branch(draft, 1000)


@witness(switches.switch_angle)
def branch_leaves_at_60_degrees(draft: DeliveryDraft) -> None:
    track = _branch(draft)
    places = coordinates_of(track)
    places[1:] = _aside(places, 2 * track.points[1].position / CM_PER_METRE)[1:]
    _replace_track(draft, track, lay_track(track.number, track.kind, *places.T))


@witness(overlay.track_twice)
def track_under_two_numbers(draft: DeliveryDraft) -> None:
    track = _main(draft)
    _add_track(draft, track, coordinates_of(track))


@witness(overlay.track_twice)
def station_under_two_numbers(draft: DeliveryDraft) -> None:
    geometry, objects = deepcopy(home_of(draft, _main(draft)))
    used = {file.station for file in draft.files()}
    geometry.station = objects.station = first(number for number in range(65535, 0, -1) if number not in used)
    objects.records = [record for record in objects.records if not isinstance(record, Balise | StationTrack)]
    for record in objects.records:
        if isinstance(record, Boundary):
            record.neighbour_station, record.neighbour_track, record.neighbour_type = 0, 0, drafts.UNKNOWN_BOUNDARY
    draft.stations.append(drafts.Station(geometry, objects))
    _settle(draft)


@witness(overlay.parallel_direction, severity=Severity.WARNING)
def siding_counted_backwards(draft: DeliveryDraft) -> None:
    track = _main(draft)
    _add_track(draft, track, _aside(coordinates_of(track)[:4], 12)[::-1])


@witness(overlay.track_meets)
def track_starts_on_another_without_a_switch(draft: DeliveryDraft) -> None:
    track = _main(draft)
    _add_track(draft, track, _aside(coordinates_of(track)[1:3], np.array([0, 6])))


@witness(overlay.boundaries_touch)
def touching_stations_deny_each_other(draft: DeliveryDraft) -> None:
    delivered = {file.station for file in draft.files()}
    home, one = first(pair for pair in records(draft, Boundary) if pair[1].neighbour_station in delivered)
    beyond = (one.neighbour_station, one.neighbour_track, home.station)
    other = first(b for file, b in records(draft, Boundary) if (file.station, b.track, b.neighbour_station) == beyond)
    for boundary in (one, other):
        boundary.neighbour_station, boundary.neighbour_track, boundary.neighbour_type = 0, 0, drafts.UNKNOWN_BOUNDARY


@witness(network.boundary_claimed)
def two_boundaries_claim_one_neighbour(draft: DeliveryDraft) -> None:
    free = [boundary for _file, boundary in records(draft, Boundary) if not boundary.neighbour_station]
    used = {file.station for file in draft.files()}
    absent = first(number for number in range(65535, 0, -1) if number not in used)
    for boundary in first(pair for pair in (free[:2],) if len(pair) == 2):
        boundary.neighbour_station, boundary.neighbour_track, boundary.neighbour_type = absent, 1, drafts.DOWN_END


@witness(groups.group_place)
def balise_60_m_from_its_group(draft: DeliveryDraft) -> None:
    balise = record_of(draft, Balise, lambda balise: 0 < balise.group_index == balise.group_last)
    balise.position += 6000 if balise.orientation == drafts.ALONG else -6000


@witness(station_tracks.station_track_exits)
def station_track_on_another_track(draft: DeliveryDraft) -> None:
    record = record_of(draft, StationTrack, lambda record: record.up_signal and record.down_signal)
    record.track = first(track.number for track in home_of(draft, record)[0].tracks if track.number != record.track)


@witness(station_tracks.station_track_exits)
def exit_signal_is_a_block_signal(draft: DeliveryDraft) -> None:
    record = record_of(draft, StationTrack, lambda record: record.up_signal)
    signals = (each for each in home_of(draft, record)[1].records if isinstance(each, drafts.Signal))
    first(signal for signal in signals if signal.name == record.up_signal).kind = drafts.BLOCK


@witness(twins.object_twice)
def joint_under_two_names(draft: DeliveryDraft) -> None:
    joint = record_of(draft, Joint)
    geometry, objects = home_of(draft, joint)
    objects.records.append(replace(joint, key="twin", name="TWIN"))
    link(objects, geometry)


@witness(twins.element_twice)
def element_under_two_names(draft: DeliveryDraft) -> None:
    file = file_of(draft, drafts.Extras, lambda file: file.elements and isinstance(file.elements[0], drafts.Element))
    file.elements.insert(0, replace(first(e for e in file.elements if isinstance(e, drafts.Element)), name="TWIN"))
