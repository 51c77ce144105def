"""Finds tables 16 and 17 among the cells of XLSX sheets and CSV files."""

import csv
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from mapcert.intake.sheets import find_header, fold_name, records
from mapcert.standards.vstr021.read.labels import folded
from mapcert.support.encodings import read_text
from mapcert.support.errors import CannotRun
from mapcert.support.formats import Format, format_of
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)

_FOOTER = re.compile(
    r"^(编制|制表|审核|复核|校核|建设单位|注[:\d]|说明:|备注:|preparedby|checkedby|approvedby|notes?:)|责任人|^年月日$"
)
_SIDES = {"start": ("轨道起点", "起点", "track start", "start"), "end": ("轨道终点", "终点", "track end", "end")}
_OF_A_SIDE = {
    "attribute": ("属性", "attribute"),
    "chainage": ("里程", "chainage", "mileage"),
    "position": ("坐标位置", "位置坐标", "位置", "position"),
}
HEADINGS = {
    "station": ("车站名称", "车站名", "站名", "车站", "station", "station name"),
    "station_number": ("车站编号", "station number"),
    "track": ("轨道号", "轨道编号", "track", "track number"),
    "track_kind": ("轨道特性", "track kind"),
    "kind": ("关键点类型", "key point type", "key point kind", "kind"),
    "name": ("名称", "关键点名称", "name"),
    "type": ("类型", "type"),
    "position": _OF_A_SIDE["position"],
    "chainage": _OF_A_SIDE["chainage"],
    "remark": ("备注", "remark", "remarks"),
    "direction": ("方向", "direction"),
    "reverse_track": ("反位轨道号", "reverse track"),
    "neighbour_station": ("相邻车站编号", "neighbour station"),
    "neighbour_track": ("相邻车站轨道号", "相邻轨道号", "neighbour track"),
    "group_size": ("组内数量", "应答器数量", "group size"),
    "telegram": ("应答器报文", "报文", "telegram"),
    "up_balise": ("上行出站应答器编号", "up balise"),
    "down_balise": ("下行出站应答器编号", "down balise"),
}
_KEYS = {fold_name(name): key for key, names in HEADINGS.items() for name in names} | {
    fold_name(side_name + name): f"{side}_{key}"
    for side, side_names in _SIDES.items()
    for key, names in _OF_A_SIDE.items()
    for side_name in side_names
    for name in names
}
_SIDE_NAMES = {fold_name(name) for names in _SIDES.values() for name in names}

Grid = list[tuple[int, list[str]]]
"""Rows, each after its number."""


@dataclass(frozen=True)
class Row:
    file: str
    sheet: str | None
    number: int
    cells: dict[str, str]
    headings: dict[str, str]
    """As written, since one may give a unit."""

    def __getitem__(self, key: str) -> str:
        return self.cells.get(key, "")

    @property
    def is_track(self) -> bool:
        return "kind" not in self.headings

    def refusal(self, key: str, fault: object) -> CannotRun:
        where = f"{self.file} [{self.sheet}]" if self.sheet else self.file
        column = self.headings.get(key, HEADINGS.get(key, (key,))[0])
        return CannotRun(
            _("{path}, row {row}, column {column}: {fault}", path=where, row=self.number, column=column, fault=fault)
        )


def read_rows(path: Path, limits: Limits) -> list[Row]:
    rows = [row for sheet, grid in _grids(path, limits) for row in _table_rows(path.name, sheet, grid)]
    if not rows:
        raise CannotRun(
            _(
                "{path} holds neither a track table (columns 轨道号, 轨道起点, 轨道终点) "
                "nor a key-point table (关键点类型, 名称, 轨道号).",
                path=path,
            )
        )
    return rows


