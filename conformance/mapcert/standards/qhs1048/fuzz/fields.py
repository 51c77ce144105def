"""The fields of a file in any form, for the fuzzers. No form has a checksum."""

import re
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace

from mapcert.binary.crc import ByteOrder
from mapcert.binary.fields import fields_under
from mapcert.binary.layout import Structure, slots
from mapcert.binary.source import Source, Unparsable
from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.anatomy import Anatomy, Field, TextField, Value, text_boundaries
from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.codes import BIG, Form
from mapcert.standards.qhs1048.read.characters import GB, codec_of_file
from mapcert.standards.qhs1048.read.files import database
from mapcert.standards.qhs1048.read.files.glimpse import glimpses
from mapcert.standards.qhs1048.read.files.signatures import signature_of
from mapcert.standards.qhs1048.read.files.sizes import HEAD_SIZE, POINT_SIZES
from mapcert.standards.qhs1048.read.files.variants import likely_attributes, likely_border, likely_coordinates
from mapcert.standards.qhs1048.read.parsers.qhs1048_attributes import Qhs1048Attributes
from mapcert.standards.qhs1048.read.parsers.qhs1048_border import Qhs1048Border
from mapcert.standards.qhs1048.read.parsers.qhs1048_coordinates import Qhs1048Coordinates
from mapcert.tables.fuzz.cells import Cell, cells

_KEYED_LINE_OR_POINT = re.compile(rb"(?:^|(?<=\r))(?:([A-Z_0-9]+): ?([^\r\n]*)|([-0-9.]+),([-0-9.]+))", re.MULTILINE)
_TITLE = re.compile(rb"[^ ]+ *")


@dataclass(frozen=True, slots=True, kw_only=True)
class FixedWidthCell(TextField):
    def put(self, data: bytes, value: Value) -> bytes:
        padded = str(value).encode(self.encoding, "replace").ljust(self.length)[: self.length]
        return data[: self.offset] + padded + data[self.offset + self.length :]


@dataclass(frozen=True, slots=True, kw_only=True)
class DatabaseCell(Field):
    """It is rewritten through SQLite, and has no offset of its own."""

    table: str
    column: str
    row: int

    def boundary_values(self) -> Sequence[Value]:
        value = self.value
        if isinstance(value, bytes):
            flipped = (value[:at] + bytes([value[at] ^ 1]) + value[at + 1 :] for at in (len(value) // 2, 0) if value)
            return [*flipped, value[:-1], b""]
        return text_boundaries(value) if isinstance(value, str) else [value + 1, 0, -1, 2**31, 1e308, "x"]

    def put(self, data: bytes, value: Value) -> bytes:
        update = f"UPDATE {database.quoted(self.table)} SET {database.quoted(self.column)} = ? WHERE rowid = ?"
        # An earlier mutation may have left no database. SQLite takes an empty one for a lack of memory.
        with closing(sqlite3.connect(":memory:")) as connection, suppress(*database.FAILURES, MemoryError):
            connection.deserialize(data)
            connection.execute(update, (value, self.row))
            connection.commit()
            return connection.serialize()
        return data


def dissect(file: DeliveredFile, profile: Profile) -> Anatomy:
    data = file.path.read_bytes()
    match signature_of(file).form:
        case Form.SQLITE:
            return Anatomy(list(_database_cells(file)))
        case Form.TEXT_COORDINATES:
            return Anatomy(list(_coordinate_lines(data)))
        case Form.TEXT_ATTRIBUTES | Form.CSV_EXPORT:
            return Anatomy(list(_text_cells(data)))
    with suppress(Unparsable):
        if specification := root(file):
            node = Source(file.name, data).parse(specification[0], 0, *specification[1])
            return Anatomy(list(_binary_fields(node, "big" if specification[1][0] else "little")))
    return Anatomy()


def root(file: DeliveredFile) -> tuple[type[Structure], tuple[object, ...]] | None:
    views = glimpses(file.head(HEAD_SIZE))
    match signature_of(file).form:
        case Form.BINARY_COORDINATES:
            return Qhs1048Coordinates, (likely_coordinates(views).order == BIG,)
        case Form.BINARY_ATTRIBUTES:
            return Qhs1048Attributes, (likely_attributes(views).order == BIG,)
        case Form.BORDER if variant := likely_border(views):
            return Qhs1048Border, (variant[0].order == BIG, POINT_SIZES[variant[1]])
    return None


def _binary_fields(node: Structure, order: ByteOrder) -> Iterator[Field]:
    """A few general types hold most values, so those are named after what they stand for."""
    for slot in slots(node, 0):
        if isinstance(node, Qhs1048Attributes) and slot.field.name == "records":
            for column, cell in zip(node.header.fields, slots(slot.value, slot.offset), strict=True):
                name = f"attribute.{column.name.text.decode(GB, 'replace')}"
                for field in fields_under(cell.value, cell.offset, order):
                    yield field if field.name.endswith("len_text") else replace(field, name=name)
        else:
            yield from fields_under(slot.value, slot.offset, order, inline=("code", "real", "counted_text"))


def _coordinate_lines(data: bytes) -> Iterator[Field]:
    codec = codec_of_file(data)
    for match in _KEYED_LINE_OR_POINT.finditer(data):
        for name, group in ((match[1].decode(), 2),) if match[1] else (("x", 3), ("y", 4)):
            text, (start, end) = match[group].decode(codec, "replace"), match.span(group)
            yield TextField(name=f"line.{name}", value=text, offset=start, length=end - start, encoding=codec)


def _text_cells(data: bytes) -> Iterator[Field]:
    codec, lines = codec_of_file(data).removesuffix("-sig"), data.splitlines(keepends=True)
    if b"," in lines[0]:
        for heading, text, offset, length in cells(data, codec):
            yield Cell(name=f"cell.{heading}", value=text, offset=offset, length=length, encoding=codec)
        return
    titles, offset = list(_TITLE.finditer(lines[0].rstrip(b"\r\n"))), len(lines[0])
    for line in lines[1:]:
        for title in titles:
            raw = line.rstrip(b"\r\n")[title.start() : title.end() - (title is not titles[-1])]
            name, text = (each.decode(codec, "replace").strip() for each in (title[0], raw))
            yield FixedWidthCell(
                name=f"cell.{name}", value=text, offset=offset + title.start(), length=len(raw), encoding=codec
            )
        offset += len(line)


def _database_cells(file: DeliveredFile) -> Iterator[Field]:
    with suppress(*database.FAILURES), database.open_database(file.path) as connection:
        tables = database.stored_tables(connection)
        for table in database.entity_tables(tables):
            query = f"SELECT rowid, {', '.join(map(database.quoted, tables[table]))} FROM {database.quoted(table)}"
            for row, *values in connection.execute(query).fetchall():
                for column, value in zip(tables[table], values, strict=True):
                    name, stored = f"column.{column}", "" if value is None else value
                    yield DatabaseCell(name=name, value=stored, table=table, column=column, row=row, offset=0, length=0)
