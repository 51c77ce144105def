"""What T/ITS 0063 leaves open, and how mapcert reads it."""

from mapcert.core.reading import choice, statement, tolerance
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.support.i18n import messages

_ = messages(__name__)

TABLE_READINGS = SCHEMAS.readings

TABLE_NAMES = statement(
    "table-names",
    clause="1",
    title=_("Names and types that the text leaves out"),
    reason=_(
        "Table 1 is HAD_Link, and a table without a name is called after its clause's English heading. Spaces in "
        "printed column codes are typesetting. A code stored as CHAR or String is read as a number. No table lists "
        "its geometry: the clauses say which have one, and of what kind."
    ),
)
INDEXES = statement(
    "index-and-number",
    clause="4.2.5",
    title=_("References name the index column"),
    reason=_(
        "Lane, LaneMarking and LANE_SECTION are the keys; the _ID column beside each may repeat. ROAD is a LINK_ID. "
        "-1 for a lane's marking and 0 in CN_Lane mean none. RES_VEHICLE and RES_WEATHER are lists, split by comma, "
        "semicolon or bar."
    ),
)
MESH_NUMBERS = statement(
    "mesh-numbers",
    clause="4.1.6",
    title=_("Mesh numbers follow the usual six digits"),
    reason=_(
        "The standard gives no numbering, so a mismatch with the usual one, in cells of 7.5′ by 5′, is a warning. "
        "Nothing is cut at mesh borders, so an object need only reach into its mesh. A map that follows another "
        "numbering throughout gets one remark."
    ),
)
LANE_NUMBERING = statement(
    "lane-numbering",
    clause="4.2.3",
    title=_("How lanes are counted and numbered"),
    reason=_(
        "Rows of table 17 with one ROAD and one SECTION_NO are one section. The count may change inside a link, so "
        "LANE_NUM must match one of its sections. 4.1.3 numbers lanes as traffic runs and table 15 as the line is "
        "digitised: where these differ, either passes, and each direction may start at 1. Lanes left of lane 1 may "
        "count down from -1. An ordinary road may come without lanes."
    ),
)
LANE_DIRECTION = statement(
    "lane-direction",
    clause="4.2.3",
    title=_("What a lane's DIRECTION refers to"),
    reason=_(
        "To the way in which its own centre line is digitised. A lane that is two-way or closed may name its left "
        "and right markings either way round."
    ),
)
MARKING_NUMBERS = statement(
    "marking-numbers",
    clause="4.2.3",
    title=_("What LaneMarking_ID counts"),
    reason=_(
        "4.2.3 numbers markings across the road, while table 14 numbers them through the map. The column is taken "
        "to count across the road if its values repeat and none exceeds 100."
    ),
)
SECTION_END = choice(
    "section-end",
    ("from-start", "from-end"),
    clause="4.2.5",
    title=_("Where SECTION_E is measured from"),
    reason=_(
        "-1 is the link's end. Table 17 can be read as measuring any other value from either end of the link. The "
        "reading that more sections fit is taken, unless the profile sets one."
    ),
)
PASSAGES = statement(
    "connectivity-columns",
    clause="4.2.5",
    title=_("What a row of table 19 connects"),
    reason=_(
        "Traffic runs from FROM_Lane to TO_Lane, through CN_Lane if there is one. Without it, a third lane in the "
        "column Lane is the one between, provided that it meets FROM_Lane."
    ),
)
JUNCTION_PATHS = statement(
    "junction-paths",
    clause="4.3.4",
    title=_("Roads, paths and lanes in the junction tables"),
    reason=_(
        "Table 31 leads from its first road to its second, as table 23 does, and table 32 names lanes although its "
        "codes say roads. No column marks a path: it is a link with junction lanes, or one that leads to a link "
        "from which no connection leads on. Of two connected links, one is a path."
    ),
)
STATED_CONNECTIONS = statement(
    "stated-connections",
    clause="4.3.2",
    title=_("Which connections must be stated"),
    reason=_(
        "Those between running lanes that meet end to end, in table 19 or table 32. Table 19, if delivered, answers "
        "for the whole map, and the junction tables for every merge and diverge. A turn that only table 19 has is a "
        "warning in the junction tables."
    ),
)
GDF_FORMS = statement(
    "gdf-forms",
    clause="4.2.3",
    title=_("Forms of a time domain"),
    reason=_(
        "A start may be followed by a duration or by an end. A duration may hold t, since the standard's own example "
        "does. Spaces and keywords are errors, being outside the characters that the standard lists."
    ),
)
WITHOUT_VALUE = statement(
    "no-material-or-texture",
    clause="5.2.4",
    title=_("Facilities without material or texture"),
    reason=_(
        "Table 35 requires both, yet a ditch and a green belt have no material, and the plain colours no texture. "
        "There the value is empty or 0."
    ),
)
STRIP_ROWS = statement(
    "strip-rows",
    clause="5.5.6",
    title=_("A deceleration strip has a row for each lane"),
    reason=_(
        "5.5.5 ties a strip to every lane that it spans, and a row of table 42 holds one. The rows may share the "
        "strip's number, or each have their own."
    ),
)
RELATION_TABLES = statement(
    "relation-tables",
    clause="5.1.5",
    title=_("Relations that no table stores"),
    reason=_(
        "Seven kinds of object are tied to roads by the text, and by no column. The tie is checked only if the "
        "delivery has a relation table for it, under mapcert's name or an alias from the profile."
    ),
)
CONTROL_POINTS = statement(
    "control-points",
    clause="3.4",
    title=_("What a control point is compared with"),
    reason=_(
        "With a point itself, the nearer end of a pole, the nearest corner or the middle of a face, or the nearest "
        "point of any other line. The error is in three dimensions where both have a height. A point on a line "
        "does not show a shift along it, so for relative accuracy it is compared only across the line, "
        "with points that are within 30 m along it."
    ),
)
OBJECT_HEIGHTS = statement(
    "object-heights",
    clause="5.1.7",
    title=_("How high above the road an object can be"),
    reason=_(
        "None is given. Paint lies within 0.5 m of the road, a sign or a light begins at most 15 m above it, a pole "
        "from 10 m below to 3 m above, a gantry's top is 3 to 15 m up, and a bridge at least 2 m. Beside the road the "
        "ground may slope by 70%. Beyond that it is a warning, and 10 m beyond an error."
    ),
)

