"""Turns delivered files back into drafts. A conformant file is then written again byte for byte.

Of any other file that can be read whole, the values are kept, and counts, fillers and CRCs are made anew.
"""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from ipaddress import IPv4Address
from typing import TypeVar

from mapcert.binary.layout import Structure
from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.standards.camet04010.codes import NOWHERE, Way
from mapcert.standards.camet04010.make import drafts
from mapcert.standards.camet04010.read.files import slots, tables
from mapcert.standards.camet04010.read.model import records
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.loading import read_network
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

T = TypeVar("T")

_SLOTTED = {
    slots.LISTED_BALISES: drafts.ListedBalise,
    slots.AIR_SHAFTS: int,
    slots.FLOOD_GATES: drafts.FloodGate,
    slots.SPEED_LIMITS: drafts.SpeedLimit,
    slots.GRADIENTS: drafts.Gradient,
    slots.CURVES: drafts.Curve,
    slots.TUNNELS: drafts.Tunnel,
    slots.NEUTRAL_ZONES: drafts.NeutralZone,
}
_PLAIN: dict[tables.Table, type[object]] = {
    tables.BALISES: drafts.Balise,
    tables.SIGNALS: drafts.Signal,
    tables.BUFFER_STOPS: drafts.BufferStop,
    tables.ZCS: drafts.Zc,
    tables.CIS: drafts.Controller,
    tables.ATSS: drafts.Controller,
    tables.MSSS: drafts.Device,
    tables.DSUS: drafts.Dsu,
    tables.STACKS: drafts.Stack,
}


def load(delivery: Delivery, profile: Profile) -> drafts.DeliveryDraft:
    return drafts.DeliveryDraft([_line(line) for line in read_network(delivery).lines])


def load_file(file: DeliveredFile, profile: Profile) -> drafts.Line:
    return load(Delivery((file,)), profile).lines[0]


def _line(line: LineMap) -> drafts.Line:
    if not all(map(line.has, tables.TABLES)):
        raise CannotRun(_("{file} is too damaged to be read whole. Run mapcert check on it.", file=line.name))
    header = line.header.node
    wide, narrow = line.frame.prevailing_scheme(32), line.frame.prevailing_scheme(16)
    return _copied(
        drafts.Line,
        header,
        connecting_lines=_trimmed(header.connecting_lines, 0),
        sections=[_section(section) for section in line.all(records.Section)],
        turn_backs=[
            _copied(drafts.TurnBack, area.node, sections=area.section_ids) for area in line.all(records.TurnBack)
        ],
        **{table.name: [_copied(kind, each.node) for each in line.records[table]] for table, kind in _PLAIN.items()},
        crc32_variant=wide.variant.name if wide else None,
        crc16_variant=narrow.variant.name if narrow else None,
        file_name=None if line.name == f"line{header.id}.bin" else line.name,
    )


def _copied(kind: type[T], node: Structure, **given: object) -> T:
    """A draft whose other fields are the node's fields of the same names."""
    for field in fields(kind):  # type: ignore[arg-type]
        if field.name not in given:
            value = getattr(node, field.name)
            if field.type in (drafts.Access, drafts.Endpoint):
                given[field.name] = _copied(field.type, value)
            else:
                given[field.name] = str(IPv4Address(value)) if field.type == drafts.Address else int(value)
    return kind(**given)


def _trimmed(values: Iterable[T], filler: T) -> list[T]:
    kept = list(values)
    while kept and kept[-1] == filler:
        kept.pop()
    return kept


def _section(section: records.Section) -> drafts.Section:
    node = section.node
    return _copied(
        drafts.Section,
        node,
        takeover_zcs=_takeovers(node.takeover_zcs, node.takeover_zc_directions),
        takeover_atss=_takeovers(node.takeover_atss, node.takeover_ats_directions),
        up=_direction(section, Way.UP),
        down=_direction(section, Way.DOWN),
        destination=node.destination.rstrip(b"\0").decode("ascii", "surrogateescape"),
        platform=_platform(node.platform) if section.has_platform_data else None,
        **{array.name: [kind(*entry) for entry in _entries(section.slots[array])] for array, kind in _SLOTTED.items()},
    )


def _entries(array: slots.Slots) -> Iterator[Iterable[int]]:
    return (map(int, array.entries[index]) for index in array.occupied)


def _takeovers(numbers: list[int], codes: list[int]) -> list[drafts.Takeover]:
    return _trimmed(map(drafts.Takeover, numbers, map(int, codes)), drafts.Takeover(0, 0))


def _points(offsets: list[int], way: Way) -> list[int]:
    return _trimmed((offsets[slot] for slot in records.point_slots(offsets, way)), NOWHERE)


def _direction(section: records.Section, way: Way) -> drafts.Direction:
    return drafts.Direction(
        link=section.links[way],
        switch=section.node.switches[way],
        reverse_leg=section.reverse_legs[way],
        stop_points=_points(section.node.stop_points, way),
        stop_kind=section.stop_kind(way),
        reference_points=_points(section.node.reference_points, way),
    )


def _platform(node: tables.CametMap.Platform) -> drafts.Platform:
    name, _ending, rest = node.station_name.partition(b"\n")
    # A name that is not properly ended is kept with all its bytes, which the writer leaves alone.
    raw = node.station_name if any(rest) else name
    return _copied(
        drafts.Platform,
        node,
        station_name=raw.decode("gb18030", "surrogateescape"),
        emergency_buttons=_trimmed(node.emergency_buttons, 0),
    )
