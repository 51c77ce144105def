"""Finds design tables among the cells of workbooks and CSV files, as people keep them."""

import csv
import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from mapcert.core.violation import Place
from mapcert.intake.sheets import find_header, fold_name, folded, records
from mapcert.intake.workbooks import Grid, read_workbook
from mapcert.support.encodings import read_bytes, read_text
from mapcert.support.errors import CannotRun
from mapcert.support.formats import HEAD_SIZE, Format, format_of
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)

BLANKS = ("", "-", "--", "—", "——", "/", "\\", "无")
"""What people write for nothing, folded."""

_DITTOS = ("同上", "同前", "〃", "′′", '"', "”", "ditto")
_FOOTER = re.compile(
    r"^(编制|制表|审核|复核|校核|建设单位|注[:\d]|说明:|备注:|preparedby|checkedby|approvedby|notes?:)|责任人|^年月日$"
)
_NUMBER = re.compile(r"(\w*k\d+\+)?-?\d+(\.\d+)?")

Header = dict[str, tuple[int, str]]
"""Each known column's index and its heading as written, by key."""


@dataclass(frozen=True, kw_only=True)
class Layout:
    """The tables that a standard looks for."""

    headings: Mapping[str, Sequence[str]]
    """What each column may be headed, by key. The first is the one that a refusal names."""
    is_table: Callable[[Collection[str]], bool]
    """Whether a row that names these keys is a header."""
    groups: Sequence[str] = ()
    """Headings over several columns, with a second row below. Such a column is headed by the two joined."""
    data: Collection[str] = ()
    """A row of one cell is a caption, unless that cell is in one of these columns."""

    def template(self, keys: Sequence[str]) -> list[tuple[str, str]]:
        """The first Chinese and the first English heading of each."""
        return [(self.headings[key][0], next(filter(str.isascii, self.headings[key]))) for key in keys]

    @cached_property
    def keys(self) -> dict[str, str]:
        return {fold_name(name): key for key, names in self.headings.items() for name in names}

    @cached_property
    def folded_groups(self) -> frozenset[str]:
        return frozenset(map(fold_name, self.groups))


@dataclass(frozen=True)
class Row:
    file: str
    sheet: str | None
    number: int
    cells: dict[str, str]
    """Those that are filled, trimmed, by key."""
    headings: dict[str, str]
    """Of its table's known columns, as written, since one may give a unit."""
    layout: Layout = field(repr=False, compare=False)

    def __getitem__(self, key: str) -> str:
        return self.cells.get(key, "")

    def plain(self, key: str) -> str:
        """The cell folded, and empty if it only says that there is nothing."""
        text = folded(self[key]).lstrip("'")
        return "" if text in BLANKS else text

    def at(self, object_: str) -> Place:
        shown = {self.headings[key]: text for key, text in self.cells.items() if key in self.headings}
        return Place(self.file, line=self.number, object=object_, row_values=shown)

    def refusal(self, key: str, fault: object) -> CannotRun:
        column = self.headings.get(key, self.layout.headings.get(key, (key,))[0])
        where = _sheet_name(self.file, self.sheet)
        return CannotRun(
            _("{path}, row {row}, column {column}: {fault}", path=where, row=self.number, column=column, fault=fault)
        )


@dataclass
class Tables:
    rows: list[Row] = field(default_factory=list)
    strays: dict[str, list[int]] = field(default_factory=dict)
    """The numbers of rows that look like data and stand under no known header, by file and sheet."""
    has_header: bool = False


def read_tables(path: Path, layout: Layout, limits: Limits) -> Tables:
    """A sheet may hold several tables, or repeat its header on each printed page."""
    tables = Tables()
    for sheet, grid in read_grids(path, layout, limits):
        _add_rows(tables, path.name, sheet, grid, layout)
    return tables


def read_grids(path: Path, layout: Layout, limits: Limits) -> Sequence[tuple[str | None, Grid]]:
    """Each sheet after its name. A CSV file is one sheet without a name."""
    if path.is_file():
        limits.enforce("memory-file-size", path.stat().st_size, path.name)
    data = read_bytes(path)
    if format_of(data[:HEAD_SIZE]) in (Format.OLE, Format.ZIP):
        return read_workbook(path, limits)
    text = read_text(path, data)
    header = find_header(text, lambda cell: fold_name(cell) in layout.keys)
    try:
        return [(None, list(records(text, header.separator if header else ",")))]
    except csv.Error as error:
        raise CannotRun(_("{path} is not valid CSV: {cause}.", path=path, cause=error)) from error


def _sheet_name(file: str, sheet: str | None) -> str:
    return f"{file} [{sheet}]" if sheet else file


def _add_rows(tables: Tables, file: str, sheet: str | None, grid: Grid, layout: Layout) -> None:
    grid = [(number, [cell.strip() for cell in cells]) for number, cells in grid if "".join(cells).strip()]
    header: Header = {}
    above: dict[str, str] = {}
    below_header = -1
    for index, (number, cells) in enumerate(grid):
        if index == below_header:
            continue
        if found := _header(cells, grid[index + 1][1] if index + 1 < len(grid) else [], layout):
            header, has_two_rows = found
            below_header, tables.has_header = index + has_two_rows, True
            continue
        filled = [folded(cell) for cell in cells if cell]
        values = {key: cells[column] for key, (column, _text) in header.items() if cells[column:] and cells[column]}
        if _FOOTER.search(filled[0]) or (len(filled) == 1 and not values.keys() & layout.data):
            continue
        if not values:
            if len(filled) > 1 and any(map(_NUMBER.fullmatch, filled)):
                tables.strays.setdefault(_sheet_name(file, sheet), []).append(number)
            continue
        row = Row(file, sheet, number, values, {key: text for key, (_column, text) in header.items()}, layout)
        for key in [key for key, text in values.items() if folded(text) in _DITTOS]:
            if key not in above:
                raise row.refusal(key, _("{text} has nothing above it", text=values[key]))
            values[key] = above[key]
        above |= values
        tables.rows.append(row)


def _header(cells: Sequence[str], following: Sequence[str], layout: Layout) -> tuple[Header, bool] | None:
    """The header that this row is, and whether it takes the following row too."""
    has_two_rows = any(fold_name(cell) in layout.folded_groups for cell in cells)
    header: Header = {}
    group = ""
    for column in range(max(len(cells), len(following) if has_two_rows else 0)):
        upper = cells[column] if column < len(cells) else ""
        group = upper if fold_name(upper) in layout.folded_groups else "" if upper else group
        text = group + following[column] if group and column < len(following) else upper
        if key := layout.keys.get(fold_name(text)):
            header.setdefault(key, (column, text))
    return (header, has_two_rows) if header and layout.is_table(header.keys()) else None
