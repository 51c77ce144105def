"""Faults within a section: its slots, pieces, stop points and platform."""

from dataclasses import replace

from mapcert.core.interface.fault import first
from mapcert.standards.camet04010.codes import NOWHERE, SectionBit, Way
from mapcert.standards.camet04010.make import drafts
from mapcert.standards.camet04010.make.drafts import Damage, DeliveryDraft, Section
from mapcert.standards.camet04010.make.faults import witness
from mapcert.standards.camet04010.make.faults.picking import line_of, numbered, platform_of, records, section_of
from mapcert.standards.camet04010.rules import arrays, pieces, platforms, stops

_N_ITERLMTV, _LAST_V_LMT = 334, 622


def _halved_speed_limit(draft: DeliveryDraft) -> list[drafts.SpeedLimit]:
    section = section_of(draft)
    half, speed = section.length // 2, min(limit.speed for limit in section.speed_limits)
    section.speed_limits = [drafts.SpeedLimit(0, half, speed), drafts.SpeedLimit(half, section.length - half, speed)]
    return section.speed_limits


@witness(arrays.slot_count)
def speed_count_too_high(draft: DeliveryDraft) -> None:
    line = line_of(draft)
    draft.damage.append(Damage(line, lambda data: data.__setitem__(_N_ITERLMTV, data[_N_ITERLMTV] + 1), "sections"))


@witness(arrays.slot_count)
def no_gradient(draft: DeliveryDraft) -> None:
    section_of(draft).gradients.clear()


@witness(arrays.slot_filler)
def unused_speed_is_zero(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: len(line.sections[0].speed_limits) < 32)
    draft.damage.append(Damage(line, lambda data: data.__setitem__(_LAST_V_LMT, 0), "sections"))


@witness(arrays.slot_values)
def tunnel_flag_is_one(draft: DeliveryDraft) -> None:
    section_of(draft).tunnels[0].cover = 1


@witness(arrays.destination_text)
def destination_as_a_number(draft: DeliveryDraft) -> None:
    section_of(draft).destination = "\0\0\0\x07"


@witness(pieces.pieces_tile)
def gap_between_speed_limits(draft: DeliveryDraft) -> None:
    _halved_speed_limit(draft)[0].length -= 1


@witness(pieces.pieces_tile)
def speed_limits_overlap(draft: DeliveryDraft) -> None:
    _halved_speed_limit(draft)[0].length += 1


@witness(pieces.pieces_tile)
def speed_limits_out_of_order(draft: DeliveryDraft) -> None:
    _halved_speed_limit(draft).reverse()


@witness(pieces.pieces_tile)
def gradients_run_past_the_end(draft: DeliveryDraft) -> None:
    section_of(draft).gradients[-1].length += 100


@witness(pieces.speed_within_top)
def limit_above_top_speed(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: line.top_speed < 254)
    line.sections[0].speed_limits[0].speed = line.top_speed + 1


@witness(pieces.balloon_vertical_curve, sample="balloon-loops")
def two_radii_at_a_balloon_boundary(draft: DeliveryDraft) -> None:
    one = section_of(draft, lambda section: section.properties & SectionBit.UP_BALLOON)
    other = first(s for s in [numbered(draft, one.up.link)] if s.up.link == one.id)
    one.gradients[-1].vertical_radius, other.gradients[-1].vertical_radius = 300_000, 500_000


@witness(pieces.air_shafts)
def air_shafts_out_of_order(draft: DeliveryDraft) -> None:
    section_of(draft).air_shafts = [900, 100]


@witness(pieces.flood_gates)
def flood_gate_beyond_the_section(draft: DeliveryDraft) -> None:
    section = section_of(draft)
    section.flood_gates = [drafts.FloodGate(section.length + 1, 0xF100D, 100)]


@witness(pieces.flood_gate_ids)
def flood_gate_listed_twice(draft: DeliveryDraft) -> None:
    section_of(draft).flood_gates = [drafts.FloodGate(offset, 0xF100D, 100) for offset in (100, 500)]


