"""The part of its link that each section covers."""

from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.codes import LINK_END
from mapcert.standards.its0063.read.model.network import sense
from mapcert.tables.query.tables import Tables


def length_slack(tables: Tables, length: str) -> str:
    """SQL for the metres by which a stated length may be off."""
    error, share = tables.run.option(readings.LENGTH_ERROR), tables.run.option(readings.LENGTH_SHARE)
    return f"({error!r} + {share / 100!r} * {length})"


def define_spans(tables: Tables) -> None:
    """`section_span`, in metres from the link's start; and `span_step`, each beside the sections before it.

    `span_step` has only the links whose sections all fit, each on its own.
    """
    from_end = tables.run.option(readings.SECTION_END) == "from-end"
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
