"""The pairs among many segments or boxes that may come near each other, found in a grid that refines itself."""

from collections.abc import Iterator

import numpy as np

from mapcert.tables.spatial.plane import Array

_LEAF = 16
"""A cell with more items is cut in four."""
_FINEST = 1e-5
"""Degrees. It keeps the number of a cell's row within 32 bits."""
_ROW_BITS = 32
_ENTRIES_TO_AN_ITEM, _SPARE_ENTRIES = 4, 50_000
_PAIRS_TO_AN_ITEM, _SPARE_PAIRS = 32, 1_000_000
_NEIGHBOURS_IN_A_CROWD = 2


def close_pairs(start: Array, end: Array, reach: float, *, boxes: bool = False) -> tuple[Array, Array, Array]:
    """The lower and the higher index of each pair that may come within `reach` on both axes, and the crowded items.

    Points are complex numbers: the ends of segments, or opposite corners of `boxes`. The work is linear even where
    all items meet, since an item in a crowd that no finer grid parts is paired with only a few of the others.
    """
    count = len(start)
    if count < 2:
        return np.zeros(0, int), np.zeros(0, int), np.zeros(0, int)
    grid = _Grid(start, end, reach, boxes)
    pairs: list[Array] = []
    while True:
        company, later = grid.census()
        full = company > _LEAF
        if not full.any() or grid.size <= grid.finest or full.sum() > _ENTRIES_TO_AN_ITEM * count + _SPARE_ENTRIES:
            break
        pairs += grid.pairs(np.where(full, 0, later))
        grid.refine(full)
    most = 512
    while most > _LEAF and later[company <= most].sum() > _PAIRS_TO_AN_ITEM * count + _SPARE_PAIRS:
        most //= 2
    crowded = company > most
    pairs += grid.pairs(np.where(crowded, np.minimum(later, _NEIGHBOURS_IN_A_CROWD), later))
    first, second = np.divmod(_distinct(np.concatenate([np.zeros(0, int), *pairs])), count)
    return first, second, _distinct(grid.item[crowded])


class _Grid:
    """An entry says that `item` passes through `cell`. The entries of a cell stay in the order of their items."""

    def __init__(self, start: Array, end: Array, reach: float, boxes: bool) -> None:
        origin = complex(min(start.real.min(), end.real.min()), min(start.imag.min(), end.imag.min())) - reach * (
            1 + 1j
        )
        self._start, self._step, self._margin, self._boxes = start - origin, end - start, reach * 0.75, boxes
        ends = self._start, end - origin
        self._west, self._east = _span(ends[0].real, ends[1].real, self._margin)
        self._south, self._north = _span(ends[0].imag, ends[1].imag, self._margin)
        self.finest = max(4 * reach, _FINEST)
        self.size = max(2 * float(np.median(np.abs(self._step))), 8 * self.finest)
        while True:
            column, row = (self._west / self.size).astype(int), (self._south / self.size).astype(int)
            columns = (self._east / self.size).astype(int) - column + 1
            cells = columns * ((self._north / self.size).astype(int) - row + 1)
            if cells.sum(dtype=float) <= 3 * len(start):
                break
            self.size *= 2
        self.item: Array = np.repeat(np.arange(len(start)), cells)
        up, across = np.divmod(np.arange(len(self.item)) - (np.cumsum(cells) - cells)[self.item], columns[self.item])
        self.cell: Array = (column[self.item] + across) << _ROW_BITS | row[self.item] + up

    def census(self) -> tuple[Array, Array]:
        """Sorts the entries. For each, the number of entries in its cell, and of those that follow it there."""
        order = np.argsort(self.cell, kind="stable")
        self.cell, self.item = self.cell[order], self.item[order]
        ends = np.flatnonzero(np.diff(self.cell, append=-1)) + 1
        counts = np.diff(ends, prepend=0)
        return np.repeat(counts, counts), np.repeat(ends, counts) - np.arange(len(order)) - 1

    def pairs(self, partners: Array) -> Iterator[Array]:
        """Each entry with so many of the next, where their boxes meet. A pair is one number."""
        entries, step = np.flatnonzero(partners), 1
        while len(entries):
            a, b = self.item[entries], self.item[entries + step]
            meet = (self._west[a] <= self._east[b]) & (self._west[b] <= self._east[a])
            meet &= (self._south[a] <= self._north[b]) & (self._south[b] <= self._north[a])
            yield a[meet] * len(self._west) + b[meet]
            entries, step = entries[partners[entries] > step], step + 1

    def refine(self, kept: Array) -> None:
        self.size /= 2
        item, cell, quarters = self.item[kept], self.cell[kept] * 2, []
        for corner in (0, 1, 1 << _ROW_BITS, 1 << _ROW_BITS | 1):
            inside = self._passes_through(item, cell + corner)
            quarters.append((item[inside], cell[inside] + corner))
        self.item, self.cell = map(np.concatenate, zip(*quarters, strict=True))

    def _passes_through(self, item: Array, cell: Array) -> Array:
        x, y = (cell >> _ROW_BITS) * self.size, (cell & (1 << _ROW_BITS) - 1) * self.size
        inside: Array = (self._west[item] <= x + self.size) & (self._east[item] >= x)
        inside &= (self._south[item] <= y + self.size) & (self._north[item] >= y)
        if not self._boxes:
            step, centre = self._step[item], x + 1j * y + self.size / 2 * (1 + 1j) - self._start[item]
            width = (self.size / 2 + self._margin) * (np.abs(step.real) + np.abs(step.imag))
            inside &= np.abs((step.conj() * centre).imag) <= width
        return inside


def _span(one: Array, other: Array, margin: float) -> tuple[Array, Array]:
    return np.minimum(one, other) - margin, np.maximum(one, other) + margin


def _distinct(numbers: Array) -> Array:
    ordered = np.sort(numbers)
    return np.asarray(ordered[np.diff(ordered, prepend=-1) != 0])