@witness(pieces.neutral_zones)
def neutral_zones_overlap(draft: DeliveryDraft) -> None:
    section_of(draft).neutral_zones = [drafts.NeutralZone(100, 300), drafts.NeutralZone(399, 300)]


def _stopping_up(draft: DeliveryDraft) -> Section:
    return section_of(draft, lambda section: section.up.stop_points)


@witness(stops.stop_points)
def stop_points_in_the_wrong_order(draft: DeliveryDraft) -> None:
    going = _stopping_up(draft).up
    going.stop_points = [max(going.stop_points[0], 1) - 1, max(going.stop_points[0], 1)]


@witness(stops.stop_points)
def stop_point_beyond_the_section(draft: DeliveryDraft) -> None:
    section = _stopping_up(draft)
    section.up.stop_points[0] = section.length + 1


@witness(stops.reference_points)
def second_reference_point_alone(draft: DeliveryDraft) -> None:
    going = section_of(draft, lambda section: section.up.reference_points).up
    going.reference_points = [NOWHERE, going.reference_points[0]]


@witness(stops.stop_kind)
def stop_point_of_no_kind(draft: DeliveryDraft) -> None:
    _stopping_up(draft).up.stop_kind = 0


@witness(stops.reference_beside_service)
def reference_point_at_a_service_stop(draft: DeliveryDraft) -> None:
    going = section_of(draft, lambda section: section.up.stop_kind & drafts.SERVICE_STOP).up
    going.reference_points = going.stop_points[:1]


@witness(stops.stop_placement)
def stop_point_on_open_line(draft: DeliveryDraft) -> None:
    in_areas = {number for _line, area in records(draft.lines, "turn_backs") for number in area.sections}
    going = section_of(draft, lambda section: not section.platform and section.id not in in_areas).up
    going.stop_points, going.stop_kind = [500], drafts.TURN_BACK_STOP


@witness(stops.reference_placement)
def reference_point_without_a_signal(draft: DeliveryDraft) -> None:
    signalled = {signal.section for _line, signal in records(draft.lines, "signals") if signal.direction == Way.UP.code}
    section_of(draft, lambda s: s.id not in signalled and not s.up.stop_points).up.reference_points = [500]


@witness(platforms.platform_property)
def platform_unmarked(draft: DeliveryDraft) -> None:
    section_of(draft, lambda section: section.platform).properties &= ~SectionBit.PLATFORM


@witness(platforms.platform_values)
def dwell_of_14_seconds(draft: DeliveryDraft) -> None:
    platform_of(draft).up_dwell = 14


@witness(platforms.station_name)
def station_name_in_utf8(draft: DeliveryDraft) -> None:
    platform_of(draft).station_name = "宋家庄".encode().decode("gb18030", "surrogateescape")


@witness(platforms.station_name)
def station_name_without_its_ending(draft: DeliveryDraft) -> None:
    platform_of(draft).station_name = "西站" + "\0" * 8


@witness(platforms.door_side)
def screen_door_where_no_doors_open(draft: DeliveryDraft) -> None:
    platform = platform_of(draft, lambda platform: platform.door_side != drafts.BOTH_SIDES)
    setattr(platform, "right_screen_door" if platform.door_side == drafts.LEFT else "left_screen_door", 0xD008)


@witness(platforms.door_sequence)
def door_sequence_at_a_one_sided_platform(draft: DeliveryDraft) -> None:
    platform_of(draft, lambda platform: platform.door_side != drafts.BOTH_SIDES).up_door_sequence = 0x55


@witness(platforms.platform_ids)
def one_platform_in_two_stations(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: sum(bool(section.platform) for section in line.sections) > 1)
    one, other = [section for section in line.sections if section.platform][:2]
    platform = first(filter(None, [one.platform]))
    name = "他站" if platform.station_name != "他站" else "别站"
    other.platform = replace(platform, station_name=name, emergency_buttons=[])
