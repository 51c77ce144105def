"""Decides from which zoom each label of a map has room."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from unicodedata import east_asian_width

from mapcert.core.picture import Point

ZOOMS = tuple(2**power for power in range(12))
CELL = 6
ABOVE, BELOW = -8, 16
"""From the anchor to the baseline, in the frame's units."""


@dataclass(frozen=True)
class Label:
    text: str
    at: Point
    layer: int
    zoom: int = 1
    shift: int = ABOVE


def letter(labels: Sequence[Label], pins: Sequence[Point], *, across: bool) -> list[Label]:
    """Pins and earlier labels win, and one that has appeared stays. `across` says whether zooming spreads y too."""
    placed: list[Label] = []
    waiting, heads = list(labels), [Label("", at, 0) for at in pins]
    for zoom in ZOOMS:
        spread = zoom, zoom if across else 1
        taken = {cell for label in (*heads, *placed) for cell in _cells(label, label.shift, spread)}
        crowded = []
        for label in waiting:
            shift = next((shift for shift in (ABOVE, BELOW) if taken.isdisjoint(_cells(label, shift, spread))), None)
            if shift is None:
                crowded.append(label)
            else:
                taken.update(_cells(label, shift, spread))
                placed.append(Label(label.text, label.at, label.layer, zoom, shift))
        if not (waiting := crowded):
            break
    return placed


def _cells(label: Label, shift: int, spread: Point) -> Iterator[tuple[int, int]]:
    half = 8 + sum(5.5 if east_asian_width(character) in "WF" else 3.3 for character in label.text)
    x, y = label.at[0] * spread[0], label.at[1] * spread[1] + shift
    for column in range(int((x - half) // CELL), int((x + half) // CELL) + 1):
        for row in range(int((y - 9) // CELL), int((y + 2) // CELL) + 1):
            yield column, row
