"""Chain breaks: where a line's chainage jumps, so that a stretch of numbers is skipped or used twice."""

import math
from collections.abc import Iterable, Iterator


class Chain:
    """Turns chainages into distances that run on without a jump, and back. All are centimetres."""

    def __init__(self, breaks: Iterable[tuple[int, int]] = ()) -> None:
        self._spans: list[tuple[float, float, int]] = []
        """The first and last chainage between two breaks, and what is added to them."""
        low, shift = -math.inf, 0
        for before, after in sorted(breaks):
            self._spans.append((low, before, shift))
            low, shift = after, shift + before - after
        self._spans.append((low, math.inf, shift))

    def distances(self, chainage: int) -> list[int]:
        """None inside a short chain, and two inside a long one."""
        return sorted({chainage + shift for low, high, shift in self._spans if low <= chainage <= high})

    def name(self, distance: float) -> str:
        chainage = next(self._chainages(distance))
        kilometres, metres = divmod(round(abs(chainage)), 100_000)
        return f"K{kilometres}{'-' if chainage < 0 else '+'}{metres / 100:06.2f}"

    def _chainages(self, distance: float) -> Iterator[float]:
        return (distance - shift for _low, high, shift in self._spans if distance - shift <= high)
