"""Administrative divisions (tables 69 to 78)."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.twins import twins
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

# The highest and the lowest level that each type may have: a country has 0, and a township 6.
_LEVELS = {"0": (0, 0), "1": (1, 1), "2": (2, 2), "2.5": (2, 3), "3": (3, 4), "4": (4, 4), "5": (4, 6), "6": (6, 6)}
_LEVELS |= {"7": (3, 9), "8": (3, 9), "9": (4, 9)}
_BOUNDED = "['0', '1', '2', '4']"
"""The types that have a kind of boundary, from the highest. Their places are the kinds, but a country's kind is 6."""
_DEEPEST = 8


def _level(kind: str, end: int) -> str:
    return f"CASE {kind} {' '.join(f'WHEN {name!r} THEN {span[end]}' for name, span in _LEVELS.items())} END"


def define_lineage(tables: Tables) -> None:
    """`region_lineage` has each region with itself and with every `ancestor`, whose type is `kind`.

    Only one parent of each type is followed, so that a faulty hierarchy cannot multiply the rows.
    """
    tables.define(
        "region_lineage",
        f"""WITH RECURSIVE parents AS (
                SELECT t.child, p.kind, min(t.parent) AS parent
                FROM admin_parent t JOIN admin_point p ON p.id = t.parent GROUP BY t.child, p.kind
            ), line AS (
                SELECT id AS region, kind AS own_kind, id AS ancestor, kind, 0 AS depth FROM admin_point
                UNION ALL SELECT l.region, l.own_kind, min(p.parent), p.kind, l.depth + 1
                FROM line l JOIN parents p ON p.child = l.ancestor WHERE l.depth < {_DEEPEST}
                GROUP BY l.region, l.own_kind, p.kind, l.depth
            )
            SELECT region, own_kind, ancestor, kind, min(depth) AS depth
            FROM line GROUP BY region, own_kind, ancestor, kind""",
        may_lack=["admin_parent"],
    )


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
    """A region lies under one of a higher level.

    Types without a fixed level, such as a city's urban area or a zone, are given every level that they may have.

    Cure: Swap the upper and the lower region, or mend their administrative types.
    """
    yield tables.violations(
        "admin_parent",
        f"""SELECT t._id, t.child, p.kind AS above, c.kind AS below
            FROM admin_parent t JOIN admin_point p ON p.id = t.parent JOIN admin_point c ON c.id = t.child
            WHERE t.parent <> t.child AND ({_level("p.kind", 0)} >= {_level("c.kind", 1)}
                                           OR p.kind = c.kind AND p.kind NOT IN ('7', '8', '9'))""",
        _("{object} puts region {child} of type {below} under region {value} of type {above}, which is not higher"),
        column="parent",
    )


@rule("region-has-one-parent", clause="7.1.4")
def region_has_one_parent(tables: Tables) -> Iterator[Outcome]:
    """A region lies in one region of each higher level.

    It may be listed under its parent's ancestors too. Exclaves, zones and areas of interest may span several regions.

    Cure: Delete the row that names the wrong upper region.
    """
    define_lineage(tables)
    yield tables.violations(
        "admin_parent",
        """WITH listed AS (
               SELECT t._id, t.child, t.parent, p.kind FROM admin_parent t JOIN admin_point p ON p.id = t.parent
               SEMI JOIN admin_point c ON c.id = t.child AND c.kind NOT IN ('7', '8', '9') WHERE t.parent <> t.child
           ), rivals AS (
               SELECT child, kind, min(parent) AS other FROM listed GROUP BY child, kind
               UNION SELECT t.child, l.kind, min(l.ancestor) FROM listed t JOIN region_lineage l ON l.region = t.parent
               WHERE l.depth > 0 AND l.kind <> t.kind GROUP BY t.child, l.kind)
           SELECT t._id, t.child, min(r.other) AS other FROM listed t
           JOIN rivals r ON r.child = t.child AND r.kind = t.kind AND r.other <> t.parent GROUP BY t._id, t.child""",
        _("{object} puts region {child} under region {value}, but it also lies in region {other} of the same level"),
        column="parent",
    )


