"""Faults that leave every record sound, and show only along the track."""

from collections.abc import Iterator
from copy import deepcopy

from mapcert.core.interface.fault import first
from mapcert.core.report import Severity
from mapcert.standards.camet04010.codes import WAYS, BaliseBit, SectionBit, TurnBackBit, Way, either_way
from mapcert.standards.camet04010.make import builder, drafts
from mapcert.standards.camet04010.make.drafts import DeliveryDraft, Line, Section
from mapcert.standards.camet04010.make.faults import witness
from mapcert.standards.camet04010.make.faults.picking import (
    line_of,
    numbered,
    records,
    section_of,
    self_contained,
    unused_id,
    unused_line_number,
)
from mapcert.standards.camet04010.rules import lineside, links, properties
from mapcert.standards.camet04010.rules.along import (
    areas,
    directions,
    heights,
    order,
    plausibility,
    stations,
    turning,
    wholeness,
)

_BALLOON = either_way(SectionBit.UP_BALLOON)
_ORDINARY = either_way(SectionBit.UP)


def _new_section(draft: DeliveryDraft, line: Line, like: Section, length: int = 10_000) -> Section:
    """Linked to nothing, and under the same devices."""
    number = unused_id(draft, "sections")
    section = builder.add_section(line, length, builder.ordinary_way(like))
    section.id, section.operating_direction = number, like.operating_direction
    section.zc, section.ci, section.ats = like.zc, like.ci, like.ats
    section.speed_limits[0].speed = max(limit.speed for limit in like.speed_limits)
    return section


def _extension(draft: DeliveryDraft, count: int) -> tuple[Line, list[Section]]:
    """Plain sections, spliced into a plain joint that is no border and that no area or platform spans."""
    line, left, right = first(
        (line, left, right)
        for line in self_contained(draft)
        for left in line.sections
        if left.up.link and not left.up.switch and not left.properties & _BALLOON
        if (right := numbered(draft, left.up.link)).down.link == left.id and not right.down.switch
        if right.line == left.line
        and not (left.takeover_zcs or left.takeover_atss or right.takeover_zcs or right.takeover_atss)
        if not (left.platform and right.platform)
        and not any({left.id, right.id} <= set(area.sections) for area in line.turn_backs)
    )
    added = [_new_section(draft, line, left, 2000) for _index in range(count)]
    for one, other in zip([left, *added], [*added, right], strict=True):
        builder.join(one, other)
    return line, added


def _without_loops(draft: DeliveryDraft) -> None:
    """A balloon loop lets a direction turn over."""
    sections = [section for _line, section in records(draft.lines, "sections")]
    by_id = {section.id: section for section in sections}
    legs = ((s, way, by_id.get(s.going(way).reverse_leg)) for s in sections for way in WAYS)
    runs_back = any(leg and leg.going(way.opposite).link != toe.id for toe, way, leg in legs)
    first([] if runs_back or any(section.properties & _BALLOON for section in sections) else [draft])


@witness(wholeness.track_holes)
def section_lost_beside_a_connecting_line(draft: DeliveryDraft) -> None:
    line, added = _extension(draft, 3)
    line_of(draft, lambda each: each is line and len(line.connecting_lines) < 6)
    line.sections.remove(added[1])
    line.connecting_lines.append(unused_line_number(draft))


@witness(wholeness.track_connected)
def section_linked_to_nothing(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: len(line.sections) < 0xFFFF)
    section = _new_section(draft, line, line.sections[0], 2000)
    section.properties |= builder.ordinary_way(section).of(SectionBit.UP_END)


@witness(links.links_mutual)
def both_ends_of_a_leg_name_its_toe(draft: DeliveryDraft) -> None:
    leg, way = first(
        (section, way)
        for line in self_contained(draft)
        for section in line.sections
        for way in WAYS
        if section.properties & SectionBit.SWITCH and not section.going(way).link
        if not section.properties & either_way(SectionBit.UP_END)
    )
    leg.going(way).link = leg.going(way.opposite).link


