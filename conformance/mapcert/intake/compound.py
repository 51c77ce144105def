"""Takes a stream out of a compound file, such as a workbook of Excel before 2007."""

import struct
from collections.abc import Sequence
from pathlib import Path

from mapcert.support.formats import Format, format_of

_HEADER, _ENTRY, _SMALL_SECTOR = 512, 128, 64


def is_compound(path: Path) -> bool:
    """Excel stores its theme in one as a zip, for which `zipfile` takes the whole file."""
    with path.open("rb") as stream:
        return format_of(stream.read(_HEADER)) is Format.OLE


def stream_of(data: bytes, name: str) -> bytes:
    """Empty if there is none of that name."""
    size = 1 << int.from_bytes(data[30:32], "little")
    tables, directory, _signature, cutoff, small_table, _count, more = struct.unpack_from("<7I", data, 44)
    sectors = _split(data[size:], size)
    places = _numbers(data[76:_HEADER])
    while len(places) < min(tables, len(sectors)) and more < len(sectors):
        *further, more = _numbers(sectors[more])
        places += further
    table = _numbers(b"".join(sectors[place] for place in places[:tables] if place < len(sectors)))
    entries = _split(_chain(sectors, table, directory), _ENTRY)
    for entry in entries:
        if entry.startswith(f"{name}\0".encode("utf-16-le")):
            start, length = struct.unpack_from("<II", entry, 116)
            if length < cutoff:
                # Short streams lie in the root's, in sectors of their own.
                pool = _chain(sectors, table, int.from_bytes(entries[0][116:120], "little"))
                sectors, table = _split(pool, _SMALL_SECTOR), _numbers(_chain(sectors, table, small_table))
            return _chain(sectors, table, start)[:length]
    return b""


def _split(data: bytes, size: int) -> list[bytes]:
    return [data[at : at + size] for at in range(0, len(data), size)]


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))


def _chain(sectors: Sequence[bytes], table: Sequence[int], at: int) -> bytes:
    """A damaged table may lead in a circle."""
    parts: list[bytes] = []
    while at < min(len(sectors), len(table)) and len(parts) < len(sectors):
        parts.append(sectors[at])
        at = table[at]
    return b"".join(parts)
