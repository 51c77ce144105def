"""Turn restrictions (tables 33 to 35)."""

import re
from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

_CODE = re.compile(r"[1-8]|\[[1-8]\]")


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


def _split_codes(text: str) -> tuple[list[str]] | None:
    return None if _judge_codes(text) else (sorted(set(text.split(","))),)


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
    tables.parse("restriction_items", "restriction", "codes", _split_codes, items="VARCHAR[]")
    tables.define(
        "restriction_spellings",
        """SELECT _id, restriction, code::VARCHAR AS bare, '[' || code || ']' AS bracketed,
                  CASE WHEN basis <> 1 AND kind IS DISTINCT FROM 2 THEN [bracketed]
                       WHEN basis = 1 AND kind IS DISTINCT FROM 2 THEN [bare]
                       ELSE [bare, bracketed] END AS spellings,
                  coalesce(code, 0) = 0 AS unknown
           FROM restriction_detail""",
    )
    yield tables.violations(
        "restriction_detail",
        """SELECT d._id, r._id AS related, r.codes, d.spellings[1] AS spelling
           FROM restriction_spellings d JOIN restriction r ON r.id = d.restriction
           JOIN restriction_items i ON i.value = r.codes
           WHERE NOT d.unknown AND NOT list_has_any(i.items, d.spellings)""",
        _("{object} calls for {spelling} in its restriction's string, which is {codes}"),
        column="code",
        related="restriction",
    )
    # A restriction whose detail was reported above has had its finding.
    yield tables.violations(
        "restriction",
        """SELECT r._id,
                  array_to_string(list_filter(i.items, lambda item: NOT list_contains(d.spelt, item)), ',') AS spare
           FROM restriction r JOIN restriction_items i ON i.value = r.codes
           JOIN (SELECT restriction, flatten(list(spellings)) AS spelt, list(spellings) AS each_detail
                 FROM restriction_spellings GROUP BY restriction HAVING NOT bool_or(unknown)) d ON d.restriction = r.id
           WHERE spare <> ''
             AND list_bool_and(list_transform(d.each_detail, lambda one: list_has_any(one, i.items)))""",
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
