"""Writes drafts as files. Follows tables 1 to 15 by itself, and shares no layout with the parsers."""

import struct
from collections.abc import Callable, Iterable
from itertools import accumulate
from pathlib import Path

from mapcert.core.profile import Profile
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import BYTE_ORDERS, VARIANTS
from mapcert.standards.vstr021.make.drafts import (
    RECORD_ORDER,
    SECTIONS,
    Balise,
    Boundary,
    Damage,
    DeliveryDraft,
    Element,
    Extras,
    Geometry,
    Joint,
    Link,
    Objects,
    Record,
    Signal,
    Switch,
    Track,
)
from mapcert.standards.vstr021.read.checksums import Seal
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

File = Geometry | Objects | Extras

FILE_TYPES = {Geometry: 1, Objects: 2, Extras: 3}
COMMON_HEADER, TRACK_ENTRY, POINT = 7, 30, 13
MAX_OFFSET = 0xFFFF


class TooLarge(CannotRun):
    """A record would start where 16-bit offsets cannot reach."""


def write(draft: DeliveryDraft, folder: Path, profile: Profile) -> None:
    for file in draft.files():
        path = folder / file_name(file)
        path.parent.mkdir(parents=True, exist_ok=True)
        own = [damage for damage in draft.damage if damage.file is file]
        path.write_bytes(encode(file, profile, own, draft.seal))


def file_name(file: File) -> str:
    return file.file_name or f"{file.station}.{FILE_TYPES[type(file)]}"


def encode(file: File, profile: Profile, damage: Iterable[Damage] = (), usual: Seal | None = None) -> bytes:
    data = bytearray(
        struct.pack("<BHHH", FILE_TYPES[type(file)], file.structure_version, file.data_version, file.station)
    )
    data += (
        _geometry(file)
        if isinstance(file, Geometry)
        else _objects(file)
        if isinstance(file, Objects)
        else _extras(file)
    )
    early, late = ([each.change for each in damage if each.after_crc is after] for after in (False, True))
    for change in early:
        change(data)
    if file.seal:
        seal = _pinned(file.seal, profile) if file.seal == (usual or Seal()) else file.seal
        data += VARIANTS[seal.variant](bytes(data)).to_bytes(4, seal.byte_order)
    for change in late:
        change(data)
    return bytes(data)


def balise_number(region: int, sub_region: int, station: int, unit: int) -> int:
    return region << 17 | sub_region << 14 | station << 8 | unit


def _pinned(seal: Seal, profile: Profile) -> Seal:
    """What the profile leaves open stays as it is."""
    variant, byte_order = seal.variant, seal.byte_order
    if profile.pins(readings.SECTION, readings.CRC_VARIANT):
        variant = profile.option(readings.SECTION, readings.CRC_VARIANT)
    if profile.pins(readings.SECTION, readings.CRC_BYTE_ORDER):
        byte_order = BYTE_ORDERS[profile.option(readings.SECTION, readings.CRC_BYTE_ORDER)]
    return Seal(variant, byte_order)


def _reachable(offset: int, file: File) -> int:
    if offset > MAX_OFFSET:
        raise TooLarge(
            _(
                "{file} needs an offset of {offset:,}, and offsets end at 65,535. Divide the station in two.",
                file=file_name(file),
                offset=offset,
            )
        )
    return offset


def _text(text: str, size: int, encoding: str = "ascii") -> bytes:
    raw = text.encode(encoding, "surrogateescape")
    if len(raw) > size:
        raise CannotRun(_("The name {name} is longer than {size} bytes.", name=text, size=size))
    return raw.ljust(size, b"\0")


def _three(value: int, *, signed: bool = False) -> bytes:
    return value.to_bytes(3, "little", signed=signed)


def _geometry(file: Geometry) -> bytes:
    order = range(len(file.tracks)) if file.point_order is None else file.point_order
    sizes = (POINT * len(file.tracks[index].points) for index in order)
    starts = dict(
        zip(order, accumulate(sizes, initial=COMMON_HEADER + 1 + TRACK_ENTRY * len(file.tracks)), strict=False)
    )
    parts = [struct.pack("B", len(file.tracks))]
    for index, track in enumerate(file.tracks):
        last = _reachable(starts[index] + POINT * (len(track.points) - 1), file)
        parts.append(_track_entry(track) + struct.pack("<HH", starts[index], last))
    parts += [
        struct.pack(
            "<I3s3shB",
            point.position,
            _three(point.latitude_delta, signed=True),
            _three(point.longitude_delta, signed=True),
            point.heading_change,
            point.adjacent,
        )
        for index in order
        for point in file.tracks[index].points
    ]
    return b"".join(parts)


