"""Finds the place in a draft where a fault can be planted."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

from mapcert.core.interface.fault import first
from mapcert.standards.qhs1048.make import drafts
from mapcert.standards.qhs1048.make.drafts import DeliveryDraft
from mapcert.standards.qhs1048.read.model.description import parse_description
from mapcert.standards.qhs1048.read.stems import stem_of
from mapcert.standards.qhs1048.schema import as_float, index_columns

T = TypeVar("T")


def file_of(draft: DeliveryDraft, kind: type[T], where: Callable[[T], object] = lambda file: True) -> T:
    return first(file for file in draft.files if isinstance(file, kind) and where(file))


def shapes(draft: DeliveryDraft) -> Iterator[list[drafts.Part]]:
    for file in draft.files:
        yield from (entity.parts for entity in file.entities) if isinstance(file, drafts.Coordinates) else ()
    yield from (border.parts for border in draft.borders())


def free_part(draft: DeliveryDraft, where: Callable[[drafts.Part], object] = lambda part: True) -> drafts.Part:
    """One that is in no fill group."""
    return first(
        part
        for parts in shapes(draft)
        for part in parts
        if parse_description(part.description).stands_alone and where(part)
    )


def is_in_degrees(file: drafts.Coordinates) -> bool:
    return file.parameter("LOLA").value == file.parameter("DEG").value == 1


def parts_of(file: drafts.Coordinates) -> Iterator[drafts.Part]:
    return (part for entity in file.entities for part in entity.parts)


def namesakes(draft: DeliveryDraft) -> Iterator[tuple[drafts.Attributes, drafts.Coordinates]]:
    by_stem = {stem_of(file.file_name): file for file in draft.files if isinstance(file, drafts.Coordinates)}
    for file in draft.files:
        if isinstance(file, drafts.Attributes) and stem_of(file.file_name) in by_stem:
            yield file, by_stem[stem_of(file.file_name)]


@dataclass(frozen=True)
class Row:
    """A row of a table or of an attribute file, by the standard's names for its columns."""

    cells: list[Any]
    indexes: dict[str, int]

    def __getitem__(self, column: str) -> Any:
        return self.cells[self.indexes[column]]

    def __setitem__(self, column: str, value: object) -> None:
        self.cells[self.indexes[column]] = value

    def number(self, column: str) -> float:
        return first(number for number in [as_float(self[column])] if number is not None)


def rows_of(holder: drafts.Table | drafts.Attributes, *columns: str) -> list[Row]:
    """Empty unless it has these columns."""
    if isinstance(holder, drafts.Table):
        indexes, rows = index_columns(holder.columns), list[list[Any]](holder.rows)
    else:
        indexes, rows = index_columns([field.name for field in holder.fields]), holder.records
    return [Row(cells, indexes) for cells in rows] if indexes.keys() >= set(columns) else []


def table_row(draft: DeliveryDraft, *columns: str, where: Callable[[Row], object] = lambda row: True) -> Row:
    return first(row for table in draft.tables() for row in rows_of(table, *columns) if where(row))


def table_pair(draft: DeliveryDraft) -> tuple[drafts.Table, drafts.Table]:
    tables = {table.name.casefold(): table for table in draft.tables()}
    return first((table, tables[f"{name}append"]) for name, table in tables.items() if f"{name}append" in tables)


def overwrite(draft: DeliveryDraft, file: drafts.FileDraft, offset: int, content: bytes) -> None:
    draft.damage.append(
        drafts.Damage(file, lambda data: data.__setitem__(slice(offset, offset + len(content)), content))
    )


def cut(draft: DeliveryDraft, file: drafts.FileDraft, end: int) -> None:
    draft.damage.append(drafts.Damage(file, lambda data: data.__delitem__(slice(end, None))))


def substitute(draft: DeliveryDraft, file: drafts.FileDraft, pattern: str, replacement: str) -> None:
    """Replaces the first match in a text file."""

    def change(data: bytearray) -> None:
        data[:] = re.sub(pattern, replacement, data.decode(file.encoding), count=1).encode(file.encoding)

    draft.damage.append(drafts.Damage(file, change))
