"""Reads the header of a MapInfo interchange file."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.core.delivery import DeliveredFile
from mapcert.support.i18n import messages
from mapcert.support.isolation import Failed, isolated
from mapcert.tables.containers import gdal
from mapcert.tables.containers.codepages import GB18030, UTF8, decode_cut, marked_codec, named_codec, names_codec
from mapcert.tables.containers.crs import usable_crs
from mapcert.tables.containers.headers import Search
from mapcert.tables.containers.layer import Damaged, Dialect, Layer

_ = messages(__name__)

HEAD = 1 << 16
NAME_BYTES = 31
_CHARSETS = {
    "windowssimpchinese": GB18030,
    "windowstradchinese": "big5",
    "windowslatin1": "cp1252",
    "windowslatin2": "cp1250",
    "windowscyrillic": "cp1251",
    "windowsgreek": "cp1253",
    "windowsturkish": "cp1254",
    "windowsarabic": "cp1256",
    "windowsjapanese": "cp932",
    "windowskorean": "cp949",
}
_EARTH = re.compile(r'coordsys +earth +projection +([0-9]{1,9})[-+0-9., ]*("[a-z ]{1,9}"[-+0-9., ]*)?', re.IGNORECASE)
_COLUMN = re.compile(
    rb'"?(.+?)"?\s+(char|integer|smallint|largeint|decimal|float|datetime|date|time|logical)\b[\s\d(),]*', re.IGNORECASE
)


@dataclass
class MifHeader:
    marked: str | None
    charset: str | None = None
    separator: str = "\t"
    crs: str | None = None
    transform: tuple[float, ...] = (1, 1, 0, 0)
    """Factors for x and y, then shifts."""
    names: list[bytes] = field(default_factory=list)
    types: list[str] = field(default_factory=list)
    lines: int = 0
    has_objects: bool = False


def describe(layer: Layer, search: Search) -> list[Layer]:
    if layer.file.suffix != ".mif":
        raise Damaged(_("the .mif that belongs to it is missing"))
    header = read_header(layer.file)
    shown = UTF8 if header.marked else search.encoding or names_codec(header.names, search.is_column, header.charset)
    mid = layer.part(".mid")
    return [
        replace(
            layer,
            file=mid or layer.file,
            columns=tuple(decode_cut(name, shown or UTF8) for name in header.names),
            cut=frozenset(index for index, name in enumerate(header.names) if len(name) >= NAME_BYTES - 1),
            has_geometry=header.has_objects or not (mid and mid.head(HEAD).strip()),
            crs=_system(header.crs),
            damage=None if mid else _("the .mid that belongs to it is missing"),
            encoding=(mid and marked_codec(mid.head(4096))) or search.encoding,
            declared_encoding=shown or header.charset,
            dialect=Dialect(header.separator),
        )
    ]


def read_header(file: DeliveredFile) -> MifHeader:
    head = file.head(HEAD)
    header = MifHeader(marked_codec(head))
    lines = (head.decode(header.marked, "replace").encode() if header.marked else head).splitlines()
    filled = ((number, line.strip()) for number, line in enumerate(lines, 1) if line.strip())
    clause = ""
    for number, line in filled:
        keyword, value = re.findall(r"([A-Za-z]*)\s*(.*)", line.decode("ascii", "replace"))[0]
        clause = keyword.lower() if keyword.lower() not in ("", "bounds", "affine", "projection") else clause
        if clause == "data" and not value:
            header.lines, header.has_objects = number, next(filled, None) is not None
            return header
        try:
            _take(header, clause, keyword, value, filled)
        except ValueError:
            raise Damaged(_("line {line} of the MIF header cannot be read", line=number)) from None
    raise Damaged(_("the file has no MIF header that ends in the line Data"))


def charset_codec(name: str) -> str | None:
    return _CHARSETS.get(name.lower()) or named_codec(name.lower().removeprefix("codepage").replace("_", "-"))


@lru_cache(256)
def _system(clause: str | None) -> str | None:
    """GDAL knows the rarer projections and datums. It is given the numbers alone, and none of an affine map."""
    found = _EARTH.match(clause or "")
    if not found or int(found[1]) // 1000 % 2 or usable_crs(clause):
        return clause
    with TemporaryDirectory(prefix="mapcert-") as scratch, suppress(Failed):
        path = Path(scratch).absolute() / "t.mif"
        path.write_text(f"Version 300\n{found[0]}\nColumns 1\n  a Integer\nData\n\n", "ascii")
        path.with_suffix(".mid").touch()
        return isolated(gdal.tables, path, size=0)[0].crs
    return None


def _take(header: MifHeader, clause: str, keyword: str, value: str, following: Iterator[tuple[int, bytes]]) -> None:
    match clause:
        case "charset":
            header.charset = charset_codec(value.strip('"'))
        case "delimiter":
            header.separator = value.removeprefix('"').removesuffix('"').replace("\\t", "\t")
            if len(header.separator) != 1 or header.separator in '"\ufffd':
                raise ValueError
        case "coordsys":
            header.crs = f"{header.crs or ''} {keyword} {value}".strip()
        case "transform":
            x, y, east, north = map(float, value.replace(",", " ").split())
            header.transform = (x or 1, y or 1, east, north)
        case "columns":
            for _column in range(int(value)):
                number, line = next(following, (0, b""))
                column = _COLUMN.fullmatch(line[:300])
                if not column:
                    if not number:
                        raise ValueError
                    raise Damaged(_("line {line} of the MIF header is no column name with a type", line=number))
                header.names.append(column[1])
                header.types.append(column[2].decode().lower())
