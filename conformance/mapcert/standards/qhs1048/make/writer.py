"""Writes every form from the text of the standard. It shares no layout with the parsers."""

import csv
import io
import sqlite3
import struct
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.make import drafts
from mapcert.standards.qhs1048.read.files.database import quoted
from mapcert.standards.qhs1048.readings import BYTE_ORDER, COORDINATE_WIDTH, SECTION
from mapcert.standards.qhs1048.schema import COLUMNS, Cell

_INTEGER_PARAMETERS = 5
_SQLITE_VERSION_FIELD = slice(96, 100)


def write(draft: drafts.DeliveryDraft, folder: Path, profile: Profile) -> None:
    profile = completed(profile, draft)
    for file in draft.files:
        data = bytearray(encode(file, profile))
        for damage in draft.damage:
            if damage.file is file:
                damage.change(data)
        path = folder / file.file_name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)


def completed(profile: Profile, draft: drafts.DeliveryDraft) -> Profile:
    """With the draft's byte order and width, unless it has its own."""
    own = {BYTE_ORDER.name: draft.byte_order, COORDINATE_WIDTH.name: draft.width}
    return Profile({SECTION: {**own, **profile.settings.get(SECTION, {})}})


def encode(file: drafts.File, profile: Profile) -> bytes:
    match file:
        case drafts.BorderFile():
            return encode_border(file.border, profile, file.encoding)
        case drafts.BinaryAttributes():
            return b"".join(_binary_attributes(file, _packer(file.byte_order, profile, file.encoding)))
        case drafts.BinaryCoordinates():
            return b"".join(_binary_coordinates(file, _packer(file.byte_order, profile, file.encoding)))
        case drafts.TextAttributes():
            return _text_file(_attribute_lines(file), file.line_end, file.encoding)
        case drafts.TextCoordinates():
            return _text_file(_coordinate_lines(file), file.line_end, file.encoding)
        case drafts.Database():
            return _sqlite(file, profile)
        case drafts.Export():
            return _export(file, profile)


def encode_border(border: drafts.Border, profile: Profile, encoding: str = "gb18030") -> bytes:
    packer = _packer(border.byte_order, profile, encoding)
    width: str = border.width or profile.option(SECTION, COORDINATE_WIDTH)
    return b"".join(packer.part(part, "d" if width == "double" else "f") for part in border.parts)


@dataclass(frozen=True)
class _Packer:
    prefix: str
    encoding: str

    def pack(self, layout: str, *values: object) -> bytes:
        return struct.pack(self.prefix + layout, *values)

    def string(self, text: str) -> bytes:
        data = text.encode(self.encoding, "surrogateescape")
        return self.pack("i", len(data)) + data

    def part(self, part: drafts.Part, code: str) -> bytes:
        numbers = [number for point in part.points for number in point]
        points = self.pack(f"{len(numbers)}{code}", *numbers)
        return self.pack("i", len(part.points)) + self.string(part.description) + points


def _packer(byte_order: str | None, profile: Profile, encoding: str) -> _Packer:
    return _Packer(">" if (byte_order or profile.option(SECTION, BYTE_ORDER)) == "big" else "<", encoding)


def _binary_attributes(file: drafts.BinaryAttributes, packer: _Packer) -> Iterator[bytes]:
    yield packer.pack("i", len(file.fields))
    for field in file.fields:
        yield packer.string(field.name) + packer.pack("i", field.kind)
    for record in file.records:
        for field, value in zip(file.fields, record, strict=True):
            code = {8: "d", 4: "i"}.get(field.kind)
            yield packer.pack(code, value) if code else packer.string(str(value))


def _binary_coordinates(file: drafts.BinaryCoordinates, packer: _Packer) -> Iterator[bytes]:
    header = b""
    for index, parameter in enumerate(file.header):
        value = parameter.value
        header += parameter.tag.ljust(4).encode("latin-1", "surrogateescape")
        is_whole = index < _INTEGER_PARAMETERS
        header += packer.pack("i", int(value)) if is_whole else packer.pack("d", value)
    yield packer.pack("i", len(header) + 4 * file.length_counts_itself) + header
    code, size = ("f", 8) if file.is_on_plane else ("d", 16)
    for entity in file.entities:
        yield packer.string(entity.name + " ") + packer.string(entity.id + " ")
        yield packer.pack("ii", len(entity.parts), size)
        yield from (packer.part(part, code) for part in entity.parts)


def _text_file(lines: Iterable[str], line_end: str, encoding: str) -> bytes:
    return "".join(line + line_end for line in lines).encode(encoding, "surrogateescape")


def _spelt(value: object) -> str:
    """A number with all its digits and no exponent."""
    return format(Decimal(repr(value)), "f").removesuffix(".0") if isinstance(value, float) else str(value)


def _attribute_lines(file: drafts.TextAttributes) -> Iterator[str]:
    rows = [[field.name for field in file.fields], *([_spelt(value) for value in record] for record in file.records)]
    if not file.is_fixed_width:
        yield from map(",".join, rows)
        return

    def size(text: str) -> int:
        return len(text.encode("gb18030", "surrogateescape"))

    widths = [max(map(size, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield " ".join(text + " " * (width - size(text)) for text, width in zip(row, widths, strict=True))


def _coordinate_lines(file: drafts.TextCoordinates) -> Iterator[str]:
    yield from (f"{parameter.tag}: {_spelt(parameter.value)}" for parameter in file.header)
    yield "DATA"
    for entity in file.entities:
        yield from (f"NAME: {entity.name}", f"OBJID: {entity.id}", f"NSEG: {len(entity.parts)}")
        for part in entity.parts:
            yield from (f"NP: {len(part.points)}", f"ND: {part.description}".rstrip(" "))
            yield from (f"{_spelt(x)},{_spelt(y)}" for x, y in part.points)
        yield ""


def _stored_rows(table: drafts.Table, profile: Profile, encoding: str) -> Iterator[list[Cell]]:
    for row in table.rows:
        yield [encode_border(cell, profile, encoding) if isinstance(cell, drafts.Border) else cell for cell in row]


def _sqlite(file: drafts.Database, profile: Profile) -> bytes:
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("PRAGMA page_size = 1024")
        database.execute("PRAGMA secure_delete = ON")
        for table in file.tables:
            columns = (f"{quoted(name)} {COLUMNS[name].type if name in COLUMNS else ''}" for name in table.columns)
            database.execute(f"CREATE TABLE {quoted(table.name)} ({', '.join(map(str.strip, columns))})")
            insert = f"INSERT INTO {quoted(table.name)} VALUES ({', '.join('?' * len(table.columns))})"
            database.executemany(insert, _stored_rows(table, profile, file.encoding))
        database.commit()
        data = bytearray(database.serialize())
    # The library stamps its own version, and a sample must be the same bytes on every machine.
    data[_SQLITE_VERSION_FIELD] = (3_040_000).to_bytes(4, "big")
    return bytes(data)


def _export(file: drafts.Export, profile: Profile) -> bytes:
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    writer.writerow(file.table.columns)
    for row in _stored_rows(file.table, profile, "gb18030"):
        writer.writerow("0x" + cell.hex().upper() if isinstance(cell, bytes) else cell for cell in row)
    return text.getvalue().encode(file.encoding, "surrogateescape")
