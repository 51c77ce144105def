"""Sections along their link."""

from collections.abc import Iterator, Sequence

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.model.lanes import left_out
from mapcert.standards.its0063.read.model.sections import define_lane_spans, define_spans
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = rules_on(Topic.CONSISTENCY)


def _among_spans(tables: Tables, sql: str, message: Text, column: str, complete: Sequence[str] = ()) -> Outcome:
    define_spans(tables)
    return tables.violations("section", sql, message, column=column, complete=complete)


@rule("section-within-link", clause="4.2.5")
def section_within_link(tables: Tables) -> Iterator[Outcome]:
    """A section starts before it ends, and lies within its link.

    Cure: Give both ends in metres from the link's start, or -1 for its end.
    """
    yield _among_spans(
        tables,
        "SELECT _id, low FROM section_span WHERE reversed",
        _("{object}: {column} is {value}, so it does not end after its start at {low:.2f} m"),
        "ends",
    )
    yield _among_spans(
        tables,
        "SELECT _id, greatest(low, high) AS actual, total FROM section_span WHERE overlong AND NOT reversed",
        _("{object} reaches {actual} m along link {link}, which is {total:.2f} m long"),
        "ends",
    )


@rule("section-rows-agree", clause="4.2.5", readings=[readings.LANE_NUMBERING])
def section_rows_agree(tables: Tables) -> Iterator[Outcome]:
    """Rows with the same link and SECTION_NO have the same start and end.

    Cure: Give each section of a link a SECTION_NO of its own.
    """
    yield _among_spans(
        tables,
        "SELECT _id, first_row AS related FROM section_span WHERE differs AND NOT (reversed OR overlong)",
        _("{object} shares {column} {value} with another row of link {link}, but not its start and end"),
        "ordinal",
    )


@rule("sections-in-order", clause="4.2.5")
def sections_in_order(tables: Tables) -> Iterator[Outcome]:
    """A link's sections follow each other in the order of their numbers, without overlap.

    Where traffic runs against the link's line, the numbers may follow the traffic.

    Cure: Let each section start where the one before it ends, and number them along the link.
    """
    yield _among_spans(
        tables,
        "SELECT _id, row_before AS related, reached FROM span_step WHERE low < reached - play",
        _("{object} starts at {value} m, inside an earlier section of link {link} that ends at {reached:.2f} m"),
        "starts",
    )
    yield _among_spans(
        tables,
        """SELECT DISTINCT ON (link) _id, row_before AS related, stretch_before FROM span_step
        QUALIFY stretch < stretch_before AND NOT bool_or(low < reached - play) OVER (PARTITION BY link)
            AND (link_sense >= 0 OR bool_or(stretch > stretch_before) OVER (PARTITION BY link))
        ORDER BY link, low""",
        _("{object} has {column} {value}, but comes after number {stretch_before} along link {link}"),
        "ordinal",
    )


@rule("sections-cover-link", clause="4.2.5", severity=Severity.WARNING)
def sections_cover_link(tables: Tables) -> Iterator[Outcome]:
    """A link's sections leave no part of it out.

    Cure: Extend the sections, or add the one that is missing.
    """
    yield _among_spans(
        tables,
        """SELECT _id, coalesce(reached, 0) AS hole, low AS resumed FROM span_step
        WHERE low > coalesce(reached + play, slack)
        UNION ALL SELECT _id, high, total FROM span_step WHERE high = covered AND high < total - slack""",
        _("{object}: no section covers link {link} from {hole:.2f} m to {resumed:.2f} m"),
        "link",
        complete=["section"],
    )


@rule("lane-in-section", clause="4.2.5")
def lane_in_section(tables: Tables) -> Iterator[Outcome]:
    """A lane lies beside the part of the link that its section covers, and runs the whole of it.

    Cure: Name the right section in LANE_Section, or correct the section's start and end.
    """
    define_lane_spans(tables)
    first = "SELECT DISTINCT ON (link, stretch) * FROM lane_span WHERE {} ORDER BY link, stretch, _id"
    yield tables.violations(
        "lane",
        first.format("remote"),
        _("{object} lies {gap:.0f} m from link {link}, to which its section belongs"),
        column="section",
        related="section",
    )
    yield tables.violations(
        "lane",
        first.format("(protrudes OR falls_short) AND NOT remote"),
        _(
            "{object} runs from {begins:.1f} m to {finishes:.1f} m along link {link}, but its section from "
            "{low:.1f} m to {high:.1f} m"
        ),
        column="section",
        related="section",
    )
    yield tables.violations(
        "section",
        "FROM bare_section",
        _("{object} has no lane, so link {link} has none from {low:.1f} m to {high:.1f} m"),
        complete=["lane"],
    )
    yield from left_out(tables)
