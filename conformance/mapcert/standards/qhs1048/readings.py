"""Where Q/HS 1048 is silent or contradicts itself, and how mapcert reads it."""

from dataclasses import dataclass

from mapcert.core.reading import BadSetting, Reading, choice, statement, tolerance
from mapcert.standards.qhs1048.codes import BYTE_ORDERS, WIDTHS
from mapcert.support.i18n import messages

_ = messages(__name__)

SECTION = "qhs1048"
"""Of a profile."""


@dataclass(frozen=True)
class StatedPair:
    """An attribute file and its coordinate files, each with or without its leading folders."""

    attributes: str
    coordinates: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.attributes} = [{', '.join(self.coordinates)}]"

    def is_for(self, file: str) -> bool:
        return is_called(file, self.attributes)

    def gives(self, file: str) -> bool:
        return any(is_called(file, name) for name in self.coordinates)


def is_called(file: str, name: str) -> bool:
    return f"/{file}".casefold().endswith("/" + name.replace("\\", "/").casefold())


def _names(value: object) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not all(isinstance(each, str) and each.strip() for each in value):
        raise BadSetting(_("a list of names"))
    return tuple(dict.fromkeys(each.strip() for each in value))


def _stated_pairs(value: object) -> tuple[StatedPair, ...]:
    if not isinstance(value, dict):
        raise BadSetting(_("a table that gives each attribute file a list of coordinate files"))
    return tuple(StatedPair(name, _names([each] if isinstance(each, str) else each)) for name, each in value.items())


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
        "SQL Server is only the standard's example. The tables are read from SQLite, or from CSV or a workbook "
        "with BorderCoordinate in hexadecimal, and a value is judged by what it says, not by how it is stored."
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
    lenient=["essential"],
)
REQUIRED_LAYERS: Reading[tuple[str, ...]] = Reading(
    name="required-layers",
    clause="4.2",
    title=_("Layers that a contract requires"),
    reason=_("The standard lists no classes of entities. Each that the profile lists must be delivered, with shapes."),
    default=(),
    parse=_names,
)
FILLED_FIELDS: Reading[tuple[str, ...]] = Reading(
    name="filled-fields",
    clause="4.2",
    title=_("Fields that a contract requires to be filled"),
    reason=_(
        "The standard lets most values be empty. A field that the profile lists, as Field or as Layer.Field, must "
        "exist and have a value for every entity."
    ),
    default=(),
    parse=_names,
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
        "A part with 填充方式 1,1 or without any may be a line or a point, and must close only if IsFill, IsClose or "
        "GEOMETRYTYPE says so."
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
        "Any other Chinese word is therefore a warning."
    ),
)
FILE_KEY = choice(
    "file-key",
    ("id", "name", "none"),
    clause="5.2",
    title=_("What ties an attribute file to a coordinate file"),
    reason=_(
        "The standard names no link. Records are matched by OBJID, or else by the field that holds the entities' ids "
        "or names. With name, only by names; with none, the files are not compared."
    ),
    lenient=["name", "none"],
)
FILE_PAIRS: Reading[tuple[StatedPair, ...]] = Reading(
    name="file-pairs",
    clause="5.2",
    title=_("Which files belong together"),
    reason=_(
        "Files are paired by their names, or by the entities that both hold. A profile may give an attribute file "
        "its coordinate files, or none."
    ),
    default=(),
    parse=_stated_pairs,
    loosens=lambda pairs: not all(pair.coordinates for pair in pairs),
)
GEOMETRY_TYPES = statement(
    "geometry-types",
    clause="5.2",
    title=_("The values of GEOMETRYTYPE"),
    reason=_(
        "Only the examples have this field. 点, 线 and 面, or their English names, are taken for the three types of "
        "3.1. A line may be closed. Any other value is not compared."
    ),
)
ZONES = statement(
    "zones",
    clause="5.3.1.2",
    title=_("Zone numbers"),
    reason=_(
        "The millions of an easting are a 6-degree or 3-degree zone of Gauss-Krüger, or a zone of UTM. CLO is the "
        "meridian of one zone in the file, or 0 for none."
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
        "It holds the 25 parameters of table 7, in any order. ALJA, ANGLE_COEF, AREA_COEF and FROM_COEF are "
        "ALIA, ANGL, AREA and FROM, and either spelling is accepted. A line ends in CR, LF or both."
    ),
)
