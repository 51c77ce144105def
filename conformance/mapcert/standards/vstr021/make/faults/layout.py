"""Faults in how objects are linked, placed on their tracks and joined to other stations."""

from dataclasses import replace

from mapcert.core.interface.fault import first
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import link
from mapcert.standards.vstr021.make.drafts import (
    Balise,
    Boundary,
    DeliveryDraft,
    Joint,
    Objects,
    Signal,
    StationTrack,
    Switch,
)
from mapcert.standards.vstr021.make.faults import witness
from mapcert.standards.vstr021.make.faults.picking import home_of, keyed, record_of, records, track_of
from mapcert.standards.vstr021.make.writer import record_offsets
from mapcert.standards.vstr021.rules import links, network, placement, switches

FAR = 360_000
"""Milliarcseconds: a tenth of a degree."""


def _branching(draft: DeliveryDraft) -> Switch:
    """A switch whose track runs through its normal leg, and which has objects on all three sides."""
    return record_of(
        draft, Switch, lambda s: s.toe_track == s.normal_track != s.reverse_track and all((s.toe, s.normal, s.reverse))
    )


def _chain(draft: DeliveryDraft) -> tuple[Objects, Signal, drafts.Chained]:
    """A signal, and the object before it at a lower position."""
    return first(
        (file, signal, before)
        for file, signal in records(draft, Signal)
        if signal.previous and signal.next
        if isinstance(before := keyed(file, signal.previous), drafts.Chained) and before.position < signal.position
    )


def _add_stray_track(draft: DeliveryDraft) -> tuple[drafts.Track, drafts.Geometry, Objects]:
    model = track_of(draft)
    geometry, objects = home_of(draft, model)
    number = first(range(max(track.number for track in geometry.tracks) + 1, 256))
    points = [replace(point, adjacent=0) for point in model.points[:2]]
    stray = replace(model, number=number, kind=drafts.OTHER, start_latitude=model.start_latitude + FAR, points=points)
    geometry.tracks.append(stray)
    geometry.point_order = None
    return stray, geometry, objects


@witness(links.link_target)
def link_into_a_record(draft: DeliveryDraft) -> None:
    file, signal, _before = _chain(draft)
    signal.next = record_offsets(file)[str(signal.next)] + 1


@witness(links.link_target)
def link_past_the_end(draft: DeliveryDraft) -> None:
    record_of(draft, Boundary).adjacent = 0xFFFF


@witness(links.link_target)
def link_to_a_station_track(draft: DeliveryDraft) -> None:
    file, station_track = first(records(draft, StationTrack))
    first(record for record in file.records if isinstance(record, Boundary)).adjacent = station_track.key


@witness(links.link_order)
def link_skips_an_object(draft: DeliveryDraft) -> None:
    _file, signal, before = _chain(draft)
    signal.previous = before.previous


@witness(links.link_mutual)
def link_passes_a_twin(draft: DeliveryDraft) -> None:
    joint, signal = first(
        (joint, signal)
        for file, joint in records(draft, Joint)
        if joint.previous and isinstance(signal := keyed(file, joint.previous), Signal)
        if signal.position == joint.position and signal.previous
    )
    joint.previous = signal.previous


@witness(links.link_cycle)
def links_run_in_a_loop(draft: DeliveryDraft) -> None:
    _file, signal, before = _chain(draft)
    signal.next = before.key


@witness(links.dead_end)
def siding_without_a_boundary(draft: DeliveryDraft) -> None:
    boundary = first(
        boundary
        for file, boundary in records(draft, Boundary)
        if not boundary.neighbour_station and not boundary.is_start
        if sum(isinstance(other, Boundary) and not other.is_start for other in file.records) > 1
    )
    geometry, objects = home_of(draft, boundary)
    objects.records.remove(boundary)
    objects.listing = None
    link(objects, geometry)


@witness(links.reachable)
def island_of_objects(draft: DeliveryDraft) -> None:
    stray, geometry, objects = _add_stray_track(draft)
    objects.records += [Joint(key=f"island {n}", name=f"ISLE{n}", track=stray.number, position=n) for n in (1, 2)]
    link(objects, geometry)


@witness(links.switch_legs)
def both_legs_on_one_track(draft: DeliveryDraft) -> None:
    switch = _branching(draft)
    switch.reverse_track, switch.reverse_position = switch.normal_track, switch.normal_position


@witness(links.switch_direction)
def switch_direction_reversed(draft: DeliveryDraft) -> None:
    _branching(draft).direction ^= 1


