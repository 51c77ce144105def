"""Finds the tables in a file.

Only the counts of the line record say where a table lies. Where they do not add up to the file's length, the CRCs
decide: tables that verify when counted from the start, or from the end, are kept, and the damage lies between them.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from itertools import dropwhile

from mapcert.binary.crc import prevailing
from mapcert.standards.camet04010.codes import SectionBit
from mapcert.standards.camet04010.read.checksums import Scheme, fitting_schemes
from mapcert.standards.camet04010.read.files.tables import (
    CLOSING_SIZE,
    COUNTED,
    LINE,
    SECTIONS,
    TABLES,
    Table,
    field_named,
    parse,
)


@dataclass(frozen=True, slots=True)
class Block:
    """A table's records and the CRC after them."""

    table: Table
    offset: int
    count: int

    @property
    def crc_offset(self) -> int:
        return self.offset + self.count * self.table.record_size

    @property
    def end(self) -> int:
        return self.crc_offset + self.table.crc_size if self.count else self.offset

    @property
    def offsets(self) -> range:
        return range(self.offset, self.crc_offset, self.table.record_size)


HEADER = Block(LINE, 0, 1)


class Flaw(Enum):
    CUT = auto()
    """The file ends inside the table, or inside the closing CRC where there is no table."""
    MISFIT = auto()
    """The table's bytes are no whole number of records with their CRC."""
    INSERTED = auto()
    """Stray bytes before the table, or before the closing CRC."""
    TRAILING = auto()
    MISCOUNTED = auto()
    STRAY_CRC = auto()
    LITTLE_ENDIAN = auto()


@dataclass(frozen=True, slots=True)
class Damage:
    flaw: Flaw
    table: Table | None
    offset: int
    length: int


@dataclass
class Frame:
    data: bytes
    stated: Mapping[Table, int] = field(default_factory=dict)
    """The counts of the line record."""
    blocks: dict[Table, Block] = field(default_factory=dict)
    """The tables that were found, empty ones too."""
    closing: int | None = None
    """The offset of the closing CRC."""
    damage: list[Damage] = field(default_factory=list)
    _fitting: dict[Block, list[Scheme]] = field(default_factory=dict)

    @property
    def stated_size(self) -> int:
        return _size(self.stated)

    @property
    def lost(self) -> list[Table]:
        return [table for table in TABLES if table not in self.blocks]

    @property
    def filled(self) -> list[Block]:
        return [self.blocks[table] for table in TABLES if table in self.blocks and self.blocks[table].count]

    def content(self, block: Block) -> bytes:
        return self.data[block.offset : block.crc_offset]

    def stored_crc(self, block: Block) -> bytes:
        return self.data[block.crc_offset : block.end]

    def schemes(self, block: Block) -> list[Scheme]:
        if block not in self._fitting:
            whole = block.count > 0 and block.offset >= 0 and block.end <= len(self.data)
            self._fitting[block] = fitting_schemes(self.content(block), self.stored_crc(block)) if whole else []
        return self._fitting[block]

    def verifies(self, block: Block) -> bool:
        # The CRC-16 of zeros is zero, so padding would pass for a table.
        return bool(self.schemes(block)) and any(self.content(block))

    def closes_at(self, offset: int) -> list[Scheme]:
        stored = self.data[offset : offset + CLOSING_SIZE]
        return fitting_schemes(self.data[:offset], stored) if len(stored) == CLOSING_SIZE else []

    def prevailing_scheme(self, width: int) -> Scheme | None:
        """The one that most CRCs of this width fit."""
        fitting = [scheme for block in self.filled for scheme in self.schemes(block)]
        return prevailing(scheme for scheme in fitting if scheme.variant.width == width)

    def keep(self, blocks: Iterable[Block]) -> None:
        self.blocks |= {block.table: block for block in blocks}


def stated_counts(data: bytes) -> dict[Table, int]:
    header = parse(LINE.structure, data)
    return {table: getattr(header, table.count_field) for table in COUNTED}


def explains_length(counts: Mapping[Table, int], length: int) -> bool:
    return counts[SECTIONS] > 0 and length in (_size(counts), _size(_byte_swapped(counts)))


def locate(data: bytes) -> Frame:
    if len(data) < HEADER.end:
        return Frame(data, damage=[Damage(Flaw.CUT, LINE, 0, len(data))])
    frame = Frame(data, stated_counts(data))
    if _is_little_endian(frame):
        frame.damage.append(Damage(Flaw.LITTLE_ENDIAN, LINE, 0, HEADER.end))
        return frame
    frame.keep([HEADER])
    if frame.stated_size == len(data):
        frame.keep(_placed(frame.stated))
        frame.closing = len(data) - CLOSING_SIZE
    elif not _keep_around_stray_crcs(frame):
        _keep_from_both_ends(frame)
    return frame


def _placed(counts: Mapping[Table, int], *, crc_when_empty: bool = False) -> list[Block]:
    blocks, offset = [], HEADER.end
    for table, count in counts.items():
        blocks.append(Block(table, offset, count))
        offset = blocks[-1].end + (table.crc_size if crc_when_empty and not count else 0)
    return blocks