ABSOLUTE_ERROR = tolerance(
    "absolute-error",
    1.0,
    "m",
    clause="3.4",
    title=_("Greatest absolute error"),
    reason=_("The standard names no confidence level, so every control point is held to it."),
    stated=True,
)
RELATIVE_ERROR = tolerance(
    "relative-error",
    0.1,
    "m",
    clause="3.5",
    title=_("Greatest relative error in 100 m"),
    reason=_("It grows with the distance beyond 100 m. Nearer points are allowed as much as at 100 m."),
    stated=True,
)
JOIN_GAP = tolerance(
    "join-gap",
    0.5,
    "m",
    clause="4.2.2",
    title=_("Greatest gap between lines that meet or coincide"),
    reason=_("None is given. Half a metre exceeds rounding and a painted line's width, and is far less than a lane."),
    looser="either",
)
LANE_WIDTH = tolerance(
    "lane-width",
    4.0,
    "m",
    clause="4.2.2",
    title=_("Width of a lane"),
    reason=_(
        "Where lanes merge or split, centre lines may end this far apart with only a warning. A centre line may lie "
        "a quarter of it off the middle, and run half of it past its marking's end. That of a taper may lie three "
        "quarters of it outside."
    ),
    looser="either",
)
JUNCTION_REACH = tolerance(
    "junction-reach",
    30.0,
    "m",
    clause="4.1.4",
    title=_("Reach of a merge or diverge"),
    reason=_(
        "Roads that join lie side by side, so not all can follow their markings and end on one node. Within this "
        "distance of a marking's ends the link may leave it, and at a fork it may miss its node by as much with only "
        "a warning. It is also how far a marking may run past its link, and an object lie from the road that it names."
    ),
)
LENGTH_ERROR = tolerance(
    "length-error",
    1.0,
    "m",
    clause="4.2.5",
    title=_("Error allowed in a length or chainage"),
    reason=_("None is given. A share of the length is allowed on top of it."),
)
LENGTH_SHARE = tolerance(
    "length-share",
    1.0,
    "%",
    clause="4.2.5",
    title=_("Share of a length allowed as error"),
    reason=_("A length may be measured on a slope, or along a parallel line on a bend."),
)
TOUCH = tolerance(
    "touch",
    0.3,
    "m",
    clause="5.2.3",
    title=_("Overshoot of a line that only touches another"),
    reason=_("A marking that ends at a stop line does not cross it, even if it overshoots by the line's width."),
)
COINCIDENCE = tolerance(
    "coincidence",
    0.05,
    "m",
    clause="5.2.3",
    title=_("Distance within which shapes coincide"),
    reason=_("Rounding and noise. A line that stands off its chord by less is straight."),
    looser="either",
)
CLEARANCE = tolerance(
    "level-clearance",
    3.0,
    "m",
    clause="5.2.3",
    title=_("Difference in height between two levels"),
    reason=_(
        "Roads this far apart in height pass over each other; facilities do as soon as they do not touch. Without "
        "heights, a crossing on one link or on adjoining links is an error, and any other a warning, since it may be "
        "a flyover."
    ),
    looser="below",
)
ROADSIDE = tolerance(
    "roadside",
    5.0,
    "m",
    clause="5.2.1",
    title=_("Width of the roadside"),
    reason=_(
        "5.2.1 says what must be mapped, and counts from the pavement. So a facility beyond it is a warning, and an "
        "error only if it is farther from every road than the reach of a junction."
    ),
    stated=True,
)
BUILDING_REACH = tolerance(
    "building-reach",
    20.0,
    "m",
    clause="5.9.3",
    title=_("Greatest distance of a roadside building"),
    reason=_("5.9.3 says 20 m and 5.9.1 speaks of 30 m or more, so a building farther off is a warning."),
    stated=True,
)
BEND_STEP = tolerance(
    "bend-step",
    5.5,
    "m",
    clause="5.2.2",
    title=_("Longest step between shape points on a bend"),
    reason=_("5 m, and a tenth more for the outside of a bend whose points are set out along the road."),
    stated=True,
)
BEND_RADIUS = tolerance(
    "bend-radius",
    1000.0,
    "m",
    clause="5.2.2",
    title=_("Greatest radius of a bend"),
    reason=_(
        "The standard does not say what a bend is. At this radius a 20 m step cuts the curve by 5 cm. The radius is "
        "that of the road beside the facility, over 60 m."
    ),
    looser="below",
)
OUTLINE_ERROR = tolerance(
    "outline-error",
    10.0,
    "%",
    clause="5.1.4",
    title=_("Departure of an outline from its figure"),
    reason=_(
        "As a share of its size, and never less than the relative error of 3.5. An octagon passes for a circle, and a "
        "square for neither circle nor triangle."
    ),
)
SYMBOL_SKEW = tolerance(
    "symbol-skew",
    10.0,
    "°",
    clause="5.3.4",
    title=_("Angle between a road symbol's box and the markings"),
    reason=_("None is given. Either side of the box may run along the road, since a word can be wider than long."),
)
NARROW_LANE = tolerance(
    "narrow-lane",
    2.5,
    "m",
    clause="4.2.2",
    title=_("Least width of a running lane"),
    reason=_("A lorry is this wide. Less is a warning, and less than half of it an error, except in a taper."),
    looser="below",
)
WIDE_LANE = tolerance(
    "wide-lane",
    7.0,
    "m",
    clause="4.2.2",
    title=_("Greatest width of a lane"),
    reason=_("Two files of vehicles fit in it. More over 20 m is a warning, and twice as much anywhere an error."),
)
KINK = tolerance(
    "kink",
    30.0,
    "°",
    clause="4.2.2",
    title=_("Greatest corner in a link or a centre line"),
    reason=_(
        "None is given. It counts beyond the curve that the line is on. A marking may have twice as much, for its "
        "lay-bys. A line that turns back is an error."
    ),
)
GRADIENT = tolerance(
    "gradient",
    15.0,
    "%",
    clause="4.2.2",
    title=_("Steepest gradient of a road"),
    reason=_("None is given. Expressway ramps have less than half of it. Three times as much is an error."),
)
HEIGHT_GAP = tolerance(
    "height-gap",
    0.5,
    "m",
    clause="4.2.2",
    title=_("Greatest difference in height across a road"),
    reason=_(
        "It counts beyond a crossfall of 10%. Four times as much is an error: by default that is more than two lines "
        "can differ if both meet 3.4."
    ),
)
SHOULDER = tolerance(
    "shoulder",
    4.0,
    "m",
    clause="5.2.1",
    title=_("Width of the pavement outside the outer marking"),
    reason=_("No table holds the edge of the pavement, so distances from the road count from this far out."),
)
HEADROOM = tolerance(
    "headroom",
    4.5,
    "m",
    clause="5.2.1",
    title=_("Clear height over a running lane"),
    reason=_("None is given. This is the least that Chinese highways keep clear."),
    looser="below",
)
