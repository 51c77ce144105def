"""Faults in the header and the values of type 2 and type 3 files."""

from mapcert.core.interface.fault import first
from mapcert.core.report import Severity
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.drafts import (
    Balise,
    Boundary,
    DeliveryDraft,
    Element,
    Extras,
    Joint,
    Objects,
    Signal,
    StationTrack,
    Switch,
)
from mapcert.standards.vstr021.make.faults import witness
from mapcert.standards.vstr021.make.faults.picking import add_to, file_of, pair_of, record_of, records
from mapcert.standards.vstr021.make.writer import COMMON_HEADER, record_offsets
from mapcert.standards.vstr021.rules import balises, extras, groups, names, objects, station_tracks
from mapcert.standards.vstr021.rules import records as layout

FIRST_LISTED_TRACK = COMMON_HEADER + 16 + 1
BALISE_SIZE_FIELD = 8


def _with_telegram(draft: DeliveryDraft) -> Balise:
    return record_of(draft, Balise, lambda balise: len(balise.telegram) > 7)


def _later_balise(draft: DeliveryDraft) -> tuple[Objects, Balise]:
    return first((file, balise) for file, balise in records(draft, Balise) if balise.group_index)


def _element(draft: DeliveryDraft) -> Element:
    files = (station.extras for station in draft.stations if station.extras)
    return first(element for file in files for element in file.elements if isinstance(element, Element))


@witness(layout.entry_type)
def entry_type_unknown(draft: DeliveryDraft) -> None:
    file, signal = first(records(draft, Signal))
    add_to(draft, file, record_offsets(file)[signal.key], 1, size=1)


@witness(layout.balise_size)
def balise_size_too_small(draft: DeliveryDraft) -> None:
    file, balise = first(records(draft, Balise))
    add_to(draft, file, record_offsets(file)[balise.key] + BALISE_SIZE_FIELD, -1 - len(balise.telegram), size=1)


@witness(layout.record_order)
def switch_stored_last(draft: DeliveryDraft) -> None:
    file = file_of(draft, Objects, lambda file: not isinstance(file.records[-1], Boundary | Switch))
    index = first(index for index in reversed(range(len(file.records))) if isinstance(file.records[index], Switch))
    file.records.append(file.records.pop(index))


@witness(layout.boundary_count)
def no_end_boundary_listed(draft: DeliveryDraft) -> None:
    file = file_of(draft, Objects)
    file.listing = [record.key for record in file.records if isinstance(record, Boundary) and record.is_start]


@witness(layout.boundary_list)
def boundary_listed_on_another_track(draft: DeliveryDraft) -> None:
    add_to(draft, file_of(draft, Objects), FIRST_LISTED_TRACK, 1, size=1)


@witness(layout.boundary_list)
def boundary_offset_astray(draft: DeliveryDraft) -> None:
    add_to(draft, file_of(draft, Objects), FIRST_LISTED_TRACK + 1, 1)


@witness(layout.section_offsets)
def section_offset_astray(draft: DeliveryDraft) -> None:
    file = file_of(draft, Objects, lambda file: file.sections)
    add_to(draft, file, record_offsets(file)[file.records[0].key] - 2, 1)


@witness(names.station_name)
def station_name_in_utf8(draft: DeliveryDraft) -> None:
    file_of(draft, Objects).name = "北京南".encode().decode("ascii", "surrogateescape")


@witness(names.object_name)
def name_with_dirty_padding(draft: DeliveryDraft) -> None:
    record_of(draft, Joint).name = "J\0\0x"


@witness(names.object_name)
def name_not_ascii(draft: DeliveryDraft) -> None:
    record_of(draft, StationTrack).name = "ⅡG".encode("gb18030").decode("ascii", "surrogateescape")


@witness(names.object_name_unique)
def joint_name_twice(draft: DeliveryDraft) -> None:
    one, other = pair_of(draft, Joint, lambda joint: joint.name)
    other.name = one.name


@witness(objects.object_place)
def negative_position(draft: DeliveryDraft) -> None:
    record_of(draft, Signal).position = 2**32 - 100


@witness(objects.boundary_neighbour)
def neighbour_type_unknown(draft: DeliveryDraft) -> None:
    record_of(draft, Boundary).neighbour_type = 2


