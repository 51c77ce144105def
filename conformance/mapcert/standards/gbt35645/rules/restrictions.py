"""Turn restrictions (tables 33 to 35)."""

import re
from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.manoeuvres import moves
from mapcert.standards.gbt35645.schema import MANOEUVRES
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

_CODE = re.compile(r"[1-8]|\[[1-8]\]")
_JOINED = {"5": "23", "6": "12", "7": "13"}
"""The codes that stand for two bans."""


def _judge_codes(text: str) -> Text | None:
    for number, code in enumerate(text.split(","), 1):
        if not _CODE.fullmatch(code):
            return _(
                'item {number} of {text} is "{code}", which is no code from 1 to 8, with or without square brackets',
                number=number,
                text=text,
                code=code,
            )
    return None


def _split_codes(text: str) -> tuple[list[str], list[str]] | None:
    """The single bans, with the brackets that they stand in, and the item of the string that each comes from."""
    if _judge_codes(text):
        return None
    items = ((item, item.strip("[]")) for item in sorted(set(text.split(","))))
    pairs = [(item.replace(code, ban), item) for item, code in items for ban in _JOINED.get(code, code)]
    return [ban for ban, _item in pairs], [item for _ban, item in pairs]


@RULES.topic(Topic.RANGE)("restriction-string-syntax", clause="5.7.2", readings=[readings.RESTRICTION_CODES])
def restriction_string_syntax(tables: Tables) -> Iterator[Outcome]:
    """A restriction string lists codes from 1 to 8 with half-width commas between them.

    The code of a theoretical or unverified restriction stands in square brackets.

    Cure: Write the string as in 1,[2], without spaces.
    """
    yield tables.grammar("restriction", "codes", _judge_codes)


@rule("restriction-string-matches-details", clause="5.7.2", also=["5.7.3"], readings=[readings.RESTRICTION_CODES])
def restriction_string_matches_details(tables: Tables) -> Iterator[Outcome]:
    """A restriction string holds the codes of its detail rows, and no others.

    A restriction that is signed on the road stands without brackets, and a theoretical or unverified one within them.

    Cure: Build the string afresh from the restriction's rows in table 34, or add the row that is missing.
    """
    tables.parse("restriction_items", "restriction", "codes", _split_codes, bans="VARCHAR[]", items="VARCHAR[]")
    bans = " ".join(f"WHEN {code} THEN [{', '.join(joined)}]" for code, joined in _JOINED.items())
    tables.define(
        "restriction_spellings",
        f"""SELECT _id, restriction, coalesce(code, 0) = 0 AS unknown,
                   ban::VARCHAR AS bare, '[' || ban || ']' AS bracketed,
                   CASE WHEN basis <> 1 AND kind IS DISTINCT FROM 2 THEN [bracketed]
                        WHEN basis = 1 AND kind IS DISTINCT FROM 2 THEN [bare]
                        ELSE [bare, bracketed] END AS spellings, replace(spellings[1], bare, code::VARCHAR) AS spelling
            FROM (SELECT _id, restriction, basis, kind, code, unnest(CASE code {bans} ELSE [code] END) AS ban
                  FROM restriction_detail)""",
    )
    yield tables.violations(
        "restriction_detail",
        """SELECT DISTINCT d._id, r._id AS related, r.codes, d.spelling
           FROM restriction_spellings d JOIN restriction r ON r.id = d.restriction
           JOIN restriction_items i ON i.value = r.codes
           WHERE NOT d.unknown AND NOT list_has_any(i.bans, d.spellings)""",
        _("{object} calls for {spelling} in its restriction's string, which is {codes}"),
        column="code",
        related="restriction",
    )
    # A restriction whose detail was reported above has had its finding.
    yield tables.violations(
        "restriction",
        """SELECT r._id, list_transform(i.bans, lambda ban: NOT list_contains(d.spelt, ban)) AS unspelt,
                  array_to_string(list_sort(list_distinct(list_where(i.items, unspelt))), ',') AS spare,
                  list_sum(unspelt::INTEGER[]) AS things
           FROM restriction r JOIN restriction_items i ON i.value = r.codes
           JOIN (SELECT restriction, flatten(list(spellings)) AS spelt, list(spellings) AS each_detail
                 FROM restriction_spellings GROUP BY restriction HAVING NOT bool_or(unknown)) d ON d.restriction = r.id
           WHERE spare <> ''
             AND list_bool_and(list_transform(d.each_detail, lambda one: list_has_any(one, i.bans)))""",
        _("{object}: the string {value} has {spare}, for which table 34 has no row"),
        column="codes",
        complete=["restriction_detail"],
    )
    yield tables.violations(
        "restriction",
        "SELECT r._id FROM restriction r ANTI JOIN restriction_detail d ON d.restriction = r.id",
        _("{object} has no row in table 34"),
        complete=["restriction_detail"],
    )


