"""Where T/VSTR 021 is silent or contradicts itself, and how mapcert reads it."""

from collections.abc import Mapping

from mapcert.core.reading import BadSetting, Reading, choice, statement, tolerance
from mapcert.standards.vstr021.codes import BYTE_ORDERS, VARIANTS
from mapcert.support.i18n import messages

_ = messages(__name__)

COLUMNS = {
    "longitude": ("longitude", "lon", "lng", "long", "经度", "大地经度", "东经"),
    "latitude": ("latitude", "lat", "纬度", "大地纬度", "北纬"),
    "station": ("station", "station number", "station name", "车站", "车站编号", "车站名称"),
    "track": ("track", "track number", "轨道", "轨道号"),
    "key_point": ("key point", "key point name", "object", "关键点", "关键点名称"),
    "name": ("name", "point", "point name", "名称", "点名"),
    "kind": ("key point type", "关键点类型"),
}
"""The headings that a survey's CSV columns may have."""

SECTION = "vstr021"
"""Of a profile."""


def _crc_table(value: object) -> Mapping[str, int]:
    if not isinstance(value, dict) or not all(type(crc) is int and 0 <= crc < 2**32 for crc in value.values()):
        raise BadSetting(_('a table from file names, in quotes, to CRCs, such as "101.1" = 0x1234ABCD'))
    return value


def _heading_table(value: object) -> Mapping[str, str]:
    if not isinstance(value, dict) or not all(key in COLUMNS and isinstance(name, str) for key, name in value.items()):
        raise BadSetting(_("a table from {keys} to headings", keys=", ".join(COLUMNS)))
    return value


def _size_table(value: object) -> Mapping[int, int]:
    if not isinstance(value, dict) or not all(
        str(kind).isdecimal() and int(kind) < 256 and type(size) is int and 0 < size < 2**16
        for kind, size in value.items()
    ):
        raise BadSetting(_("a table from entry types to lengths in bytes, such as 7 = 20"))
    return {int(kind): size for kind, size in value.items()}


