"""What a file's first bytes say of its form. Nothing here is read as data."""

import re
import struct
from collections.abc import Iterable
from dataclasses import dataclass

from mapcert.core.delivery import DeliveredFile
from mapcert.intake.sheets import find_header, fold_name
from mapcert.standards.qhs1048.codes import (
    BIG,
    BYTE_ORDERS,
    DOUBLE,
    FIELD_KINDS,
    HEADER_LENGTHS,
    LITTLE,
    POINT_SIZES,
    SPELLINGS,
    TAGS,
    WIDTHS,
    Form,
)
from mapcert.standards.qhs1048.read.files import database
from mapcert.standards.qhs1048.read.files.characters import GB, LINE_END, codec_of_file
from mapcert.standards.qhs1048.read.files.headings import SPACE, find_headings
from mapcert.standards.qhs1048.schema import (
    BORDER,
    CENTRE,
    FILE_FIELDS,
    ID,
    NAME,
    RECTANGLE,
    column_named,
    index_columns,
)
from mapcert.support.formats import Format, format_of

HEAD_SIZE = 1 << 15

_DOCUMENT_NAME = re.compile(
    r"^(read.?me|licen[cs]e|change.?log)\b|说明\.txt$|-(wal|shm|journal)$|\.(md|rst|pdf|docx?|xlsx?|pptx?|wps|html?|xml"
    r"|json|geojson|toml|ini|sql|log|png|jpe?g|tiff?|bmp|dwg|shp|shx|dbf|prj|cpg|sbn|sbx|mif|mid|parquet|gpx|nmea"
    r"|md5|sha256|sig|zip|rar|7z|gz)$",
    re.IGNORECASE,
)
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x0c\x0e-\x19\x1b-\x1f]")
_KEYED_LINE = re.compile(rf"\s*({'|'.join(SPELLINGS)}|NAME|OBJID|NSEG|NP|ND)\s*[:：]", re.IGNORECASE)
_DATA_LINE = re.compile(r"DATA|[-+0-9.,， ]+")
_FIELD_NAME = re.compile(rb"[!-~\xa1-\xfe][ -~\x80-\xfe]*")
_SURVEY_COLUMNS = {"lon", "lng", "lat", "longitude", "latitude", "经度", "纬度"}
_KEYWORDS = tuple(word.encode(codec) for word in ("类型", "方向", "颜色", "填充方式") for codec in (GB, "utf-8"))


@dataclass(frozen=True)
class Signature:
    form: Form | None = None
    certain: bool = False
    is_foreign: bool = False
    """A document, or a sound file of another kind."""
    is_text: bool = False
    is_keyed: bool = False
    """A table that could be matched with a coordinate file."""


def signature_of(file: DeliveredFile) -> Signature:
    head = file.head(HEAD_SIZE)
    if format_of(head) is Format.SQLITE:
        return _sqlite_signature(file, head)
    # A shapefile's mark is also a count that a value may start with.
    if format_of(head) not in (None, Format.SHP) or _DOCUMENT_NAME.search(file.basename):
        return Signature(is_foreign=True)
    if binary := _binary_signature(head, file.size):
        return binary
    text = head.decode(codec_of_file(head), "replace").removeprefix("\ufeff")
    if text and not _CONTROL.search(text[:4]) and len(_CONTROL.findall(text[:256])) < 4:
        return _text_signature(file, text)
    return Signature(Form.SQLITE, certain=True) if _names_border(head) else Signature()


def coordinate_byte_order(head: bytes) -> str:
    """By a vote of the header's length, its five codes and its two radii, since any of them may be wrong."""

    def votes(order: str) -> int:
        codes = (0 < _int_at(head, offset, order) < 2**16 for offset in (0, 8, 16, 24, 32, 40))
        radii = (6e6 < radius < 7e6 for offset in (48, 60) for radius in _reals_at(head, offset, 1, order, DOUBLE))
        return sum(codes) + sum(radii)

    return max(BYTE_ORDERS, key=votes)


def attribute_byte_order(head: bytes) -> str:
    """The count of fields and the length of the first name are both small."""
    return max(BYTE_ORDERS, key=lambda order: sum(0 < _int_at(head, offset, order) < 2**16 for offset in (0, 4)))


def likely_border_variant(head: bytes) -> tuple[str, str] | None:
    """The byte order and width under which a border value's first point is a place on earth."""
    for width in WIDTHS:
        for order in sorted(BYTE_ORDERS, key=lambda order: not 0 < _int_at(head, 0, order) < 2**16):
            length = _int_at(head, 4, order)
            point = _reals_at(head, 8 + length, 2, order, width) if 0 <= length < HEAD_SIZE else ()
            if any(point) and are_degrees(point):
                return order, width
    return None


def are_degrees(numbers: Iterable[float]) -> bool:
    """Bytes read in the wrong order or width make numbers that are huge or all but zero."""
    return all(number == 0 or 1e-9 < abs(number) <= 180 for number in numbers)


def _int_at(data: bytes, offset: int, order: str) -> int:
    """-1 past the end."""
    chunk = data[offset : offset + 4]
    return int.from_bytes(chunk, "big" if order == BIG else "little", signed=True) if len(chunk) == 4 else -1


def _reals_at(data: bytes, offset: int, count: int, order: str, width: str) -> tuple[float, ...]:
    layout = f"{'<' if order == LITTLE else '>'}{count}{'d' if width == DOUBLE else 'f'}"
    return struct.unpack_from(layout, data, offset) if offset + struct.calcsize(layout) <= len(data) else ()


