"""Where Q/HS 1048 is silent or contradicts itself, and how mapcert reads it."""

from mapcert.core.reading import choice, statement, tolerance
from mapcert.standards.qhs1048.codes import BYTE_ORDERS, WIDTHS
from mapcert.support.i18n import messages

_ = messages(__name__)

SECTION = "qhs1048"
"""Of a profile."""

BYTE_ORDER = choice(
    "byte-order",
    BYTE_ORDERS,
    clause="4.1",
    title=_("Byte order"),
    reason=_("The standard states none. It is detected, and must be the same throughout a delivery."),
)
COORDINATE_WIDTH = choice(
    "coordinate-width",
    WIDTHS,
    clause="4.3.2",
    title=_("Width of the coordinates in BorderCoordinate"),
    reason=_(
        "Table 4 and example 2 say floats, example 1 says doubles. The width that uses up the value and gives "
        "degrees is taken, doubles first. As the examples differ, mixing the two is only a warning."
    ),
)
CHARACTER_SET = statement(
    "character-set",
    clause="4.1",
    title=_("GB 2312 in a database"),
    reason=_(
        "A database and its export choose their own encoding, so only their characters are held against GB 2312. "
        "Files, and the descriptions inside BorderCoordinate, must also be encoded in it."
    ),
)
CONTAINERS = statement(
    "containers",
    clause="4.2",
    title=_("How the tables are delivered"),
    reason=_(
        "SQL Server is only the standard's example. The tables are read from SQLite, or from CSV with "
        "BorderCoordinate in hexadecimal, and a value is judged by what it says, not by how it is stored."
    ),
)
REQUIRED_COLUMNS = choice(
    "required-columns",
    ("all", "essential"),
    clause="4.2",
    title=_("Which columns must exist"),
    reason=_(
        "Tables 2 and 3 mark no column as optional, though the text insists only on the id and the name. "
        "With essential, ID, Name and BorderCoordinate are enough. Other values may be empty either way."
    ),
)
RECTANGLE_TOLERANCE = tolerance(
    "rectangle-tolerance",
    2e-5,
    "°",
    clause="4.2",
    title=_("The rectangle and the centre against the shape"),
    reason=_(
        "The rectangle is the shape's bounding box, as closely as a float can hold a longitude. "
        "The centre is not defined, so any point in that box is accepted."
    ),
)
LABEL_DISTANCE = tolerance(
    "label-distance",
    0.1,
    "°",
    clause="4.2",
    title=_("Where a label may stand"),
    reason=_(
        "NamePosition is read as name, longitude, latitude. A label may stand beside its shape: it is suspect "
        "only when further away than the shape's own size plus this distance."
    ),
)
CLOSING = tolerance(
    "closing-tolerance",
    1e-5,
    "°",
    clause="4.3.4",
    title=_("When parts enclose an area"),
    reason=_(
        "Parts enclose an area by meeting or by crossing, within this gap (111,320 m to the degree on a plane). "
        "A part without 填充方式 may be a line or a point, and must close only if IsFill or IsClose is set."
    ),
)
DESCRIPTION_SPACES = statement(
    "description-spaces",
    clause="4.3.3",
    title=_("Spaces in a description"),
    reason=_(
        "The lengths printed in 4.3.5 count GB 2312 bytes and no spaces, so the spaces shown there are typesetting. "
        "A space, or a semicolon at the end, is a warning."
    ),
)
LINE_TYPE_LIST = statement(
    "line-types",
    clause="4.3.4",
    title=_("The values of 类型"),
    reason=_(
        "The fifth value in table 5 is illegible in the copy used, and is taken to be 逆断层. "
        "Any other value is therefore a warning."
    ),
)
FILE_KEY = choice(
    "file-key",
    ("id", "name", "none"),
    clause="5.2",
    title=_("What ties an attribute file to a coordinate file"),
    reason=_(
        "The standard names no link. Records are matched by a field OBJID or ID or, where there is none, by NAME. "
        "With name, only by NAME; with none, the files are not compared."
    ),
)
BINARY_HEADER = statement(
    "binary-header",
    clause="5.3.1.2",
    title=_("Details of the binary header"),
    reason=_(
        "Short tags are padded with spaces or zeros. LR is a double, like SR. "
        "The header's length may count its own 4 bytes (284) or not (280)."
    ),
)
ECCENTRICITIES = statement(
    "eccentricities",
    clause="5.3.1.2",
    title=_("The meaning of E1 and E2"),
    reason=_(
        "Table 7 calls them flattenings, but the example in 5.3.2.3 holds the squared eccentricities. "
        "Either pair is accepted."
    ),
)
UNITS = statement(
    "units",
    clause="3.3",
    title=_("Units of coordinates"),
    reason=_(
        "Clause 3.3 wants degrees, yet a coordinate file's header may declare DDDMMSS.SS or plane coordinates. "
        "The header is followed."
    ),
)
TEXT_HEADER = statement(
    "text-header",
    clause="5.3.2.3",
    title=_("Details of the text header"),
    reason=_(
        "It holds the 25 parameters of table 7, in that order. ALJA, ANGLE_COEF, AREA_COEF and FROM_COEF are "
        "ALIA, ANGL, AREA and FROM, and either spelling is accepted. A line ends in CR, LF or both."
    ),
)