@rule("face-kind-fits-region", clause="7.2.2", also=["7.3.2", "5.2.9"], severity=Severity.WARNING)
def face_kind_fits_region(tables: Tables) -> Iterator[Outcome]:
    """An administrative face is of the same type as its region, and a custom zone is of its region's type too.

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
    for table, wrong in (
        ("zone_face", "p.kind IN ('0', '1', '2', '4', '6')"),
        ("link_zone", "z.kind IN (1, 2) AND p.kind <> if(z.kind = 1, '9', '8')"),
    ):
        yield tables.violations(
            table,
            f"""SELECT z._id, p._id AS related, p.kind AS region_kind
                FROM {table} z JOIN admin_point p ON p.id = z.region WHERE {wrong}""",
            _("{object} names region {value} as a zone, but table 69 gives it the type {region_kind}"),
            column="region",
            related="admin_point",
        )


@rule("shared-boundary-takes-higher-kind", clause="7.2.3")
def shared_boundary_takes_higher_kind(tables: Tables) -> Iterator[Outcome]:
    """A boundary that several levels share is of the highest of their kinds.

    A link between two countries, provinces, prefectures or counties is a boundary of that level, and a link inside one
    is not. Table 71 says which of these hold the faces on its two sides. An imaginary line between two is a warning,
    and so is too low a kind where only one side was delivered.

    Cure: Set the link's kind to that of the highest regions that it parts.
    """
    define_lineage(tables)
    tables.define(
        "boundary_tiers",
        f"""WITH sides AS (
                SELECT b.link, f.id AS face, f.region, f.kind FROM admin_face_link b JOIN admin_face f ON f.id = b.face
                ANTI JOIN {twins(tables, "admin_face")} t ON t._id = f._id
            ), holders AS (
                SELECT link, kind AS face_kind, face, kind, region AS holder FROM sides
                UNION SELECT s.link, s.kind, s.face, l.kind, l.ancestor
                FROM sides s JOIN region_lineage l USING (region)
                WHERE (l.depth > 0 OR s.kind IS NULL) AND l.own_kind NOT IN ('7', '8', '9')
            ), tiers AS (
                SELECT link, list_position({_BOUNDED}, kind) - 1 AS tier, min(holder) <> max(holder) AS differ
                FROM holders GROUP BY link, face_kind, kind HAVING min(face) <> max(face) AND tier IS NOT NULL)
            SELECT link, min(tier) FILTER (differ) AS parted, max(tier) FILTER (NOT differ) AS shared
            FROM tiers GROUP BY link""",
    )
    tables.define(
        "outer_boundaries",
        f"""SELECT link, min(tier) AS tier FROM (
                SELECT b.link, list_position({_BOUNDED}, f.kind) - 1 AS tier
                FROM admin_face_link b JOIN admin_face f ON f.id = b.face
                GROUP BY b.link, f.kind HAVING count(*) = 1) GROUP BY link""",
    )
    source = "FROM admin_link l JOIN boundary_tiers t ON t.link = l.id"
    for severity, wrong in (
        (None, "l.kind BETWEEN t.parted + 1 AND 5"),
        (Severity.WARNING, "l.kind = 0 AND t.parted >= 0"),
    ):
        yield tables.violations(
            "admin_link",
            f"SELECT l._id, if(t.parted = 0, 6, t.parted) AS expected, 4 - t.parted AS extent {source} WHERE {wrong}",
            _("{object} is a boundary of kind {value}, but the regions that it parts call for kind {expected}"),
            column="kind",
            severity=severity,
        )
    yield tables.violations(
        "admin_link",
        """SELECT l._id, if(o.tier = 0, 6, o.tier) AS expected, 4 - o.tier AS extent
           FROM admin_link l JOIN outer_boundaries o ON o.link = l.id LEFT JOIN boundary_tiers t ON t.link = l.id
           WHERE l.kind BETWEEN o.tier + 1 AND 5 AND (l.kind > t.parted OR t.shared >= o.tier) IS NOT true""",
        _("{object} is a boundary of kind {value}, but the regions that it parts call for kind {expected}"),
        column="kind",
        severity=Severity.WARNING,
        complete=["admin_face", "admin_face_link"],
    )
    yield tables.violations(
        "admin_link",
        f"""SELECT l._id {source}
            WHERE l.kind IN (1, 2, 3, 6) AND l.kind % 6 <= t.shared AND l.kind % 6 < coalesce(t.parted, 4)""",
        _("{object} is a boundary of kind {value}, but the faces on its two sides lie in one region of that level"),
        column="kind",
    )
