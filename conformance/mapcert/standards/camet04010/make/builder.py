"""Lays out a line's draft, keeping both sides of every reference in step."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from operator import itemgetter
from string import ascii_uppercase, digits

from mapcert.standards.camet04010.codes import WAYS, BaliseBit, SectionBit, SignalBit, Way
from mapcert.standards.camet04010.make import drafts
from mapcert.standards.camet04010.make.drafts import Line, Section

MAX_BALISES = 16383
MAX_BUFFER_STOPS = 255
_IDS_PER_LINE = 1_000_000

Steps = Sequence[tuple[int, int]]
"""A value along a track: each place where it changes, from 0, and what it is from there on."""


def next_id(line: Line, records: Sequence[object]) -> int:
    return line.id * _IDS_PER_LINE + len(records) + 1


def add_section(line: Line, length: int, way: Way = Way.UP) -> Section:
    """Level, straight, in a tunnel and at the line's top speed."""
    section = Section(
        id=next_id(line, line.sections),
        line=line.id,
        length=length,
        properties=way.of(SectionBit.UP),
        speed_limits=[drafts.SpeedLimit(0, length, line.top_speed)],
        gradients=[drafts.Gradient(0, length)],
        curves=[drafts.Curve(0, length)],
        tunnels=[drafts.Tunnel(0, length)],
    )
    line.sections.append(section)
    return section


def ordinary_way(section: Section) -> Way:
    return Way.DOWN if section.properties & SectionBit.DOWN else Way.UP


def pieces(steps: Steps, start: int, length: int) -> Iterator[tuple[int, int, int]]:
    """The offset, length and value of each piece on the section that begins at `start`."""
    first = bisect_right(steps, start, key=itemgetter(0)) - 1
    inside = steps[first : bisect_left(steps, start + length, key=itemgetter(0))]
    offsets = [max(place - start, 0) for place, _value in inside]
    for offset, end, (_place, value) in zip(offsets, [*offsets[1:], length], inside, strict=True):
        yield offset, end - offset, value


def join(left: Section, right: Section) -> None:
    left.up.link, right.down.link = right.id, left.id


def add_switch(toe: Section, way: Way, reverse_leg: Section, number: int, *, runs_back: bool = False) -> None:
    toe.going(way).switch, toe.going(way).reverse_leg = number, reverse_leg.id
    reverse_leg.going(way if runs_back else way.opposite).link = toe.id
    reverse_leg.properties |= SectionBit.SWITCH


def close_loop(one: Section, other: Section, way: Way) -> None:
    """Joins two like ends, as a balloon loop must somewhere."""
    one.going(way).link, other.going(way).link = other.id, one.id
    for section in (one, other):
        section.properties |= way.of(SectionBit.UP_BALLOON)


def before_end(section: Section, way: Way, distance: int) -> int:
    """The offset that a train going `way` reaches `distance` before it leaves the section."""
    return section.length - distance if way is Way.UP else distance


def add_stop(section: Section, way: Way, distance: int, kind: int) -> None:
    section.going(way).stop_points = [before_end(section, way, distance)]
    section.going(way).stop_kind |= kind


def add_platform(section: Section, station: str, side: int = drafts.LEFT) -> drafts.Platform:
    left, right = (2 * section.id + bit - 1 if side & bit else 0 for bit in (drafts.LEFT, drafts.RIGHT))
    sequence = 0x33 if side == drafts.BOTH_SIDES else drafts.ONE_SIDED
    section.properties |= SectionBit.PLATFORM
    section.platform = drafts.Platform(
        left_id=left,
        right_id=right,
        station_name=station,
        door_side=side,
        up_door_sequence=sequence,
        down_door_sequence=sequence,
        left_screen_door=left,
        right_screen_door=right,
        emergency_buttons=[2 * section.id, 2 * section.id + 1],
    )
    add_stop(section, ordinary_way(section), 600, drafts.SERVICE_STOP)
    return section.platform


def add_turn_back(line: Line, sections: Sequence[Section], properties: int) -> None:
    numbers = [section.id for section in sections]
    line.turn_backs.append(
        drafts.TurnBack(id=next_id(line, line.turn_backs), line=line.id, sections=numbers, properties=properties)
    )


