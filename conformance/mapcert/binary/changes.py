"""Compares two releases of a file, object by object."""

from collections import Counter
from collections.abc import Iterator, Mapping

from mapcert.core.report import Change, Changes

Inventory = Mapping[str, Mapping[str, object]]
"""Each object's values by field, without those that only say where it is stored."""


def compare(container: str, before: Inventory, after: Inventory, cap: int) -> Changes:
    changes = list(_changes(before, after))
    counts = Counter(change.what for change in changes)
    return Changes(container, counts["added"], counts["removed"], counts["changed"], tuple(changes[:cap]))


def _changes(before: Inventory, after: Inventory) -> Iterator[Change]:
    for name, values in after.items():
        if name not in before:
            yield Change(name, "added")
        elif differing := [key for key in {**before[name], **values} if before[name].get(key) != values.get(key)]:
            yield Change(name, "changed", tuple(differing))
    yield from (Change(name, "removed") for name in before if name not in after)
