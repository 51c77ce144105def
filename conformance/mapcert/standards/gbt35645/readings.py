"""Where GB/T 35645 is silent or contradicts itself."""

from mapcert.core.reading import choice, statement, tolerance
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.support.i18n import messages

_ = messages(__name__)

TABLE_READINGS = SCHEMAS.readings

MISPRINTED_REFERENCES = statement(
    "misprinted-references",
    clause="4.3",
    title=_("Foreign keys that name the wrong table or column"),
    reason=_(
        "The guidance number of tables 27, 28 and 30 to 32 is read as the key of table 24, and the restriction "
        "detail of tables 35 and 36 as the key of table 34. As printed they point at numbers of another kind."
    ),
)
GROUP_KEYS = statement(
    "group-keys",
    clause="4.3",
    title=_("Group numbers that are marked as keys"),
    reason=_(
        "Tables 49 to 51, 57, 58, 65 and 71 hold one row for each member of a group, so the group's number repeats. "
        "The key is the number with the member, and what describes the whole group must be the same in all its rows."
    ),
)
EMPTY_VALUES = statement(
    "empty-values",
    clause="4.3",
    title=_("Values that may be empty"),
    reason=_(
        "Keys, foreign keys, sequence numbers and geometry are required; an empty or zero guide link, feature "
        "number or name group is a warning. Any other value may be empty, and a rule that needs it passes over that "
        "row, but a row that lacks the value it exists to give is a warning. Zero means none in a "
        "reference that is no foreign key."
    ),
)
SEQUENCES = statement(
    "sequence-numbers",
    clause="4.3",
    title=_("Numbering that rises from 1"),
    reason=_(
        "It is read as 1, 2, 3 with no gap and no repeat. In tables 26 and 29 the languages of one name may share "
        "a number, and directions and exits may be numbered apart."
    ),
)
COINCIDENCE = tolerance(
    "coincidence",
    1e-5,
    "°",
    clause="4.1",
    title=_("When two positions are the same"),
    reason=_("No tolerance is given. The default, on each axis, is the last decimal that table E.1 shows."),
)
SNAP = tolerance(
    "snap-distance",
    1e-5,
    "°",
    clause="4.1",
    title=_("When features that are not said to meet lie at one place"),
    reason=_(
        "The standard does not forbid a link that is stored twice, two nodes at one place, or a link that ends on "
        "another, so these are warnings. The default, on each axis, is the last decimal that table E.1 shows."
    ),
    looser="below",
)
CROSSINGS = statement(
    "crossings",
    clause="5.16",
    title=_("Links that cross without a node"),
    reason=_(
        "A grade separation of the two links must lie within 20 m. Without table 49, all such crossings are one "
        "warning, except where a link is elevated or has the form of a bridge or tunnel. Ferries may cross anything."
    ),
)
EDGE = statement(
    "delivery-edge",
    clause="5.2.2",
    title=_("Where one-way roads may begin and end"),
    reason=_(
        "A delivery does not state its outline. A node is at the edge if some quarter of the compass has no node or "
        "middle of a link of its network, or if it ends a road beside a roadless disc 4 km across. Roads that meet "
        "head-on are never excused. Walkways are left out, and links into car parks or to a POI count as two-way."
    ),
)
TURNS = statement(
    "turn-angles",
    clause="5.7.3",
    title=_("The angles of straight on, left, right and back"),
    reason=_(
        "None are given. Straight on is up to 60° either way, left and right are 5° to 175°, and a U-turn is 120° or "
        "more, or over 60° into a link of up to 50 m. The exit link may fit in its first 20 m or as a whole."
    ),
)
REGION_MARGIN = tolerance(
    "region-margin",
    20.0,
    "m",
    clause="6.1.2",
    title=_("How far outside its region a feature may lie"),
    reason=_("None is given. Boundaries are drawn less exactly than roads, and often run along one."),
)
MASKS = statement(
    "bit-masks",
    clause="B",
    title=_("Bit masks are decimal numbers"),
    reason=_(
        "The columns are too short for the binary digits that the notes print, and B.2 gives decimal numbers. A value "
        "of only 0 and 1 is suspect from three digits on, and with two if its column has no other kind of number."
    ),
)
LENGTH_TOLERANCE = tolerance(
    "length-tolerance",
    1.0,
    "m",
    clause="5.2.2",
    title=_("Stated lengths and areas: the fixed tolerance"),
    reason=_(
        "None is given. A length or perimeter may differ from the geodesic one by this much, and an area by a strip "
        "this wide along its perimeter, on top of the relative tolerance."
    ),
)
RELATIVE_TOLERANCE = tolerance(
    "relative-tolerance",
    1.0,
    "%",
    clause="5.2.2",
    title=_("Stated lengths and areas: the relative tolerance"),
    reason=_("The standard does not say how to measure. The default covers a sphere and the usual projections."),
)
MESH_NUMBERING = choice(
    "mesh-numbering",
    ("usual", "other"),
    clause="2.10",
    title=_("Mesh numbers"),
    reason=_(
        "Only the size of a mesh is standard. Suppliers usually give it six digits, as in 605602 for 116.31° E, "
        "40.03° N. Since that is a convention, a mismatch is a warning; under another numbering it is not checked."
    ),
    lenient=["other"],
)
LANE_CLASS = choice(
    "lane-class",
    ("detect", "total", "per-direction"),
    clause="5.2.2",
    title=_("The lanes that the lane class counts"),
    reason=_(
        "Table 2 does not say. They may be all the link's lanes, as for the width, or those of one direction, but the "
        "same throughout a delivery. Per direction, a two-way link has its wider side, or half its total, rounded up."
    ),
)
SPEED_CLASS = statement(
    "speed-class-direction",
    clause="5.2.4",
    title=_("The limit that decides the speed class"),
    reason=_(
        "Table 4 takes the forward limit of a one-way link. For a link that is open only backwards, the backward "
        "limit is accepted too, and so is either where the direction is unknown. A limit of 0 is no limit and is "
        "left out."
    ),
)
RTIC_CODES = choice(
    "rtic-codes",
    ("each-row", "each-road"),
    clause="5.2.8",
    title=_("What an RTIC code is unique to"),
    reason=_(
        "By the letter of table 8, no two rows of a mesh and rank share a code. Where a supplier gives one code to "
        "a stretch of several links, each-road accepts links that join end to end."
    ),
    lenient=["each-road"],
)
PRECEDENCE = statement(
    "name-precedence",
    clause="5.2.10",
    title=_("The main-or-secondary code of a link's name"),
    reason=_(
        "The note of table 10 allows only 1 and 0, while its list has 2 and 9 too. A motorway, urban expressway or "
        "national road may have 1, 2 or 9, and any other road 0 or 9."
    ),
)
LANGUAGES = statement(
    "language-codes",
    clause="5.2.7",
    title=_("Language codes"),
    reason=_(
        "GB/T 4880.2 is taken as ISO 639-2, with both its forms and its local range, in any letter case. A name is "
        "Chinese if its code is CHI, ZHO or CHT."
    ),
)
LANE_STRINGS = statement(
    "lane-strings",
    clause="5.5.3",
    title=_("The letters of a lane string"),
    reason=_(
        "Table 22 explains three letters, and its examples disagree on them. Any one lower-case letter or digit is "
        "taken as a code. Only a, b and c are held against the turns, as straight on, left and right, with the first "
        "lane at whichever end of the mask fits more of the delivery."
    ),
)
LANE_MASKS = choice(
    "lane-masks",
    ("detect", "right-aligned", "left-aligned"),
    clause="5.5.2",
    title=_("Where the lanes lie in a 16-bit mask"),
    reason=_(
        "Table 21 does not say which bit is the first lane. The lanes may take the lowest bits or the highest, but "
        "the same throughout a delivery."
    ),
)
RESTRICTION_CODES = statement(
    "restriction-codes",
    clause="5.7.2",
    title=_("The codes of a turn restriction"),
    reason=_(
        "Where the examples of table 33 disagree with its list, the list holds. The code of a restriction that "
        "applies only at times may stand in brackets or not. Order and repeats do not count, and codes 5 to 7 "
        "equal the two bans that each joins."
    ),
)
VIA_LINKS = statement(
    "via-links",
    clause="5.5.4",
    title=_("When via links may be left out"),
    reason=_(
        "They are not needed where the exit link touches the entry node or another node of its junction. A farther "
        "exit link without them is an error if the table for them is delivered, and a warning if there is none. "
        "An exit link that no road joins to the entry is always an error."
    ),
)
LINK_AND_NODE = statement(
    "link-and-node",
    clause="5.10.2",
    title=_("Rows that name a link and a node"),
    reason=_(
        "Tables 40 and 45 to 47 do not say how the two are related. As with an entry link and its node, the node is "
        "taken to be the end of the link at which the light, slope, camera or sign lies."
    ),
)
SPEED_UNIT = statement(
    "speed-unit",
    clause="5.13.2",
    title=_("The unit of the speed limits in tables 46 and 48"),
    reason=_("It is printed as m/h, which cannot be meant. Only the range of these values is checked."),
)
SIGN_CODES = statement(
    "sign-codes",
    clause="5.14.2",
    title=_("Sign codes without table C.3"),
    reason=_(
        "Appendix C is informative, so its tables may be left out. Sign codes are then held against table D.1. A code "
        "that table C.3 defines and table D.1 lacks is a warning, since D.1 gives no codes for some signs."
    ),
)
ON_LINK = tolerance(
    "on-link",
    5.0,
    "m",
    clause="6.1.2",
    title=_("How near a point must be to lie on a link"),
    reason=_(
        "No distance is given. Left and right are seen along the link as it is drawn, and either is accepted where "
        "rounding the coordinates could change the side."
    ),
)
PHONE_NUMBERS = statement(
    "phone-numbers",
    clause="6.1.5",
    title=_("The form of a telephone number"),
    reason=_("The separator after the area code is read as a hyphen, and may be left out."),
)
CAPITALS = statement(
    "capital-marks",
    clause="7.1.2",
    title=_("Capitals and administrative type 2.5"),
    reason=_(
        "The note of table 69 would make every prefecture a provincial capital, so it is read as saying which types "
        "may carry a mark. It names a type 2.5 that the list lacks, which is accepted."
    ),
)
RINGS = statement(
    "face-rings",
    clause="7.2.4",
    title=_("Counter-clockwise faces"),
    reason=_(
        "This is read as the order of the links around the outer ring of each part; the rings of holes may run in "
        "either sense. The winding of a face's own coordinates is not judged, since containers rewrite it."
    ),
)
DURATIONS = choice(
    "time-domain-durations",
    ("refused", "allowed"),
    clause="A",
    title=_("Durations in time domains"),
    reason=_("Appendix A gives a period a start and an end. The duration in braces that GDF has is not part of it."),
    lenient=["allowed"],
)
KEYWORDS = choice(
    "time-domain-keywords",
    ("refused", "allowed"),
    clause="A",
    title=_("Suppliers' keywords in time domains"),
    reason=_("Table 5 defines [Z]. Some suppliers also write [HLD] and [VMS], which the standard does not have."),
    lenient=["allowed"],
)
