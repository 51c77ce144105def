"""The network settings of the wayside devices."""

from collections.abc import Hashable, Iterator
from ipaddress import IPv4Address
from typing import NamedTuple

from mapcert.core.violation import Outcome
from mapcert.standards.camet04010.read.files.tables import DEVICES, CametMap
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Device, Dsu
from mapcert.support.i18n import Text, messages

_ = messages(__name__)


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


def _holders(line: LineMap) -> dict[Hashable, Device]:
    """The first to have each address with its port, and the first of its kind to have each address.

    A train that crosses to a connecting line speaks to the devices of both.
    """
    holders: dict[Hashable, Device] = {}
    lines = (*(other for other in line.neighbours if other.number < line.number), line)
    records = (record for each in lines for table in DEVICES for record in each.records.get(table, ()))
    for device in (record for record in records if isinstance(record, Device)):
        for _field, access in _accesses(device):
            for endpoint in (access.a1, access.b1, access.a2, access.b2):
                holders.setdefault((endpoint.address, endpoint.port), device)
                holders.setdefault((endpoint.address, device.table), device)
    return holders


def unworkable_addresses(device: Device) -> Iterator[Outcome]:
    for field, access in _accesses(device):
        seen: set[str] = set()
        for subnet in _subnets(access):
            for member, problem in _network_problems(device, subnet, seen):
                yield device.violation(
                    (field, member),
                    _("on network {network}, {problem}", network=subnet.letter.upper(), problem=problem),
                )


def _network_problems(device: Device, subnet: Subnet, seen: set[str]) -> Iterator[tuple[str, Text]]:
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
        elif holder := _other_holder(device, endpoint.address, endpoint.port):
            yield member, _("{endpoint} also belongs to {other}", endpoint=shown, other=holder.label)
        elif holder := _other_holder(device, endpoint.address, device.table):
            yield (
                member,
                _("{endpoint} also belongs to {other}", endpoint=IPv4Address(endpoint.address), other=holder.label),
            )
        elif shown in seen:
            yield member, _("{endpoint} is given twice, so that one fault cuts off both", endpoint=shown)
        elif endpoint.address == gateway:
            yield member, _("{endpoint} is the address of the gateway", endpoint=shown)
        seen.add(shown)


def _other_holder(device: Device, address: int, qualifier: Hashable) -> Device | None:
    holder = device.line.derived(_holders)[address, qualifier]
    return holder if holder.name != device.name else None