def _size(counts: Mapping[Table, int]) -> int:
    return _placed(counts)[-1].end + CLOSING_SIZE


def _swapped(value: int, table: Table, name: str) -> int:
    width = (field_named(table.structure, name).bits or 0) // 8
    return int.from_bytes(value.to_bytes(width, "big"), "little")


def _byte_swapped(counts: Mapping[Table, int]) -> dict[Table, int]:
    return {table: _swapped(count, LINE, table.count_field) for table, count in counts.items()}


def _is_little_endian(frame: Frame) -> bool:
    length = len(frame.data)
    if frame.stated_size != length and _size(_byte_swapped(frame.stated)) == length:
        return True
    # A cut file, or counts that read the same both ways: a reversed CRC and a reversed bit set say it together.
    first = Block(SECTIONS, HEADER.end, 1)
    if length < first.crc_offset or not any(scheme.order == "little" for scheme in frame.schemes(HEADER)):
        return False
    properties = parse(SECTIONS.structure, frame.data, first.offset).properties
    undefined = ~sum(SectionBit)
    return bool(properties & undefined) and not _swapped(properties, SECTIONS, "properties") & undefined


def _keep_around_stray_crcs(frame: Frame) -> bool:
    """Recognises a writer that puts a CRC after every table, the empty ones too."""
    blocks = _placed(frame.stated, crc_when_empty=True)
    strays = [Damage(Flaw.STRAY_CRC, b.table, b.offset, b.table.crc_size) for b in blocks if not b.count]
    closing = len(frame.data) - CLOSING_SIZE
    if frame.stated_size + sum(stray.length for stray in strays) != len(frame.data):
        return False
    if not all(frame.verifies(block) for block in blocks if block.count) or _closes_early(frame):
        return False
    frame.keep(blocks)
    frame.closing, frame.damage = closing, strays
    return True


def _closes_early(frame: Frame) -> bool:
    return bool(frame.closes_at(frame.stated_size - CLOSING_SIZE))


def _keep_from_both_ends(frame: Frame) -> None:
    length = len(frame.data)
    surplus = length - frame.stated_size
    blocks = _placed(frame.stated)
    if surplus > 0 and _closes_early(frame):
        _keep_before_trailing_bytes(frame, blocks)
        return
    moved = (replace(block, offset=block.offset + surplus) for block in blocks)
    back = list(dropwhile(lambda block: block.offset < HEADER.end or not frame.verifies(block), moved))
    end = back[0].offset if back else length - CLOSING_SIZE
    # A table that is too short still verifies if zeros follow its CRC, so none may reach into those at the back.
    front = [block for block in blocks[: len(blocks) - len(back)] if not back or block.end <= end]
    while front and not frame.verifies(front[-1]):
        front.pop()
    start = front[-1].end if front else HEADER.end
    suspects = blocks[len(front) : len(blocks) - len(back)]
    frame.keep([*front, *back])
    anchored = bool(back) or (end >= start and bool(frame.closes_at(end)))
    if anchored:
        frame.closing = length - CLOSING_SIZE
    if recounted := _recounted(frame, suspects, start, end, anchored):
        frame.keep([*(Block(block.table, start, 0) for block in suspects), recounted])
        frame.closing = length - CLOSING_SIZE
        frame.damage.append(Damage(Flaw.MISCOUNTED, recounted.table, start, end - start))
    elif filled := [block for block in suspects if block.count]:
        frame.keep(block for block in suspects if not block.count and frame.verifies(HEADER))
        if not anchored and (cut := next((block for block in filled if block.end > length), None)):
            frame.damage.append(Damage(Flaw.CUT, cut.table, length - 1, 1))
        else:
            frame.damage.append(Damage(Flaw.MISFIT, filled[0].table, start, max(end - start, 0)))
    else:
        frame.keep(suspects)
        if anchored and suspects and surplus == suspects[0].table.crc_size:
            frame.damage.append(Damage(Flaw.STRAY_CRC, suspects[0].table, start, surplus))
        elif anchored:
            frame.damage.append(Damage(Flaw.INSERTED, back[0].table if back else None, start, surplus))
        elif surplus > 0:
            _keep_before_trailing_bytes(frame, blocks)
        else:
            frame.damage.append(Damage(Flaw.CUT, None, length - 1, 1))


def _keep_before_trailing_bytes(frame: Frame, blocks: list[Block]) -> None:
    frame.keep(blocks)
    frame.closing = frame.stated_size - CLOSING_SIZE
    frame.damage.append(Damage(Flaw.TRAILING, None, frame.stated_size, len(frame.data) - frame.stated_size))


def _recounted(frame: Frame, suspects: list[Block], start: int, end: int, anchored: bool) -> Block | None:
    """The one table that fills the gap if its count is taken to be another."""
    filled = [block for block in suspects if block.count]
    if len(filled) > 1:
        return None
    if filled and anchored and start == end:
        return Block(filled[0].table, start, 0)
    for table in (block.table for block in filled or suspects):
        count, remainder = divmod(end - start - table.crc_size, table.record_size)
        block = Block(table, start, count)
        # 16 bits alone would now and then verify by chance.
        if not remainder and frame.verifies(block) and (anchored or not table.has_narrow_crc):
            return block
    return None
