"""Whether a workbook holds the standard's tables."""

import zipfile
from collections.abc import Iterator

from mapcert.core.delivery import DeliveredFile
from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.files import database
from mapcert.standards.qhs1048.read.files.sheets import read_sheets
from mapcert.standards.qhs1048.read.files.signatures.signature import Signature
from mapcert.support.errors import CannotRun
from mapcert.support.formats import Format
from mapcert.support.limits import Limits

_TITLES = ("bordercoordinate", "border_coordinate", "borderpoints", "边界坐标", "rectleftx", "外接矩形")
_MARKS = [title.encode(codec).lower() for title in _TITLES for codec in ("utf-8", "utf-16-le")]
_SHEET_TOP = 1 << 18
_MIMETYPE = b"application/vnd.oasis.opendocument.spreadsheet"


def workbook_signature(file: DeliveredFile, format_: Format) -> Signature:
    """Other standards' workbooks come here too, so one is opened only if a title of this one's is in it."""
    limits = Limits()
    parts = _zipped_parts(file, limits) if format_ is Format.ZIP else _compound_file(file, limits)
    if not any(mark in part for part in map(bytes.lower, parts) for mark in _MARKS):
        return Signature(is_foreign=True)
    try:
        sheets = read_sheets(file, limits)
    except CannotRun:
        return Signature(Form.WORKBOOK, certain=True)
    if any(database.names_graphics_columns(sheet.name, sheet.titles) for sheet in sheets):
        return Signature(Form.WORKBOOK, certain=True)
    has_attributes = database.entity_tables({sheet.name: sheet.titles for sheet in sheets})
    return Signature(Form.WORKBOOK) if has_attributes else Signature(is_foreign=True)


def _compound_file(file: DeliveredFile, limits: Limits) -> Iterator[bytes]:
    data = file.head(min(file.size, limits.memory_file_size))
    if "Workbook".encode("utf-16-le") in data and "WordDocument".encode("utf-16-le") not in data:
        yield data


def _zipped_parts(file: DeliveredFile, limits: Limits) -> Iterator[bytes]:
    try:
        with zipfile.ZipFile(file.path) as archive:
            is_ods = _MIMETYPE in file.head(_SHEET_TOP)
            for entry in archive.infolist():
                name = entry.filename.lower()
                is_whole = name == "xl/sharedstrings.xml" or (is_ods and name == "content.xml")
                if is_whole or name.startswith("xl/worksheets/"):
                    with archive.open(entry) as stream:
                        yield stream.read(min(entry.file_size, limits.memory_file_size if is_whole else _SHEET_TOP))
    except MemoryError:
        raise
    except Exception:
        # zipfile has a dozen ways to say that an archive is damaged. Intake then calls it unread.
        return
