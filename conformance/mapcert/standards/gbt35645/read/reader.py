"""Loads a delivery's tables and offers them to the rules."""

from mapcert.core.run import Run
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.query.tables import Tables
from mapcert.tables.reader import open_tables

_MOST_PARAMETERS = 20


def examine(run: Run) -> None:
    with open_tables(SCHEMAS, run) as tables:
        _describe_parameters(tables)
        tables.check()


def _describe_parameters(tables: Tables) -> None:
    """Table C.4 holds the map's own versions."""
    if not tables.nothing_in("parameter") and not tables.lacks("SELECT name, setting FROM parameter"):
        stored = tables.stored["parameter"]
        for source, name, setting in tables.database.execute(
            f"""SELECT _source, name, setting FROM {stored.relation} WHERE name IS NOT NULL AND setting IS NOT NULL
                QUALIFY row_number() OVER (PARTITION BY _source ORDER BY rowid) <= {_MOST_PARAMETERS} ORDER BY rowid"""
        ):
            tables.run.describe(stored.matches[source].layer.file.name, {name: setting})
