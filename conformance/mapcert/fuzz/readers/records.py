"""Adds and drops the records of a draft. Its writer then redoes the counts, offsets and CRCs."""

from collections import defaultdict
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import fields, is_dataclass
from random import Random
from typing import Any

_COPIES = (1, 1, 2, 16, 64, 255, 1000)
"""Readers keep records in arrays of round sizes."""


def change_records(draft: Any, random: Random) -> str:
    """In one of its lists, in place. Returns words for what was done."""
    by_kind = defaultdict(list)
    for kind, records in _lists(draft):
        by_kind[kind].append(records)
    kind = random.choice(list(by_kind))
    records = random.choice(by_kind[kind])
    at = random.randrange(len(records))
    if random.random() < 0.4:
        count = random.choice((1, 1, len(records) - at))
        del records[at : at + count]
        return f"{count} dropped from {kind}"
    # Many copies of a whole file or line would only take long.
    count = 1 if any(records is each for each in vars(draft).values()) else random.choice(_COPIES)
    records[at:at] = [deepcopy(records[at]) for _copy in range(min(count, 200_000 // len(repr(records[at])) + 1))]
    return f"copies added to {kind}"


def _lists(node: Any) -> Iterator[tuple[str, list[Any]]]:
    for field in fields(node) if is_dataclass(node) else ():
        value = getattr(node, field.name)
        if isinstance(value, list) and value:
            yield f"{type(node).__name__.lower()}.{field.name}", value
        for inner in value if isinstance(value, list) else [value]:
            yield from _lists(inner)
