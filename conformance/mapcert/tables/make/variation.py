"""Varies what the shape of a generated map leaves open: its ids and its free values."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from random import Random
from typing import cast

from hypothesis import strategies as st

from mapcert.tables.make.drafts import Cell, TablesDraft
from mapcert.tables.schema.flaws import MAX_PERMANENT_ID, bounds, whole_digits
from mapcert.tables.schema.model import Column, Table
from mapcert.tables.schema.schemas import Schemas

_EDGES = [2**bits + step for bits in (8, 15, 16, 24) for step in (-1, 0)]
_TEXTS = ("青松大街路口", "AbcXyz09", "彌敦道臺灣", "Zürich Café", "㐀𠀋·（）", "a,\"b' ;")
_PERIODS = ("[(h{0})(h12m30)]", "[(M{0})(M12)]", "[[(h{0})(h23)]*[(t2)(t6)]]", "[(y2030M{0}d1)(y2031M1d31)]")
_LAST_ID_ROOM = 200_000


@dataclass(frozen=True)
class Leeway:
    schemas: Schemas
    tied: str
    """The columns, as `column` or `table.column`, that rules hold against others. Keys and references are tied too."""
    special: Mapping[str, Callable[[Cell, Random], Cell]] = field(default_factory=dict)
    """By a column's name or tag: gives another value for a present one, where the schema alone cannot."""

    def varied(self, drafts: st.SearchStrategy[TablesDraft]) -> st.SearchStrategy[TablesDraft]:
        first_ids = st.sampled_from((1, *(edge - 3 for edge in _EDGES[1::2]), MAX_PERMANENT_ID - _LAST_ID_ROOM))
        return st.builds(self._vary, st.none() | st.integers(0, 2**16), first_ids, drafts)

    def _vary(self, seed: int | None, first_id: int, draft: TablesDraft) -> TablesDraft:
        renumber(self.schemas, draft, first_id)
        if seed is not None:
            self.fill(draft, Random(seed))
        return draft

    def fill(self, draft: TablesDraft, random: Random) -> None:
        tied = set(self.tied.split())
        for name, rows in draft.tables.items():
            table = self.schemas[name]
            for column in table.columns.values():
                is_key = any(column.id in key for key in (table.key, *table.unique))
                if not (is_key or column.reference or column.shapes or tied & {column.id, f"{name}.{column.id}"}):
                    special = next(filter(None, map(self.special.get, (*column.tags, column.id))), None)
                    for row in rows:
                        row[column.id] = special(row.get(column.id), random) if special else any_value(column, random)


def renumber(schemas: Schemas, draft: TablesDraft, first: int) -> None:
    """Moves all numeric ids by one step, and the references with them, so that the lowest is `first`."""
    slots = [
        (row, column.id, int(str(row[column.id])))
        for name, rows in draft.tables.items()
        for column in _id_columns(schemas[name])
        for row in rows
        if str(row.get(column.id)).isdecimal() and int(str(row[column.id])) not in column.none
    ]
    step = first - min(number for _row, _column, number in slots)
    for row, column_id, number in slots:
        row[column_id] = str(number + step) if isinstance(row[column_id], str) else number + step


def _id_columns(table: Table) -> list[Column]:
    return [
        column
        for column in table.columns.values()
        if column.id == "id" or (column.reference and all(key == "id" for _table, key in column.reference.targets))
    ]


def any_value(column: Column, random: Random) -> Cell:
    """One that the column's declaration allows, often at a limit."""
    if column.separators:
        return random.choice(column.separators).join(map(str, random.sample(column.codes, random.randint(1, 2))))
    if column.codes:
        calling = {code for codes in column.calls_for.values() for code in codes}
        return cast(Cell, random.choice([code for code in column.codes if code not in calling]))
    if column.bits:
        # A mask of noughts and ones would look like binary digits.
        mask = sum(1 << bit for bit in column.bits if random.random() < 0.5)
        return mask if str(mask).strip("01") else 1 << column.bits[0]
    if column.kind == "text":
        longest, text = column.length or 40, random.choice(_TEXTS)
        length = random.choice((1, random.randint(1, min(longest, 12)), longest))
        return (text * length)[:length].strip()
    largest = 10 ** whole_digits(column) - 1
    low, high = math.ceil(max(bounds(column)[0], -largest)), math.floor(min(bounds(column)[1], largest))
    if column.pattern:
        return random.randint((high + 1) // 10, high)
    whole: int = random.choice(
        (low, high, random.randint(low, high), *(edge for edge in _EDGES if low <= edge <= high))
    )
    return whole if column.kind == "integer" or whole == high else round(whole + random.random() / 2, column.scale or 0)


def any_time_domain(random: Random) -> str:
    return random.choice(_PERIODS).format(random.randint(1, 11))
