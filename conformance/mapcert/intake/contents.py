"""Says, from its content, what a file that no reader took may hold. What is not known to be harmless is not."""

import json
import re
import struct
import zipfile
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from xml.etree import ElementTree

from mapcert.core.delivery import DeliveredFile
from mapcert.intake.prose import MAX_ROWS, Names, rows_hold_data, states_data, text_holds_data
from mapcert.intake.report_files import written_by_mapcert
from mapcert.support.encodings import detect_encoding
from mapcert.support.formats import Format, format_of
from mapcert.support.i18n import Text, messages

_ = messages(__name__)


@dataclass(frozen=True)
class Content:
    what: Text
    remedy: Text
    is_tabular: bool = False
    """It holds tables or layers and nothing else, so it is no part of a binary map."""
    is_guess: bool = False
    """Only its name says so."""


_UNPACK = _("Unpack it, or have it sent again as a zip, 7z or tar with that ending and no password.")
_EXPORT = _("Export it in a format that mapcert reads, or list it under leave-out in a profile.")
_NAME = _("Give it the standard's names, name it in a profile's aliases, or list it under leave-out there.")
_RESEND = _("If it is part of the map, have it sent again; if not, list it under leave-out in a profile.")

ARCHIVE = Content(_("it is an archive that mapcert cannot open"), _UNPACK)
MISNAMED_ZIP = Content(_("it is a zip under another ending"), _("Give it the ending .zip."))
WORKBOOK = Content(_("it is a workbook"), _EXPORT, is_tabular=True)
GIS = Content(_("it is in a GIS or database format that mapcert cannot open"), _EXPORT, is_tabular=True)
TABLE = Content(_("it holds rows or features that are none of the standard's tables"), _NAME, is_tabular=True)
BYTES = Content(_("its format is unknown"), _RESEND)
ENCODED = Content(_("it is a binary file written out as text"), _("Send the file itself."))
STAND_IN = Content(_("it stands in for another file, as a Git LFS pointer or a failed download does"), _RESEND)
ENCRYPTED = Content(_("it is encrypted"), _("Send the file itself."))
EMPTY = Content(_("it is empty, though its name is that of a data file"), _RESEND)

_HEAD = 1 << 16
_LARGEST_DOCUMENT = 16 << 20
"""Of a workbook or a JSON file that is opened to see whether it is only a note."""

_BY_FORMAT: dict[Format, Content | None] = {
    **dict.fromkeys((Format.PDF, Format.RTF, Format.PNG, Format.JPEG, Format.GIF, Format.TIFF), None),
    **dict.fromkeys((Format.RIFF, Format.MP4), None),
    **dict.fromkeys((Format.GZIP, Format.SEVEN_ZIP, Format.RAR, Format.TAR, Format.BZIP2, Format.XZ), ARCHIVE),
    **dict.fromkeys((Format.ZSTANDARD, Format.CAB), ARCHIVE),
    **dict.fromkeys((Format.SQLITE, Format.PARQUET, Format.SHP), TABLE),
    **dict.fromkeys((Format.FLATGEOBUF, Format.ACCESS, Format.DWG), GIS),
}
# Names serve only to word what the content has already shown, or where there is no content.
_BY_SUFFIX = {
    **dict.fromkeys((".rar", ".7z", ".tar", ".gz", ".tgz", ".bz2", ".xz"), ARCHIVE),
    **dict.fromkeys((".xlsx", ".xlsm", ".xls", ".ods", ".et"), WORKBOOK),
    **dict.fromkeys((".csv", ".tsv", ".mif", ".mid", ".dbf", ".shp", ".shx", ".geojson", ".gpkg"), TABLE),
    **dict.fromkeys((".sqlite", ".parquet"), TABLE),
    **dict.fromkeys((".tab", ".gdbtable", ".mdb", ".fgb", ".kmz", ".kml", ".gml", ".pbf", ".dxf", ".e00"), GIS),
}
_NEVER_TEXT = {
    *(suffix for suffix, content in _BY_SUFFIX.items() if content is ARCHIVE),
    *(".bin", ".dbf", ".shp", ".gpkg", ".sqlite", ".parquet", ".gdbtable", ".mdb", ".fgb", ".kmz", ".pbf"),
}
_INDEXES = (".atx", ".ain", ".aih", ".fbn", ".fbx", ".ixs", ".mxs", ".idm", ".ind")
"""What ArcGIS and GDAL put beside a Shapefile to search it. They have no mark."""
_PACKED = re.compile(rb"Rar!\x1a\x07|7z\xbc\xaf\x27\x1c|MSCF\0\0\0\0|PK\x03\x04[\x0a-\x3f]\0")
_ARMOUR = re.compile(r"-----BEGIN ([A-Z0-9 ]*)")
_DOCUMENT_PARTS = ("word/document.xml", "ppt/presentation.xml", "visio/document.xml", "OFD.xml")
_DOCUMENT_STREAMS = [name.encode("utf-16-le") for name in ("WordDocument", "PowerPoint Document", "Catalog")]
_DESCRIPTIVE_XML = {
    *("html", "svg", "metadata", "md_metadata", "qgis", "styledlayerdescriptor", "pamdataset", "schema"),
    *("gmlfeatureclasslist", "testsuites", "testsuite"),
}
_GIS_XML = {"kml", "gpx", "osm", "opendrive", "featurecollection", "landxml"}
_GIS_TEXT = re.compile(r"\s*(!table\b|0\s+SECTION\b|999\s+\S.*\s+0\s+SECTION\b|EXP\s+[01]\s)", re.I)
_COORDINATE_SYSTEM = re.compile(r"\s*(GEOGCS|PROJCS|GEOG(CRS)?|PROJCRS|COMPD_CS|COMPOUNDCRS|LOCAL_CS)\[")
_ENCODED_LINE = re.compile(
    r"[:S]?[0-9A-Fa-f]{20,}|[A-Za-z0-9+/]{60,}=*|(\w+: +)?((0x)?[0-9A-Fa-f]{2,4}(, *| +|$)){8,}+.{0,24}"
)
"""Intel HEX or S-records, base64, and a hex dump or C array."""
_DIGEST_LENGTHS = (32, 40, 64, 128)