def add_signal(line: Line, section: Section, way: Way, properties: int = SignalBit.BLOCK) -> drafts.Signal:
    """At the end of the section where trains going `way` leave it."""
    signal = drafts.Signal(
        id=next_id(line, line.signals),
        line=line.id,
        section=section.id,
        properties=int(properties),
        offset=before_end(section, way, 0),
        direction=way.code,
    )
    line.signals.append(signal)
    return signal


def add_balise(
    line: Line, section: Section, offset: int, properties: int = BaliseBit.FIXED, signal: int = 0
) -> drafts.Balise:
    """Balises are numbered in the order of adding, which on one section must be from left to right."""
    balise = drafts.Balise(
        id=len(line.balises) + 1,
        line=line.id,
        section=section.id,
        offset=offset,
        properties=int(properties),
        signal=signal,
    )
    line.balises.append(balise)
    section.balises.append(drafts.ListedBalise(balise.line, balise.id))
    return balise


def end_tracks(line: Line) -> None:
    """Marks each open end that is no transfer track as an end of the line, with a buffer stop while there is room."""
    for section in line.sections:
        open_ends = [way for way in WAYS if not section.going(way).link]
        ordinary = ordinary_way(section)
        if not open_ends or section.properties & ordinary.of(SectionBit.UP_TRANSFER):
            continue
        section.properties |= ordinary.of(SectionBit.UP_END)
        for way in open_ends[: MAX_BUFFER_STOPS - len(line.buffer_stops)]:
            section.properties |= ordinary.of(SectionBit.UP_BUFFER_STOP)
            number, offset = next_id(line, line.buffer_stops), before_end(section, way, 0)
            line.buffer_stops.append(drafts.BufferStop(id=number, line=line.id, section=section.id, offset=offset))


def _access(line: Line, subnet: int, host: int) -> drafts.Access:
    a, b = (f"10.{line.id}.{network + subnet}" for network in (0, 128))
    return drafts.Access(
        a1=drafts.Endpoint(f"{a}.{host}", 50_000),
        b1=drafts.Endpoint(f"{b}.{host}", 50_000),
        mask_a="255.255.255.0",
        mask_b="255.255.255.0",
        gateway_a=f"{a}.254",
        gateway_b=f"{b}.254",
    )


def add_devices(line: Line, areas: int = 1) -> None:
    """A ZC and a CI for each area, one ATS, MSS and DSU, and the protocol stacks."""
    first = next_id(line, ())
    line.atss.append(drafts.Controller(id=first, line=line.id, access=_access(line, 3, 1)))
    line.msss.append(drafts.Device(id=first, line=line.id, access=_access(line, 4, 1)))
    line.dsus.append(drafts.Dsu(id=first, line=line.id, access=_access(line, 5, 1), check_access=_access(line, 6, 1)))
    for area in range(areas):
        line.zcs.append(drafts.Zc(id=first + area, line=line.id, dsu=first, access=_access(line, 1, area + 1)))
        line.cis.append(drafts.Controller(id=first + area, line=line.id, access=_access(line, 2, area + 1)))
    line.stacks = [drafts.Stack(device_kind=kind) for kind in drafts.STACK_KINDS.values()]


def put_under(line: Line, section: Section, area: int = 0) -> None:
    section.zc, section.ci, section.ats = line.zcs[area].id, line.cis[area].id, line.atss[0].id


def hand_over(lines: Sequence[Line]) -> None:
    """Has the sections beside each ZC or ATS border name the device beyond it."""
    sections = {section.id: section for line in lines for section in line.sections}
    for section in sections.values():
        for way in WAYS:
            going = section.going(way)
            for beyond in filter(None, map(sections.get, (going.link, going.reverse_leg))):
                for own, other, listed in (
                    (section.zc, beyond.zc, section.takeover_zcs),
                    (section.ats, beyond.ats, section.takeover_atss),
                ):
                    if own and other not in (0, own) and (entry := drafts.Takeover(other, way.code)) not in listed:
                        listed.append(entry)


def destination_code(number: int) -> str:
    """Four characters. Past 9999 a letter counts the thousands."""
    thousands, rest = divmod(number % 36_000, 1000)
    return f"{(digits + ascii_uppercase)[thousands]}{rest:03d}"


def stub_line(number: int) -> Line:
    """The least that a line may have: one section, one balise and one signal."""
    line = Line(id=number, control_level=3)
    section = add_section(line, 10_000)
    section.properties |= SectionBit.UP_END
    add_balise(line, section, 5000)
    add_signal(line, section, Way.UP, SignalBit.TERMINAL)
    return line