def _grids(path: Path, limits: Limits) -> Iterator[tuple[str | None, Grid]]:
    with path.open("rb") as stream:
        magic = stream.read(4)
    if format_of(magic) is Format.OLE:
        raise CannotRun(_("{path} is an old or password-protected Excel file. Save it as XLSX or CSV.", path=path))
    if format_of(magic) is Format.ZIP:
        yield from _sheets(path, limits)
        return
    text = read_text(path)
    header = find_header(text, lambda cell: fold_name(cell) in _KEYS)
    try:
        yield None, list(records(text, header.separator)) if header else []
    except csv.Error as error:
        raise CannotRun(_("{path} is not valid CSV: {cause}.", path=path, cause=error)) from error


def _sheets(path: Path, limits: Limits) -> list[tuple[str | None, Grid]]:
    import openpyxl

    try:
        with zipfile.ZipFile(path) as archive:
            limits.enforce("memory-file-size", sum(entry.file_size for entry in archive.infolist()), path.name)
        # It warns of styles and extensions, which are not read.
        with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(stream, data_only=True)
    except (CannotRun, MemoryError):
        raise
    except Exception as error:
        raise CannotRun(_("{path} is not a readable XLSX file: {cause}.", path=path, cause=error)) from error
    sheets: list[tuple[str | None, Grid]] = []
    for sheet in book.worksheets:
        limits.enforce("entries", sheet.max_row * sheet.max_column, f"{path.name} [{sheet.title}]")
        cells = [["" if value is None else str(value) for value in row] for row in sheet.iter_rows(values_only=True)]
        # A cell merged downwards holds its value for every row.
        for merged in sheet.merged_cells.ranges:
            for row in cells[merged.min_row : merged.max_row]:
                row[merged.min_col - 1] = cells[merged.min_row - 1][merged.min_col - 1]
        sheets.append((sheet.title, list(enumerate(cells, 1))))
    return sheets


def _table_rows(file: str, sheet: str | None, grid: Grid) -> Iterator[Row]:
    """A sheet may hold both tables, or repeat its header on each printed page."""
    grid = [(number, [cell.strip() for cell in cells]) for number, cells in grid if "".join(cells).strip()]
    columns: dict[str, tuple[int, str]] = {}
    carried: dict[str, str] = {}
    below_header = -1
    for index, (number, cells) in enumerate(grid):
        if index == below_header:
            continue
        following = grid[index + 1][1] if index + 1 < len(grid) else []
        if header := _header(cells, following):
            columns, has_two_rows = header
            below_header = index + has_two_rows
            continue
        values = {
            key: cells[column] for key, (column, _text) in columns.items() if column < len(cells) and cells[column]
        }
        is_remark = not values.keys() & {"track", "position", "chainage", "end_position", "end_chainage"}
        first = folded(next(filter(None, cells)))
        if not values or _FOOTER.search(first) or (is_remark and sum(map(bool, cells)) == 1):
            continue
        # A station is often named in its first row alone.
        if named := {key: text for key, text in values.items() if key.startswith("station")}:
            carried = carried | named if named.get("station") == carried.get("station") else named
        yield Row(file, sheet, number, carried | values, {key: text for key, (_column, text) in columns.items()})


def _header(cells: Sequence[str], following: Sequence[str]) -> tuple[dict[str, tuple[int, str]], bool] | None:
    """Each known column's index and heading, and whether the header takes the following row too."""
    has_two_rows = any(fold_name(cell) in _SIDE_NAMES for cell in cells)
    columns: dict[str, tuple[int, str]] = {}
    side = ""
    for column in range(max(len(cells), len(following) if has_two_rows else 0)):
        upper = cells[column] if column < len(cells) else ""
        side = upper if fold_name(upper) in _SIDE_NAMES else "" if upper else side
        text = side + following[column] if side and column < len(following) else upper
        if key := _KEYS.get(fold_name(text)):
            columns.setdefault(key, (column, text))
    is_table = "track" in columns and ("kind" in columns or any(key.startswith("end_") for key in columns))
    return (columns, has_two_rows) if is_table else None
