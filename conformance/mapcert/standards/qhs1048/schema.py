"""The columns of tables 2 and 3, and the values that their types (table 1) admit."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from mapcert.intake.sheets import fold_name

Cell = str | int | float | bytes | None


@dataclass(frozen=True)
class Column:
    name: str
    chinese: str
    type: Literal["char", "varchar", "int", "float", "bit", "image"]


ID, NAME, BORDER = "ID", "Name", "BorderCoordinate"
RECTANGLE = ("RectLeftX", "RectRightX", "RectTopY", "RectBottomY")
CENTRE = ("CenterX", "CenterY")
APPEND = "Append"

ATTRIBUTE_COLUMNS = (
    Column(ID, "编号", "char"),
    Column(NAME, "空间实体名称", "varchar"),
    Column("RectLeftX", "外接矩形左横坐标", "float"),
    Column("RectRightX", "外接矩形右横坐标", "float"),
    Column("RectTopY", "外接矩形上纵坐标", "float"),
    Column("RectBottomY", "外接矩形下纵坐标", "float"),
    Column("CenterX", "中心点横坐标", "float"),
    Column("CenterY", "中心点纵坐标", "float"),
)
GRAPHICS_COLUMNS = (
    Column(ID, "编号", "char"),
    Column(BORDER, "边界坐标", "image"),
    Column("BorderPoints", "边界点数", "int"),
    Column("EdgeLineStyleID", "边界线形", "varchar"),
    Column("LineThickNess", "边线线宽", "float"),
    Column("FillSymbolID", "填充标识", "varchar"),
    Column("FillColor", "填充颜色", "int"),
    Column("IsFill", "是否填充", "bit"),
    Column("IsClose", "是否闭合", "bit"),
    Column("Opacity", "透明度", "int"),
    Column("NamePosition", "标注位置", "varchar"),
    Column("Namesize", "字体大小", "int"),
    Column("Namecolor", "字体颜色", "int"),
    Column("Namefontstyle", "字体样式", "varchar"),
    Column("Namefontescape", "倾斜角度", "int"),
)
COLUMNS = {column.name: column for column in (*ATTRIBUTE_COLUMNS, *GRAPHICS_COLUMNS)}

FILE_FIELDS = ("OBJID", "LAYERNAME", "TYPEID", "GEOMETRYTYPE")
"""From the examples of 5.2.2 and 5.3.2.6. They have no stated type."""

_BY_HEADING = {fold_name(name): column.name for column in COLUMNS.values() for name in (column.name, column.chinese)}
_BY_HEADING |= {fold_name(name): name for name in FILE_FIELDS}
_NUMERALS = "0123456789.+-eE"
_LARGEST_FLOAT = 3.4028235e38


def column_named(heading: str) -> str | None:
    return _BY_HEADING.get(fold_name(heading[:100]))


def index_columns(headings: Sequence[str]) -> dict[str, int]:
    """Where each known column stands. `Name` wins over a `Name (old)` before it."""
    indexes: dict[str, int] = {}
    for index, heading in enumerate(headings):
        name = column_named(heading)
        if name and (name not in indexes or len(heading) < len(headings[indexes[name]]) - 2):
            indexes[name] = index
    return indexes


def is_empty(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def parse_number(text: str) -> float | None:
    """Stricter than float(), which takes nan, 1_0 and full-width digits."""
    text = text.strip(" \t")
    if text.strip(_NUMERALS):
        return None
    try:
        return float(text)
    except ValueError:
        return None


def as_float(cell: Cell) -> float | None:
    number = parse_number(cell) if isinstance(cell, str) else None if isinstance(cell, bytes) else cell
    return float(number) if number is not None and -_LARGEST_FLOAT <= number <= _LARGEST_FLOAT else None


def as_int(cell: Cell) -> int | None:
    number = as_float(cell)
    return int(number) if number is not None and number.is_integer() and -(2**31) <= number < 2**31 else None


def as_bit(cell: Cell) -> int | None:
    if isinstance(cell, str) and cell.strip().lower() in ("false", "true"):
        return int(cell.strip().lower() == "true")
    number = as_int(cell)
    return number if number in (0, 1) else None


def as_text(cell: Cell) -> str:
    """Without the spaces that pad a char column."""
    if isinstance(cell, str):
        return cell.strip(" ")
    if cell is None or isinstance(cell, bytes):
        return ""
    return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
