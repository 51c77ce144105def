"""Rows that are numbered from 1."""

from collections.abc import Iterator

from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.schema import SCHEMAS, owner_of, tables_with
from mapcert.support.i18n import messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

_NUMBERED = tables_with("sequence")


@rule("sequence-runs-from-one", clause="5.2.10", also=SCHEMAS.clauses_of(*_NUMBERED), readings=[readings.SEQUENCES])
def sequence_runs_from_one(tables: Tables) -> Iterator[Outcome]:
    """The names, via links, toll lanes or boundary links of one object are numbered 1, 2, 3 and so on.

    So are the groups of via links. Only the first break in each run is reported.

    Cure: Add the row that is missing, or number the rows afresh.
    """
    for table in _NUMBERED:
        columns, owner = SCHEMAS[table].columns, str(owner_of(table))
        if "path" in columns:
            yield _first_break(tables, table, "path", owner, apart=["_id"])
            yield _first_break(tables, table, "sequence", f"{owner}, path", apart=[])
        else:
            apart = ["name_class", "lower(language)"] if "language" in columns else []
            yield _first_break(tables, table, "sequence", owner, apart)


def _first_break(tables: Tables, table: str, number: str, run: str, apart: list[str]) -> Outcome:
    """Rows may share a number if they differ in one of `apart`."""
    return tables.violations(
        table,
        f"""SELECT _id, expected, count(*) OVER (PARTITION BY {run}) AS things FROM (
                SELECT _id, {run}, {number},
                       row_number() OVER (PARTITION BY {", ".join([run, number, *apart])} ORDER BY _id) > 1 AS repeated,
                       dense_rank() OVER (PARTITION BY {run} ORDER BY {number}) + repeated::INTEGER AS expected
                FROM {table})
            WHERE repeated OR {number} <> expected
            QUALIFY row_number() OVER (PARTITION BY {run} ORDER BY {number}, _id) = 1""",
        _("{object}: {column} is {value} where {expected} should come next"),
        column=number,
        complete=[table],
    )
