"""Valid deliveries at the edges of what the standard allows."""

from collections.abc import Callable
from itertools import pairwise

from mapcert.standards.camet04010.codes import STRAIGHT, WAYS, BaliseBit, SectionBit, SignalBit, TurnBackBit, Way
from mapcert.standards.camet04010.make import builder, drafts
from mapcert.standards.camet04010.make.builder import add_balise, add_section, add_signal, join
from mapcert.standards.camet04010.make.drafts import DeliveryDraft, Line
from mapcert.standards.camet04010.make.samples.metro import metro_line


def minimal() -> DeliveryDraft:
    """Every table that may be absent is."""
    return DeliveryDraft([builder.stub_line(1)])


def _plain_track(number: int, count: int) -> Line:
    line = Line(id=number)
    builder.add_devices(line)
    for _index in range(count):
        section = add_section(line, 30_000)
        builder.put_under(line, section)
        signal = add_signal(line, section, Way.UP)
        add_balise(line, section, 29_500, BaliseBit.UP_MAIN, signal.id)
    for left, right in pairwise(line.sections):
        join(left, right)
    return line


def two_lines() -> DeliveryDraft:
    """A border, with take-over devices on both sides, and a balise that the line beyond manages."""
    west, east = _plain_track(1, 2), _plain_track(2, 2)
    last, first = west.sections[-1], east.sections[0]
    join(last, first)
    builder.hand_over([west, east])
    for line, other in ((west, east), (east, west)):
        line.connecting_lines = [other.id]
        builder.end_tracks(line)
    last.balises = [drafts.ListedBalise(east.id, 100)]
    west.balises[-1].line, west.balises[-1].id = east.id, 100
    return DeliveryDraft([west, east])


def one_of_two_lines() -> DeliveryDraft:
    """Ids that lead out of the delivery, and so are not checked."""
    return DeliveryDraft(two_lines().lines[:1])


def balloon_loops() -> DeliveryDraft:
    """A loop at each end of one section. The down boundary has a vertical curve, and so gradients of no length."""
    line = _plain_track(3, 1)
    [stem] = line.sections
    for way in WAYS:
        normal, reverse = add_section(line, 40_000, Way.UP), add_section(line, 42_000, Way.DOWN)
        stem.going(way).link, normal.going(way.opposite).link = normal.id, stem.id
        builder.add_switch(stem, way, reverse, 1 + way)
        builder.close_loop(normal, reverse, way)
        reverse.operating_direction = drafts.OPPOSITE
        for section in (normal, reverse):
            builder.put_under(line, section)
            section.gradients[0].slope = 4
            if way is Way.DOWN:
                section.gradients.insert(0, drafts.Gradient(0, 0, 0, 500_000))
        if way is Way.UP:
            normal.gradients[0].vertical_radius = 500_000
    return DeliveryDraft([line])


def ring() -> DeliveryDraft:
    """No end, and two ZCs that each lie both ways from the other."""
    line = Line(id=10)
    builder.add_devices(line, 2)
    sections = [add_section(line, 50_000) for _index in range(4)]
    for index, section in enumerate(sections):
        join(sections[index - 1], section)
        builder.put_under(line, section, index // 2)
    builder.hand_over([line])
    add_balise(line, sections[0], 0)
    add_signal(line, sections[0], Way.UP)
    return DeliveryDraft([line])


def full() -> DeliveryDraft:
    """The highest values, and a section with every slot of every counted array in use. No metro has such values."""
    line = Line(id=255, version_x=255, version_y=255, version_z=0xFFFF, top_speed=255, rollback_distance=65534)
    line.connecting_lines = [1, 2, 3, 4, 5, 254]
    section = add_section(line, 0xFFFFFFFF)
    platform = builder.add_platform(section, "一二三四五六", drafts.BOTH_SIDES)
    platform.up_dwell, platform.down_dwell = 1800, 15
    section.id, section.destination = 0xFFFFFFFF, "0000"
    section.properties |= SectionBit.UP_END | SectionBit.REPORTED_TO_CI | SectionBit.CONNECTING_TRACK
    section.up.stop_points, section.up.stop_kind = [0xFFFFFFFE, 0], drafts.SERVICE_STOP | drafts.TURN_BACK_STOP
    section.down.stop_points, section.down.stop_kind = [0, 0xFFFFFFFE], drafts.TURN_BACK_STOP
    section.down.reference_points = [0, 1]
    section.air_shafts = list(range(0, 8000, 1000))
    section.flood_gates = [drafts.FloodGate(100_000 * index, index + 1, 0xFFFF) for index in range(8)]
    section.neutral_zones = [drafts.NeutralZone(index, 1) for index in range(16)]

    def alternating(even: int, odd: int) -> list[tuple[int, int, int]]:
        return list(builder.pieces([(index, odd if index % 2 else even) for index in range(32)], 0, section.length))

    section.speed_limits = [drafts.SpeedLimit(*piece) for piece in alternating(0, 254)]
    section.gradients = [drafts.Gradient(*piece, 0xFFFFFFFF) for piece in alternating(-127, 127)]
    section.curves = [drafts.Curve(*piece) for piece in alternating(1, STRAIGHT)]
    section.tunnels = [drafts.Tunnel(*piece) for piece in alternating(drafts.OPEN_AIR, drafts.IN_TUNNEL)]
    signal = add_signal(line, section, Way.DOWN, sum(SignalBit))
    for offset in range(15):
        add_balise(line, section, offset)
    last = add_balise(line, section, 0xFFFFFFFE, sum(BaliseBit), signal.id)
    last.id = section.balises[-1].id = builder.MAX_BALISES
    builder.add_turn_back(line, [section], sum(TurnBackBit))
    return DeliveryDraft([line])


def other_crc() -> DeliveryDraft:
    line = metro_line(1, 3, 1)
    line.crc32_variant, line.crc16_variant = "iso-hdlc", "kermit"
    return DeliveryDraft([line])


EDGE_CASES: dict[str, Callable[[], DeliveryDraft]] = {
    "minimal": minimal,
    "two-lines": two_lines,
    "one-of-two-lines": one_of_two_lines,
    "balloon-loops": balloon_loops,
    "ring": ring,
    "full": full,
    "other-crc": other_crc,
}