def _names_border(head: bytes) -> bool:
    return b"CREATE TABLE" in head and BORDER.lower().encode() in head.lower()


def _sqlite_signature(file: DeliveredFile, head: bytes) -> Signature:
    try:
        with database.open_database(file.path) as connection:
            tables = database.stored_tables(connection)
    except database.FAILURES:
        return Signature(Form.SQLITE, certain=True) if _names_border(head) else Signature()
    if database.entity_tables(tables):
        return Signature(Form.SQLITE, certain=True)
    return Signature(is_foreign=bool(tables))


def _binary_signature(head: bytes, size: int) -> Signature | None:
    has_integers = b"\0\0" in head[:48]
    if has_integers and (head[4:8] == b"LOLA" or sum(tag.encode() in head[:400] for tag in TAGS) > 8):
        return Signature(Form.BINARY_COORDINATES, certain=True)
    order = attribute_byte_order(head)
    fields = _count_fields(head, order)
    if fields and (fields > 2 or fields == _int_at(head, 0, order)):
        return Signature(Form.BINARY_ATTRIBUTES, certain=True)
    if border := _border_signature(head, size):
        return border
    length = _int_at(head, 4, order)
    if fields or (1 < length < 64 and column_named(head[8 : 8 + length].decode("latin-1"))):
        return Signature(Form.BINARY_ATTRIBUTES)
    if size < 8 and any(_int_at(head, 0, order) in HEADER_LENGTHS for order in BYTE_ORDERS):
        return Signature(Form.BINARY_COORDINATES)
    return None


def _count_fields(head: bytes, order: str) -> int:
    """How many sound descriptions of fields follow the count, whatever that says."""
    offset, count = 4, 0
    while count != _int_at(head, 0, order) or not count:
        length = _int_at(head, offset, order)
        end = offset + 4 + length
        if not 0 < length < 256 or not _FIELD_NAME.fullmatch(head[offset + 4 : end]):
            break
        if _int_at(head, end, order) not in FIELD_KINDS or head[offset + 4 : end].startswith(_KEYWORDS):
            break
        offset, count = end + 4, count + 1
    return count


def _is_whole_border(head: bytes, size: int, order: str, width: str) -> bool:
    """Parts that begin at a place on earth lead exactly to the file's end."""
    offset = 0
    while offset < len(head):
        count, length = _int_at(head, offset, order), _int_at(head, offset + 4, order)
        point = _reals_at(head, offset + 8 + length, 2, order, width) if length >= 0 else ()
        if count <= 0 or not any(point) or not are_degrees(point):
            return False
        offset += 8 + length + count * POINT_SIZES[width]
    return 0 < offset == size


def _border_signature(head: bytes, size: int) -> Signature | None:
    is_described = head[8:].startswith(_KEYWORDS) and b"\0" in head[:8]
    if any(_is_whole_border(head, size, order, width) for order in BYTE_ORDERS for width in WIDTHS):
        return Signature(Form.BORDER, certain=True)
    variant = likely_border_variant(head)
    if variant is None:
        return Signature(Form.BORDER, certain=True) if is_described else None
    order, width = variant
    count, length = _int_at(head, 0, order), _int_at(head, 4, order)
    start = _reals_at(head, 8 + length, 4, order, width)
    is_line = bool(start) and all(start) and are_degrees(start) and abs(start[0] - start[2]) < 10
    is_line = is_line and abs(start[1] - start[3]) < 10
    end = 8 + length + count * POINT_SIZES[width]
    if is_described:
        return Signature(Form.BORDER, certain=True)
    if length == 0 and (is_line or (width == DOUBLE and 0 < count < 2**16)):
        return Signature(Form.BORDER, certain=is_line and count > 0 and end < size)
    return None


def _text_signature(file: DeliveredFile, text: str) -> Signature:
    lines = LINE_END.split(text, 100)[:100]
    filled = [line for line in lines if line.strip()][:40]
    keys = [match[1].upper() for line in filled if (match := _KEYED_LINE.match(line))]
    regular = len(keys) + sum(bool(_DATA_LINE.fullmatch(line)) for line in filled)
    if (filled and filled[0].startswith("LOLA")) or (len(set(keys)) > 3 and 2 * regular > len(filled)):
        return Signature(Form.TEXT_COORDINATES, certain=True, is_text=True)
    if BORDER.lower() in text.lower() or "边界坐标" in text or "append." in file.basename.lower():
        header = find_header(text, lambda cell: bool(column_named(cell)))
        if header and len(header.cells) > 1 and database.is_graphics_table(file.basename.split(".")[0], header.cells):
            return Signature(Form.CSV_EXPORT, certain=True, is_text=True)
    headings = find_headings(lines)
    if headings is None:
        return Signature(is_text=True)
    known = index_columns(headings.titles).keys()
    is_prose = headings.separator == SPACE and not headings.is_regular and 3 * len(known) < len(headings.titles)
    if is_prose or not (known or (headings.is_regular and len(headings.titles) > 1)):
        return Signature(is_text=True)
    is_survey = any(fold_name(title) in _SURVEY_COLUMNS for title in headings.titles)
    return Signature(
        Form.TEXT_ATTRIBUTES,
        certain=len(known & {*RECTANGLE, *CENTRE, *FILE_FIELDS}) > 1 and len(known) > 2,
        is_text=True,
        is_keyed=bool(known & {ID, NAME, "OBJID"}) and not is_survey,
    )
