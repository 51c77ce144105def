"""Where T/CAMET 04010.3 is silent or contradicts itself, and how mapcert reads it."""

from collections.abc import Mapping

from mapcert.binary.crc import CrcVariant
from mapcert.core.reading import BadSetting, Reading, choice, statement, tolerance
from mapcert.support.i18n import messages

_ = messages(__name__)

HEADINGS: Mapping[str, tuple[str, ...]] = {
    "line": ("线路编号", "线路号", "线路", "line", "line id", "line number"),
    "track": ("线别", "行别", "上下行", "左右线", "股道", "track", "track name"),
    "section": (
        "区段编号",
        "轨道区段编号",
        "轨道区段",
        "区段",
        "区段号",
        "区段ID",
        "section",
        "section id",
        "track section",
    ),
    "start": (
        *("起点里程", "起始里程", "开始里程", "起点", "起里程", "起点公里标", "直缓点里程", "ZH里程"),
        *("start chainage", "start", "from", "from chainage", "begin"),
    ),
    "end": (
        *("终点里程", "终止里程", "结束里程", "终点", "止里程", "讫里程", "终点公里标", "缓直点里程", "HZ里程"),
        *("end chainage", "end", "to", "to chainage"),
    ),
    "length": ("长度", "区段长度", "坡长", "曲线长", "曲线长度", "length"),
    "chainage": ("里程", "公里标", "位置", "安装里程", "变坡点里程", "chainage", "position", "location", "mileage"),
    "speed": ("限速", "限速值", "限制速度", "速度", "允许速度", "speed limit", "speed", "limit"),
    "gradient": ("坡度", "坡度值", "坡率", "gradient", "slope", "grade"),
    "radius": ("曲线半径", "半径", "曲率半径", "radius", "curve radius"),
    "station": ("车站名称", "车站", "站名", "车站名", "station", "station name"),
    "stop": ("停车点里程", "停车点", "停车里程", "停车点位置", "stop chainage", "stop", "stop point", "stopping point"),
    "centre": ("中心里程", "站中心里程", "站台中心里程", "车站中心里程", "centre chainage", "centre", "center"),
    "signal": ("信号机编号", "信号机", "信号机名称", "信号机ID", "signal", "signal id", "signal name"),
    "balise": ("应答器编号", "应答器", "应答器名称", "应答器ID", "balise", "balise id", "balise name"),
    "name": ("编号", "名称", "id", "name", "number"),
    "direction": ("方向", "运行方向", "防护方向", "direction"),
    "before": ("断链前里程", "断前里程", "来向里程", "chainage before", "back chainage", "before"),
    "after": ("断链后里程", "断后里程", "去向里程", "chainage after", "ahead chainage", "after"),
}
"""What the columns of a design table may be headed."""


def _heading_table(value: object) -> Mapping[str, str]:
    if not isinstance(value, dict) or not all(key in HEADINGS and isinstance(name, str) for key, name in value.items()):
        raise BadSetting(_("a table from {keys} to headings", keys=", ".join(HEADINGS)))
    return value


SECTION = "camet04010"
"""Of a profile."""

_ONES = 0xFFFFFFFF

CRC32 = {
    variant.name: variant
    for variant in (
        CrcVariant("mpeg-2", 32, 0x04C11DB7, _ONES, reflected=False),
        CrcVariant("iso-hdlc", 32, 0x04C11DB7, _ONES, reflected=True, final_xor=_ONES),
        CrcVariant("bzip2", 32, 0x04C11DB7, _ONES, reflected=False, final_xor=_ONES),
        CrcVariant("jamcrc", 32, 0x04C11DB7, _ONES, reflected=True),
    )
}
CRC16 = {
    variant.name: variant
    for variant in (
        CrcVariant("xmodem", 16, 0x1021, 0, reflected=False),
        CrcVariant("kermit", 16, 0x1021, 0, reflected=True),
        CrcVariant("gsm", 16, 0x1021, 0, reflected=False, final_xor=0xFFFF),
        CrcVariant("kermit-inverted", 16, 0x1021, 0, reflected=True, final_xor=0xFFFF),
    )
}

