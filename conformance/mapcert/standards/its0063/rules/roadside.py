"""Roadside facilities and buildings."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import measure_among
from mapcert.standards.its0063.read.model.objects import define_owners, define_settings, road_lines
from mapcert.standards.its0063.read.model.sections import length_slack
from mapcert.standards.its0063.read.spatial.roadside import RoadLines
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.GEOMETRY)

consistency_rule = rules_on(Topic.CONSISTENCY)


@rule("facility-is-line", clause="5.2.2")
def facility_is_line(tables: Tables) -> Iterator[Outcome]:
    """A kerb, ditch, barrier or the like is drawn as a line.

    Only a slope or a wall may be a face.

    Cure: Draw the line along the facility's top, or along its edge towards the road.
    """
    condition = f"_shape = 'area' AND type NOT IN {codes.MAY_BE_FACES}"
    yield tables.where("facility", condition, _("{object} is a face; type {type} must be a line"), column="geometry")


@rule("facility-near-road", clause="5.2.1", also=["5.2.2"], readings=[readings.ROADSIDE, readings.SHOULDER])
def facility_near_road(tables: Tables) -> Iterator[Outcome]:
    """A roadside facility lies within 5 m of the pavement.

    Cure: Leave out what lies farther off, and draw the road's outer edge as a marking.
    """
    define_settings(tables, "facility")
    limit = tables.run.option(readings.ROADSIDE) + tables.run.option(readings.SHOULDER)
    yield from tables.graded(
        "facility",
        "SELECT _id, nearest, nearest > $reach AS grave FROM facility_setting WHERE round(nearest, 2) > $limit",
        _("{object} comes no nearer to the road than {nearest:.2f} m"),
        column="geometry",
        complete=["marking"],
        limit=limit,
        reach=tables.run.option(readings.JUNCTION_REACH),
    )
    yield tables.violations(
        "facility",
        """SELECT f._id, d.farthest, d.x, d.y FROM facility f JOIN facility_setting d USING (_id)
        WHERE f._shape = 'line' AND round(d.nearest, 2) <= $limit AND round(d.farthest, 2) > $limit""",
        _("{object} strays up to {farthest:.2f} m from the road"),
        column="geometry",
        severity=Severity.WARNING,
        complete=["marking"],
        limit=limit,
    )


@rule("facility-points-on-bends", clause="5.2.2")
def facility_points_on_bends(tables: Tables) -> Iterator[Outcome]:
    """On a bend, a roadside facility has a shape point every 5 m.

    A bend is one of the road beside the facility, on its level.

    Cure: Add shape points along the bend.
    """
    option = tables.run.option
    measure_among(
        tables,
        "facility_step",
        f"""SELECT f._id, f.geometry, f._xmin, f._ymin, o.link, coalesce(f.height, 0)::DOUBLE AS tall
        FROM facility f LEFT JOIN {define_owners(tables, "facility")} o USING (_id) WHERE f._shape = 'line'""",
        road_lines(tables),
        RoadLines.steps_on_bends,
        clearance=option(readings.CLEARANCE),
        spacing=option(readings.BEND_STEP),
        radius=option(readings.BEND_RADIUS),
        offset=option(readings.COINCIDENCE),
    )
    message = _("{object} has {step:.1f} m between two shape points on a bend")
    yield tables.violations("facility", "FROM facility_step", message, column="geometry")


@consistency_rule("facility-material", clause="5.2.4", also=["5.2.3"], readings=[readings.WITHOUT_VALUE])
def facility_material(tables: Tables) -> Iterator[Outcome]:
    """A facility has a material, unless it is a ditch or a green belt.

    Cure: Fill in MATERIAL, or leave it empty for types 2 and 4.
    """

    def wording(row: Record) -> Text:
        if row["material"]:
            return _("{object}: {column} is {value}, but a ditch or green belt has no material")
        return _("{object} is of type {type}, which needs a material")

    condition = f"(material IS NULL) <> (type IN {codes.WITHOUT_MATERIAL})"
    yield tables.where("facility", condition, wording, column="material")


@consistency_rule("facility-texture", clause="5.2.4", also=["5.2.3"], readings=[readings.WITHOUT_VALUE])
def facility_texture(tables: Tables) -> Iterator[Outcome]:
    """A facility in two colours has a texture, and one in a plain colour has none.

    Cure: Use the colours 1 to 4 with a texture, and 5 to 7 without.
    """

    def wording(row: Record) -> Text:
        if row["texture"]:
            return _("{object}: {column} is {value}, but colour {colour} is plain")
        return _("{object} has colour {colour}, which needs a texture")

    condition = f"(texture IS NULL) <> (colour IN {codes.PLAIN_COLOURS})"
    yield tables.where("facility", condition, wording, column="texture")


@consistency_rule("facility-length", clause="5.2.3")
def facility_length(tables: Tables) -> Iterator[Outcome]:
    """LENGTH is the length of the facility's line.

    Table 35 allows 0. The length of a face is not defined.

    Cure: Work the length out again, in metres.
    """
    yield tables.where(
        "facility",
        f"""_shape = 'line' AND "length" <> 0 AND abs("length" - _length) > {length_slack(tables, "_length")}""",
        _("{object}: {column} is {value}, but its line is {expected:.2f} m long"),
        expected="round(_length, 2)",
        column="length",
    )


@rule("building-near-road", clause="5.9.3", severity=Severity.WARNING)
def building_near_road(tables: Tables) -> Iterator[Outcome]:
    """A roadside building stands over the road or within 20 m of it.

    Cure: Check the building's position, and leave out what lies farther off.
    """
    define_settings(tables, "building")
    yield tables.violations(
        "building",
        "SELECT _id, nearest FROM building_setting WHERE nearest > $limit",
        _("{object} comes no nearer to the road than {nearest:.2f} m"),
        column="geometry",
        complete=["marking"],
        limit=tables.run.option(readings.BUILDING_REACH) + tables.run.option(readings.SHOULDER),
    )
