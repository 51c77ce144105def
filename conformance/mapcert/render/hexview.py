"""Lays a finding's bytes out as a hex dump, beside the fields that they make."""

from dataclasses import dataclass
from itertools import groupby

from mapcert.core.report import FieldRange, Location

ROW = 16
MAX_BYTES = 8 * ROW
MAX_FIELDS = 7
MAX_FIELD_BYTES = 8


@dataclass(frozen=True)
class Stretch:
    """Bytes of one row that belong to one field."""

    hex: str
    field: FieldRange | None
    faulty: bool


@dataclass(frozen=True)
class HexView:
    rows: list[tuple[int, list[Stretch]]]
    fields: list[Stretch]
    """The faulty fields and their neighbours."""
    missing: int
    """Bytes that the finding is about, and that lie past the excerpt or the file's end."""


def hex_view(location: Location) -> HexView | None:
    excerpt = location.excerpt
    if excerpt is None or location.offset is None or not excerpt.hex:
        return None
    data, first = bytes.fromhex(excerpt.hex[: 2 * MAX_BYTES]), excerpt.offset
    end = first + len(data)
    faulty = range(location.offset, location.offset + (location.length or 0))

    def span(field: FieldRange) -> range:
        return range(max(field.offset, first), min(field.offset + field.length, end))

    def kind(offset: int) -> tuple[FieldRange | None, bool]:
        return owners.get(offset), offset in faulty

    def whole(field: FieldRange) -> Stretch:
        shown = span(field)[:MAX_FIELD_BYTES]
        digits = bytes(data[offset - first] for offset in shown).hex(" ")
        digits = ("… " if shown.start > field.offset else "") + digits
        digits += " …" if shown.stop < field.offset + field.length else ""
        touched = any(offset in faulty for offset in span(field))
        return Stretch(digits, field, touched and (not named or field in named))

    # Bit fields share a byte, so only the name tells which of them is at fault.
    exact = (field for field in excerpt.fields if (field.offset, field.length) == (location.offset, location.length))
    named = [field for field in exact if field.name.rpartition(".")[2] == location.field]
    owners = {offset: field for field in reversed(excerpt.fields) for offset in span(field)}
    rows = []
    for start in range(first, end, ROW):
        groups = groupby(range(start, min(start + ROW, end)), kind)
        rows.append((start, [Stretch(bytes(data[o - first] for o in run).hex(" "), *key) for key, run in groups]))
    fields = [field for field in excerpt.fields if span(field)]
    before = sum(field.offset + field.length <= location.offset for field in fields)
    inside = sum(field.offset < faulty.stop for field in fields[before:])
    near = fields[max(0, before - 2) : before + inside + 2][:MAX_FIELDS]
    return HexView(rows, list(map(whole, near)), len(range(max(faulty.start, end), faulty.stop)))
