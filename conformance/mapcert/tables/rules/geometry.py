"""One geometry at a time: its kind, its coordinates and its validity."""

import re
from collections.abc import Iterator

from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome, Place, Violation
from mapcert.support.i18n import Text, messages
from mapcert.tables.load.projection import projected_crs
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables
from mapcert.tables.rules.declaration import Declaration, can_have, flawed
from mapcert.tables.schema.flaws import Flaw
from mapcert.tables.schema.model import GEOMETRY

_ = messages(__name__)

_KINDS = {"point": _("one point"), "line": _("one line"), "area": _("an area")}


@Declaration(name="geometry-readable", clause="clause", topic=Topic.STRUCTURE, concerns=can_have(Flaw.UNREADABLE_SHAPE))
def geometry_readable(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """Every geometry can be parsed.

    Cure: In a text file write WKT, such as LINESTRING (116.3 40.0, 116.4 40.1). A spreadsheet cuts long cells short.
    """
    yield flawed(tables, stored, Flaw.UNREADABLE_SHAPE, _("{object}: the geometry cannot be parsed: {value}"))


@Declaration(name="geometry-kind", clause="clause", topic=Topic.GEOMETRY, concerns=can_have(Flaw.SHAPE_KIND))
def geometry_kind(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A geometry is the point, line or area that its table asks for.

    An area may have several parts. A point or a line may not.

    Cure: Draw the feature as the kind that the message names.
    """
    kind, *others = (_KINDS[shape] for shape in stored.schema.columns[GEOMETRY].shapes)
    for other in others:
        kind = _("{one} or {other}", one=kind, other=other)
    yield flawed(tables, stored, Flaw.SHAPE_KIND, _("{object} is a {value}; it must be {kind}", kind=kind))


@Declaration(
    name="geometry-range",
    clause="clause",
    topic=Topic.RANGE,
    concerns=can_have(Flaw.COORDINATES),
    readings=["coordinates", "crs"],
)
def geometry_range(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """Coordinates are a longitude and a latitude on the Earth.

    Cure: Give longitude first, in degrees. Where the standard allows a projection, declare it in the file, or as `crs`
    in the profile.
    """
    table = stored.schema
    for match in () if tables.schemas.projected else stored.matches:
        if projected_crs(match.layer.crs):
            file = match.layer.file.name
            place = Place(file, object=file, table=table.name, column=table.columns[GEOMETRY].name)
            message = _("{table} is in a projected coordinate system; it must be in degrees", table=table.name)
            yield Violation(place, message, clause=table.clause)

    def wording(row: Record) -> Text:
        x, y = map(float, row["value"].split())
        if abs(x) <= 90 < abs(y) <= 180:
            return _("{object} reaches ({value}), which is off the Earth; longitude and latitude may be swapped")
        return _("{object} reaches ({value}), which is not a longitude and a latitude in degrees")

    yield flawed(tables, stored, Flaw.COORDINATES, wording)


@Declaration(name="geometry-height", clause="clause", topic=Topic.GEOMETRY, concerns=can_have(Flaw.HEIGHT))
def geometry_height(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A geometry that must be three-dimensional has a height at every point.

    Cure: Export the heights, in a container that can hold them: MIF cannot.
    """
    yield flawed(tables, stored, Flaw.HEIGHT, _("{object} lacks heights"))


@Declaration(name="geometry-valid", clause="clause", topic=Topic.GEOMETRY, concerns=can_have(Flaw.INVALID_SHAPE))
def geometry_valid(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A line has two different points; an area's rings close, enclose something and do not cross.

    An area that stands upright is judged in its own plane. A line may cross itself, as a loop ramp does.

    Cure: Draw the feature again.
    """

    def wording(row: Record) -> Text:
        reason = row["value"]
        if reason == "too-few-points":
            return _("{object} has no length: all its points are the same")
        if reason == "open-ring":
            return _("{object} has a ring that does not end where it starts, or has too few points")
        where = re.sub(r".*\[|\]", "", reason)
        if "intersection" in reason:
            return _("{object} has an outline that crosses or touches itself at ({where})", where=where)
        return _("{object} is not a valid area: {value}")

    yield flawed(tables, stored, Flaw.INVALID_SHAPE, wording)