@witness(objects.boundary_parity)
def up_boundary_on_an_odd_track(draft: DeliveryDraft) -> None:
    boundary = record_of(draft, Boundary, lambda boundary: boundary.track % 2 and not boundary.neighbour_station)
    boundary.entry_type = drafts.UP_START if boundary.is_start else drafts.UP_END


@witness(objects.switch_values)
def switch_direction_two(draft: DeliveryDraft) -> None:
    record_of(draft, Switch).direction = 2


@witness(objects.switch_number_unique)
def switch_number_twice(draft: DeliveryDraft) -> None:
    one, other = pair_of(draft, Switch)
    other.number = one.number


@witness(objects.signal_attributes)
def signal_kind_unknown(draft: DeliveryDraft) -> None:
    record_of(draft, Signal).kind = 6


@witness(balises.balise_attributes)
def balise_fixed_bit_set(draft: DeliveryDraft) -> None:
    record_of(draft, Balise).attribute_filler = 1


def _lone_balises(draft: DeliveryDraft) -> tuple[Balise, Balise]:
    """Two that nothing else repeats the number of."""
    named = {number for _file, each in records(draft, StationTrack) for number in (each.up_balise, each.down_balise)}
    return pair_of(draft, Balise, lambda balise: balise.kind == drafts.PHYSICAL and balise.number not in named)


@witness(balises.balise_number)
def balise_unit_zero(draft: DeliveryDraft) -> None:
    _lone_balises(draft)[0].number &= ~0xFF


@witness(balises.balise_number_unique)
def balise_number_twice(draft: DeliveryDraft) -> None:
    one, other = _lone_balises(draft)
    other.number = one.number


@witness(balises.telegram_length)
def telegram_of_106_bytes(draft: DeliveryDraft) -> None:
    balise = _with_telegram(draft)
    balise.telegram = balise.telegram.ljust(106, b"\xff")


@witness(balises.telegram_length, severity=Severity.WARNING)
def telegram_of_105_bytes(draft: DeliveryDraft) -> None:
    balise = _with_telegram(draft)
    balise.telegram = balise.telegram[:104].ljust(105, b"\xff")


@witness(balises.telegram_ending)
def telegram_not_closed(draft: DeliveryDraft) -> None:
    balise = _with_telegram(draft)
    balise.telegram = balise.telegram[:-1] + b"\x00"


@witness(balises.telegram_header)
def telegram_of_another_balise(draft: DeliveryDraft) -> None:
    balise = _with_telegram(draft)
    balise.telegram = balise.telegram[:5] + bytes([balise.telegram[5] ^ 0x10]) + balise.telegram[6:]


@witness(groups.group_members)
def virtual_balise_missing(draft: DeliveryDraft) -> None:
    file, balise = _later_balise(draft)
    file.records.remove(balise)


@witness(groups.group_agrees)
def group_links_differ(draft: DeliveryDraft) -> None:
    _file, balise = _later_balise(draft)
    balise.next = balise.previous if balise.next != balise.previous else 1


@witness(groups.group_order)
def group_orientation_reversed(draft: DeliveryDraft) -> None:
    file, later = _later_balise(draft)
    for record in file.records:
        if isinstance(record, Balise) and (record.previous, record.next) == (later.previous, later.next):
            record.orientation = drafts.ALONG + drafts.AGAINST - record.orientation


@witness(station_tracks.exit_signals)
def exit_signal_unknown(draft: DeliveryDraft) -> None:
    record_of(draft, StationTrack).up_signal = "NOSUCH"


@witness(station_tracks.exit_balises)
def no_balise_written_as_zero(draft: DeliveryDraft) -> None:
    record_of(draft, StationTrack).down_balise = 0


@witness(extras.element_offsets)
def element_offset_astray(draft: DeliveryDraft) -> None:
    add_to(draft, file_of(draft, Extras, lambda file: file.elements and file.sections is None), COMMON_HEADER, 1)


@witness(extras.element_values)
def element_on_track_zero(draft: DeliveryDraft) -> None:
    _element(draft).track = 0


@witness(extras.element_on_track)
def element_past_the_track_end(draft: DeliveryDraft) -> None:
    _element(draft).position = 2**31 - 1
