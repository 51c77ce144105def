"""Reads the header of a DBF file, and what the files beside it declare."""

import re
import struct
from dataclasses import dataclass, replace

from mapcert.core.delivery import DeliveredFile
from mapcert.support.formats import Format
from mapcert.support.i18n import messages
from mapcert.tables.containers.codepages import GB18030, UTF8, decode_cut, marked_codec, named_codec, names_codec
from mapcert.tables.containers.headers import Search
from mapcert.tables.containers.layer import Damaged, Layer

_ = messages(__name__)

NAME_BYTES = 10
SHP_HEADER = 100
_LANGUAGE_BYTES = {0x4D: GB18030, 0x7A: GB18030, 0x4F: "big5", 0x78: "big5", 0x03: "cp1252", 0xC9: "cp1251"}


@dataclass(frozen=True)
class Field:
    name: bytes
    type: str
    start: int
    width: int


@dataclass(frozen=True)
class DbfHeader:
    records: int
    size: int
    record_size: int
    language: str | None
    fields: tuple[Field, ...]


def describe(layer: Layer, search: Search) -> list[Layer]:
    if layer.file.suffix != ".dbf":
        raise Damaged(_("the .dbf that belongs to it is missing"))
    header = read_header(layer.file)
    declared = declared_codec(layer) or header.language
    names = [field.name for field in header.fields]
    shown = search.encoding or names_codec(names, search.is_column, declared)
    # A writer that cuts between characters may leave up to one character's bytes unused.
    spare = 2 if shown == UTF8 else 1
    shp = layer.part(".shp")
    damage = None
    if not shp and layer.part(".shx"):
        damage = _("the .shp that belongs to it is missing")
    elif shp and (shp.size < SHP_HEADER or shp.format() is not Format.SHP):
        damage = _("the .shp that belongs to it has no Shapefile header")
    return [
        replace(
            layer,
            columns=tuple(_decode_name(name, shown or UTF8) for name in names),
            cut=frozenset(i for i, name in enumerate(names) if len(name) >= NAME_BYTES - spare * (not name.isascii())),
            has_geometry=shp is not None,
            crs=_sidecar(layer, ".prj") or None,
            damage=damage,
            encoding=search.encoding,
            declared_encoding=declared if shown is None else shown,
        )
    ]


def declared_codec(layer: Layer) -> str | None:
    return named_codec(_sidecar(layer, ".cpg"))


def read_header(file: DeliveredFile) -> DbfHeader:
    data = file.head(1 << 16)
    records, size, record_size = struct.unpack_from("<IHH", data.ljust(32), 4)
    if not 32 < size <= len(data):
        raise Damaged(_("the file has no whole DBF header"))
    fields = []
    start = 1
    for at in range(32, size - 31, 32):
        if data[at] == 0x0D:
            break
        name, kind, width = struct.unpack_from("<11sc4xB", data, at)
        if not kind.isalnum():
            raise Damaged(_("the file has no whole DBF header"))
        fields.append(Field(name.partition(b"\0")[0].strip(), kind.decode().upper(), start, width))
        start += width
    if not fields or start != record_size:
        raise Damaged(
            _("the DBF header gives records {size} bytes, but its fields take {taken}", size=record_size, taken=start)
        )
    return DbfHeader(records, size, record_size, _LANGUAGE_BYTES.get(data[29]), tuple(fields))


def _decode_name(name: bytes, codec: str) -> str:
    """GDAL numbers the names that collide, after cutting them to eight bytes."""
    numbered = len(name) == NAME_BYTES and re.search(rb"_\d$", name)
    return decode_cut(name[:-2], codec) + name[-2:].decode() if numbered else decode_cut(name, codec)


def _sidecar(layer: Layer, suffix: str) -> str:
    file = layer.part(suffix)
    data = file.head(1 << 14) if file else b""
    return data.decode(marked_codec(data) or UTF8, "replace").strip()
