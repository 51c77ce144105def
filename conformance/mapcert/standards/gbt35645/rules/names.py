"""Names in several languages, which a dozen tables store alike."""

import re
from collections.abc import Iterator

from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.schema import SCHEMAS, code_list, owner_of, tables_with
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

_NAMES = tables_with("name_group")
_CHINESE = "('chi', 'zho', 'cht')"


def _languages() -> str:
    """A pattern for every code, those reserved for local use included."""
    return "|".join([*sorted(code_list("language_codes")), "q[a-t][a-z]"])


def _judge_language(code: str) -> Text | None:
    if re.fullmatch(_languages(), code.lower()):
        return None
    return _("{code} is no three-letter language code, such as CHI, CHT, ENG or POR", code=code)


@RULES.topic(Topic.RANGE)(
    "language-code", clause="5.2.7", also=SCHEMAS.clauses_of(*_NAMES), readings=[readings.LANGUAGES]
)
def language_code(tables: Tables) -> Iterator[Outcome]:
    """A name's language is a code of GB/T 4880.2, or CHT for traditional Chinese.

    Cure: Write the language's three-letter code.
    """
    for table in _NAMES:
        yield tables.grammar(table, "language", _judge_language)


@rule("name-group-is-chinese-name", clause="5.2.7", also=SCHEMAS.clauses_of(*_NAMES), readings=[readings.LANGUAGES])
def name_group_is_chinese_name(tables: Tables) -> Iterator[Outcome]:
    """A name group bears the number of its Chinese name.

    Each Chinese name heads a group of its own, which its translations join. They all name the same object.

    Cure: Set the group number to the name number of the Chinese name that this row translates, or to the row's own
    if it is Chinese.
    """
    for table in _NAMES:
        owner = owner_of(table)
        other_owner = f"WHEN n.{owner} <> head.{owner} THEN 'owner'" if owner else ""
        yield tables.violations(
            table,
            f"""SELECT n._id, head._id AS related, head.language,
                       CASE WHEN lower(head.language) NOT IN {_CHINESE} THEN 'foreign'
                            WHEN n.id = head.id THEN NULL
                            WHEN lower(n.language) IN {_CHINESE}
                                 AND (lower(n.language) = 'cht') = (lower(head.language) = 'cht') THEN 'second'
                            WHEN head.name_group <> head.id THEN 'member'
                            {other_owner} END AS flaw
                FROM {table} n JOIN {table} head ON head.id = n.name_group
                WHERE flaw <> 'foreign' OR (flaw = 'foreign' AND regexp_full_match(lower(head.language), $known))""",
            _group_flaw,
            column="name_group",
            known=_languages(),
        )


def _group_flaw(row: Record) -> Text:
    return {
        "foreign": _("{object} is in group {value}, but the name of that number is in {language}, not in Chinese"),
        "second": _("{object} is a second Chinese name in group {value}, and needs a group of its own"),
        "member": _("{object} is in group {value}, but the name of that number belongs to another group"),
        "owner": _("{object} is in group {value}, whose Chinese name belongs to another object"),
    }[row["flaw"]]