@witness(links.track_direction)
def crossover_counted_backwards(draft: DeliveryDraft) -> None:
    records = (record for station in draft.stations if station.objects for record in station.objects.records)
    branched = {record.toe_track for record in records if isinstance(record, Switch)}

    def is_crossover(track: drafts.Track) -> bool:
        return track.kind == drafts.OTHER and track.number not in branched and all(p.adjacent for p in track.points)

    track = track_of(draft, is_crossover)
    geometry, objects = home_of(draft, track)
    last, length = replace(track.points[-1]), track.length
    track.start_latitude += last.latitude_delta
    track.start_longitude += last.longitude_delta
    track.points = [
        drafts.Point(
            length - p.position, p.latitude_delta - last.latitude_delta, p.longitude_delta - last.longitude_delta, 0, 1
        )
        for p in reversed(track.points)
    ]
    for record in objects.records:
        if isinstance(record, Switch) and record.reverse_track == track.number:
            record.reverse_position = length - record.reverse_position
    link(objects, geometry)


@witness(placement.track_exists)
def station_track_on_no_track(draft: DeliveryDraft) -> None:
    station_track = record_of(draft, StationTrack)
    used = {track.number for track in home_of(draft, station_track)[0].tracks}
    station_track.track = first(number for number in range(255, 0, -1) if number not in used)


@witness(placement.position_on_track)
def boundary_past_the_track_end(draft: DeliveryDraft) -> None:
    boundary = record_of(draft, Boundary, lambda boundary: not boundary.is_start)
    boundary.position = home_of(draft, boundary)[0].track(boundary.track).length + 1


@witness(placement.track_connected)
def track_joined_to_nothing(draft: DeliveryDraft) -> None:
    _add_stray_track(draft)


@witness(placement.boundary_at_track_end)
def boundary_inside_its_track(draft: DeliveryDraft) -> None:
    boundary = first(
        boundary
        for file, boundary in records(draft, Boundary)
        if boundary.is_start and not boundary.neighbour_station
        if getattr(keyed(file, boundary.adjacent), "position", 0) > 1000
    )
    boundary.position = 1000


@witness(placement.single_line_down, sample="single-line")
def single_line_typed_as_up(draft: DeliveryDraft) -> None:
    track = track_of(draft, lambda track: track.kind == drafts.SINGLE_MAIN)
    boundaries = (record for record in home_of(draft, track)[1].records if isinstance(record, Boundary))
    boundary = first(each for each in boundaries if each.track == track.number and not each.neighbour_station)
    boundary.entry_type = drafts.UP_START if boundary.is_start else drafts.UP_END


@witness(switches.switch_place)
def switch_moved_along_its_track(draft: DeliveryDraft) -> None:
    switch = _branching(draft)
    switch.toe_position = switch.normal_position = switch.toe_position + 500
    geometry, objects = home_of(draft, switch)
    link(objects, geometry)


@witness(switches.switch_divides)
def track_runs_through_the_reverse_leg(draft: DeliveryDraft) -> None:
    s = _branching(draft)
    s.normal, s.normal_track, s.normal_position, s.reverse, s.reverse_track, s.reverse_position = (
        *(s.reverse, s.reverse_track, s.reverse_position),
        *(s.normal, s.normal_track, s.normal_position),
    )


@witness(switches.switch_opening)
def switch_turned_round(draft: DeliveryDraft) -> None:
    switch = _branching(draft)
    switch.direction ^= 1
    switch.toe, switch.normal = switch.normal, switch.toe


def _facing(draft: DeliveryDraft) -> Boundary:
    """A boundary whose neighbour is delivered."""
    delivered = {station.objects.station for station in draft.stations if station.objects and station.geometry}
    return record_of(draft, Boundary, lambda boundary: boundary.neighbour_station in delivered)


@witness(network.boundaries_answer)
def neighbour_track_wrong(draft: DeliveryDraft) -> None:
    boundary = _facing(draft)
    boundary.neighbour_track = (boundary.neighbour_track + 100) % 255 + 1


@witness(network.boundaries_answer)
def neighbour_not_named_back(draft: DeliveryDraft) -> None:
    boundary = _facing(draft)
    boundary.neighbour_station, boundary.neighbour_type, boundary.neighbour_track = 0, drafts.UNKNOWN_BOUNDARY, 0


@witness(network.boundaries_meet)
def station_shifted(draft: DeliveryDraft) -> None:
    for track in home_of(draft, _facing(draft))[0].tracks:
        track.start_latitude += 100


@witness(network.balise_number_network)
def balise_number_in_two_stations(draft: DeliveryDraft) -> None:
    home, one = first(records(draft, Balise))
    away, other = first((file, balise) for file, balise in records(draft, Balise) if file is not home)
    old = other.number
    for record in away.records:
        for field in ("number", "up_balise", "down_balise") if isinstance(record, Balise | StationTrack) else ():
            if getattr(record, field, None) == old:
                setattr(record, field, one.number)
