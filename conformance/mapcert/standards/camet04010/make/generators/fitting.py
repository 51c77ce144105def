"""Fits laid tracks with what a plan puts along them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from ipaddress import IPv4Address

from mapcert.standards.camet04010.codes import STRAIGHT, BaliseBit, SectionBit, SignalBit, TurnBackBit, Way
from mapcert.standards.camet04010.make import builder, drafts
from mapcert.standards.camet04010.make.drafts import Line, Section
from mapcert.standards.camet04010.make.generators import plans

_NAME_BYTES = 12
_STARTERS = SignalBit.STARTER | SignalBit.PROTECTING_STARTER


def _offset(length: int, place: int) -> int:
    return length * place // 1000


def _pieces(steps: plans.Steps, length: int, default: int) -> list[tuple[int, int, int]]:
    changes = [(_offset(length, place) if index else 0, steps[place]) for index, place in enumerate(sorted(steps))]
    return list(builder.pieces(changes or [(0, default)], 0, length))


def shape(line: Line, section: Section, column: plans.Column, *, is_level_overall: bool) -> None:
    length, top = section.length, line.top_speed
    slowest = top // 2 if section is line.sections[0] else 1
    section.speed_limits = [
        drafts.SpeedLimit(start, reach, max(slowest, top - less))
        for start, reach, less in _pieces(column.slower, length, 0)
    ]
    tightest = math.ceil(100 * (top / 5) ** 2)
    section.curves = [
        drafts.Curve(start, reach, max(radius, tightest))
        for start, reach, radius in _pieces(column.radii, length, STRAIGHT)
    ]
    section.tunnels = [drafts.Tunnel(*piece) for piece in _pieces(column.covers, length, drafts.IN_TUNNEL)]
    slopes = _pieces(column.slopes, length // 2 if is_level_overall else length, 0)
    if is_level_overall:
        slopes += [(start + length // 2, reach, -slope) for start, reach, slope in slopes]
    section.gradients = [drafts.Gradient(*piece, column.vertical_radius) for piece in slopes]
    section.gradients[-1].length = length - section.gradients[-1].start
    section.air_shafts = [_offset(length, place) for place in column.shafts]
    section.flood_gates = [
        drafts.FloodGate(_offset(length, place), 8 * section.id + index, min(0xFFFF, length - _offset(length, place)))
        for index, place in enumerate(column.gates)
    ]
    edges = [_offset(length, place) for place in column.neutral_zones]
    section.neutral_zones = [drafts.NeutralZone(a, b - a) for a, b in zip(edges[::2], edges[1::2], strict=False)]


def put_under_devices(line: Line, plan: plans.Devices | None, areas: Mapping[int, int]) -> None:
    line.ato_door_window = min(line.ato_door_window, line.atp_door_window)
    if plan is None:
        line.control_level = max(line.control_level, 2)
        return
    builder.add_devices(line, max(areas.values()) + 1)
    for section in line.sections:
        builder.put_under(line, section, areas[section.id])
    line.msss, line.dsus = line.msss[: plan.has_mss], line.dsus[: plan.has_dsu]
    for zc in line.zcs:
        zc.dsu *= plan.has_dsu
    for controller in (*line.zcs, *line.cis, *line.atss):
        controller.map_check = plan.check_word
    line.stacks = [
        replace(plan.stack, device_kind=kind) for table, kind in drafts.STACK_KINDS.items() if getattr(line, table)
    ]
    accesses = [device.access for device in (*line.zcs, *line.cis, *line.atss, *line.msss, *line.dsus)]
    for access in (*accesses, *(dsu.check_access for dsu in line.dsus)):
        access.mask_a = access.mask_b = str(IPv4Address(2**32 - 2 ** (32 - plan.mask)))
        access.gateway_a, access.gateway_b = (_moved(address, plan) for address in (access.gateway_a, access.gateway_b))
        access.a1, access.b1 = (
            drafts.Endpoint(_moved(each.address, plan), plan.port) for each in (access.a1, access.b1)
        )
        if plan.has_second_addresses:
            access.a2, access.b2 = (
                drafts.Endpoint(each.address, plan.port % 65535 + 1) for each in (access.a1, access.b1)
            )


def _moved(address: str, plan: plans.Devices) -> str:
    return f"{plan.network}.{address.partition('.')[2]}"


def equip(
    line: Line, plan: plans.Line, tracks: Sequence[Sequence[Section]], columns: Mapping[int, plans.Column]
) -> None:
    names: set[str] = set()
    for index, first in enumerate(tracks[0]):
        if (station := columns[first.id].station) and not first.platform:
            name = _name(station.name, names)
            for track in tracks:
                _add_station(track[index : index + station.sections], station, name)
    for section in line.sections:
        _add_signals(line, section, columns[section.id])
        if columns[section.id].is_reported and section.ci:
            section.properties |= SectionBit.REPORTED_TO_CI
    for area in plan.turn_backs:
        _add_turn_back(line, area)
    if not line.signals:
        builder.add_signal(line, line.sections[0], Way.UP)
    if not line.balises:
        builder.add_balise(line, line.sections[0], 0)
    for balise in line.balises:
        balise.accuracy, balise.map_version = plan.balise_accuracy, plan.balise_version


def _name(drawn: str, taken: set[str]) -> str:
    """As much of it as fits, or another if it is blank or taken."""
    while len(drawn.encode("gb18030")) > _NAME_BYTES:
        drawn = drawn[:-1]
    name = drawn if drawn.strip() and drawn not in taken else f"第{len(taken)}站"
    taken.add(name)
    return name


def _add_station(sections: Sequence[Section], plan: plans.Station, name: str) -> None:
    way = builder.ordinary_way(sections[0])
    last = sections[-1 if way is Way.UP else 0]
    platform = builder.add_platform(last, name, plan.side)
    last.going(way).stop_points = [builder.before_end(last, way, distance) for distance in plan.stops]
    last.destination = plan.destination and plan.destination + builder.destination_code(last.id)[1:]
    platform.up_dwell, platform.down_dwell = plan.dwells
    platform.emergency_buttons = platform.emergency_buttons[: plan.buttons]
    if plan.side == drafts.BOTH_SIDES:
        platform.up_door_sequence, platform.down_door_sequence = plan.sequences
    if not plan.has_screen_doors:
        platform.left_screen_door = platform.right_screen_door = 0
    for section in sections:
        section.platform = replace(platform, emergency_buttons=list(platform.emergency_buttons))
        section.properties |= SectionBit.PLATFORM


def _add_signals(line: Line, section: Section, column: plans.Column) -> None:
    balises = {_offset(section.length, place): (properties, 0) for place, properties in column.balises.items()}
    for plan in column.signals:
        way = builder.ordinary_way(section).opposite if plan.is_reverse else builder.ordinary_way(section)
        going, properties = section.going(way), plan.properties & ~SignalBit.PROTECTING_STARTER
        if not going.stop_points:
            properties &= ~_STARTERS
            going.reference_points = [builder.before_end(section, way, distance) for distance in plan.reference_points]
        if properties & SignalBit.STARTER and properties & SignalBit.SWITCH_PROTECTION:
            properties |= _STARTERS
        signal = builder.add_signal(line, section, way, properties or SignalBit.BLOCK)
        signal.offset, signal.overlap = builder.before_end(section, way, plan.setback), plan.overlap
        main, infill = way.of(BaliseBit.UP_MAIN), way.of(BaliseBit.UP_INFILL)
        if plan.balises != "none":
            announces = infill | BaliseBit.ANNOUNCING_MAIN if plan.balises == "announcing" else 0
            balises[builder.before_end(section, way, 400)] = (main | announces, signal.id)
        if plan.balises == "main and infill":
            balises[builder.before_end(section, way, section.length * 2 // 3)] = (infill, signal.id)
    for offset in sorted(balises)[: builder.MAX_BALISES - len(line.balises)]:
        builder.add_balise(line, section, offset, *balises[offset])


def _add_turn_back(line: Line, plan: plans.TurnBack) -> None:
    """Unattended trains come back to stop on the section before the area."""
    by_id, way = {section.id: section for section in line.sections}, plan.arrival
    chain = [line.sections[plan.section % len(line.sections)]]
    while len(chain) <= plan.sections and not chain[-1].properties & way.of(SectionBit.UP_BALLOON):
        following = by_id.get(chain[-1].going(way).link)
        if following is None or following.going(way.opposite).link != chain[-1].id or following is chain[0]:
            break
        chain.append(following)
    before, *sections = chain
    if not sections:
        return
    properties = way.of(TurnBackBit.UP_CHANGE_ENDS)
    _stop_to_turn(sections[-1], way)
    if plan.is_unattended:
        properties |= way.of(TurnBackBit.UP_STOP) | way.opposite.of(TurnBackBit.UP_DEPARTURE)
        _stop_to_turn(before, way.opposite)
        builder.add_turn_back(line, [before], way.opposite.of(TurnBackBit.UP_STOP))
    builder.add_turn_back(line, sections if way is Way.UP else sections[::-1], properties)


def _stop_to_turn(section: Section, way: Way) -> None:
    going = section.going(way)
    going.stop_points = going.stop_points or [builder.before_end(section, way, 600)]
    going.stop_kind |= drafts.TURN_BACK_STOP
