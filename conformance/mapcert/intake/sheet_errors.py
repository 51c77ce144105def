"""The cells that the workbook library gives as empty, and that would pass for NULL: #N/A and its like."""

import re
import struct
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Any
from xml.etree import ElementTree

from mapcert.intake.compound import is_compound, stream_of

Cell = tuple[int, int, str]
"""Its row and column, from 0, and what it shows."""

_ERROR_CELL = re.compile(rb"""<(?:\w+:)?c\s[^<>]*\bt=["']e["']""")
_NO_RESULT = re.compile(rb"</(?:\w+:)?f>\s*(?!<(?:\w+:)?v>[^<])<")
_BIFF_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_FORMULA, _END, _SHEET, _BOOLEAN_OR_ERROR, _BEGINNING = 0x06, 0x0A, 0x85, 0x205, 0x809


def error_cells(path: Path, only: str | None) -> dict[str, list[Cell]]:
    """By sheet."""
    if is_compound(path):
        return _of_xls(path)
    with zipfile.ZipFile(path) as archive:
        if "content.xml" in archive.namelist():
            if b'value-type="error"' not in archive.read("content.xml"):
                return {}
            with archive.open("content.xml") as stream:
                return _of_ods(stream)
    if not any(b't="e"' in part and _ERROR_CELL.search(part) for part in _xlsx_sheets(path)):
        return {}
    errors = defaultdict(list)
    for sheet, row, column, cell in _xlsx_cells(path, only, results=True):
        if cell.data_type == "e":
            errors[sheet].append((row, column, str(cell.value)))
    return errors


def lacks_results(path: Path, sheet: str) -> bool:
    """Libraries write formulas, and leave it to a spreadsheet program to work them out."""
    if is_compound(path) or not any(map(_NO_RESULT.search, _xlsx_sheets(path))):
        return False
    cells = zip(_xlsx_cells(path, sheet, results=False), _xlsx_cells(path, sheet, results=True), strict=True)
    return any(
        written.data_type == "f" and result.data_type == "n" and result.value is None
        for (*_place, written), (*_same, result) in cells
    )


def _xlsx_sheets(path: Path) -> Iterator[bytes]:
    with zipfile.ZipFile(path) as archive:
        yield from (archive.read(name) for name in archive.namelist() if re.match(r"xl/worksheets/[^/]*\.xml$", name))


def _xlsx_cells(path: Path, only: str | None, *, results: bool) -> Iterator[tuple[str, int, int, Any]]:
    from openpyxl import load_workbook

    with path.open("rb") as stream:
        for sheet in load_workbook(stream, read_only=True, data_only=results).worksheets:
            sheet.reset_dimensions()
            for row, cells in enumerate(sheet.iter_rows(1, None, 1) if only in (None, sheet.title) else ()):
                yield from ((sheet.title, row, column, cell) for column, cell in enumerate(cells))


def _of_ods(stream: IO[bytes]) -> dict[str, list[Cell]]:
    errors = {}
    found: list[Cell] = []
    row = 0
    for _event, element in ElementTree.iterparse(stream):
        if element.tag.endswith("}table"):
            errors[element.get(element.tag.replace("}table", "}name"), "")], found, row = found, [], 0
        elif element.tag.endswith("}table-row"):
            rows, column = _repeats(element), 0
            for cell in element:
                columns = _repeats(cell)
                if any(name.endswith("}value-type") and value == "error" for name, value in cell.items()):
                    text = "".join(cell.itertext()).strip() or "#N/A"
                    found += [(row + down, column + right, text) for down in range(rows) for right in range(columns)]
                column += columns
            row += rows
            element.clear()
    return errors


def _repeats(element: ElementTree.Element) -> int:
    return next((int(value) for name, value in element.items() if name.endswith("-repeated")), 1)


def _of_xls(path: Path) -> dict[str, list[Cell]]:
    # Excel 95 calls it Book, and writes the names of sheets in another way.
    data = stream_of(path, "Workbook")
    errors = {}
    for kind, body in _records(data, 0):
        if kind == _SHEET:
            start, length, is_wide = struct.unpack_from("<I2xBB", body)
            name = body[8:].decode("utf-16-le" if is_wide & 1 else "latin-1", "replace")[:length]
            errors[name] = list(_biff_errors(data, start))
    return errors


def _biff_errors(data: bytes, start: int) -> Iterator[Cell]:
    for kind, body in _records(data, start):
        is_value = kind == _BOOLEAN_OR_ERROR and body[7:8] == b"\1"
        if is_value or (kind == _FORMULA and body[6:7] == b"\2" and body[12:14] == b"\xff\xff"):
            row, column = struct.unpack_from("<HH", body)
            yield row, column, _BIFF_ERRORS.get(body[6 if is_value else 8], "#N/A")


def _records(data: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Up to the end of the part that begins there, in which a chart is a part of its own."""
    depth = 0
    while at + 4 <= len(data):
        kind, length = struct.unpack_from("<HH", data, at)
        yield kind, data[at + 4 : at + 4 + length]
        depth += (kind == _BEGINNING) - (kind == _END)
        if depth <= 0:
            return
        at += 4 + length
