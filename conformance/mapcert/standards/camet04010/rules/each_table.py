"""Rules that every table has alike. Each table gets its own, so that a failure marks only its clause."""

from collections.abc import Callable, Iterable, Iterator
from ipaddress import IPv4Address
from typing import NamedTuple

from mapcert.core.reading import Reading
from mapcert.core.report import Severity
from mapcert.core.rule import Rule, Topic
from mapcert.core.violation import Extent, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import NOWHERE, WAY_OF_CODE, BaliseBit, SectionBit, SignalBit
from mapcert.standards.camet04010.read.files.tables import (
    BALISES,
    BUFFER_STOPS,
    DEVICES,
    LINE,
    NUMBERED,
    SECTIONS,
    SIGNALS,
    STACKS,
    TURN_BACKS,
    CametMap,
    Table,
)
from mapcert.standards.camet04010.read.model.lines import AnyRecord, LineMap, R
from mapcert.standards.camet04010.read.model.records import (
    RECORD_TYPES,
    Balise,
    Device,
    Dsu,
    Lineside,
    Numbered,
    Section,
)
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import (
    BALISE_NUMBER,
    OFFSET,
    POSITIVE,
    Domain,
    between,
    bits,
    one_of,
    out_of_range,
)
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_IDENTITY = {"id": POSITIVE, "line": POSITIVE}
_ON_TRACK = {"section": POSITIVE, "offset": OFFSET}

DOMAINS: dict[Table, dict[str, Domain]] = {
    LINE: {
        "id": POSITIVE,
        "top_speed": POSITIVE,
        "control_level": one_of(*CametMap.ControlLevel),
        "stop_window": POSITIVE,
        "atp_door_window": POSITIVE,
        "ato_door_window": POSITIVE,
        "rollback_distance": between(1, 65534),
        "rollback_speed": POSITIVE,
        "num_sections": POSITIVE,
        "num_balises": POSITIVE,
        "num_signals": POSITIVE,
        "num_stacks": between(0, 7),
    },
    SECTIONS: {
        **_IDENTITY,
        "takeover_zc_directions": one_of(*CametMap.Direction),
        "takeover_ats_directions": one_of(*CametMap.Direction),
        "operating_direction": one_of(*CametMap.OperatingDirection),
        "length": POSITIVE,
        "properties": bits(SectionBit),
        "up_stop_kind": one_of(*CametMap.StopKind),
        "down_stop_kind": one_of(*CametMap.StopKind),
    },
    TURN_BACKS: _IDENTITY,
    BALISES: {
        "id": BALISE_NUMBER,
        "line": POSITIVE,
        **_ON_TRACK,
        "properties": bits(BaliseBit),
        "accuracy": POSITIVE,
    },
    SIGNALS: {
        **_IDENTITY,
        **_ON_TRACK,
        "properties": bits(SignalBit),
        "direction": one_of(*WAY_OF_CODE),
        "overlap": one_of(*CametMap.Overlap),
    },
    BUFFER_STOPS: _IDENTITY | _ON_TRACK,
    **dict.fromkeys(DEVICES, _IDENTITY),
    STACKS: {"device_kind": between(1, 7), "sai_sequence_gap": POSITIVE, "ale_tsn_check": one_of(*CametMap.TsnCheck)},
}


def _for_each(
    tables: Iterable[Table],
    name: str,
    check: Callable[[R], Iterator[Outcome]],
    title: Callable[[Text], Text],
    cure: Text,
    *,
    topic: Topic,
    severity: Severity = Severity.ERROR,
    also: tuple[str, ...] = (),
    readings: tuple[Reading[None], ...] = (),
) -> dict[Table, Rule]:
    return {
        table: RULES.add(
            Rule(
                id=f"{RULES.standard}.{table.slug}-{name}",
                clause=table.clause,
                title=title(table.label),
                cure=cure,
                subject=RECORD_TYPES[table],
                check=check,
                topic=topic,
                severity=severity,
                also=also,
                readings=readings,
            )
        )
        for table in tables
    }


def _values(record: AnyRecord) -> Iterator[Outcome]:
    return out_of_range(record, record.node, DOMAINS[record.table])


def _unique(record: Numbered) -> Iterator[Outcome]:
    first = record.line.find(type(record), record.key)
    if first and first is not record and record.node.id:
        yield record.violation("id", _("an earlier record has the same id"), related=first.at("id"))


def _line_number(record: Numbered) -> Iterator[Outcome]:
    number, line = record.node.line, record.line
    if not number or not line.number:
        yield line.masked if number else line.confined
    elif isinstance(record, Balise):
        if number != line.number and number not in line.connecting:
            problem = _("its managing line {number} is neither this line nor a connecting one", number=number)
            yield record.violation("line", problem, expected=line.number, actual=number)
    elif number != line.number:
        problem = _("its line number is {number}, in the map of line {line}", number=number, line=line.number)
        yield record.violation("line", problem, expected=line.number, actual=number)


