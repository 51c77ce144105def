"""Values that their columns can hold, and that no road or map can have."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES, setting
from mapcert.standards.gbt35645.schema import SCHEMAS, tables_with
from mapcert.support.i18n import Text, messages
from mapcert.tables.query import mesh
from mapcert.tables.query.hits import NoHits, Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

# The table, the column, and the largest value that is likely and that is possible.
_CEILINGS = (
    *(("link", column, 15, None) for column in ("lanes", "left_lanes", "right_lanes")),
    ("link_speed", "forward_limit", 150, 400),
    ("link_speed", "backward_limit", 150, 400),
    ("slope", "angle", 30, None),
)
# The masks of an entry link's lanes are held against the lane string instead.
_MASKS = [
    (table.id, column.id)
    for table in SCHEMAS
    for column in table.columns.values()
    if "vehicle-mask" in column.tags or (column.bits and column.id not in ("entry_lanes", "bus_lanes"))
]
_PLACED = tables_with("geometry")
_CHINA = (73, 3, 136, 54)
_FAR = 1.0
"""Degrees."""


@rule(
    "value-is-plausible",
    clause="5.2.4",
    also=SCHEMAS.clauses_of(*(table for table, *_rest in _CEILINGS), "admin_point"),
    severity=Severity.WARNING,
)
def value_is_plausible(tables: Tables) -> Iterator[Outcome]:
    """Speeds, slopes and numbers of lanes are those of a road, and a population is a number.

    A speed limit above 150 km/h is a warning, and one above 400 km/h an error. A slope has up to 30°, a level one
    up to 2°, and a link up to 15 lanes.

    Cure: Mend the value. Speeds are in km/h, not tenths of it, and slopes are in degrees, not per cent.
    """
    for table, column, likely, possible in _CEILINGS:
        yield tables.where(
            table,
            f"{column} > {likely} AND {column} <= {possible or column}",
            _("{object}: {column} is {value}, and roads hardly ever have more than {expected}"),
            column=column,
            expected=str(likely),
        )
        if possible:
            yield tables.where(
                table,
                f"{column} > {possible}",
                _("{object}: {column} is {value}, which no road has"),
                column=column,
                severity=Severity.ERROR,
            )
    yield tables.where(
        "slope",
        "kind = 1 AND angle > 2 AND angle <= 30",
        _("{object} is marked as level, but has an angle of {value}°"),
        column="angle",
    )
    yield tables.where(
        "admin_point",
        "NOT coalesce(TRY_CAST(population AS DOUBLE) BETWEEN 0 AND 200000, population IS NULL)",
        _("{object}: the population {value} is no number of ten thousands"),
        column="population",
    )


@rule(
    "mask-is-decimal",
    clause="B",
    also=SCHEMAS.clauses_of(*(table for table, _column in _MASKS)),
    severity=Severity.WARNING,
    readings=[readings.MASKS],
)
def mask_is_decimal(tables: Tables) -> Iterator[Outcome]:
    """A bit mask is written as a decimal number, and not in the binary digits in which the standard explains it.

    Cure: Write the number that the bits make: 7 for 00000111.
    """
    for table, column in _MASKS:
        yield tables.violations(
            table,
            f"""WITH masks AS (SELECT _id, {column} AS mask, regexp_full_match({column}::VARCHAR, '[01]+') AS is_binary
                               FROM {table} WHERE {column} > 1)
                SELECT _id, TRY_CAST('0b' || mask AS BIGINT) AS expected FROM masks
                WHERE is_binary AND (mask >= 100 OR (SELECT bool_and(is_binary) FROM masks))""",
            _("{object}: {column} is read as the decimal number {value}, but looks like {expected} in binary digits"),
            column=column,
        )


@RULES.topic(Topic.GEOMETRY)(
    "map-is-georeferenced", clause="4.2", also=SCHEMAS.clauses_of(*_PLACED), readings=[readings.MESH_NUMBERING]
)
def map_is_georeferenced(tables: Tables) -> Iterator[Outcome]:
    """Features lie on the part of the earth that they are said to lie on.

    None lies within a degree of 0° E, 0° N, or outside China while it names a mesh inside. Nor does most of a table
    lie more than a degree from the meshes that it names. Each table has one finding at most.

    Cure: Export the coordinates afresh, as longitude and latitude in degrees.
    """
    numbered = setting(tables, readings.MESH_NUMBERING) == "usual"
    queries = {table: _lost(tables, table, numbered) for table in _PLACED}
    sound = [table for table in _PLACED if table in tables and not tables.lacks(queries[table])]
    # Nearly every map passes, and one statement says so.
    screening = " UNION ALL ".join(f"SELECT '{table}' FROM ({queries[table]})" for table in sound)
    suspects = {table for (table,) in tables.database.execute(screening)} if sound else set()
    for table in _PLACED:
        if table in sound and table not in suspects:
            yield NoHits(SCHEMAS[table].clause)
        else:
            yield tables.violations(table, queries[table], _misplaced, column="geometry")


def _lost(tables: Tables, table: str, numbered: bool) -> str:
    west, south, east, north = _CHINA
    x = y = "NULL::DOUBLE"
    if numbered and "mesh" in SCHEMAS[table].columns and not tables.lacks(f"SELECT mesh FROM {table}"):
        x, y = mesh.sql_corner("TRY_CAST(mesh AS INTEGER)")
    return f"""SELECT arg_min(_id, (_x0, _y0, _id)) FILTER (lost OR far) AS _id,
                      count(*) FILTER (lost OR far) AS things,
                      arg_min(at_zero, (_x0, _y0, _id)) FILTER (lost OR far) AS at_zero
        FROM (SELECT _id, _x0, _y0, {x} AS mesh_x, {y} AS mesh_y, greatest(abs(_x0), abs(_y0)) < {_FAR} AS at_zero,
                     mesh_x BETWEEN {west} AND {east} AND mesh_y BETWEEN {south} AND {north}
                         AND greatest(mesh_x - _xmax, _xmin - mesh_x, mesh_y - _ymax, _ymin - mesh_y) > {_FAR} AS far,
                     at_zero OR far AND NOT (_x0 BETWEEN {west} AND {east} AND _y0 BETWEEN {south} AND {north}) AS lost
              FROM {table} WHERE _x0 IS NOT NULL)
        HAVING bool_or(lost) OR count(*) FILTER (far) * 2 > count(*)"""


def _misplaced(row: Record) -> Text:
    if row["at_zero"]:
        return _("{object} lies in the Atlantic near 0° E, 0° N; misplaced rows in the table: {things}")
    return _("{object} lies more than a degree from its mesh {mesh}; misplaced rows in the table: {things}")
