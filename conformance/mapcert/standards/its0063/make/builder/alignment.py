"""A road's axis, beside which everything is placed by chainage and offset."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import cos, radians, sin

from mapcert.support.geodesy import metres_per_degree

Position = tuple[float, ...]
"""Longitude, latitude and height."""


class Alignment:
    def __init__(
        self,
        origin: tuple[float, float],
        points: Sequence[complex],
        headings: Sequence[complex],
        height: float,
        gradient: float = 0.0,
    ) -> None:
        """Points are metres east and north of the origin, each with its heading, of length 1."""
        self.origin, self.points, self.headings, self.height = origin, points, headings, height
        self.gradient = gradient
        self.chainages = [0.0, *accumulate(abs(after - before) for before, after in pairwise(points))]
        self._east, self._north = map(float, metres_per_degree(origin[1]))

    def at(self, chainage: float, right: float, up: float = 0.0) -> Position:
        index = min(max(bisect_right(self.chainages, chainage), 1), len(self.points) - 1)
        share = (chainage - self.chainages[index - 1]) / (self.chainages[index] - self.chainages[index - 1])
        before, after = (self.points[i] - 1j * self.headings[i] * right for i in (index - 1, index))
        point = before + (after - before) * share
        return (
            round(self.origin[0] + point.real / self._east, 8),
            round(self.origin[1] + point.imag / self._north, 8),
            round(self.height + self.gradient * chainage + up, 2),
        )

    def line(self, start: float, end: float, right: float, right_at_end: float, up: float = 0.0) -> list[Position]:
        """With a vertex abreast of each of the axis's own."""
        inner = self.chainages[bisect_right(self.chainages, start + 0.5) : bisect_left(self.chainages, end - 0.5)]
        spread = (right_at_end - right) / (end - start)
        return [self.at(chainage, right + spread * (chainage - start), up) for chainage in (start, *inner, end)]


def with_bend(
    origin: tuple[float, float], bearing: float, radius: float, bend: tuple[int, int], length: float, height: float
) -> Alignment:
    """Straight, then an arc to the left (to the right for a negative radius) in steps of 5 m, then straight."""
    heading = complex(sin(radians(bearing)), cos(radians(bearing)))
    half_turn = complex(cos(2.5 / radius), sin(2.5 / radius))
    points, headings = [0j, heading * bend[0]], [heading, heading]
    for _ in range(*bend, 5):
        points.append(points[-1] + 5 * headings[-1] * half_turn)
        headings.append(headings[-1] * half_turn**2)
    points.append(points[-1] + headings[-1] * (length - bend[1]))
    return Alignment(origin, points, [*headings, headings[-1]], height)