@rule("timed-restriction-has-period", clause="5.7.3", also=["5.7.4"], readings=[readings.MISPRINTED_REFERENCES])
def timed_restriction_has_period(tables: Tables) -> Iterator[Outcome]:
    """A restriction that applies only at times has a row in table 35.

    Rows that give no period mean "always", and are a warning.

    Cure: Add the period to table 35, or set the restriction's type to 1.
    """
    yield tables.violations(
        "restriction_detail",
        """SELECT d._id FROM restriction_detail d ANTI JOIN restriction_condition c ON c.restriction_detail = d.id
           WHERE d.kind = 2""",
        _("{object} applies only at times, but table 35 does not say when"),
        column="kind",
        complete=["restriction_condition"],
    )
    yield tables.violations(
        "restriction_detail",
        """SELECT d._id FROM restriction_detail d JOIN restriction_condition c ON c.restriction_detail = d.id
           WHERE d.kind = 2 GROUP BY d._id HAVING count(c.period) = 0""",
        _("{object} applies only at times, but table 35 does not say when"),
        column="kind",
        severity=Severity.WARNING,
        complete=["restriction_condition"],
    )


@rule("turn-banned-or-allowed", clause="5.7.3", also=["5.5.2", "5.8.2"])
def turn_banned_or_allowed(tables: Tables) -> Iterator[Outcome]:
    """No turn is both banned and allowed at the same times and for the same vehicles.

    Lanes or a through route that lead into a turn which a sign always bans are a warning.

    Cure: Delete the row that is wrong, or give in table 35 the times and vehicles for which each holds.
    """
    manoeuvres = {manoeuvre.table: manoeuvre for manoeuvre in MANOEUVRES}
    tables.define(
        "turn_rulings",
        f"""SELECT m._id, m.id, m.entry_link, m.entry_node, m.exit_link, d.code = 8 AS allows, d.basis, d.kind,
                   coalesce(c.conditions, '') AS conditions
            FROM {moves(tables, manoeuvres["restriction_detail"])} m JOIN restriction_detail d ON d._id = m._id
            LEFT JOIN (SELECT restriction_detail,
                              list_sort(list((period, coalesce(vehicles, 0))))::VARCHAR AS conditions
                       FROM restriction_condition WHERE period IS NOT NULL OR vehicles > 0
                       GROUP BY restriction_detail) c ON c.restriction_detail = m.id
            WHERE d.code > 0 AND (d.kind IS DISTINCT FROM 2 OR c.conditions IS NOT NULL)""",
        may_lack=["restriction_condition"],
    )
    yield tables.violations(
        "restriction_detail",
        """SELECT _id, arg_min(_id, id) FILTER (NOT allows) OVER same AS related FROM turn_rulings
           WINDOW same AS (PARTITION BY entry_link, entry_node, exit_link, conditions)
           QUALIFY allows AND related IS NOT NULL""",
        _("{object} allows the turn into link {exit_link}, which another row bans under the same conditions"),
        column="code",
        complete=["restriction_condition"],
    )
    # A connection for buses alone may lead where other traffic is banned.
    for table, used in (
        ("lane_connection", "t.entry_lanes > 0 AND coalesce(t.bus_lanes, 0) = 0"),
        ("through_route", "true"),
    ):
        yield tables.violations(
            table,
            f"""SELECT m._id, min(b._id) AS related FROM {moves(tables, manoeuvres[table])} m
                JOIN {table} t ON t._id = m._id
                JOIN (SELECT entry_link, entry_node, exit_link, min(_id) AS _id FROM turn_rulings
                      WHERE conditions = '' GROUP BY entry_link, entry_node, exit_link
                      HAVING bool_and(NOT allows AND basis = 1 AND kind = 1)) b
                ON b.entry_link = m.entry_link AND b.entry_node = m.entry_node AND b.exit_link = m.exit_link
                WHERE {used} GROUP BY m._id""",
            _("{object} leads into link {value}, but a sign bans that turn at all times"),
            column="exit_link",
            related="restriction_detail",
            severity=Severity.WARNING,
            complete=["restriction_condition"],
        )
