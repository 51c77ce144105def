"""Administrative divisions (tables 69 to 78)."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

# The types that form a strict ladder: country, province, prefecture, county, township.
_LADDER = "('0', '1', '2', '4', '6')"


@rule("capital-mark-fits-type", clause="7.1.2", readings=[readings.CAPITALS])
def capital_mark_fits_type(tables: Tables) -> Iterator[Outcome]:
    """Only a point of type 0 is marked as the capital, and only one of type 2 or 2.5 as a provincial capital.

    Cure: Set the mark to 0, or mend the administrative type.
    """
    yield tables.where(
        "admin_point",
        "(capital = 1 AND kind <> '0') OR (capital = 2 AND kind NOT IN ('2', '2.5'))",
        _("{object} has the capital mark {value}, which a region of type {kind} cannot have"),
        column="capital",
    )


@rule("parent-region-ranks-higher", clause="7.1.4")
def parent_region_ranks_higher(tables: Tables) -> Iterator[Outcome]:
    """No region lies under one of a lower level.

    Countries, provinces, prefectures, counties and townships are compared; other types have no fixed level.

    Cure: Swap the upper and the lower region, or mend their administrative types.
    """
    yield tables.violations(
        "admin_parent",
        f"""SELECT t._id, t.child, p.kind AS above, c.kind AS below
            FROM admin_parent t JOIN admin_point p ON p.id = t.parent JOIN admin_point c ON c.id = t.child
            WHERE p.kind IN {_LADDER} AND c.kind IN {_LADDER} AND p.kind > c.kind""",
        _("{object} puts region {child} of type {below} under region {value} of the lower type {above}"),
        column="parent",
    )


@rule("face-kind-fits-region", clause="7.2.2", severity=Severity.WARNING)
def face_kind_fits_region(tables: Tables) -> Iterator[Outcome]:
    """An administrative face is of the same type as its region.

    Cure: Copy the type from table 69, or name the right region.
    """
    yield tables.violations(
        "admin_face",
        """SELECT f._id, p._id AS related, f.region, p.kind AS expected
           FROM admin_face f JOIN admin_point p ON p.id = f.region WHERE f.kind <> p.kind""",
        _("{object} is of type {value}, but its region {region} is of type {expected}"),
        column="kind",
        related="admin_point",
    )


@rule("shared-boundary-takes-higher-kind", clause="7.2.3")
def shared_boundary_takes_higher_kind(tables: Tables) -> Iterator[Outcome]:
    """A boundary that several levels share is of the highest of their kinds.

    A link between the faces of two countries, provinces, prefectures or counties is at least a boundary of that level.

    Cure: Set the link's kind to that of the highest regions that it parts.
    """
    # Levels count down from 0 for a country, whose boundary has the kind 6.
    yield tables.violations(
        "admin_link",
        """SELECT l._id, if(min(parted.tier) = 0, 6, min(parted.tier)) AS expected
           FROM admin_link l JOIN (
               SELECT b.link, list_position(['0', '1', '2', '4'], f.kind) - 1 AS tier
               FROM admin_face_link b JOIN admin_face f ON f.id = b.face
               GROUP BY b.link, f.kind HAVING min(f.region) <> max(f.region)) parted ON parted.link = l.id
           WHERE l.kind BETWEEN 1 AND 5 GROUP BY l._id, l.kind HAVING l.kind > min(parted.tier)""",
        _("{object} is a boundary of kind {value}, but the regions that it parts call for kind {expected}"),
        column="kind",
    )
