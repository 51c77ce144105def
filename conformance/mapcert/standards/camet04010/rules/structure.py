"""The file as a whole: its length, its tables and their CRCs."""

from collections.abc import Iterator, Sequence

from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, NotChecked, Outcome, Violation
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.read.checksums import Scheme
from mapcert.standards.camet04010.read.files.framing import HEADER, Damage, Flaw
from mapcert.standards.camet04010.read.files.tables import CLOSING_SIZE, LINE, NUMBERED, STACKS, Table
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.seals import Seals
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import original_name
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.STRUCTURE)
crc_rule = RULES.topic(Topic.CRC)


def _damage(line: LineMap, *flaws: Flaw) -> list[Damage]:
    return [damage for damage in line.frame.damage if damage.flaw in flaws]


def _unlocated(line: LineMap) -> Iterator[NotChecked]:
    return (line.hidden(table) for table in line.frame.lost[:1])


@rule("file-length", clause="6")
def file_length(line: LineMap) -> Iterator[Outcome]:
    """The file is exactly its tables and the closing CRC.

    The counts of the line record give the size of every table. A train's reader has nothing else to go by.

    Cure: Export the map again, and copy it as a binary file.
    """
    if _damage(line, Flaw.LITTLE_ENDIAN):
        yield line.hidden(LINE)
    for damage in _damage(line, Flaw.CUT, Flaw.MISFIT, Flaw.INSERTED, Flaw.TRAILING):
        problem, size = _length_problem(line, damage), len(line.frame.data)
        place = line.at_bytes(damage.offset, damage.length, "file")
        if damage.table is LINE:
            yield Violation(place, problem, expected=_("at least {size} bytes", size=HEADER.end), actual=size)
        else:
            stated = line.frame.stated_size
            message = _(
                "the file has {size} bytes where its counts ask for {stated}: {problem}",
                size=size,
                stated=stated,
                problem=problem,
            )
            yield Violation(place, message, expected=stated, actual=size, extent=Extent(abs(size - stated)))


def _length_problem(line: LineMap, damage: Damage) -> Text:
    table = damage.table.label if damage.table else None
    if damage.table is LINE:
        return _("the file has {size} bytes, too few for the line record and its CRC", size=damage.length)
    if damage.flaw is Flaw.TRAILING:
        return _("{number} bytes follow the closing CRC", number=damage.length)
    if damage.flaw is Flaw.MISFIT:
        return _("the {table} table is the first that has lost or gained bytes, or has a wrong count", table=table)
    if damage.flaw is Flaw.INSERTED:
        if table:
            return _("{number} stray bytes stand before the {table} table", number=damage.length, table=table)
        return _("{number} stray bytes stand before the closing CRC", number=damage.length)
    if table:
        return _("it ends before the {table} table is whole", table=table)
    return _("the closing CRC is cut or missing")


@rule("table-count", clause="5.2.1", also=["5.2.3"])
def table_count(line: LineMap) -> Iterator[Outcome]:
    """Each count of the line record is the number of records in its table.

    Cure: Correct the count, or add the missing records.
    """
    yield from _unlocated(line)
    for damage in _damage(line, Flaw.MISCOUNTED):
        if (table := damage.table) and line.has(LINE):
            stated, found = line.frame.stated[table], line.frame.blocks[table].count
            problem = _(
                "{original} is {stated}, but the file holds {found} {table} records",
                original=original_name(LINE.structure, table.count_field),
                stated=stated,
                found=found,
                table=table.label,
            )
            yield line.header.violation(
                table.count_field, problem, expected=found, actual=stated, extent=Extent(abs(found - stated))
            )


@rule("absent-table", clause="4.1.3")
def absent_table(line: LineMap) -> Iterator[Outcome]:
    """A table with no records is left out, with its CRC.

    Cure: Write nothing at all for a table whose count is 0.
    """
    yield from _unlocated(line)
    for damage in _damage(line, Flaw.STRAY_CRC):
        if table := damage.table:
            message = _(
                "there is no {table} record, yet {number} bytes stand where that table's CRC would",
                table=table.label,
                number=damage.length,
            )
            yield Violation(line.at_bytes(damage.offset, damage.length, f"{table.noun} table"), message)


