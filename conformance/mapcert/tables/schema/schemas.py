"""A standard's tables. The files are read on first use, so that a check of another standard does not pay for them."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from mapcert.core.reading import Reading
from mapcert.core.rule import Clause
from mapcert.support.i18n import messages
from mapcert.tables.readings import TableReadings, table_readings
from mapcert.tables.schema.files import read_schemas
from mapcert.tables.schema.model import Column, Table, Theme

_ = messages(__name__)


@dataclass(frozen=True, eq=False)
class Schemas:
    standard: str
    folder: Path
    clause: str
    """The clause on tables in general, under which the declared rules and the engine's readings stand."""
    permanent_clause: str | None = None
    """The clause on permanent ids, if the standard has them."""
    projected: bool = False
    """Whether files may be in a projected coordinate system, and not in degrees."""
    themes: tuple[Theme, ...] = ()

    def __iter__(self) -> Iterator[Table]:
        return iter(self.tables.values())

    def __getitem__(self, table: str) -> Table:
        return self.tables[table]

    @cached_property
    def tables(self) -> dict[str, Table]:
        return read_schemas(self.folder)

    @cached_property
    def settings(self) -> TableReadings:
        return table_readings(self.clause, self.permanent_clause or self.clause)

    @property
    def readings(self) -> tuple[Reading[Any], ...]:
        """Those that the standard's own `readings` must include."""
        unused = [self.settings.moved] * (not self.permanent_clause) + [self.settings.crs] * (not self.projected)
        return tuple(reading for reading in self.settings if reading not in unused)

    @cached_property
    def map_tables(self) -> tuple[str, ...]:
        """Rows in any one of these make a map. Without themes, those of any table with geometry do."""
        features = (table for theme in self.themes if theme.stands_alone for table in theme.features)
        return tuple(features) or tuple(table.id for table in self if table.geometry)

    def tagged(self, tag: str) -> list[tuple[Table, Column]]:
        return [(table, column) for table in self for column in table.columns.values() if tag in column.tags]

    def clauses_of(self, *tables: str) -> tuple[str, ...]:
        """For the `also` of a rule that checks several tables."""
        return tuple(dict.fromkeys(self[table].clause for table in tables))

    def clauses(self) -> list[Clause]:
        """The clauses that define tables, each titled after its first."""
        firsts: dict[str, Table] = {}
        for table in self:
            firsts.setdefault(table.clause, table)
        return [
            Clause(clause, _("Table {number}: {title}", number=table.number, title=table.title))
            for clause, table in firsts.items()
        ]