CRC_VARIANT = choice(
    "crc-variant",
    tuple(VARIANTS),
    clause="6.6",
    title=_("Which CRC algorithm"),
    reason=_(
        "The printed polynomial has degree 31, though the CRC is said to have 32 bits, and neither reflection nor a "
        "final inversion is stated. The variant is detected from the files, and all of them must use the same."
    ),
)
CRC_BYTE_ORDER = choice(
    "crc-byte-order",
    tuple(BYTE_ORDERS),
    clause="6.6",
    title=_("The byte order of the stored CRC"),
    reason=_("Data is little-endian, but no table holds the CRC, so either order is detected."),
)
CRC_PLACE = statement(
    "crc-place",
    clause="6.6",
    title=_("The CRC is a file's last four bytes"),
    reason=_(
        "No table has a CRC field. It is taken to close the file and to cover all earlier bytes. A file that ends at "
        "its last record may have its CRC kept elsewhere: the verdict is inconclusive unless the profile gives it."
    ),
)
EXPECTED_CRC: Reading[Mapping[str, int]] = Reading(
    name="expected-crc",
    clause="6.6",
    title=_("CRCs that are kept outside the files"),
    reason=_("The profile gives each file's CRC by its name, and the file is held against that."),
    default={},
    parse=_crc_table,
)
SECTION_OFFSETS = statement(
    "section-offsets",
    clause="8.2.2",
    title=_("A header ends where the first record begins"),
    reason=_(
        "The number of section offsets is not stored. Each is 0 for a kind that the station lacks, or points at the "
        "first record of one kind. The records of a kind lie together."
    ),
)
NO_BALISE = statement(
    "no-balise",
    clause="8.2.8",
    title=_("0xFFFFFF means no balise"),
    reason=_("Table 12 prints four bytes of ones for a field that has three."),
)
BALISE_NUMBER = statement(
    "balise-number",
    clause="8.2.5",
    title=_("A balise number packs region, sub-region, station and unit"),
    reason=_(
        "The standard refers to a numbering rule that it does not give. The usual one has 7, 3, 6 and 8 bits, so a "
        "part out of range is only a warning. The balises of one group may share a number."
    ),
)
TELEGRAM = statement(
    "telegram",
    clause="8.2.5",
    title=_("A telegram is optional, and may reach 105 bytes with a warning"),
    reason=_(
        "It is not said whether the limit of 104 bytes counts the closing 0xFF. The header is read in its usual "
        "layout, which this standard does not restate, so disagreement with it is a warning."
    ),
)
LINKS = statement(
    "links",
    clause="7.2.6",
    title=_("A link names the nearest object on its side"),
    reason=_(
        "Previous means towards lower positions on the same track, next towards higher ones. Objects at one position "
        "may stand in any order. A link of 0 is accepted, with a warning, only where nothing follows."
    ),
)
PLACE_TOLERANCE = tolerance(
    "place-tolerance",
    2.0,
    "m",
    clause="7.1.5",
    title=_("How far apart two statements of one place may lie"),
    reason=_(
        "The three legs of a switch, a boundary and its track's end, and two boundaries that face each other each name "
        "one place. No tolerance is given; this is the 2 m of field verification."
    ),
)
CHAINAGE_TOLERANCE = tolerance(
    "chainage-tolerance",
    1.0,
    "m",
    clause="10.1.2",
    title=_("How far a segment's position step may differ from its length: the fixed part"),
    reason=_("Consistency is asked for without a tolerance. Lengths are geodesics on the CGCS2000 ellipsoid."),
)
CHAINAGE_PERCENT = tolerance(
    "chainage-percent",
    1.0,
    "%",
    clause="10.1.2",
    title=_("How far a segment's position step may differ from its length: the share of the length"),
    reason=_("Gradients, and chords in place of curves, make longer segments differ more."),
)
DRIFT_PERCENT = tolerance(
    "drift-percent",
    0.3,
    "%",
    clause="10.1.2",
    title=_("How far positions may drift from the coordinates over a stretch without a warning"),
    reason=_(
        "Gradient, height and map projection explain less than this share, to which place-tolerance is added. Past "
        "the limit for a single segment, a stretch is an error too."
    ),
)
BEND_TOLERANCE = tolerance(
    "bend-tolerance",
    15.0,
    "°",
    clause="7.1.7",
    title=_("How sharply a track may bend at a point, or leave a switch"),
    reason=_(
        "Even a curve of 60 m radius misses a corner of 15° by over 0.5 m, which is a warning. It misses one of "
        "twice that by over 2 m, which is an error. Headings are taken over 10 m to either side."
    ),
)
TURNOUT = statement(
    "turnout",
    clause="8.2.4",
    title=_("A switch's legs lie within one turnout"),
    reason=_(
        "A leg's position may have been taken at the turnout's far end, which is a warning. No turnout is 200 m long, "
        "or reaches further to the side than 4 m and 1 in 6, and a branch that starts over 50 m away leaves a hole."
    ),
)
SAME_PLACE = statement(
    "same-place",
    clause="7.1.3",
    title=_("Tracks within 2 m of each other, and objects within 0.4 m, are in one place"),
    reason=_(
        "Tracks may share 200 m at a switch and 100 m where they cross, and those of two stations 10 m at their ends. "
        "The files hold no heights, so tracks that merely cross are not reported."
    ),
)
SIDE_BY_SIDE = statement(
    "side-by-side",
    clause="6.4",
    title=_("Tracks within 15 m of each other for over 100 m run side by side"),
    reason=_(
        "An up and a down main track that count opposite ways are an error, and so is a siding that counts against its "
        "main track. Other pairs give a warning, since two lines may meet in a station."
    ),
)
BALISE_SPACING = tolerance(
    "balise-spacing",
    12.0,
    "m",
    clause="7.2.6",
    title=_("How far apart two balises of a group may stand"),
    reason=_("No limit is given, and about 5 m is usual. Past this one it is a warning, past four times it an error."),
)
EXITS = statement(
    "exits",
    clause="8.2.8",
    title=_("A station track's exits stand on its track, the up exit at the lower position"),
    reason=_(
        "A track that carries it straight on through a switch counts as the same. A route or shunting signal as an "
        "exit is a warning, as is a balise over 300 m from its signal or nearer to the other one. Past 1 km it is an "
        "error."
    ),
)
HEADING_SIGN = choice(
    "heading-sign",
    ("right", "left"),
    clause="8.1.3.2",
    title=_("Which way a positive heading change turns"),
    reason=_("Table 3 does not say. A heading usually counts clockwise from north."),
)
ARCS = statement(
    "arcs",
    clause="8.1.3.2",
    title=_("A heading change makes the following segment an arc"),
    reason=_(
        "Table 3 lets the change show at the next point. It is read as a circular arc up to that point, and "
        "lengths and distances follow the arc."
    ),
)
ADJACENT_MARGIN = tolerance(
    "adjacent-margin",
    1.0,
    "m",
    clause="8.1.3.2",
    title=_("The band around 30 m in which either adjacent-track flag is right"),
    reason=_(
        "Each track may be 0.5 m off. A flag set with no track near is only a warning, since that track may belong to "
        "another line. Tracks that continue each other at a boundary are not adjacent."
    ),
)
PARITY = statement(
    "parity",
    clause="7.1.3",
    title=_("Odd and even numbers bind the main tracks"),
    reason=_(
        "Only a main track says which line it is. Elsewhere a boundary's type suggests it, which gives a warning."
    ),
)
NEIGHBOURS = statement(
    "neighbours",
    clause="8.2.3",
    title=_("Neighbouring stations are compared where both are delivered"),
    reason=_("A neighbour outside the delivery is not checked. The boundary type 0x55, unknown, matches any."),
)
ELEMENT_SIZES: Reading[Mapping[int, int]] = Reading(
    name="element-sizes",
    clause="8.3.4",
    title=_("Other-data elements have the 14 bytes of table 15"),
    reason=_(
        "The table is only an example. A profile may give another length for an entry type, whose content is then "
        "not checked."
    ),
    default={},
    parse=_size_table,
    loosens=bool,
)
SURVEY_PATH = statement(
    "survey-path",
    clause="10.1.3",
    title=_("A fix is held against the track on the run's continuous path"),
    reason=_(
        "The clause does not say which segment corresponds to a fix. The nearest one could lie on a parallel track, so "
        "the run is matched to a path through the map's switches and boundaries. After a gap of 200 m it may go on "
        "anywhere, and fixes beyond the map's boundaries are left out. A survey that names no station, and lies over "
        "30 km from the map, cannot be paired with it."
    ),
)
STATIC_FIXES = statement(
    "static-fixes",
    clause="10.1.4",
    title=_("A key point's measured place is the mean of its static fixes"),
    reason=_("The clause asks for one position computed at rest, and not for each fix to lie within the limit."),
)
SURVEY_COLUMNS: Reading[Mapping[str, str]] = Reading(
    name="survey-columns",
    clause="10.1.3",
    title=_("The headings of a survey's CSV columns"),
    reason=_(
        "No format is laid down. The usual Chinese and English headings are recognised, and a profile may name others."
    ),
    default={},
    parse=_heading_table,
)
SURVEY_ANGLES = choice(
    "survey-angles",
    ("degrees", "dd.mmss"),
    clause="10.1.3",
    title=_("How a survey's CSV writes plain numbers for angles"),
    reason=_(
        "Survey software often writes 34°03′00″ as 34.0300. A heading may say so. Otherwise that reading is taken if "
        "it alone puts the fixes on the map's tracks."
    ),
)
CHAINAGES = statement(
    "chainages",
    clause="9.1.1",
    title=_("A chainage may be measured along a main track"),
    reason=_(
        "A siding is longer than the main track beside it. Where the tables give only 里程, a distance is right if it "
        "holds along the track itself or along a main track of the station."
    ),
)
DESIGN_UNIT = choice(
    "design-unit",
    ("cm", "m"),
    clause="9.1.1",
    title=_("The unit of positions in the design tables"),
    reason=_("Tables 16 and 17 give none. Unless a heading or a cell does, it is that of the files."),
)
DESIGN_TOLERANCE = tolerance(
    "design-tolerance",
    1.5,
    "m",
    clause="9.1.1",
    title=_("How far a position or length may differ from the design tables"),
    reason=_("No tolerance is given; this is the 1.5 m of key points in field verification."),
)
