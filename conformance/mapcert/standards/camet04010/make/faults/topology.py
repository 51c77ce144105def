"""Faults in links, switches, section properties and turn-back areas."""

from mapcert.core.interface.fault import first
from mapcert.standards.camet04010.codes import WAYS, SectionBit, TurnBackBit, Way, either_way
from mapcert.standards.camet04010.make.builder import ordinary_way
from mapcert.standards.camet04010.make.drafts import Damage, DeliveryDraft, Direction, Section
from mapcert.standards.camet04010.make.faults import witness
from mapcert.standards.camet04010.make.faults.picking import (
    line_of,
    numbered,
    record_of,
    records,
    section_of,
    self_contained,
    unused_id,
)
from mapcert.standards.camet04010.rules import arrays, links, properties, turn_backs

_BALLOON = either_way(SectionBit.UP_BALLOON)


def _toes(draft: DeliveryDraft) -> list[Direction]:
    """Of the first line that has a switch."""
    found = ([s.going(way) for s in line.sections for way in WAYS if s.going(way).switch] for line in draft.lines)
    return first(filter(None, found))


def _plain_joint(draft: DeliveryDraft) -> tuple[Section, Section]:
    """Two sections of one line that are each other's only neighbour there."""
    return first(
        (left, right)
        for line in self_contained(draft)
        for left in line.sections
        if left.up.link and not left.up.switch
        if (right := numbered(draft, left.up.link)).down.link == left.id and not right.down.switch
        if right.line == left.line
    )


def _in_line_with_its_neighbours(draft: DeliveryDraft, bits: int) -> Section:
    """A section without these bits, whose links all lead to delivered sections."""
    sections = (section for line in self_contained(draft) for section in line.sections)
    return first(section for section in sections if not section.properties & bits)


@witness(links.links_exist)
def link_to_nowhere(draft: DeliveryDraft) -> None:
    _plain_joint(draft)[0].up.link = unused_id(draft, "sections")


@witness(links.links_exist)
def link_to_itself(draft: DeliveryDraft) -> None:
    left, _right = _plain_joint(draft)
    left.up.link = left.id


@witness(links.links_mutual)
def link_unanswered(draft: DeliveryDraft) -> None:
    _plain_joint(draft)[1].down.link = 0


@witness(links.links_mutual)
def switch_left_out_at_its_toe(draft: DeliveryDraft) -> None:
    delivered = {section.id for _line, section in records(draft.lines, "sections") if section.line == draft.lines[0].id}
    toe = first(toe for toe in _toes(draft) if toe.reverse_leg in delivered)
    toe.switch = toe.reverse_leg = 0


@witness(links.switch_links)
def switch_without_id(draft: DeliveryDraft) -> None:
    _toes(draft)[0].switch = 0


@witness(links.switch_unique)
def two_switches_with_one_id(draft: DeliveryDraft) -> None:
    one, *others = _toes(draft)
    leg = numbered(draft, one.reverse_leg)
    first(toe for toe in others if toe.reverse_leg not in (leg.id, leg.up.link, leg.down.link)).switch = one.switch


@witness(properties.ordinary_direction)
def both_up_and_down(draft: DeliveryDraft) -> None:
    section_of(draft).properties |= either_way(SectionBit.UP)


@witness(properties.transfer_direction)
def transfer_track_against_its_section(draft: DeliveryDraft) -> None:
    section = section_of(draft, lambda section: section.properties & either_way(SectionBit.UP))
    section.properties |= ordinary_way(section).opposite.of(SectionBit.UP_TRANSFER)


@witness(properties.buffer_stop_property)
def buffer_stop_unmarked(draft: DeliveryDraft) -> None:
    numbered(draft, record_of(draft, "buffer_stops").section).properties &= ~either_way(SectionBit.UP_BUFFER_STOP)


@witness(properties.end_of_line)
def end_of_line_in_mid_line(draft: DeliveryDraft) -> None:
    section = section_of(draft, lambda section: section.up.link and section.down.link)
    section.properties |= ordinary_way(section).of(SectionBit.UP_END)


@witness(properties.balloon_boundary)
def balloon_boundary_without_a_loop(draft: DeliveryDraft) -> None:
    _plain_joint(draft)[0].properties |= SectionBit.UP_BALLOON


@witness(properties.balloon_boundary, sample="balloon-loops")
def balloon_boundary_unmarked(draft: DeliveryDraft) -> None:
    def meets_with_the_like_end(section: Section) -> bool:
        return (
            bool(section.properties & SectionBit.UP_BALLOON) and numbered(draft, section.up.link).up.link == section.id
        )

    section_of(draft, meets_with_the_like_end).properties &= ~SectionBit.UP_BALLOON


@witness(properties.switch_property)
def reverse_leg_unmarked(draft: DeliveryDraft) -> None:
    numbered(draft, _toes(draft)[0].reverse_leg).properties &= ~SectionBit.SWITCH


@witness(properties.switch_property)
def switch_property_on_plain_track(draft: DeliveryDraft) -> None:
    _in_line_with_its_neighbours(draft, SectionBit.SWITCH).properties |= SectionBit.SWITCH


@witness(arrays.turn_back_count)
def turn_back_count_too_high(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: line.turn_backs)
    draft.damage.append(Damage(line, lambda data: data.__setitem__(5, data[5] + 1), "turn_backs"))


@witness(turn_backs.turn_back_properties)
def turn_back_bits_of_the_example(draft: DeliveryDraft) -> None:
    record_of(draft, "turn_backs").properties = 0x5


@witness(turn_backs.turn_back_sections)
def turn_back_listed_going_down(draft: DeliveryDraft) -> None:
    def is_plain(numbers: list[int]) -> bool:
        return len(numbers) > 1 and not any(numbered(draft, number).properties & _BALLOON for number in numbers)

    record_of(draft, "turn_backs", lambda area: is_plain(area.sections)).sections.reverse()


@witness(turn_backs.turn_back_sections)
def turn_back_on_an_unknown_section(draft: DeliveryDraft) -> None:
    record_of(draft, "turn_backs").sections[0] = unused_id(draft, "sections")


@witness(turn_backs.turn_back_stop_point)
def nowhere_to_change_ends(draft: DeliveryDraft) -> None:
    area = record_of(draft, "turn_backs", lambda area: area.properties & either_way(TurnBackBit.UP_CHANGE_ENDS))
    for section in (numbered(draft, number) for number in area.sections):
        for way in Way:
            section.going(way).stop_points, section.going(way).stop_kind = [], 0
