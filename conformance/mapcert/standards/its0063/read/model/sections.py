"""The part of its link that each section covers, and how its lanes fill it."""

from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.codes import LINK_END, ORDINARY_ROAD
from mapcert.standards.its0063.read.model.lanes import define_intact_lanes
from mapcert.standards.its0063.read.model.network import define_link_ends, sense
from mapcert.tables.query.tables import Tables


def length_slack(tables: Tables, length: str) -> str:
    """SQL for the metres by which a stated length may be off."""
    error, share = tables.run.option(readings.LENGTH_ERROR), tables.run.option(readings.LENGTH_SHARE)
    return f"({error!r} + {share / 100!r} * {length})"


def define_spans(tables: Tables) -> None:
    """`section_span`, in metres from the link's start; and `span_step`, each beside the sections before it.

    `span_step` has only the links whose sections all fit, each on its own.
    """
    from_end = _counts_from_end(tables)
    slack = length_slack(tables, "k._length")
    tables.define(
        "section_span",
        f"""SELECT s._id, s.link, s.ordinal AS stretch, s.starts AS low, k._length AS total, {slack} AS slack,
            {sense("k.direction")} AS link_sense,
            CASE WHEN s.ends = {LINK_END} THEN k._length WHEN $from_end THEN k._length - s.ends ELSE s.ends END AS high,
            s.ends <> {LINK_END} AND (s.ends < 0 OR high <= low + if($from_end, -slack, 0)) AS reversed,
            greatest(low, high) > total + slack AS overlong,
            min(s._id) OVER stretch_rows AS first_row,
            (s.starts, s.ends) <> first((s.starts, s.ends)) OVER stretch_rows AS differs
        FROM section s JOIN link k ON k.id = s.link
        WINDOW stretch_rows AS (PARTITION BY s.link, coalesce(s.ordinal, -s._id) ORDER BY s._id)""",
        from_end=from_end,
    )
    tables.define(
        "span_step",
        """WITH fitting AS (
            FROM section_span
            QUALIFY bool_and(coalesce(NOT (reversed OR overlong OR differs OR stretch IS NULL OR low IS NULL), false))
                OVER (PARTITION BY link) AND _id = first_row)
        SELECT *, lag(stretch) OVER along AS stretch_before, lag(_id) OVER along AS row_before,
            max(high) OVER (along ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS reached,
            max(high) OVER (PARTITION BY link) AS covered, if($from_end, slack, $gap) AS play
        FROM fitting WINDOW along AS (PARTITION BY link ORDER BY low, stretch)""",
        from_end=from_end,
        gap=tables.run.option(readings.JOIN_GAP),
    )


def define_lane_spans(tables: Tables) -> None:
    """`lane_span`: whether each lane is `remote` from its link, `protrudes` from its section, or `falls_short` of it.

    A cut across the road may be slanted, so a lane's distance from the link, or from its neighbours, is allowed for.
    `bare_section` has no lane, though others of its expressway link have.
    """
    define_spans(tables)
    define_intact_lanes(tables)
    define_link_ends(tables)
    tables.define(
        "lane_span",
        """WITH orderly AS (
            FROM span_step QUALIFY NOT coalesce(bool_or(low < reached - play) OVER (PARTITION BY link), false)),
        forking AS (
            SELECT link, bool_or(fork AND tip < 0) AS at_start, bool_or(fork AND tip > 0) AS at_end
            FROM link_end GROUP BY link),
        spans AS (
            SELECT a._id, a.id, a.link, a.stretch, a.gap, a.begins, a.finishes, s.low, s.high, s._id AS related,
                a.gap > $reach + 2 * $width * count(*) OVER across AS remote,
                greatest(s.low - a.begins, a.finishes - s.high) + a.overrun AS protrusion,
                greatest(s.low - a.begins, a.finishes - s.high) > s.slack + a.gap
                    OR a.overrun > if(f.at_start OR f.at_end, $reach, $width / 2) + a.gap AS protrudes,
                greatest(a.begins - s.low - if(f.at_start AND s.low <= s.slack, $reach, 0),
                    s.high - a.finishes - if(f.at_end AND s.high >= s.total - s.slack, $reach, 0))
                    > s.slack + a.gap AS short_of_section,
                greatest(a.begins - greatest(min(a.begins) OVER across, s.low),
                    least(max(a.finishes) OVER across, s.high) - a.finishes)
                    > $width / 2 + max(a.rightwards) OVER across - min(a.rightwards) OVER across AS short_of_others
            FROM intact_lane a JOIN orderly s USING (link, stretch) LEFT JOIN forking f USING (link)
            WINDOW across AS (PARTITION BY a.link, a.stretch))
        SELECT *, (short_of_section OR short_of_others) AND NOT bool_or(remote OR protrudes) OVER (PARTITION BY link)
            AS falls_short
        FROM spans""",
        reach=tables.run.option(readings.JUNCTION_REACH),
        width=tables.run.option(readings.LANE_WIDTH),
    )
    tables.define(
        "bare_section",
        f"""SELECT s._id, s.link, s.low, s.high FROM span_step s JOIN link k ON k.id = s.link
        ANTI JOIN placed_lane p ON p.link = s.link AND p.stretch = s.stretch
        WHERE k.kind <> {ORDINARY_ROAD} AND s.high - s.low > s.slack AND s.link IN (
            SELECT link FROM lane_span GROUP BY link HAVING NOT bool_or(remote OR protrudes))""",
    )


def _counts_from_end(tables: Tables) -> bool:
    """The reading of SECTION_E under which more sections end where the next one, or the link, does."""
    tables.define(
        "section_end_fit",
        f"""WITH span AS (
            SELECT s.ends, k._length AS total, {length_slack(tables, "k._length")} AS slack,
                coalesce(lead(s.starts) OVER (PARTITION BY s.link ORDER BY s.starts), total) AS resumed
            FROM (SELECT DISTINCT t.link, t.starts, t.ends FROM section t) s JOIN link k ON k.id = s.link)
        SELECT count(*) FILTER (abs(ends - resumed) <= slack) AS from_start,
            count(*) FILTER (abs(total - ends - resumed) <= slack) AS from_end
        FROM span WHERE ends <> {LINK_END}""",
    )
    if tables.rows("FROM section_end_fit WHERE from_end > from_start") and not tables.run.pinned(readings.SECTION_END):
        tables.run.detected(readings.SECTION_END, "from-end")
        return True
    return tables.run.option(readings.SECTION_END) == "from-end"
