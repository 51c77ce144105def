"""Finds the place in a draft where a fault can be planted."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any, TypeVar

from mapcert.core.interface.fault import Inapplicable, first
from mapcert.standards.camet04010.make.drafts import DeliveryDraft, Line, Platform, Section

T = TypeVar("T")


def line_of(draft: DeliveryDraft, where: Callable[[Line], object] = lambda line: True) -> Line:
    return first(filter(where, draft.lines))


def self_contained(draft: DeliveryDraft) -> list[Line]:
    """The lines in which an unknown id is a fault, since no connecting line's map is missing."""
    delivered = {0, *(line.id for line in draft.lines)}
    return [line for line in draft.lines if delivered.issuperset(line.connecting_lines)]


def records(lines: Iterable[Line], table: str) -> Iterator[tuple[Line, Any]]:
    return ((line, record) for line in lines for record in getattr(line, table))


def record_of(draft: DeliveryDraft, table: str, where: Callable[[Any], object] = lambda record: True) -> Any:
    return first(record for _line, record in records(draft.lines, table) if where(record))


def section_of(draft: DeliveryDraft, where: Callable[[Section], object] = lambda section: True) -> Section:
    """One with room to move a point about in."""
    return first(s for line in draft.lines for s in line.sections if 1000 <= s.length < 2**31 and where(s))


def numbered(draft: DeliveryDraft, number: int) -> Section:
    return first(section for line in draft.lines for section in line.sections if section.id == number)


def platform_of(draft: DeliveryDraft, where: Callable[[Platform], object] = lambda platform: True) -> Platform:
    return first(s.platform for line in draft.lines for s in line.sections if s.platform and where(s.platform))


def unused_id(draft: DeliveryDraft, table: str) -> int:
    used = {record.id for _line, record in records(draft.lines, table)}
    return next(number for number in count(9999) if number not in used)


def unused_line_number(draft: DeliveryDraft) -> int:
    used = {number for line in draft.lines for number in (line.id, *line.connecting_lines)}
    return first(number for number in range(99, 256) if number not in used)


def append(table: list[T], record: T) -> T:
    """Adds a record, unless the table's count could not hold it."""
    if len(table) in (0xFF, 0xFFFF):
        raise Inapplicable
    table.append(record)
    return record
