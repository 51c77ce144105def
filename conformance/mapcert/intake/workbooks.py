"""The cells of XLSX, XLS and ODS workbooks, as text."""

import re
import zipfile
from pathlib import Path
from typing import TYPE_CHECKING

from mapcert.intake.compound import is_compound
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_ = messages(__name__)

Grid = list[tuple[int, list[str]]]
"""Rows, each after its number."""

_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*?\br=["']([A-Za-z]+)(\d{1,18})["'][^<>]*(?<!/)>""")


def read_workbook(path: Path, limits: Limits) -> list[tuple[str, Grid]]:
    """Each sheet after its name. A cell merged downwards holds its value in every row."""
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

    limits.enforce("memory-file-size", path.stat().st_size, path.name)
    try:
        if zipfile.is_zipfile(path) and not is_compound(path):
            _measure(path, limits)
        # From a stream, so that the content decides the format and not the suffix.
        with path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
        names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        return [(name, _cells(book.get_sheet_by_name(name), f"{path.name} [{name}]", limits)) for name in names]
    except (CannotRun, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError as error:
        raise CannotRun(_("{path} is protected by a password. Save a copy without one.", path=path)) from error
    # A panic in the library is no Exception.
    except BaseException as error:
        raise CannotRun(_("{path} is not a readable workbook: {cause}.", path=path, cause=error)) from error


def _measure(path: Path, limits: Limits) -> None:
    """The library lays a sheet out in full, and one cell in a far corner would take more memory than there is."""
    with zipfile.ZipFile(path) as archive:
        limits.enforce("memory-file-size", sum(entry.file_size for entry in archive.infolist()), path.name)
        for entry in archive.infolist():
            if cells := _FILLED_CELL.findall(archive.read(entry)):
                width = max(map(_column_number, {letters for letters, _row in cells}))
                limits.enforce("entries", width * max(int(row) for _letters, row in cells), path.name)


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters[:9].upper())))


def _cells(sheet: "CalamineSheet", name: str, limits: Limits) -> Grid:
    last_row, last_column = sheet.end or (0, 0)
    limits.enforce("entries", (last_row + 1) * (last_column + 1), name)
    rows = [[_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
        if left <= last_column:
            for row in rows[top + 1 : bottom + 1]:
                row[left] = rows[top][left]
    return list(enumerate(rows, 1))


def _text(value: object) -> str:
    """As a spreadsheet shows it, to 15 digits."""
    return f"{value:.15g}" if isinstance(value, float) else str(value)
