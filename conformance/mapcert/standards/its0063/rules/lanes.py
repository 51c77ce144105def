"""The lanes of a cross-section: their count, numbers and direction."""

from collections.abc import Iterator
from functools import cache, partial

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.its0063 import codes, readings
from mapcert.standards.its0063.read.model.lanes import (
    RUNNING,
    define_intact_lanes,
    define_placed_lanes,
    define_reference_lines,
    left_out,
)
from mapcert.standards.its0063.read.model.network import define_paths
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.tables import Tables
from mapcert.tables.timedomain import GDF, judge

_ = messages(__name__)
rule = rules_on(Topic.CONSISTENCY)


@rule("lane-count", clause="4.1.3", readings=[readings.LANE_NUMBERING])
def lane_count(tables: Tables) -> Iterator[Outcome]:
    """LANE_NUM is the number of lanes in one of the link's sections.

    Cure: Count every lane, emergency lanes too, or add the lanes that are missing.
    """
    define_intact_lanes(tables)
    yield tables.violations(
        "link",
        f"""WITH counted AS (
            SELECT link, list_sort(list(DISTINCT lanes)) AS counts
            FROM (SELECT link, stretch, count(*) AS lanes FROM intact_lane GROUP BY ALL) GROUP BY ALL)
        SELECT k._id, array_to_string(coalesce(c.counts, [0]), ', ') AS expected
        FROM link k ANTI JOIN torn_link t ON t.link = k.id LEFT JOIN counted c ON c.link = k.id
        WHERE NOT list_contains(coalesce(c.counts, [0]), k.lane_count)
            AND (c.link IS NOT NULL OR k.kind IS DISTINCT FROM {codes.ORDINARY_ROAD})""",
        _("{object}: {column} is {value}, but its sections have {expected} lanes"),
        column="lane_count",
    )
    yield from left_out(tables)


def _define_numberings(tables: Tables) -> None:
    """`numbered_lane`, by `series`: a stretch or, where its two directions each start at 1, one of them."""
    define_intact_lanes(tables)
    tables.define(
        "numbered_lane",
        """WITH grouped AS (
            SELECT *, if(count(*) FILTER (ordinal = 1 AND sense > 0) OVER across > 0
                AND count(*) FILTER (ordinal = 1 AND sense < 0) OVER across > 0,
                if(sense = 0, drawn, sense), 0) AS series
            FROM intact_lane WINDOW across AS (PARTITION BY link, stretch))
        SELECT *, count(DISTINCT ordinal) OVER own = count(*) OVER own AND max(ordinal) OVER own > 0
            AND max(ordinal) OVER own - least(min(ordinal) OVER own, 0) = count(*) OVER own
            AND NOT bool_or(ordinal = 0) OVER own AS unbroken
        FROM grouped WINDOW own AS (PARTITION BY link, stretch, series)""",
    )


@rule("lane-numbers-from-one", clause="4.2.5", readings=[readings.LANE_NUMBERING])
def lane_numbers_from_one(tables: Tables) -> Iterator[Outcome]:
    """The lanes of a section are numbered from 1, with no number left out or repeated.

    Cure: Number the lanes 1, 2, 3 and so on.
    """
    _define_numberings(tables)
    yield tables.violations(
        "lane",
        """SELECT first(_id ORDER BY ordinal DESC, _id DESC) AS _id, link, stretch,
            string_agg(ordinal::VARCHAR, ', ' ORDER BY ordinal) AS actual
        FROM numbered_lane WHERE NOT unbroken GROUP BY link, stretch, series""",
        _("{object}: the lanes of section {stretch} of link {link} are numbered {actual}"),
        column="ordinal",
    )
    yield from left_out(tables)


@rule("lanes-left-to-right", clause="4.2.5", readings=[readings.LANE_NUMBERING])
def lanes_left_to_right(tables: Tables) -> Iterator[Outcome]:
    """Lane numbers rise from left to right.

    Cure: Give number 1 to the leftmost lane as traffic runs.
    """
    _define_numberings(tables)
    define_reference_lines(tables)
    yield tables.violations(
        "lane",
        """WITH stepping AS (
            SELECT a._id, a.link, a.stretch, a.series, a.ordinal, coalesce(r.drawn, 1) AS digitised,
                coalesce(nullif(sign(sum(a.sense) OVER own), 0), nullif(a.link_sense, 0), digitised) AS driven,
                a.rightwards - lag(a.rightwards) OVER (own ORDER BY a.ordinal) AS step,
                lag(a._id) OVER (own ORDER BY a.ordinal) AS related,
                lag(a.ordinal) OVER (own ORDER BY a.ordinal) AS lower
            FROM numbered_lane a LEFT JOIN reference_sense r USING (link, stretch) WHERE a.unbroken
            WINDOW own AS (PARTITION BY a.link, a.stretch, a.series))
        SELECT DISTINCT ON (link, stretch, series) _id, related, lower FROM stepping
        QUALIFY step * driven < -$gap AND min(step * digitised) OVER (PARTITION BY link, stretch, series) < -$gap
        ORDER BY link, stretch, series, ordinal""",
        _("{object} has {column} {value}, but lies to the left of number {lower}"),
        column="ordinal",
        gap=tables.run.option(readings.JOIN_GAP),
    )
    yield from left_out(tables)


@rule("lane-direction", clause="4.2.3", also=["4.1.3"], readings=[readings.LANE_DIRECTION])
def lane_direction(tables: Tables) -> Iterator[Outcome]:
    """No lane runs against a one-way link, and none of its running lanes is two-way.

    Cure: Correct DIRECTION, which says whether traffic follows the line as it is digitised.
    """
    define_placed_lanes(tables)
    contrary = "SELECT link FROM placed_lane GROUP BY link HAVING bool_and(sense * link_sense < 0) AND count(*) > 1"
    yield tables.violations(
        "link",
        f"SELECT k._id FROM link k WHERE k.id IN ({contrary})",
        _("{object} is one-way, and all its lanes run the other way"),
        column="direction",
    )
    yield tables.violations(
        "lane",
        f"SELECT _id, link FROM placed_lane WHERE sense * link_sense < 0 AND link NOT IN ({contrary})",
        _("{object} runs against its one-way link {link}"),
        column="direction",
    )
    define_paths(tables)
    yield tables.violations(
        "lane",
        f"""SELECT a._id, p.link FROM placed_lane p JOIN lane a ON a.id = p.id ANTI JOIN junction_path USING (link)
        WHERE a.direction = {codes.TWO_WAY} AND p.link_sense <> 0 AND {RUNNING}""",
        _("{object} is two-way, but its link {link} is one-way"),
        column="direction",
    )


@rule("time-domain", clause="4.2.5", also=["4.2.3"], readings=[readings.GDF_FORMS])
def time_domain(tables: Tables) -> Iterator[Outcome]:
    """RES_TIME is a GDF time domain in half-width characters.

    Cure: Correct the string at the marked character. [(h9m30){h4}] is four hours from 9:30.
    """
    problem_of = cache(partial(judge, dialect=GDF, max_depth=tables.run.options.limits.bracket_depth))

    def complaint(severity: Severity, text: str) -> Text | None:
        problem = problem_of(text)
        return problem.message if problem and problem.severity is severity else None

    for severity in (Severity.ERROR, Severity.WARNING):
        yield tables.grammar("restriction", "time_domain", partial(complaint, severity), severity=severity)
