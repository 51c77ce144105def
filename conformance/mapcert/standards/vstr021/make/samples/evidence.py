"""The surveys and design tables that a draft would have been made from."""

from collections.abc import Iterable, Iterator
from functools import reduce
from operator import xor

import numpy as np

from mapcert.make.sheets import as_csv
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import coordinates_of
from mapcert.standards.vstr021.read.files.balise_numbers import balise_name
from mapcert.support.geodesy import Floats

_SIGNAL_KINDS = dict(enumerate(("进站", "出站", "通过", "进路", "调车"), 1))
_TRACK_KINDS = dict(enumerate(("单线正线", "上行正线", "下行正线", "侧线", "其他"), 1))
_ELEMENTS = {1: "车挡", 2: "高站台"}
SURVEY_HEADER = ("车站编号", "轨道号", "关键点", "经度", "纬度")


def points_along(track: drafts.Track, metres: Iterable[float] | Floats) -> Floats:
    """Longitudes and latitudes, with segments taken as straight."""
    wanted = np.fromiter(metres, np.float64) * CM_PER_METRE
    positions = [point.position for point in track.points]
    return np.column_stack([np.interp(wanted, positions, axis) for axis in coordinates_of(track).T])


def survey_csv(points: Floats, key_point: str = "") -> bytes:
    return as_csv([SURVEY_HEADER[2:], *((key_point, f"{x:.9f}", f"{y:.9f}") for x, y in points.tolist())])


def production_survey(draft: drafts.DeliveryDraft, spacing: float = 2.5) -> bytes:
    rows: list[Iterable[object]] = [SURVEY_HEADER]
    for file in (station.geometry for station in draft.stations if station.geometry):
        for track in file.tracks:
            length = track.length / CM_PER_METRE
            points = points_along(track, np.linspace(0, length, int(length / spacing) + 2))
            rows += [(file.station, track.number, "", f"{x:.9f}", f"{y:.9f}") for x, y in points.tolist()]
    return as_csv(rows)


def nmea(points: Floats, talker: str = "GB") -> bytes:
    def angle(degrees: float, digits: int, hemispheres: str) -> str:
        whole, minutes = divmod(round(abs(degrees) * 60, 7), 60)
        return f"{whole:0{digits}.0f}{minutes:010.7f},{hemispheres[degrees < 0]}"

    lines = []
    for second, (x, y) in enumerate(points.tolist()):
        time = f"{second // 3600:02}{second // 60 % 60:02}{second % 60:02}.00"
        body = f"{talker}GGA,{time},{angle(y, 2, 'NS')},{angle(x, 3, 'EW')},4,18,0.7,50.0,M,0.0,M,1.0,0001"
        lines.append(f"${body}*{reduce(xor, body.encode()):02X}\r\n")
    return "".join(lines).encode()


def track_table(draft: drafts.DeliveryDraft) -> list[list[object]]:
    rows: list[list[object]] = [
        ["轨道信息表"],
        ["序号", "车站名称", "车站编号", "轨道号", "轨道起点", "", "", "轨道终点", "", "", "备注"],
        ["", "", "", "", "属性", "里程", "坐标位置", "属性", "里程", "坐标位置", ""],
    ]
    for geometry, objects in ((s.geometry, s.objects) for s in draft.stations if s.geometry and s.objects):
        bounded = {(r.track, r.is_start) for r in objects.records if isinstance(r, drafts.Boundary)}
        for track in geometry.tracks:
            start = "起始数据边界" if (track.number, True) in bounded else "道岔"
            end = "结束数据边界" if (track.number, False) in bounded else "道岔"
            ends = (start, chainage(0), 0, end, chainage(track.length), track.length)
            rows.append(
                [len(rows) - 2, objects.name, objects.station, track.number, *ends, _TRACK_KINDS.get(track.kind)]
            )
    return rows


def key_point_table(draft: drafts.DeliveryDraft) -> list[list[object]]:
    header = [
        "序号",
        "车站名称",
        "关键点类型",
        "名称",
        "类型",
        "轨道号",
        "位置坐标",
        "里程",
        "方向",
        "组内数量",
        "报文",
    ]
    rows: list[list[object]] = [["关键点信息表"], [*header]]
    for station in draft.stations:
        for kind, name, type_, track, position, *more in _key_points(station):
            placed = (track, position, chainage(position)) if isinstance(position, int) else (track, "", "")
            rows.append([len(rows) - 1, station.objects and station.objects.name, kind, name, type_, *placed, *more])
    return rows


def chainage(position: int) -> str:
    """As if every track began at K12+000."""
    kilometres, rest = divmod(position, 1000 * CM_PER_METRE)
    return f"K{12 + kilometres}+{rest / CM_PER_METRE:06.2f}"


def _key_points(station: drafts.Station) -> Iterator[tuple[object, ...]]:
    for r in station.objects.records if station.objects else ():
        if isinstance(r, drafts.Boundary):
            yield "数据边界", "", "起始" if r.is_start else "结束", r.track, r.position
        elif isinstance(r, drafts.Switch):
            yield "道岔", f"{r.number}#", "单开", r.toe_track, r.toe_position
        elif isinstance(r, drafts.Balise):
            name, kind = f"{balise_name(r.number)}-{r.group_index + 1}", "实体" if r.kind else "虚拟"
            direction = "正向" if r.orientation == drafts.ALONG else "反向"
            yield "应答器", name, kind, r.track, r.position, direction, r.group_last + 1, r.telegram.hex(" ")
        elif isinstance(r, drafts.Signal):
            yield (
                "信号机",
                r.name,
                _SIGNAL_KINDS.get(r.kind),
                r.track,
                r.position,
                ("无方向", "下行", "上行", "")[r.direction],
            )
        elif isinstance(r, drafts.Joint):
            yield "绝缘节", r.name, "", r.track, r.position
        else:
            yield "股道", r.name, "", r.track, None
    for e in station.extras.elements if station.extras else ():
        if isinstance(e, drafts.Element):
            yield _ELEMENTS.get(e.entry_type, "其他"), e.name, e.entry_type, e.track, e.position
