"""Shares the room on a page among its lists."""

from collections.abc import Callable, Sequence

Allowance = Callable[[int], int]
"""From the length that a list would like to the length that the page has room for."""


def shares(lengths: Sequence[int], total: int) -> list[int]:
    """Splits `total` among lists, evenly but for those that need less. Earlier ones get what does not divide."""
    granted = [0] * len(lengths)
    shortest_first = sorted(range(len(lengths)), key=lambda index: (lengths[index], -index))
    if total < len(lengths):
        return [min(length, 1) if index < total else 0 for index, length in enumerate(lengths)]
    for done, index in enumerate(shortest_first):
        granted[index] = min(lengths[index], total // (len(lengths) - done))
        total -= granted[index]
    return granted
