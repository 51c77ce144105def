"""Which record describes which entity."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import TypeVar

from mapcert.standards.qhs1048.read.model.containers import Item, Record
from mapcert.standards.qhs1048.read.model.enclosure import TooTangled
from mapcert.standards.qhs1048.read.model.feature import sides_of, stated_extent
from mapcert.standards.qhs1048.read.model.geometry_types import parts_unlike, stated_type
from mapcert.standards.qhs1048.schema import CENTRE, ID, RECTANGLE, as_float, as_text

T = TypeVar("T")

_MOST_TRIED = 200
"""Entities held against one record, where no rectangle narrows them down."""


@dataclass(frozen=True)
class Key:
    label: str
    """Whether it holds an entity's ID or its Name."""
    own_column: int | None = None
    """Where it stands in a field of the supplier's own."""

    def of_record(self, record: Record) -> str:
        return self.of_entity(record) if self.own_column is None else as_text(record.cells[self.own_column]).strip()

    def of_entity(self, item: Item) -> str:
        if self.label == ID:
            return (item.id or "").strip()
        # A graphics table leaves its names to the attribute table.
        name = item.counterpart.name if item.name is None and item.counterpart else item.name
        return (name or "").strip()


@dataclass
class Matching:
    matches: dict[Record, Item] = field(default_factory=dict)
    guessed: set[Record] = field(default_factory=set)
    """Matched, but another entity of the name may be the one meant."""
    ambiguous: list[Item] = field(default_factory=list)
    """The records and entities whose id is on both sides, and repeated on one."""

    @property
    def held(self) -> set[Item]:
        return {*self.matches, *self.matches.values(), *self.ambiguous}


@dataclass(frozen=True)
class Matcher:
    tolerance: float
    """Of a rectangle, in degrees."""
    closing: float

    def match(self, records: Iterable[Record], entities: Mapping[str, Sequence[Item]], key: Key) -> Matching:
        """`entities` are grouped by the key."""
        matching = Matching()
        for label, group in grouped(records, key.of_record).items():
            items = entities.get(label) if label else None
            if not items:
                continue
            if len(group) == len(items) == 1:
                matching.matches[group[0]] = items[0]
            elif key.label == ID:
                matching.ambiguous += [*group, *items]
            else:
                self._match_namesakes(group, items, matching)
        return matching

    def misfit(self, record: Record, item: Item) -> float:
        """0 if all that the record says of its shape suits this entity's. Otherwise larger, the worse it does."""
        shape, total = item.shape, 0.0
        if shape and (box := shape.box):
            sides = [abs(value - box[side]) for side, value in stated_sides(record).items()]
            x, y = (as_float(record.get(name)) for name in CENTRE)
            centre = (box.left if x is None else x, box.top if y is None else y)
            total = sum(off for off in (*sides, box.distance(centre)) if off > self.tolerance)
        if shape and (stated := stated_type(record)):
            with suppress(TooTangled):
                total += bool(parts_unlike(shape, stated, shape.in_own_unit(self.closing)))
        return total

    def _match_namesakes(self, records: Sequence[Record], items: Sequence[Item], matching: Matching) -> None:
        """The standard sets no order, so each record takes an entity that it fits, and the rest the nearest."""
        free, by_side = dict.fromkeys(items), _BySide(items)
        unfit = []
        for record in sorted(records, key=lambda record: -len(stated_sides(record))):
            near = by_side.near(stated_sides(record), self.tolerance)
            tried = islice(free, _MOST_TRIED) if near is None else chain(islice(free, 1), near)
            item = next((item for item in tried if item in free and not self.misfit(record, item)), None)
            if item is None:
                unfit.append(record)
            else:
                matching.matches[record] = item
                del free[item]
        for record in unfit[: len(free)]:
            tried = islice(free, _MOST_TRIED if len(unfit) < _MOST_TRIED else 1)
            item = matching.matches[record] = min(tried, key=lambda item: self.misfit(record, item))
            del free[item]
            has_only_a_centre = not stated_sides(record) and any(record.get(name) for name in CENTRE)
            if has_only_a_centre and (len(items) > _MOST_TRIED or not all(self.misfit(record, each) for each in items)):
                matching.guessed.add(record)


class _BySide:
    """Entities in the order of each side of their bounding boxes."""

    def __init__(self, items: Sequence[Item]) -> None:
        boxes = {item: box for item in items if item.shape and (box := item.shape.box)}
        orders = [
            sorted((box[side], rank) for rank, box in enumerate(boxes.values())) for side in range(len(RECTANGLE))
        ]
        self._items, self._orders = list(boxes), orders

    def near(self, sides: Mapping[int, float], tolerance: float) -> Iterable[Item] | None:
        """Those that share the most telling of these sides. None if there is nothing to tell by."""
        if not sides or not self._items:
            return None
        spans = {
            side: range(
                bisect_left(self._orders[side], (value - tolerance,)),
                bisect_right(self._orders[side], (value + tolerance, len(self._items))),
            )
            for side, value in sides.items()
        }
        best = min(spans, key=lambda side: len(spans[side]))
        return (self._items[self._orders[best][at][1]] for at in spans[best])


def stated_sides(record: Record) -> dict[int, float]:
    return sides_of(stated_extent(record))


def grouped(things: Iterable[T], key: Callable[[T], str]) -> dict[str, list[T]]:
    groups = defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return dict(groups)
