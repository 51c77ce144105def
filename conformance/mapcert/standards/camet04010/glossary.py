"""What Chinese reports call the objects and fields."""

from mapcert.core.glossary import Glossary
from mapcert.standards.camet04010.read.files.tables import TABLES
from mapcert.standards.camet04010.rules.vocabulary import LABELS
from mapcert.support.i18n import messages

_ = messages(__name__)

# Those that no message names.
_FIELDS = {
    "flood_gates": "防淹门",
    "access": "接入地址",
    "check_access": "校验接入地址",
    "air_shafts": "风井位置",
    "ale_tcon": "ALE 连接超时",
    "ats": "所属 ATS",
    "balises": "应答器",
    "ci": "所属 CI",
    "connecting_lines": "可连接线路",
    "curves": "曲率分段",
    "destination": "目的地号",
    "down_link": "下行相邻区段",
    "up_link": "上行相邻区段",
    "dsu": "所属 DSU",
    "gradients": "坡度分段",
    "map_check": "地图校验信息",
    "map_version": "地图版本",
    "masl_testab": "MASL 建立超时",
    "neutral_zones": "无电区",
    "platform": "站台",
    "reference_points": "参考停车点",
    "reverse_legs": "道岔反位相邻区段",
    "sai_ec_alarm": "SAI EC 报警门限",
    "sai_ec_negative": "SAI EC 负向门限",
    "sai_max_errors": "SAI 最大错误次数",
    "sai_max_update_errors": "SAI 最大更新错误次数",
    "sai_tdelta": "SAI 时间差",
    "sai_tsyn": "SAI 同步超时",
    "sections": "轨道区段",
    "signal": "关联信号机",
    "speed_limits": "分段限速",
    "stop_points": "停车点",
    "switches": "道岔",
    "takeover_atss": "接管 ATS",
    "takeover_zcs": "接管 ZC",
    "tunnels": "隧道分段",
    "version_x": "主版本号",
    "version_y": "次版本号",
    "version_z": "修订号",
    "zc": "所属 ZC",
    "left_id": "左侧站台编号",
    "right_id": "右侧站台编号",
    "station_name": "站名",
    "left_screen_door": "左侧站台门",
    "right_screen_door": "右侧站台门",
    "emergency_buttons": "紧急关闭按钮",
    "vertical_radius": "竖曲线半径",
    "mask_a": "A 网掩码",
    "mask_b": "B 网掩码",
    "gateway_a": "A 网网关",
    "gateway_b": "B 网网关",
    "address": "地址",
    "port": "端口",
    "value": "值",
    "crc": "CRC",
}
_WAYS = {"up": "上行", "down": "下行"}
_RULES_OF_WAYS = ("reference-beside-service", "reference-placement", "turn-back-reach", "turn-back-stop-point")

GLOSSARY = Glossary(
    {
        "file": "文件",
        **{table.noun: table.label for table in TABLES},
        **{f"{table.noun} table": _("{kind} table", kind=table.label) for table in TABLES},
    },
    {**{table.name: table.label for table in TABLES}, **LABELS, **_FIELDS},
    values={f"camet04010.{rule}": _WAYS for rule in _RULES_OF_WAYS},
)
