"""The columns of tables 16 and 17, and their rows in the files given."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from mapcert.intake.grids import Layout, Row, Tables, read_tables
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)

_SIDES = {"start": ("轨道起点", "起点", "track start", "start"), "end": ("轨道终点", "终点", "track end", "end")}
_OF_A_SIDE = {
    "attribute": ("属性", "attribute"),
    "chainage": ("里程", "chainage", "mileage"),
    "position": ("坐标位置", "位置坐标", "位置", "position"),
}
_HEADINGS = {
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
    "balise_number": ("应答器编号", "balise number"),
    "group_size": ("组内数量", "应答器数量", "group size"),
    "telegram": ("应答器报文", "报文", "telegram"),
    "up_balise": ("上行出站应答器编号", "up balise"),
    "down_balise": ("下行出站应答器编号", "down balise"),
}


def _is_table(keys: Collection[str]) -> bool:
    return "track" in keys and ("kind" in keys or any(key.startswith("end_") for key in keys))


LAYOUT = Layout(
    headings=_HEADINGS
    | {
        f"{side}_{key}": [
            f"{side_name}{' ' * (side_name + name).isascii()}{name}" for side_name in side_names for name in names
        ]
        for side, side_names in _SIDES.items()
        for key, names in _OF_A_SIDE.items()
    },
    is_table=_is_table,
    groups=[name for names in _SIDES.values() for name in names],
    data={"track", "position", "chainage", "end_position", "end_chainage"},
)


_ENDS = [f"{side}_{key}" for side in _SIDES for key in _OF_A_SIDE]
_OF_A_POINT = ("kind", "name", "type", "track", "position", "chainage", "direction", "reverse_track", "balise_number")
_FURTHER = ("group_size", "telegram", "neighbour_station", "neighbour_track", "up_balise", "down_balise", "remark")
TEMPLATES = {
    "tracks": LAYOUT.template(["station", "station_number", "track", *_ENDS, "track_kind", "remark"]),
    "key-points": LAYOUT.template(["station", "station_number", *_OF_A_POINT, *_FURTHER]),
}


def is_track(row: Row) -> bool:
    return "kind" not in row.headings


def read_design(path: Path, limits: Limits) -> Tables:
    tables = read_tables(path, LAYOUT, limits)
    if not tables.rows:
        raise CannotRun(
            _(
                "{path} holds neither a track table (columns 轨道号, 轨道起点, 轨道终点) "
                "nor a key-point table (关键点类型, 名称, 轨道号).",
                path=path,
            )
        )
    # A station is often named in its first row alone.
    carried: dict[str | None, dict[str, str]] = {}
    for index, row in enumerate(tables.rows):
        above = carried.get(row.sheet, {})
        if named := {key: text for key, text in row.cells.items() if key.startswith("station")}:
            above = carried[row.sheet] = above | named if named.get("station") == above.get("station") else named
        tables.rows[index] = replace(row, cells=above | row.cells)
    return tables
