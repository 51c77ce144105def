"""Faults in the line record, in its devices, and between lines and releases."""

from copy import deepcopy

from mapcert.core.interface.fault import Evidence, first
from mapcert.standards.camet04010.codes import WAY_OF_CODE, Way
from mapcert.standards.camet04010.make import builder, drafts
from mapcert.standards.camet04010.make.drafts import DeliveryDraft, Line
from mapcert.standards.camet04010.make.faults import witness
from mapcert.standards.camet04010.make.faults.picking import (
    line_of,
    numbered,
    record_of,
    records,
    self_contained,
    unused_id,
    unused_line_number,
)
from mapcert.standards.camet04010.make.writer import file_name
from mapcert.standards.camet04010.rules import authorities, network
from mapcert.standards.camet04010.rules import line as line_rules


@witness(line_rules.line_number)
def line_record_renumbered(draft: DeliveryDraft) -> None:
    line = line_of(draft)
    line.file_name, line.id = file_name(line), unused_line_number(draft)


@witness(line_rules.connecting_lines)
def line_connects_to_itself(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: len(line.connecting_lines) < 6)
    line.connecting_lines.append(line.id)


@witness(line_rules.door_windows)
def ato_window_wider_than_atp(draft: DeliveryDraft) -> None:
    line = line_of(draft)
    line.atp_door_window, line.ato_door_window = 30, 50


@witness(line_rules.device_kind_count)
def stack_for_an_absent_kind(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: line.dsus)
    line.dsus.clear()
    for zc in line.zcs:
        zc.dsu = 0


@witness(line_rules.stack_per_kind)
def stack_missing(draft: DeliveryDraft) -> None:
    line_of(draft, lambda line: line.stacks).stacks.pop()


@witness(line_rules.stack_kind)
def two_stacks_of_one_kind(draft: DeliveryDraft) -> None:
    stacks = line_of(draft, lambda line: len(line.stacks) > 1).stacks
    stacks[1].device_kind = stacks[0].device_kind


@witness(authorities.section_owners)
def unknown_ci(draft: DeliveryDraft) -> None:
    first(records(self_contained(draft), "sections"))[1].ci = unused_id(draft, "cis")


@witness(authorities.zc_dsu)
def unknown_dsu(draft: DeliveryDraft) -> None:
    first(records(self_contained(draft), "zcs"))[1].dsu = unused_id(draft, "dsus")


@witness(authorities.takeover_lists)
def takeover_without_direction(draft: DeliveryDraft) -> None:
    first(entry for _line, s in records(draft.lines, "sections") for entry in s.takeover_zcs if entry.id).direction = 0


@witness(authorities.takeover_exists)
def unknown_takeover_ats(draft: DeliveryDraft) -> None:
    _line, section = first(records(self_contained(draft), "sections"))
    section.takeover_atss = [drafts.Takeover(unused_id(draft, "atss"), Way.UP.code)]


@witness(authorities.takeover_direction)
def takeover_direction_reversed(draft: DeliveryDraft) -> None:
    entry, way = first(
        (entry, way)
        for _line, section in records(self_contained(draft), "sections")
        for entry in section.takeover_zcs
        if (way := WAY_OF_CODE.get(entry.direction)) is not None and _ends_in_own_area(draft, section, way.opposite)
    )
    entry.direction = way.opposite.code


def _ends_in_own_area(draft: DeliveryDraft, section: drafts.Section, way: Way) -> bool:
    """Whether plain track leads from here to a dead end, so that no other ZC can lie that way."""
    zc, passed = section.zc, set()
    while section.zc == zc and section.id not in passed and not section.going(way).reverse_leg:
        if not section.going(way).link:
            return True
        passed.add(section.id)
        section = numbered(draft, section.going(way).link)
    return False


def _add_line(draft: DeliveryDraft, like: Line) -> Line:
    """A sound line that has nothing to do with the others."""
    line = builder.stub_line(unused_line_number(draft))
    builder.add_devices(line)
    line.crc32_variant, line.crc16_variant = like.crc32_variant, like.crc16_variant
    draft.lines.append(line)
    return line


@witness(network.line_unique)
def two_maps_of_one_line(draft: DeliveryDraft) -> None:
    line = line_of(draft)
    twin = builder.stub_line(line.id)
    twin.crc32_variant, twin.file_name = line.crc32_variant, f"{file_name(line)}.copy.bin"
    draft.lines.append(twin)


@witness(network.section_unique_in_network)
def section_id_in_two_lines(draft: DeliveryDraft) -> None:
    line = line_of(draft)
    other, number = _add_line(draft, line), line.sections[0].id
    other.sections[0].id = other.balises[0].section = other.signals[0].section = number


@witness(network.zc_unique_in_network)
def zc_id_in_two_lines(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: line.zcs)
    _add_line(draft, line).zcs[0].id = line.zcs[0].id


@witness(network.dsu_unique_in_network)
def dsu_id_in_two_lines(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: line.dsus)
    other = _add_line(draft, line)
    other.dsus[0].id = other.zcs[0].dsu = line.dsus[0].id


def _add_connecting_line(draft: DeliveryDraft) -> tuple[Line, Line]:
    line = line_of(draft, lambda line: len(line.connecting_lines) < 6)
    other = _add_line(draft, line)
    line.connecting_lines.append(other.id)
    other.connecting_lines.append(line.id)
    return line, other


@witness(network.balise_unique_in_network)
def balise_in_two_maps(draft: DeliveryDraft) -> None:
    line, other = _add_connecting_line(draft)
    number = first(balise.id for balise in line.balises if balise.line == line.id)
    other.balises[0].line, other.balises[0].id = line.id, number
    other.sections[0].balises = [drafts.ListedBalise(line.id, number)]


@witness(network.device_ids_at_border)
def ats_id_in_two_connecting_lines(draft: DeliveryDraft) -> None:
    line, other = _add_connecting_line(draft)
    other.atss[0].id = first(line.atss).id


@witness(network.lines_mutual)
def connection_named_by_one_line(draft: DeliveryDraft) -> None:
    _line, other = _add_connecting_line(draft)
    other.connecting_lines.clear()


@witness(network.border_links)
def border_link_unanswered(draft: DeliveryDraft) -> None:
    line, other = _add_connecting_line(draft)
    known = {0, *(section.id for section in line.sections)}
    other.sections[0].down.link = first(section.id for section in line.sections if section.up.link in known)


@witness(network.crc_uniform)
def two_crc_variants(draft: DeliveryDraft) -> None:
    line = line_of(draft)
    _add_line(draft, line).crc32_variant = "bzip2" if line.crc32_variant == "jamcrc" else "jamcrc"


@witness(network.version_follows_data)
def changed_under_the_same_version(draft: DeliveryDraft) -> Evidence:
    previous = deepcopy(draft)
    max(record_of(draft, "sections").speed_limits, key=lambda piece: piece.speed).speed -= 1
    return Evidence(previous=previous)
