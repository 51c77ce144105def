"""What Chinese reports call the objects and fields."""

from mapcert.core.glossary import Glossary
from mapcert.standards.vstr021.read.files.entries import KIND_NAMES, LINK_NAMES
from mapcert.support.i18n import messages

_ = messages(__name__)

# A finding on the fixes that were left out has the reason for its field.
_LEFT_OUT = (
    _("bad checksum"),
    _("no satellite position"),
    _("unreadable"),
    _("another sentence gives the fix of that moment"),
    _("over 30 km from the map"),
    _("beyond the map's boundaries"),
)
_NOUNS = {
    "station": "车站",
    "track": "轨道",
    "start boundary": "起始数据边界",
    "end boundary": "结束数据边界",
    "element": "元素",
    "header": "文件头",
}
_FIELDS = {
    "file_type": "文件类型",
    "structure_version": "文件结构版本",
    "data_version": "文件数据版本",
    "station": "车站编号",
    "entry_type": "条目类型",
    "name": "名称",
    "number": "编号",
    "kind": "类型",
    "position": "位置",
    "track": "所在轨道号",
    "content": "内容",
    "points": "记录点",
    "start_position": "起始位置",
    "start_latitude": "起始纬度",
    "start_longitude": "起始经度",
    "end_position": "结束位置",
    "end_latitude": "结束纬度",
    "end_longitude": "结束经度",
    "len_record": "数据大小",
    "neighbour_station": "相邻车站编号",
    "neighbour_type": "相邻车站数据边界类型",
    "neighbour_track": "相邻车站轨道号",
    "direction": "方向",
    "toe_position": "岔尖位置",
    "normal_position": "定位位置",
    "reverse_position": "反位位置",
    "toe_track": "岔前所在轨道",
    "normal_track": "定位所在轨道",
    "reverse_track": "反位所在轨道",
    "orientation": "应答器组方向",
    "attribute_filler": "属性的固定位",
    "group_last": "组内应答器数量",
    "group_filler": "组信息的固定位",
    "group_index": "组内位置",
    "telegram": "报文",
    "filler": "固定位",
    "up_balise": "上行出站应答器编号",
    "up_signal": "上行出站信号机名称",
    "down_balise": "下行出站应答器编号",
    "down_signal": "下行出站信号机名称",
    "links_and_number": "链接与编号",
    "body": "记录内容",
    "header": "文件头",
    "directory": "轨道地理信息头",
    "crc": "CRC",
    "tracks": "轨道",
    "start_boundaries": "起始数据边界",
    "end_boundaries": "结束数据边界",
    "ofs_boundary": "数据边界的字节偏移",
    "ofs_first": "数据开始的字节偏移",
    "ofs_first_point": "第一个记录点的地址",
    "ofs_last_point": "最后一个记录点的地址",
    "latitude_delta": "纬度增量",
    "longitude_delta": "经度增量",
    "heading_change": "增量航向角",
    "adjacent": "邻近轨道标志",
    "sections": "各类数据的字节偏移",
    "records": "数据对象",
    "elements": "其他数据元素",
    "len_element": "数据大小",
}

GLOSSARY = Glossary(
    {**{name.template: name for name in KIND_NAMES.values()}, **_NOUNS},
    {**LINK_NAMES, **{reason.template: reason for reason in _LEFT_OUT}, **_FIELDS},
    changes={field.removeprefix("ofs_"): name for field, name in LINK_NAMES.items()},
    naming_rules=frozenset({"vstr021.object-twice", "vstr021.track-meets", "vstr021.track-twice"}),
)
