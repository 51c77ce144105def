"""Made-up areas, survey lines and wells in the Bohai Sea."""

import math
from random import Random

from mapcert.standards.qhs1048.make.drafts import Entity, Part
from mapcert.standards.qhs1048.read.model.shape import Point

_CORNERS = 12


def areas(random: Random, count: int, prefix: str, noun: str) -> list[Entity]:
    """In turn: a plain outline, one closed by a fault, two separate outlines, and one of three boundaries."""
    return [
        Entity(id=f"{prefix}{number:04}", name=f"渤中{number}号{noun}", parts=_area(random, number))
        for number in range(1, count + 1)
    ]


def survey_lines(random: Random, count: int) -> list[Entity]:
    lines = []
    for number in range(1, count + 1):
        (x, y), heading = _somewhere(random), random.uniform(0, math.pi)
        points = [_rounded(x + step / 10 * math.cos(heading), y + step / 10 * math.sin(heading)) for step in range(4)]
        lines.append(Entity(id=f"L{number:04}", name=f"测线BH-{number}", parts=[Part(points)]))
    return lines


def wells(random: Random, count: int) -> list[Entity]:
    return [
        Entity(id=f"W{number:04}", name=f"渤探{number**2}井", parts=[Part([_somewhere(random)])])
        for number in range(1, count + 1)
    ]


def _area(random: Random, number: int) -> list[Part]:
    x, y = _somewhere(random)
    ring = _ring(random, x, y)
    match number % 4:
        case 1:
            return [Part(ring)]
        case 2:
            return [Part(ring[:9], "填充方式:2,1"), Part(ring[8:], "类型:正断层;填充方式:2,2;颜色:255,0,0;方向:负")]
        case 3:
            return [Part(ring, "类型:地层尖灭线;方向:正;填充方式:1,1"), Part(_ring(random, x + 0.25, y))]
    return [
        Part(ring[:5], "填充方式:3,1"),
        Part(ring[4:9], "类型:地层超覆线;填充方式:3,2"),
        Part(ring[8:], "类型:地层剥蚀线;填充方式:3,3;方向:负"),
    ]


def _ring(random: Random, x: float, y: float) -> list[Point]:
    corners = [(random.uniform(0.07, 0.1), math.tau * corner / _CORNERS) for corner in range(_CORNERS)]
    ring = [_rounded(x + radius * math.cos(angle), y + 0.6 * radius * math.sin(angle)) for radius, angle in corners]
    return [*ring, ring[0]]


def _somewhere(random: Random) -> Point:
    return _rounded(random.uniform(119, 120.8), random.uniform(38, 39.2))


def _rounded(x: float, y: float) -> Point:
    return round(x, 7), round(y, 7)