def _on_track(record: Lineside) -> Iterator[Outcome]:
    number, offset, line = record.node.section, record.node.offset, record.line
    section = line.find(Section, number)
    if not line.has(SECTIONS):
        yield line.hidden(SECTIONS)
    elif not number or offset == NOWHERE:
        yield line.confined
    elif section and not section.length:
        yield line.masked
    elif section is None:
        yield record.violation(
            "section", _("it stands on section {number}, which is not in this map", number=number), actual=number
        )
    elif offset > section.length:
        problem = _(
            "its offset of {offset} cm lies beyond the {length} cm of section {number}",
            offset=offset,
            length=section.length,
            number=number,
        )
        yield record.violation(
            "offset",
            problem,
            expected=between(0, section.length).text,
            actual=offset,
            extent=Extent(offset - section.length),
        )


class Subnet(NamedTuple):
    """How a device is reached on one of the two networks."""

    letter: str
    mask: int
    gateway: int
    first: CametMap.Endpoint
    second: CametMap.Endpoint


def _accesses(device: Device) -> Iterator[tuple[str, CametMap.Access]]:
    yield "access", device.node.access
    if isinstance(device, Dsu):
        yield "check_access", device.node.check_access


def _subnets(access: CametMap.Access) -> tuple[Subnet, Subnet]:
    return (
        Subnet("a", access.mask_a, access.gateway_a, access.a1, access.a2),
        Subnet("b", access.mask_b, access.gateway_b, access.b1, access.b2),
    )


def _endpoint_holders(line: LineMap) -> dict[tuple[int, int], Device]:
    holders: dict[tuple[int, int], Device] = {}
    records = (record for table in DEVICES for record in line.records.get(table, ()))
    for device in (record for record in records if isinstance(record, Device)):
        for _field, access in _accesses(device):
            for endpoint in (access.a1, access.b1, access.a2, access.b2):
                holders.setdefault((endpoint.address, endpoint.port), device)
    return holders


def _addresses(device: Device) -> Iterator[Outcome]:
    for field, access in _accesses(device):
        for subnet in _subnets(access):
            for member, problem in _network_problems(device, subnet):
                yield device.violation(
                    (field, member),
                    _("on network {network}, {problem}", network=subnet.letter.upper(), problem=problem),
                )


def _network_problems(device: Device, subnet: Subnet) -> Iterator[tuple[str, Text]]:
    network, mask, gateway, first, second = subnet
    hosts = mask ^ 0xFFFFFFFF
    if not mask or hosts & (hosts + 1):
        yield f"mask_{network}", _("{mask} is no subnet mask", mask=IPv4Address(mask))
        mask = 0
    if gateway and first.address and (gateway ^ first.address) & mask:
        problem = _(
            "the gateway {gateway} is outside the subnet of {address}",
            gateway=IPv4Address(gateway),
            address=IPv4Address(first.address),
        )
        yield f"gateway_{network}", problem
    for member, endpoint in ((f"{network}1", first), (f"{network}2", second)):
        shown = f"{IPv4Address(endpoint.address)}:{endpoint.port}"
        if not (endpoint.address and endpoint.port):
            if endpoint is first or endpoint.address or endpoint.port:
                yield member, _("{endpoint} cannot be connected to", endpoint=shown)
        elif (holder := device.line.derived(_endpoint_holders)[endpoint.address, endpoint.port]).name != device.name:
            yield member, _("{endpoint} also belongs to {other}", endpoint=shown, other=holder.label)


VALUES = _for_each(
    DOMAINS,
    "values",
    _values,
    lambda table: _("Every value of a {table} record is in its range or code list.", table=table),
    _("Give the field one of the values that the finding names."),
    topic=Topic.RANGE,
)
UNIQUE = _for_each(
    NUMBERED,
    "unique",
    _unique,
    lambda table: _("No two {table} records have the same id.", table=table),
    _("Remove the repeated record, or renumber it and what refers to it."),
    topic=Topic.REFERENCE,
    readings=(readings.UNIQUENESS,),
)
LINE_NUMBER = _for_each(
    NUMBERED,
    "line",
    _line_number,
    lambda table: _("Each {table} record gives the right line number.", table=table),
    _("Give the number of the map's own line. Only a balise may give that of a connecting line, which manages it."),
    topic=Topic.CONSISTENCY,
)
ON_TRACK = _for_each(
    (BALISES, SIGNALS, BUFFER_STOPS),
    "position",
    _on_track,
    lambda table: _("Each {table} stands within a section of its map.", table=table),
    _("Name the section that it stands on, and measure the offset in centimetres from that section's left end."),
    topic=Topic.REFERENCE,
    also=("4.2.3",),
)
ADDRESSES = _for_each(
    DEVICES,
    "addresses",
    _addresses,
    lambda table: _("The addresses, masks and gateways of each {table} can work.", table=table),
    _("Compare them with the network design."),
    topic=Topic.CONSISTENCY,
    severity=Severity.WARNING,
    readings=(readings.ADDRESSES,),
)
