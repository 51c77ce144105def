"""The rows of a delivered workbook's sheets. The library runs in a child process."""

import pickle
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from mapcert.core.delivery import DeliveredFile
from mapcert.intake.prose import MAX_ROWS
from mapcert.intake.sheet_errors import error_cells, lacks_results
from mapcert.support.i18n import messages
from mapcert.support.isolation import Declined, Failed, isolated, stamp
from mapcert.support.limits import Limits

_ = messages(__name__)

BATCH_ROWS = 1 << 14
_LOCKED = "locked"
_SHOWN_LENGTH = 200

Row = tuple[int, list[Any]]
"""Its number in the sheet, and its cells from the first column on. An empty one is None."""


@dataclass(frozen=True)
class SheetTop:
    name: str
    rows: list[tuple[int, list[str]]]
    """The first filled ones, as text."""
    last_filled: dict[int, int]
    """By column, the number of the last row that fills it."""


def sheet_tops(file: DeliveredFile) -> list[SheetTop]:
    """Of the sheets that are not blank, hidden ones too. Raises Failed."""
    tops = _remembered(file.path.absolute(), file.size, stamp([file.path]))
    if isinstance(tops, Failed):
        raise tops
    return tops


def sheet_rows(file: DeliveredFile, sheet: str, limits: Limits, scratch: Path) -> Iterator[list[Row]]:
    """The filled rows, in batches. Raises Failed."""
    limits.enforce("memory-file-size", _unpacked_size(file.path), file.name)
    path = scratch.absolute() / "sheet"
    if not isolated(_dump, file.path.absolute(), sheet, path, size=_unpacked_size(file.path)):
        raise Failed(_("it has formulas that were saved without their results"), blameless=True)
    with path.open("rb") as stream:
        while stream.peek(1):
            yield pickle.load(stream)


@lru_cache(256)
def _remembered(path: Path, size: int, _stamp: object) -> list[SheetTop] | Failed:
    """Each table standard asks, and then the check."""
    if _unpacked_size(path) > max(Limits.unpack_ratio * size, Limits.memory_file_size):
        return Failed(_("it unpacks to far more than any sound workbook of its size"), blameless=True)
    try:
        return isolated(_tops, path, size=size)
    except Failed as error:
        return Failed(_("it is protected by a password"), blameless=True) if error.cause == _LOCKED else error


def _unpacked_size(path: Path) -> int:
    # zipfile has a dozen ways to say that this is no sound zip, and the child will say why.
    with suppress(Exception), zipfile.ZipFile(path) as archive:
        return sum(entry.file_size for entry in archive.infolist())
    return path.stat().st_size


def _tops(path: Path) -> list[SheetTop]:
    tops = []
    for name, rows in _sheets(path):
        first: list[tuple[int, list[str]]] = []
        last_filled: dict[int, int] = {}
        for number, cells in rows:
            last_filled.update({column: number for column, cell in enumerate(cells) if cell is not None})
            if len(first) < MAX_ROWS:
                first.append((number, list(map(_shown, cells))))
        if first:
            tops.append(SheetTop(name, first, last_filled))
    return tops


def _shown(cell: object) -> str:
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell)[:_SHOWN_LENGTH]


def _dump(path: Path, sheet: str, target: Path) -> bool:
    if lacks_results(path, sheet):
        return False
    [(_name, rows)] = _sheets(path, sheet)
    with target.open("wb") as stream:
        while batch := list(islice(rows, BATCH_ROWS)):
            pickle.dump(batch, stream)
    return True


def _sheets(path: Path, only: str | None = None) -> Iterator[tuple[str, Iterator[Row]]]:
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

    try:
        # From a stream, so that the content decides the format and not the ending.
        with path.open("rb") as stream:
            book = CalamineWorkbook.from_filelike(stream)
    except PasswordError as error:
        raise Declined(_LOCKED) from error
    errors = error_cells(path, only)
    for each in book.sheets_metadata:
        if each.typ == SheetTypeEnum.WorkSheet and only in (None, each.name):
            sheet = book.get_sheet_by_name(each.name)
            grid: list[list[Any]] = sheet.to_python(skip_empty_area=False)
            for row, column, text in errors.get(each.name, ()):
                grid += [[] for _row in range(len(grid), row + 1)]
                grid[row] += [""] * (column + 1 - len(grid[row]))
                grid[row][column] = text
            # A cell merged downwards holds its value in every row.
            for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
                for cells in grid[top + 1 : bottom + 1]:
                    if left < len(cells) and any(cell != "" for cell in cells):
                        cells[left] = grid[top][left]
            rows = ((number, list(map(_plain, cells))) for number, cells in enumerate(grid, 1))
            yield each.name, (row for row in rows if row[1].count(None) < len(row[1]))


def _plain(cell: object) -> object:
    if isinstance(cell, str):
        return cell if cell.strip() else None
    return cell if isinstance(cell, int | float) else str(cell)
