"""Faults in whole files, their counts and their CRCs."""

from collections.abc import Callable
from itertools import accumulate

from mapcert.core.interface.fault import Evidence, first
from mapcert.standards.camet04010.make.drafts import Damage, DeliveryDraft, Line
from mapcert.standards.camet04010.make.faults import witness
from mapcert.standards.camet04010.make.faults.picking import line_of
from mapcert.standards.camet04010.make.writer import blocks, encode
from mapcert.standards.camet04010.read.checksums import fitting_schemes
from mapcert.standards.camet04010.rules import structure

_N_TRACK, _N_BALISE = 19, 23


def _span(line: Line, table: str) -> range:
    """The bytes of a table and its CRC."""
    sealed = blocks(line)
    end = dict(zip(sealed, accumulate(map(len, sealed.values())), strict=True))[table]
    return range(end - len(sealed[table]), end)


def _replace(draft: DeliveryDraft, line: Line, where: slice, content: bytes, table: str | None = None) -> None:
    draft.damage.append(Damage(line, lambda data: data.__setitem__(where, content), table))


def _flip_last_bit(draft: DeliveryDraft, table: str, where: Callable[[Line], object] = lambda line: True) -> None:
    line = line_of(draft, where)
    offset = _span(line, table)[-1]
    draft.damage.append(Damage(line, lambda data: data.__setitem__(offset, data[offset] ^ 1)))


@witness(structure.file_length)
def cut_inside_the_sections(draft: DeliveryDraft) -> None:
    line = line_of(draft)
    _replace(draft, line, slice(_span(line, "sections").stop - 900, None), b"")


@witness(structure.file_length)
def cut_inside_the_line_record(draft: DeliveryDraft) -> None:
    # So little is known for a map only by its ordinary values.
    line = line_of(draft, lambda line: 20 <= line.top_speed <= 200 and not any(line.connecting_lines[4:]))
    _replace(draft, line, slice(30, None), b"")


@witness(structure.file_length)
def closing_crc_missing(draft: DeliveryDraft) -> None:
    _replace(draft, line_of(draft), slice(-4, None), b"")


@witness(structure.file_length)
def padded_after_the_crc(draft: DeliveryDraft) -> None:
    draft.damage.append(Damage(line_of(draft), lambda data: data.extend(bytes(64))))


@witness(structure.file_length)
def byte_lost_from_the_balises(draft: DeliveryDraft) -> None:
    _replace(draft, line_of(draft), slice(5, 6), b"", "balises")


@witness(structure.table_count)
def section_count_65535(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: len(line.sections) < 0xFFFF)
    _replace(draft, line, slice(_N_TRACK, _N_TRACK + 2), b"\xff\xff", "line")


@witness(structure.table_count)
def balise_count_too_low(draft: DeliveryDraft) -> None:
    line = line_of(draft, lambda line: len(line.balises) > 1)
    _replace(draft, line, slice(_N_BALISE, _N_BALISE + 2), (len(line.balises) - 1).to_bytes(2), "line")


@witness(structure.absent_table)
def crc_of_an_absent_table(draft: DeliveryDraft) -> None:
    line = line_of(draft)
    line.msss.clear()
    offset = _span(line, "msss").start

    def insert(data: bytearray) -> None:
        crc = fitting_schemes(bytes(data[:-4]), bytes(data[-4:]))[0]
        data[offset:offset] = crc(b"")
        data[-4:] = crc(bytes(data[:-4]))

    draft.damage.append(Damage(line, insert))


@witness(structure.byte_order)
def little_endian(draft: DeliveryDraft) -> None:
    line = line_of(draft)
    _replace(draft, line, slice(None), encode(line, order="little"))


@witness(structure.line_crc)
def line_crc_wrong(draft: DeliveryDraft) -> None:
    _flip_last_bit(draft, "line")


@witness(structure.line_crc)
def crc_variant_not_the_pinned_one(draft: DeliveryDraft) -> Evidence:
    pinned = first(name for name in ("mpeg-2", "bzip2") if name != draft.lines[0].crc32_variant)
    for line in draft.lines:
        line.crc32_variant = line.crc32_variant or "jamcrc"
    return Evidence(profile=f'[camet04010]\ncrc32-variant = "{pinned}"\n')


@witness(structure.table_crc)
def section_crc_wrong(draft: DeliveryDraft) -> None:
    _flip_last_bit(draft, "sections")


@witness(structure.table_crc)
def signal_crc_wrong(draft: DeliveryDraft) -> None:
    _flip_last_bit(draft, "signals")


@witness(structure.stack_crc)
def stack_crc_wrong(draft: DeliveryDraft) -> None:
    _flip_last_bit(draft, "stacks", lambda line: line.stacks)


@witness(structure.file_crc)
def closing_crc_wrong(draft: DeliveryDraft) -> None:
    _flip_last_bit(draft, "closing")