@witness(directions.operating_direction_runs_on)
def operating_direction_turned_on_one_section(draft: DeliveryDraft) -> None:
    _without_loops(draft)
    _extension(draft, 3)[1][1].operating_direction ^= drafts.SAME ^ drafts.OPPOSITE


@witness(directions.ordinary_direction_runs_on)
def ordinary_direction_turned_on_one_section(draft: DeliveryDraft) -> None:
    _without_loops(draft)
    _extension(draft, 3)[1][1].properties ^= _ORDINARY


@witness(properties.ordinary_direction)
def platform_without_a_direction(draft: DeliveryDraft) -> None:
    section_of(draft, lambda section: section.platform).properties &= ~_ORDINARY


@witness(areas.area_islands)
def section_under_no_ci(draft: DeliveryDraft) -> None:
    first(section for section in _extension(draft, 5)[1][2:3] if section.ci).ci = 0


@witness(areas.owners_needed)
def cbtc_without_a_zc(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: not line.connecting_lines)
    line.control_level = 1
    for section in line.sections:
        section.zc, section.takeover_zcs = 0, []


@witness(areas.takeover_at_border)
def border_without_takeover(draft: DeliveryDraft) -> None:
    def is_at_a_border(section: Section) -> bool:
        beyond = {numbered(draft, section.going(way).link).zc for way in WAYS if section.going(way).link}
        return any(entry.id in beyond for entry in section.takeover_zcs)

    first(s for line in self_contained(draft) for s in line.sections if is_at_a_border(s)).takeover_zcs = []


@witness(order.balise_before_signal)
def main_balise_past_its_signal(draft: DeliveryDraft) -> None:
    line, [section] = _extension(draft, 1)
    signal = builder.add_signal(line, section, Way.UP)
    signal.id, signal.offset = unused_id(draft, "signals"), 500
    balise = builder.add_balise(line, section, 1000, BaliseBit.UP_MAIN, signal.id)
    balise.id = section.balises[0].id = unused_id(draft, "balises")


@witness(order.stop_before_signal)
def reference_point_past_its_signal(draft: DeliveryDraft) -> None:
    line, [section] = _extension(draft, 1)
    signal = builder.add_signal(line, section, Way.DOWN)
    signal.id, signal.offset, section.down.reference_points = unused_id(draft, "signals"), 1000, [200]


def _guarded_ends(draft: DeliveryDraft) -> Iterator[tuple[drafts.BufferStop, Section, Way]]:
    for _line, stop in records(draft.lines, "buffer_stops"):
        section = numbered(draft, stop.section)
        if bool(section.up.link) != bool(section.down.link) and section.length >= 6000:
            yield stop, section, Way.DOWN if section.up.link else Way.UP


@witness(order.before_buffer_stop)
def stop_point_behind_the_buffer_stop(draft: DeliveryDraft) -> None:
    stop, section, way = first(each for each in _guarded_ends(draft) if each[1].going(each[2]).stop_points)
    stop.offset = builder.before_end(section, way, 50)
    section.going(way).stop_points[0] = builder.before_end(section, way, 0)


@witness(lineside.buffer_stop_at_end)
def buffer_stop_measured_from_the_wrong_end(draft: DeliveryDraft) -> None:
    line, [toe, _beyond] = _extension(draft, 2)
    siding = _new_section(draft, line, toe)
    builder.add_switch(toe, Way.UP, siding, 0xB0FFE5)
    siding.properties |= builder.ordinary_way(siding).of(SectionBit.UP_BUFFER_STOP)
    line_of(draft, lambda each: each is line and len(line.buffer_stops) < builder.MAX_BUFFER_STOPS)
    line.buffer_stops.append(
        drafts.BufferStop(id=unused_id(draft, "buffer_stops"), line=line.id, section=siding.id, offset=100)
    )


@witness(turning.turn_back_reach)
def departure_into_the_buffer_stop(draft: DeliveryDraft) -> None:
    _stop, section, way = first(_guarded_ends(draft))
    line = line_of(draft, lambda line: line.id == section.line)
    builder.add_turn_back(line, [section], way.of(TurnBackBit.UP_DEPARTURE))
    line.turn_backs[-1].id = unused_id(draft, "turn_backs")


