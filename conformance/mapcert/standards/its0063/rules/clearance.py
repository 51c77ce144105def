"""What must not cross, coincide with or stand in something else."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.deriving import EXTENT, Surroundings, define_if_possible, measure_among
from mapcert.standards.its0063.read.model.network import define_link_ends
from mapcert.standards.its0063.read.model.objects import define_owners
from mapcert.standards.its0063.read.spatial.nearby import Obstacles
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.GEOMETRY)

_ONE_LEVEL = """coalesce((a.link = b.link OR j.link IS NOT NULL)
    AND NOT (a.winds OR b.winds), false)"""
"""Whether the links `a` and `b` cannot pass over each other, where `j` has those that adjoin."""
_TALL = {"facility": "coalesce(t.height, 0)"}
_REAL = {"marking": f"t.type NOT IN {codes.VIRTUAL}"}


def _shapes(table: str, before: str = "t._id") -> str:
    return f"""SELECT t._id, t.geometry, {_TALL.get(table, 0)}::DOUBLE AS tall, {before} AS before, {EXTENT}
        FROM {table} t WHERE t.geometry IS NOT NULL AND {_REAL.get(table, True)}"""


def _obstacles(tables: Tables, table: str) -> Surroundings[Obstacles]:
    tables.define(f"{table}_obstacle", _shapes(table), view=True)
    return Surroundings(f"{table}_obstacle", Obstacles, 1.0)


def _define_levels(tables: Tables) -> None:
    define_link_ends(tables)
    define_if_possible(tables, "adjoining_link", "link other_link", ["SELECT from_link, to_link FROM link_step"])


def _crossings(tables: Tables, table: str, other: str, message: Text) -> Iterator[Outcome]:
    """One finding for each row of `table` that crosses rows of `other` on its own level."""
    if nothing := tables.nothing_in(table):
        yield nothing
        return
    name, option = f"{table}_across_{other}", tables.run.option
    measure_among(
        tables,
        name,
        _shapes(table) if table == other else _shapes(table, before="9e18"),
        _obstacles(tables, other),
        Obstacles.crossings,
        touch=option(readings.TOUCH),
        margin=option(readings.COINCIDENCE),
    )
    _define_levels(tables)
    tables.define(
        f"{name}_level",
        f"""SELECT DISTINCT ON (c._id) c._id, c.related, c.x, c.y, o.id AS crossed,
            c.clear IS NOT NULL OR {_ONE_LEVEL} AS sure
        FROM {name} c JOIN {other} o ON o._id = c.related
        LEFT JOIN {define_owners(tables, table)} a ON a._id = c._id
        LEFT JOIN {define_owners(tables, other)} b ON b._id = c.related
        LEFT JOIN adjoining_link j ON j.link = a.link AND j.other_link = b.link
        WHERE coalesce(c.clear, 0) < $clearance ORDER BY c._id, NOT sure, c.related""",
        clearance=option(readings.TOUCH if table == other else readings.CLEARANCE),
    )

    def doubt(row: Record) -> Text:
        title = tables.schemas[other].title
        return _("{object} crosses {title} {crossed} in plan; without heights, it may be on another level", title=title)

    yield tables.violations(table, f"FROM {name}_level WHERE sure", message, column="geometry", related=other)
    yield tables.violations(
        table, f"FROM {name}_level WHERE NOT sure", doubt, column="geometry", related=other, severity=Severity.WARNING
    )


@rule("facilities-do-not-cross", clause="5.2.3")
def facilities_do_not_cross(tables: Tables) -> Iterator[Outcome]:
    """Roadside facilities on one level do not cross each other.

    One may end on another, or run along on top of it.

    Cure: Draw each facility where it stands, and end it where it meets another.
    """
    yield from _crossings(tables, "facility", "facility", _("{object} crosses facility {crossed}"))


@rule("facilities-do-not-coincide", clause="5.2.3")
def facilities_do_not_coincide(tables: Tables) -> Iterator[Outcome]:
    """No roadside facility lies wholly on another.

    Two that differ in height are stacked, and do not coincide. Without heights in the geometry, HEIGHT decides, and
    on roads that may be two decks it is a warning.

    Cure: Delete the copy, or give each facility its own position and height.
    """
    margin = tables.run.option(readings.COINCIDENCE)
    among = _obstacles(tables, "facility")
    measure_among(tables, "facility_on", _shapes("facility"), among, Obstacles.overlaps, margin=margin)
    _define_levels(tables)
    yield from tables.graded(
        "facility",
        f"""SELECT DISTINCT ON (o._id) o._id, o.related, g.id AS other,
            o.rise IS NOT NULL OR a.link IS NULL OR b.link IS NULL OR {_ONE_LEVEL} AS grave
        FROM facility_on o JOIN facility f ON f._id = o._id JOIN facility g ON g._id = o.related
        ANTI JOIN facility_on mutual ON mutual._id = o.related AND mutual.related = o._id AND o._id < o.related
        LEFT JOIN {define_owners(tables, "facility")} a ON a._id = o._id LEFT JOIN facility_owner b ON b._id = o.related
        LEFT JOIN adjoining_link j ON j.link = a.link AND j.other_link = b.link
        WHERE coalesce(o.rise, abs(f.height - g.height)) <= $margin ORDER BY o._id, NOT grave, o.related""",
        _("{object} lies wholly on facility {other}"),
        column="geometry",
        margin=margin,
    )


@rule("crosswalk-clear", clause="5.13.3")
def crosswalk_clear(tables: Tables) -> Iterator[Outcome]:
    """A crosswalk crosses no roadside facility, and no marking but a virtual one.

    Cure: End painted markings and facilities at the crosswalk, and carry the lanes across with virtual markings.
    """
    yield from _crossings(tables, "crosswalk", "marking", _("{object} crosses marking {crossed}, which is not virtual"))
    yield from _crossings(tables, "crosswalk", "facility", _("{object} crosses facility {crossed}"))


@rule("stop-line-clear", clause="5.14.4")
def stop_line_clear(tables: Tables) -> Iterator[Outcome]:
    """A stop line crosses no marking but a virtual one.

    Cure: End painted markings at the stop line, and carry the lanes on with virtual markings.
    """
    yield from _crossings(tables, "stop_line", "marking", _("{object} crosses marking {crossed}, which is not virtual"))