def content_of(file: DeliveredFile, names: Names) -> Content | None:
    """None for a document, a picture, a program, a packing list or a report of mapcert's."""
    head, by_name = file.head(_HEAD), _BY_SUFFIX.get(file.suffix)
    if not head.strip():
        return Content(EMPTY.what, EMPTY.remedy, by_name.is_tabular) if by_name else None
    format_ = format_of(head)
    if format_ is Format.ZIP:
        return _of_zip(file, names)
    if format_ is Format.OLE:
        return _of_compound_file(file)
    if format_ is Format.ELF or _is_windows_program(head):
        # An archive may be sent as a program that unpacks itself.
        return ARCHIVE if _PACKED.search(file.head(_LARGEST_DOCUMENT)) else None
    if format_:
        return _BY_FORMAT[format_]
    if _is_bitmap(head, file.size) or written_by_mapcert(file.path):
        return None
    if _is_dbf(head, file.size):
        return TABLE
    text = _as_text(head, whole=file.size <= _HEAD)
    if text is None:
        if file.suffix in _INDEXES and names.has_layer_of(file.name):
            return None
        return replace(by_name, is_guess=True) if by_name and by_name is not ARCHIVE else BYTES
    if file.size > _HEAD:
        text = text.rpartition("\n")[0] or text
    is_stand_in = file.suffix in _NEVER_TEXT or text.startswith("version https://git-lfs.")
    return _of_text(file, text, names) or (STAND_IN if is_stand_in else None)


def _is_bitmap(head: bytes, size: int) -> bool:
    return head[:2] == b"BM" and int.from_bytes(head[2:6], "little") == size


def _is_dbf(head: bytes, size: int) -> bool:
    rows, header, row = struct.unpack_from("<IHH", head.ljust(12, b"\0"), 4)
    return header > 64 and size - header - rows * row in (0, 1)


def _is_windows_program(head: bytes) -> bool:
    return head[:2] == b"MZ" and head.startswith(b"PE\0\0", int.from_bytes(head[60:64], "little"))


def _as_text(head: bytes, *, whole: bool) -> str | None:
    text = head.decode(detect_encoding(head, whole=whole) or "latin-1", "ignore").removeprefix("\ufeff")
    controls = len(re.findall(r"[\0-\x08\x0e-\x19\x1c-\x1f]", text))
    return None if controls or len(set(head)) == 1 < len(head) // 8 else text


def _of_zip(file: DeliveredFile, names: Names) -> Content | None:
    try:
        with zipfile.ZipFile(file.path) as archive:
            entries = {entry.filename: entry.file_size for entry in archive.infolist()}
            kind = archive.read("mimetype") if entries.get("mimetype", _HEAD) < _HEAD else b""
    except Exception:
        # zipfile has a dozen ways to say that an archive is damaged.
        return _BY_SUFFIX.get(file.suffix, BYTES)
    if "xl/workbook.xml" in entries:
        is_small = sum(entries.values()) <= _LARGEST_DOCUMENT
        return WORKBOOK if not is_small or _workbook_holds_data(file, names) else None
    if kind.startswith(b"application/vnd.oasis.opendocument."):
        return WORKBOOK if b"spreadsheet" in kind else None
    if any(part in entries for part in _DOCUMENT_PARTS) or any(name.endswith(".qgs") for name in entries):
        return None
    return GIS if "doc.kml" in entries else MISNAMED_ZIP