def _new_platform(draft: DeliveryDraft, count: int) -> list[Section]:
    """Along that many sections, with its stop point on the last."""
    sections = _extension(draft, count)[1]
    last = sections[-1 if builder.ordinary_way(sections[0]) is Way.UP else 0]
    platform = builder.add_platform(last, "新站")
    platform.left_id = platform.left_screen_door = 0xFFFFFFFE
    platform.emergency_buttons = []
    for section in sections:
        section.platform, section.properties = deepcopy(platform), section.properties | SectionBit.PLATFORM
    return sorted(sections, key=lambda section: section is last)


@witness(turning.turn_back_stop_in_area)
def platform_stop_for_turning_back_only(draft: DeliveryDraft) -> None:
    last = _new_platform(draft, 2)[-1]
    last.going(builder.ordinary_way(last)).stop_kind = drafts.TURN_BACK_STOP


@witness(stations.platform_agrees)
def platform_changes_side(draft: DeliveryDraft) -> None:
    platform = first(filter(None, [_new_platform(draft, 3)[-1].platform]))
    platform.right_id, platform.right_screen_door = platform.left_id, platform.left_screen_door
    platform.left_id, platform.left_screen_door, platform.door_side = 0, 0, drafts.RIGHT


@witness(stations.platform_stop)
def platform_without_a_stop_point(draft: DeliveryDraft) -> None:
    last = _new_platform(draft, 2)[-1]
    going = last.going(builder.ordinary_way(last))
    going.stop_points, going.stop_kind = [], 0


@witness(stations.platform_in_one_place)
def platform_copied_further_on(draft: DeliveryDraft) -> None:
    sections = _extension(draft, 5)[1]
    for pair in (sections[:2], sections[3:]):
        platform = builder.add_platform(pair[-1 if builder.ordinary_way(pair[0]) is Way.UP else 0], "新站")
        platform.left_id, platform.left_screen_door, platform.emergency_buttons = 0xFFFFFFFE, 0, []
        for section in pair:
            section.platform, section.properties = deepcopy(platform), section.properties | SectionBit.PLATFORM


@witness(stations.destination_unique)
def one_destination_code_in_two_places(draft: DeliveryDraft) -> None:
    one, _between, other = _extension(draft, 3)[1]
    one.destination = other.destination = "D-01"


@witness(heights.heights_close)
def passing_loop_that_climbs(draft: DeliveryDraft) -> None:
    line, [left, _main, right] = _extension(draft, 3)
    loop = _new_section(draft, line, left, 20_000)
    loop.gradients[0].slope = 30
    builder.add_switch(left, Way.UP, loop, 0xC11B1)
    builder.add_switch(right, Way.DOWN, loop, 0xC11B2)


@witness(plausibility.curve_plausible)
def radius_in_metres(draft: DeliveryDraft) -> None:
    section_of(draft, lambda section: section.speed_limits[0].speed).curves[0].radius = 450


@witness(plausibility.curve_plausible, severity=Severity.WARNING)
def radius_with_a_sign(draft: DeliveryDraft) -> None:
    section_of(draft).curves[0].radius = 2**32 - 45_000


@witness(plausibility.gradient_plausible)
def vertical_radius_in_metres(draft: DeliveryDraft) -> None:
    section_of(draft, lambda section: not section.properties & _BALLOON).gradients[0].vertical_radius = 3000


@witness(plausibility.speed_plausible)
def speeds_in_metres_per_second(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: line.top_speed < 160)
    line.top_speed = line.top_speed * 10 // 36
    for piece in (piece for section in line.sections for piece in section.speed_limits):
        piece.speed = max(1, piece.speed * 10 // 36)


@witness(plausibility.length_plausible)
def length_in_metres(draft: DeliveryDraft) -> None:
    section = _extension(draft, 3)[1][1]
    section.length = 200
    for piece in (section.speed_limits[0], section.gradients[0], section.curves[0], section.tunnels[0]):
        piece.length = section.length