CRC32_VARIANT = choice(
    "crc32-variant",
    list(CRC32),
    clause="4.2.4",
    title=_("Variant of the 32-bit CRC"),
    reason=_(
        "The polynomial and the initial value are given, reflection and a final XOR are not. The variant is detected "
        "from the file unless the profile pins it, and one delivery must keep to one."
    ),
)
CRC16_VARIANT = choice(
    "crc16-variant",
    list(CRC16),
    clause="4.2.4",
    title=_("Variant of the 16-bit CRC"),
    reason=_(
        "Neither reflection nor a final XOR is stated. The variant is detected from the file unless the profile pins "
        "it."
    ),
)
CLOSING_CRC = statement(
    "closing-crc",
    clause="6",
    title=_("The closing CRC covers every earlier byte, and does not identify a map"),
    reason=_(
        "A table followed by its own CRC always leaves the same remainder, so an edit with that CRC redone can leave "
        "the closing CRC as it was. Identify a map by its SHA-256."
    ),
)
TURN_BACK_BITS = statement(
    "turn-back-bits",
    clause="5.4.3",
    title=_("Turn-back properties are the bits of table 10"),
    reason=_("Table 10 gives 0x1000 to 0x20000, while the example in 5.4.3.1 adds up 0x1 and 0x4. The table decides."),
)
VIRTUAL_GRADIENT = statement(
    "virtual-gradient",
    clause="5.3.15.2",
    title=_("The first gradient piece may have no length at a down balloon-loop boundary"),
    reason=_("Table 3 wants a length of at least 1, but figure 14 needs such a piece there to carry a vertical curve."),
)
TEXT_FIELDS = statement(
    "text-fields",
    clause="5.3.1",
    title=_("Text is padded with zeros"),
    reason=_(
        "No destination is four zero bytes or the text 0000. A station name that leaves room ends in a line feed, "
        "and zeros follow."
    ),
)
OFF_PLATFORM = statement(
    "off-platform",
    clause="5.3.13",
    title=_("Without a platform, all platform fields are zero"),
    reason=_("Zero is outside the ranges of dwell, door side and door sequence. Clause 5.3.13.1 overrides them."),
)
OUTSIDE_IDS = statement(
    "outside-ids",
    clause="5.3.6",
    title=_("Some ids may belong to a connecting line"),
    reason=_(
        "A link, a take-over ZC or ATS, or the signal of an infill or border balise may lie in a connecting line's "
        "map. While such a map is not delivered, an unknown id of these kinds is not checked. Otherwise it is an "
        "error. A section's own ZC, CI or ATS, or a ZC's DSU, that is or may be a connecting line's gives a warning."
    ),
)
UNLISTED_IDS = statement(
    "unlisted-ids",
    clause="5.3.1",
    title=_("Switches, platforms, screen doors, buttons and flood gates have no table"),
    reason=_("Their ids cannot be looked up, so only their agreement between sections is checked."),
)
UNIQUENESS = statement(
    "uniqueness",
    clause="5.3.1",
    title=_("Lines, sections, ZCs and DSUs are unique in the network; other ids in their line"),
    reason=_(
        "The standard says so of these four only. A balise is known by its managing line and its number together."
    ),
)
PROPERTY_EVIDENCE = statement(
    "property-evidence",
    clause="5.3.5",
    title=_("A property bit and what it describes go together"),
    reason=_(
        "The buffer-stop and balloon-loop bits are defined one way round. A bit that the rest of the map does not "
        "bear out is taken as a contradiction too. A section with no ordinary direction and no platform gives a "
        "warning only."
    ),
)
TURNING_LEG = statement(
    "turning-leg",
    clause="5.3.5.8",
    title=_("A reverse leg may meet its switch with the like end"),
    reason=_(
        "The clause asks for the balloon-loop bit only where two sections are each other's link. Without the bit, "
        "such a leg must have the other ordinary direction, and its far end must not show its links to be swapped."
    ),
)
TAKEOVER_REACH = statement(
    "takeover-reach",
    clause="5.3.3",
    title=_("A take-over device is the next one that a train comes to"),
    reason=_(
        "On a ring every device lies both ways, so the search ends where the section's own area does. A device found "
        "only the other way is an error, and one found neither way a warning."
    ),
)
STOP_PLACEMENT = statement(
    "stop-placement",
    clause="5.3.10",
    title=_("A stop point in an unexpected place gives a warning"),
    reason=_(
        "The clauses say where stop points and reference points may be set, and leave the rest to the project. A "
        "point past the signal or buffer stop that it serves contradicts the map, and is an error."
    ),
)
ADDRESSES = statement(
    "addresses",
    clause="5.8",
    title=_("Implausible network settings give warnings"),
    reason=_("The tables allow every byte value in addresses, masks and gateways."),
)
HOLES = statement(
    "holes",
    clause="5.3.6",
    title=_("A link out of the map is taken for a hole unless a border shows"),
    reason=_(
        "A border shows by a device or a switch of another line. Without one, an unknown id gives a warning if two "
        "ends name it, if it lies among the line's own ids, or if the line falls into pieces."
    ),
)
DIRECTION_CHANGES = statement(
    "direction-changes",
    clause="5.3.4",
    title=_("A direction may turn over once at a switch, and once for each balloon loop"),
    reason=_(
        "The clause lets the operating direction change because of balloon loops and the like, and does not say "
        "where. Any further change along one track gives a warning."
    ),
)
AREAS = statement(
    "areas",
    clause="5.3.2",
    title=_("An area with an island, or a border without an overlap, gives a warning"),
    reason=_(
        "The clause says that neighbouring areas overlap, but not how far. The overlap must hold at least the "
        "sections on both sides of the border."
    ),
)
SIGNAL_REACH = statement(
    "signal-reach",
    clause="5.5.1",
    title=_("A balise's signal is the next one that a train comes to"),
    reason=_(
        "No distance is given. A signal that is nearer behind than ahead, or not within 10 km ahead, is an error. A "
        "main balise more than 500 m before its signal gives a warning. Shunting signals between the two do not "
        "count."
    ),
)
HEIGHT_CLOSURE = tolerance(
    "height-closure",
    1.0,
    "‰",
    clause="5.3.1",
    title=_("How far the heights round a circuit may fail to close, as a share of its length"),
    reason=_(
        "Gradients are whole per mille, so each may be almost 1‰ off. A further 0.5 m is allowed. Past that a warning "
        "is given, and past five times as much an error, unless a section of the circuit has all 32 gradient pieces "
        "in use."
    ),
)
PLAUSIBLE_VALUES = statement(
    "plausible-values",
    clause="5.3.1",
    title=_("Values that no metro has give warnings"),
    reason=_(
        "The tables allow them, but they are mostly in the wrong unit. They are: a radius under 25 m or over 1,000 "
        "km; a speed over 5.2 times the root of the radius; a gradient over 60‰; a vertical radius under 300 m; a top "
        "speed outside 45 to 200 km/h; a platform under 20 m; a section over 20 km, or under 10 m away from switches; "
        "and a median section outside 10 m to 1.5 km. A radius under 10 m, or a speed over 11.3 times its root, would "
        "overturn a train, and is an error."
    ),
)
DESIGN_COLUMNS: Reading[Mapping[str, str]] = Reading(
    name="design-columns",
    clause="5.3.1",
    title=_("The headings of the design tables"),
    reason=_(
        "No format is laid down. The usual Chinese and English headings are recognised, and a profile may name others."
    ),
    default={},
    parse=_heading_table,
)
DESIGN_PLACE = statement(
    "design-place",
    clause="4.2.3",
    title=_("Where the design's chainages lie on the map"),
    reason=_(
        "A map has no chainages. A table of sections gives them. Without one, the design is laid where most of its "
        "places meet the map's, so a shift of the whole line does not show. "
        "上行 and 下行 are the operator's directions."
    ),
)
DESIGN_TOLERANCE = tolerance(
    "design-tolerance",
    1.0,
    "m",
    clause="5.3.1",
    title=_("How far a place or a length may differ from the design"),
    reason=_("No tolerance is given. Design tables often round a chainage to the metre."),
)
STOP_TOLERANCE = tolerance(
    "stop-tolerance",
    0.3,
    "m",
    clause="5.3.10",
    title=_("How far a stop point may differ from the design"),
    reason=_("No tolerance is given. A train must stop about this precisely to meet the screen doors."),
)
