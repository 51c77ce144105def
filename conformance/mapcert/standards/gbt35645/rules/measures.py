"""Lengths, perimeters and areas against the geometry."""

from collections.abc import Iterator

from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES, setting
from mapcert.standards.gbt35645.schema import SCHEMAS, tables_with
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.GEOMETRY)

_LINKS = tables_with("length")
_FACES = tables_with("area")
_TOLERANCES = [readings.LENGTH_TOLERANCE, readings.RELATIVE_TOLERANCE]


def _against_geometry(tables: Tables, table: str, column: str, measured: str, strip: str, message: Text) -> Outcome:
    metres, percent = (setting(tables, reading) for reading in _TOLERANCES)
    return tables.violations(
        table,
        f"""SELECT _id, round({measured}, 3) AS expected, abs({column} - {measured}) AS extent FROM {table}
            WHERE extent > $metres * {strip} + $share * {measured}""",
        message,
        column=column,
        metres=metres,
        share=percent / 100,
    )


@rule("length-matches-geometry", clause="5.2.2", also=SCHEMAS.clauses_of(*_LINKS), readings=_TOLERANCES)
def length_matches_geometry(tables: Tables) -> Iterator[Outcome]:
    """A link's length is that of its geometry, in metres.

    Cure: Measure the link afresh on the ellipsoid.
    """
    message = _("{object} has the length {value} m, but its geometry measures {expected:.3f} m")
    for table in _LINKS:
        yield _against_geometry(tables, table, "length", "_length", "1", message)


@rule("perimeter-matches-geometry", clause="7.2.2", also=SCHEMAS.clauses_of(*_FACES), readings=_TOLERANCES)
def perimeter_matches_geometry(tables: Tables) -> Iterator[Outcome]:
    """A face's perimeter is that of its geometry, in metres.

    The rings of its holes count too.

    Cure: Measure the face's outline afresh on the ellipsoid.
    """
    message = _("{object} has the perimeter {value} m, but its geometry measures {expected:.3f} m")
    for table in _FACES:
        yield _against_geometry(tables, table, "perimeter", "_length", "1", message)


@rule("area-matches-geometry", clause="7.2.2", also=SCHEMAS.clauses_of(*_FACES), readings=_TOLERANCES)
def area_matches_geometry(tables: Tables) -> Iterator[Outcome]:
    """A face's area is that of its geometry, in square metres.

    Cure: Measure the face afresh on the ellipsoid.
    """
    message = _("{object} has the area {value} m², but its geometry measures {expected:.1f} m²")
    for table in _FACES:
        yield _against_geometry(tables, table, "area", "_area", "_length", message)