@rule("byte-order", clause="4.1.4")
def byte_order(line: LineMap) -> Iterator[Outcome]:
    """Numbers are stored with the most significant byte first.

    Cure: Write every field big-endian, the CRCs too.
    """
    scheme = line.frame.prevailing_scheme(32)
    if _damage(line, Flaw.LITTLE_ENDIAN):
        message = _("the map is little-endian, so a train would misread every number of more than one byte")
        yield Violation(line.at_bytes(0, HEADER.end, "file"), message, expected="big-endian", actual="little-endian")
    elif not line.has(LINE):
        yield line.hidden(LINE)
    elif scheme and scheme.order == "little":
        place = line.at_bytes(HEADER.crc_offset, LINE.crc_size, "file", "crc")
        yield Violation(place, _("the CRCs are stored little-endian"), expected="big-endian", actual="little-endian")


def _wrong_crc(
    line: LineMap, offset: int, name: str, problem: Text, computed: bytes, fitting: list[Scheme]
) -> Violation:
    stored = line.frame.data[offset : offset + len(computed)]
    if fitting and fitting[0].order == "little":
        problem = _(
            "{problem}; it would match as {variant} with its bytes reversed",
            problem=problem,
            variant=fitting[0].variant.name,
        )
    elif fitting:
        problem = _("{problem}; it would match as {variant}", problem=problem, variant=fitting[0].variant.name)
    place = line.at_bytes(offset, len(computed), name, "crc")
    return Violation(place, problem, expected=f"0x{computed.hex().upper()}", actual=f"0x{stored.hex().upper()}")


def _table_crcs(seals: Seals, tables: Sequence[Table]) -> Iterator[Outcome]:
    frame = seals.line.frame
    for table in tables:
        block = frame.blocks.get(table)
        if block is None:
            yield seals.line.hidden(table)
        elif block.count and not seals.holds(block):
            scheme = seals.scheme(block)
            if seals.all_foreign and table is LINE:
                problem = _("no 32-bit CRC of the file matches under {variant}", variant=scheme.variant.name)
            elif seals.all_foreign and not table.has_narrow_crc:
                yield _foreign_algorithm(seals)
                continue
            else:
                problem = _("the {table} table does not match its CRC", table=table.label)
            computed = scheme(frame.content(block))
            yield _wrong_crc(
                seals.line, block.crc_offset, f"{table.noun} table", problem, computed, frame.schemes(block)
            )


def _foreign_algorithm(seals: Seals) -> NotChecked:
    return NotChecked(
        _("The CRCs of {file} were made with another algorithm.", file=seals.line.name), files=(seals.line.name,)
    )


@crc_rule("line-crc", clause="5.2.1", also=["4.2.4"], readings=[readings.CRC32_VARIANT])
def line_crc(seals: Seals) -> Iterator[Outcome]:
    """The line record matches its CRC.

    Cure: Export the map again. If the record is right, compute the CRC over its 34 bytes.
    """
    return _table_crcs(seals, [LINE])


@crc_rule("table-crc", clause="5.3.16", also=["4.2.4"], readings=[readings.CRC32_VARIANT])
def table_crc(seals: Seals) -> Iterator[Outcome]:
    """Each table matches its CRC.

    Cure: Export the map again. If the table is right, compute one CRC over all its records.
    """
    return _table_crcs(seals, NUMBERED)


@crc_rule("stack-crc", clause="5.13.2", also=["4.2.4"], readings=[readings.CRC16_VARIANT])
def stack_crc(seals: Seals) -> Iterator[Outcome]:
    """The protocol stack table matches its 16-bit CRC.

    Cure: Export the map again. If the table is right, compute one 16-bit CRC over all its records.
    """
    block = seals.line.frame.blocks.get(STACKS)
    if block and not block.count:
        yield NotApplicable()
    yield from _table_crcs(seals, [STACKS])


@crc_rule("file-crc", clause="6", also=["4.2.4"], readings=[readings.CRC32_VARIANT, readings.CLOSING_CRC])
def file_crc(seals: Seals) -> Iterator[Outcome]:
    """The whole file matches its closing CRC.

    Cure: Compute the last four bytes over all bytes before them, after every table's own CRC is in place.
    """
    line, frame = seals.line, seals.line.frame
    hidden = NotChecked(
        _("The closing CRC of {file} cannot match while the file is damaged.", file=line.name), files=(line.name,)
    )
    if frame.closing is None:
        yield hidden
        return
    computed = seals.wide(frame.data[: frame.closing])
    if computed == frame.data[frame.closing : frame.closing + CLOSING_SIZE]:
        return
    if seals.all_foreign:
        yield _foreign_algorithm(seals)
    elif _damage(line, *set(Flaw) - {Flaw.TRAILING}) or not all(map(seals.holds, frame.filled)):
        yield hidden
    else:
        problem = _("the file does not match its closing CRC")
        yield _wrong_crc(line, frame.closing, "file", problem, computed, frame.closes_at(frame.closing))
