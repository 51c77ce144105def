"""Reads the header of a DBF file, and what the files beside it declare."""

import re
import struct
from dataclasses import dataclass, replace

from mapcert.core.delivery import DeliveredFile
from mapcert.support.formats import Format
from mapcert.support.i18n import messages
from mapcert.tables.containers.codepages import GB18030, UTF8, decode_cut, named_codec, names_codec
from mapcert.tables.containers.headers import Search, sidecar
from mapcert.tables.containers.layer import EXPORT, Damaged, Layer, unsupported

_ = messages(__name__)

NAME_BYTES = 10
SHP_HEADER = 100
_MULTIPATCH = 31
_LANGUAGE_BYTES = {
    **dict.fromkeys((0x4D, 0x7A), GB18030),
    **dict.fromkeys((0x4F, 0x78), "big5"),
    **dict.fromkeys((0x4E, 0x79), "cp949"),
    **dict.fromkeys((0x13, 0x7B), "cp932"),
    **dict.fromkeys((0x26, 0x65), "cp866"),
    0x03: "cp1252",
    0x7C: "cp874",
    0x7E: "cp1256",
    0xC8: "cp1250",
    0xC9: "cp1251",
    0xCA: "cp1254",
    0xCB: "cp1253",
}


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
    damage = remedy = None
    if not shp and layer.part(".shx"):
        damage = _("the .shp that belongs to it is missing")
    elif shp and (shp.size < SHP_HEADER or shp.format() is not Format.SHP):
        damage = _("the .shp that belongs to it has no Shapefile header")
    elif shp and shp.head(33)[32] == _MULTIPATCH:
        damage, remedy = _("its shapes are of the type MultiPatch"), EXPORT
    return [
        replace(
            layer,
            columns=tuple(_decode_name(name, shown or UTF8) for name in names),
            cut=frozenset(i for i, name in enumerate(names) if len(name) >= NAME_BYTES - spare * (not name.isascii())),
            has_geometry=shp is not None,
            crs=sidecar(layer, ".prj") or None,
            damage=damage,
            remedy=remedy,
            encoding=search.encoding,
            declared_encoding=declared if shown is None else shown,
        )
    ]


def declared_codec(layer: Layer) -> str | None:
    name = sidecar(layer, ".cpg")
    language = re.fullmatch(r"LDID/([0-9]{1,3})", name, re.IGNORECASE)
    return _LANGUAGE_BYTES.get(int(language[1])) if language else named_codec(name)


def read_header(file: DeliveredFile) -> DbfHeader:
    data = file.head(1 << 16)
    records, size, record_size = struct.unpack_from("<IHH", data.ljust(32), 4)
    if not 32 < size <= len(data):
        raise Damaged(_("the file has no whole DBF header"))
    if data[0] in (0x04, 0x8C):
        raise unsupported(_("it is a table of dBASE 7"))
    if data[15] == 1:
        raise unsupported(_("it is an encrypted DBF"))
    described = []
    for at in range(32, size - 31, 32):
        if data[at] == 0x0D:
            break
        described.append(struct.unpack_from("<11sc4xBB", data, at))
    if not all(kind.isalnum() for _name, kind, _width, _decimals in described):
        raise Damaged(_("the file has no whole DBF header"))
    # Clipper and FoxPro keep the high byte of a wide text's width where a number has its decimals.
    is_wide = 1 + sum(width for _name, _kind, width, _decimals in described) != record_size
    fields = []
    start = 1
    for name, kind, width, decimals in described:
        width += 256 * decimals * (is_wide and kind.upper() == b"C")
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