def _workbook_holds_data(file: DeliveredFile, names: Names) -> bool:
    import warnings

    from openpyxl import load_workbook

    with suppress(Exception), warnings.catch_warnings(action="ignore"), file.path.open("rb") as stream:
        for sheet in load_workbook(stream, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()
            rows = (row for row in islice(sheet.iter_rows(values_only=True), 1 << 20) if any(row))
            if rows_hold_data(([str(c) for c in row if c is not None] for row in islice(rows, MAX_ROWS)), names):
                return True
        return False
    return True


def _of_compound_file(file: DeliveredFile) -> Content | None:
    """The names of its streams say which program wrote it."""
    data = file.head(_LARGEST_DOCUMENT * 4)
    is_document = any(name in data for name in _DOCUMENT_STREAMS)
    return None if is_document and _BY_SUFFIX.get(file.suffix) is not WORKBOOK else WORKBOOK


def _of_text(file: DeliveredFile, text: str, names: Names) -> Content | None:
    start = text.lstrip()
    if _COORDINATE_SYSTEM.match(start):
        return None
    if (armour := _ARMOUR.match(start)) and armour[1] != "PGP SIGNED MESSAGE":
        return None if re.search("KEY|CERTIFICATE|SIGNATURE|PARAMETERS|CRL", armour[1]) else ENCRYPTED
    if _GIS_TEXT.match(start):
        return GIS
    if start.startswith("<") and (root := re.search(r"<(?:[\w.-]+:)?([\w.-]+)", re.sub(r"(?s)<!--.*?-->", "", start))):
        return _of_markup(file, root[1].lower(), text, names)
    if start.lstrip("\x1e").startswith(("{", "[")) and re.match(r'[\x1e\s\[{]*["\d-]', start):
        return _of_json(file, names)
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    encoded = [line for line in lines if _ENCODED_LINE.fullmatch(line)]
    is_digest = len(lines) == 1 and len(lines[0]) in _DIGEST_LENGTHS
    if not is_digest and len(encoded) > len(lines) / 2 and re.search("[A-Fa-f]", "".join(encoded)):
        return ENCODED
    if text_holds_data(text, names, called_a_table=_BY_SUFFIX.get(file.suffix) is TABLE):
        return TABLE
    # A database's dump declares all its tables before the first row.
    return TABLE if states_data(_as_text(file.head(_LARGEST_DOCUMENT), whole=False) or "") else None


def _of_markup(file: DeliveredFile, root: str, text: str, names: Names) -> Content | None:
    # Some programs export a workbook as a web page.
    if root == "workbook" or _BY_SUFFIX.get(file.suffix) is WORKBOOK:
        return WORKBOOK
    if root in _GIS_XML:
        return GIS
    if root in _DESCRIPTIVE_XML:
        return STAND_IN if _BY_SUFFIX.get(file.suffix) else None
    if states_data(text) or _records_hold_data(_xml_records(text), names):
        return TABLE
    return TABLE if _values_hold_data(re.findall(r"""=["']([^"']*)["']|>([^<]+)<""", text), names) else None


def _of_json(file: DeliveredFile, names: Names) -> Content | None:
    try:
        text = file.head(_LARGEST_DOCUMENT)
        document = json.loads(text.decode(detect_encoding(text) or "latin-1"))
    except (ValueError, RecursionError):
        return TABLE
    keys = document.keys() if isinstance(document, dict) else ()
    if "runs" in keys and "sarif" in str(document.get("$schema")):
        return None
    if {"format", "standard"} <= set(keys) and str(document["format"]).startswith("mapcert"):
        return ENCODED if "dump" in document["format"] else None
    if "features" in keys or "geometry" in keys or "coordinates" in keys:
        return TABLE
    plain = json.dumps(document, ensure_ascii=False)
    if states_data(plain) or _records_hold_data(_json_records(document), names):
        return TABLE
    values = re.findall(r'"((?:[^"\\]|\\.)*+)"(?!:)|"(?:[^"\\]|\\.)*+"|([-+.\deE]+)', plain)
    return TABLE if _values_hold_data(values, names) else None


def _json_records(document: object) -> list[dict[str, object]]:
    """Of a document that is a list of records and nothing else, perhaps under one name."""
    if isinstance(document, dict) and len(document) == 1:
        [document] = document.values()
    return [each for each in document if isinstance(each, dict)] if isinstance(document, list) else []


def _xml_records(text: str) -> list[dict[str, object]]:
    """The same, of a root whose children all have one tag."""
    try:
        root = ElementTree.fromstring(text.strip()) if "<!ENTITY" not in text else ()
    except (ElementTree.ParseError, ValueError):
        return []
    if len({row.tag for row in root}) != 1:
        return []
    return [{**row.attrib, **{cell.tag: cell.text or "" for cell in row}} for row in root]


def _records_hold_data(records: list[dict[str, object]], names: Names) -> bool:
    """However few they are, as rows under a header would, if they have an id or a code."""
    rows = [[str(value) for value in record.values()] for record in records[:MAX_ROWS]]
    return any(cell.isdecimal() for row in rows for cell in row) and rows_hold_data([list(records[0]), *rows], names)


def _values_hold_data(matches: list[tuple[str, str]], names: Names) -> bool:
    """A description has few numbers, and a packing list few for each file that it names."""
    values = [value for match in matches if (value := "".join(match).strip())]
    numbers = sum(len(re.findall(r"(?<![\w:.-])-?\d+(?:\.\d+)?(?![\w:.-])", value)) for value in values)
    return numbers > 8 + 4 * len(names.among(values))
