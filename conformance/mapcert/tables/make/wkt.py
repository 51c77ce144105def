"""Geometry as drafts hold it: well-known text."""

import re
from collections.abc import Iterable, Sequence

Coordinates = Sequence[float]


def point(*coordinates: float) -> str:
    return f"POINT{_dimension(coordinates)} ({_vertex(coordinates)})"


def line(vertices: Sequence[Coordinates]) -> str:
    return f"LINESTRING{_dimension(vertices[0])} {_path(vertices)}"


def area(shell: Sequence[Coordinates], *holes: Sequence[Coordinates]) -> str:
    """Closes each ring that is open."""
    rings = (ring if tuple(ring[0]) == tuple(ring[-1]) else [*ring, ring[0]] for ring in (shell, *holes))
    return f"POLYGON{_dimension(shell[0])} ({', '.join(map(_path, rings))})"


def points(text: object) -> list[tuple[float, ...]]:
    """Every vertex, in the order written."""
    return [tuple(map(float, vertex.split())) for vertex in re.findall(r"(?<=[(,])\s*[-+.\d][^(),]*", str(text))]


def _dimension(vertex: Coordinates) -> str:
    return " Z" if len(vertex) == 3 else ""


def _path(vertices: Iterable[Coordinates]) -> str:
    return f"({', '.join(map(_vertex, vertices))})"


def _vertex(vertex: Coordinates) -> str:
    # Nine decimals of a degree are a tenth of a millimetre, and hide how a platform rounds its sines.
    return " ".join([f"{value:.9f}".rstrip("0").rstrip(".") for value in vertex])
