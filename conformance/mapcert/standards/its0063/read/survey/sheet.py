"""Reads control points from a CSV file."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from mapcert.intake.sheets import Row, read_rows
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

COLUMNS = {
    "object": ("id", "object id", "feature", "对象", "对象编号", "要素", "要素编号"),
    "table": ("layer", "表", "表名", "图层"),
    "longitude": ("lon", "lng", "long", "经度"),
    "latitude": ("lat", "纬度"),
    "height": ("h", "z", "elevation", "altitude", "alt", "高程", "高度", "大地高"),
}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?")
_MAX_HEIGHT = 10_000


@dataclass(frozen=True, slots=True)
class ControlPoint:
    path: Path
    line: int
    table: str
    """Empty where `object` holds the table's name too, or the key alone."""
    object: str
    longitude: float
    latitude: float
    height: float | None


def read_control_points(path: Path) -> list[ControlPoint]:
    points = [_point(path, row) for row in read_rows(path, COLUMNS, required=("object", "longitude", "latitude"))]
    if not points:
        raise CannotRun(_("{path} holds no control point.", path=path))
    return points


def _point(path: Path, row: Row) -> ControlPoint:
    cells = {column: unicodedata.normalize("NFKC", text).replace("−", "-") for column, text in row.values.items()}
    where = _("{path}, line {line}", path=path, line=row.line)
    # Degrees have no thousands, so their comma is a decimal mark, and then so is the height's.
    decimal_comma = "," in cells["longitude"] + cells["latitude"]

    def number(column: str, unit: str) -> float:
        text = cells[column].removesuffix(unit).strip()
        text = text.replace(",", ".") if decimal_comma else text
        if not _NUMBER.fullmatch(text):
            raise CannotRun(
                _(
                    "{where}: {column} is “{value}”. Write a plain decimal number, in degrees or metres.",
                    where=where,
                    column=column,
                    value=row.values[column][:40],
                )
            )
        return float(text)

    if not cells["object"]:
        raise CannotRun(_("{where} names no object.", where=where))
    longitude, latitude = number("longitude", "°"), number("latitude", "°")
    if abs(longitude) > 180 or abs(latitude) > 90:
        raise CannotRun(
            _(
                "{where}: ({longitude}, {latitude}) is not a longitude and a latitude in degrees, in that order.",
                where=where,
                longitude=longitude,
                latitude=latitude,
            )
        )
    height = number("height", "m") if cells.get("height") else None
    if height is not None and abs(height) > _MAX_HEIGHT:
        raise CannotRun(_("{where}: {height:g} is not a height in metres.", where=where, height=height))
    return ControlPoint(path, row.line, row.values.get("table", ""), row.values["object"], longitude, latitude, height)
