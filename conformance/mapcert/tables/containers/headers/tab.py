"""Reads the header of a native MapInfo table. GDAL never sees it, since it can name any other file."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

from mapcert.support.i18n import messages
from mapcert.tables.containers import gdal
from mapcert.tables.containers.codepages import UTF8, decode_cut, names_codec
from mapcert.tables.containers.headers import Search
from mapcert.tables.containers.headers.mif import HEAD, NAME_BYTES, charset_codec
from mapcert.tables.containers.headers.ogr import folder_for, tables_of
from mapcert.tables.containers.layer import Damaged, Layer, unsupported

_ = messages(__name__)

_ELSEWHERE = re.compile(rb'(?im)^\s*(open\s+table|create\s+view)\b|"\\IsSeamless"\s*=\s*"TRUE"')
_DEFINITION = re.compile(
    rb'(?is)Definition\s+Table\b(.*?)\bType\s+"?(\w+)"?(?:[^\n]*?Charset\s+"([\w-]*)")?(?:.*?\bFields\s+(\d{1,4})\b)?'
)
_FIELD = re.compile(
    rb'(?i)\s*"?(.+?)"?\s+((?:char|integer|smallint|largeint|decimal|float|datetime|date|time|logical)\b'
    rb"(?:\s*\([\d\s,]{1,12}\))?)(?:\s+index\s+\d+)?\s*;?\s*"
)


@dataclass(frozen=True)
class TabHeader:
    rows: str
    """The ending of the file that holds them."""
    charset: str | None
    names: list[bytes]
    types: list[str]


def describe(layer: Layer, search: Search) -> list[Layer]:
    header = read_header(layer)
    shown = search.encoding or names_codec(header.names, search.is_column, header.charset)
    has_map = bool(layer.part(".map"))
    layer = replace(
        layer,
        columns=tuple(decode_cut(name, shown or UTF8) for name in header.names),
        cut=frozenset(index for index, name in enumerate(header.names) if len(name) >= NAME_BYTES - 1),
        has_geometry=has_map,
        encoding=search.encoding,
        declared_encoding=shown or header.charset,
    )
    for suffix in (header.rows, *((".map", ".id") if has_map or layer.part(".id") else ())):
        if not layer.part(suffix):
            return [replace(layer, damage=_("the {suffix} that belongs to it is missing", suffix=suffix))]
    try:
        return [replace(layer, crs=tables_of(layer, staged)[0].crs if has_map else None)]
    except Damaged as damage:
        return [replace(layer, damage=damage.reason, remedy=damage.remedy)]


def read_header(layer: Layer) -> TabHeader:
    head = layer.file.head(HEAD)
    definition = _DEFINITION.search(head)
    kind = definition[2].upper() if definition else b""
    named = re.search(rb'(?im)^\s*File\s+"(.*)"', definition[1]) if definition else None
    beside = named and kind == b"DBF" and not re.search(rb"[/:]|\.\.|^\\", named[1]) and layer.part(".dbf")
    if _ELSEWHERE.search(head) or (named and not beside) or (kind and kind not in (b"NATIVE", b"LINKED", b"DBF")):
        raise unsupported(_("it is a TAB that points to other files, which are never opened"))
    if not definition or not definition[4]:
        raise Damaged(_("the file has no whole TAB header"))
    lines = [line for line in head[definition.end() :].splitlines() if line.strip()][: int(definition[4])]
    fields = [field for line in lines if (field := _FIELD.fullmatch(line[:300]))]
    if not fields or len(fields) < int(definition[4]):
        raise Damaged(_("the file has no whole TAB header"))
    types = [" ".join(field[2].decode().split()) for field in fields]
    charset = charset_codec((definition[3] or b"").decode())
    return TabHeader(".dbf" if kind == b"DBF" else ".dat", charset, [field[1] for field in fields], types)


def staged(layer: Layer, scratch: Path) -> Path:
    """With a header of our own. It names no character set, so that text comes as the bytes that were stored."""
    folder, header = folder_for(layer, scratch), read_header(layer)
    if not folder.exists():
        gdal.stage({f"t{end}": file for end in (header.rows, ".map", ".id") if (file := layer.part(end))}, folder)
        kind = "DBF" if header.rows == ".dbf" else "NATIVE"
        lines = ["!table", "!version 1520", "!charset Neutral", "Definition Table", f'Type {kind} Charset "Neutral"']
        lines += [f"Fields {len(header.types)}", *(f"f{index} {type_} ;" for index, type_ in enumerate(header.types))]
        (folder / "t.tab").write_text("\n".join(lines) + "\n", "ascii")
    return folder / "t.tab"