def _track_entry(track: Track) -> bytes:
    last = track.points[-1]
    return struct.pack(
        "<BBIiiIii",
        track.number,
        track.kind,
        track.start_position,
        track.start_latitude,
        track.start_longitude,
        last.position if track.end_position is None else track.end_position,
        track.start_latitude + last.latitude_delta if track.end_latitude is None else track.end_latitude,
        track.start_longitude + last.longitude_delta if track.end_longitude is None else track.end_longitude,
    )


def record_offsets(file: Objects) -> dict[str, int]:
    """Where each record will start, by its key."""
    header = COMMON_HEADER + 16 + 2 + 3 * len(_listed(file)) + 2 * len(file.sections)
    sizes = (len(_record(record, lambda link: 0)) for record in file.records)
    return dict(zip((record.key for record in file.records), accumulate(sizes, initial=header), strict=False))


def _listed(file: Objects) -> list[Boundary]:
    boundaries = {record.key: record for record in file.records if isinstance(record, Boundary)}
    return list(boundaries.values()) if file.listing is None else [boundaries[key] for key in file.listing]


def _objects(file: Objects) -> bytes:
    offsets = record_offsets(file)

    def offset_of(link: Link) -> int:
        return link if isinstance(link, int) else _reachable(offsets[link], file)

    parts = [_text(file.name, 16, "gb18030")]
    for is_start in (True, False):
        listed = [boundary for boundary in _listed(file) if boundary.is_start == is_start]
        parts += [
            struct.pack("B", len(listed)),
            *(struct.pack("<BH", each.track, offset_of(each.key)) for each in listed),
        ]
    for section in file.sections:
        kind = RECORD_ORDER[1 + SECTIONS.index(section)]
        parts.append(
            struct.pack("<H", next((offset_of(each.key) for each in file.records if isinstance(each, kind)), 0))
        )
    return b"".join(parts + [_record(record, offset_of) for record in file.records])


def _record(r: Record, offset_of: Callable[[Link], int]) -> bytes:
    if isinstance(r, Boundary):
        neighbour = r.neighbour_station, r.neighbour_type, r.neighbour_track
        return struct.pack("<BHHBBIB", r.entry_type, offset_of(r.adjacent), *neighbour, r.position, r.track)
    if isinstance(r, Switch):
        positions = r.toe_position, r.normal_position, r.reverse_position
        links, tracks = map(offset_of, (r.toe, r.normal, r.reverse)), (r.toe_track, r.normal_track, r.reverse_track)
        return struct.pack("<3B3I3H3B", 0x06, r.number, r.direction, *positions, *links, *tracks)
    if isinstance(r, Balise):
        attributes = r.orientation << 6 | r.attribute_filler << 2 | r.kind
        group = r.group_last << 5 | r.group_filler << 3 | r.group_index
        head = struct.pack("<BHH3s", 0x33, offset_of(r.previous), offset_of(r.next), _three(r.number))
        return head + struct.pack("<BBIBB", 16 + len(r.telegram), attributes, r.position, r.track, group) + r.telegram
    if isinstance(r, Signal | Joint):
        body = struct.pack("<HH8sIB", offset_of(r.previous), offset_of(r.next), _text(r.name, 8), r.position, r.track)
        if isinstance(r, Joint):
            return b"\xc6" + body
        return b"\xc3" + body + struct.pack("B", r.direction << 6 | r.filler << 4 | r.kind)
    exits = _three(r.up_balise), _text(r.up_signal, 8), _three(r.down_balise), _text(r.down_signal, 8)
    return struct.pack("<B8sB3s8s3s8s", 0xCC, _text(r.name, 8), r.track, *exits)


def _extras(file: Extras) -> bytes:
    kinds = [element.entry_type for element in file.elements]
    sections = list(dict.fromkeys(kinds)) if file.sections is None else file.sections
    encoded = [
        struct.pack("<B8sIB", each.entry_type, _text(each.name, 8), each.position, each.track)
        if isinstance(each, Element)
        else struct.pack("B", each.entry_type) + each.content
        for each in file.elements
    ]
    starts = list(accumulate(map(len, encoded), initial=COMMON_HEADER + 2 * len(sections)))
    offsets = [
        0 if kind is None or kind not in kinds else _reachable(starts[kinds.index(kind)], file) for kind in sections
    ]
    return struct.pack(f"<{len(offsets)}H", *offsets) + b"".join(encoded)
