"""The shapes of a delivery as plain values, alike whatever form they came in."""

from dataclasses import dataclass

from mapcert.core.delivery import Delivery
from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.read.files.delivery import decode
from mapcert.standards.qhs1048.read.model.shape import Point
from mapcert.support.limits import Limits


@dataclass(frozen=True, kw_only=True)
class Outline:
    file: str
    id: str | None
    """None for a BorderCoordinate value saved alone."""
    is_geographic: bool
    lines: list[list[Point]]
    """Each part's points in degrees, or on a plane in metres."""
    descriptions: list[str]


def read_outlines(delivery: Delivery, profile: Profile) -> list[Outline]:
    """In the order stored. A shape that is damaged, or has a point that is no place, is left out."""
    return [
        Outline(
            file=container.file,
            id=item.id,
            is_geographic=item.shape.is_geographic,
            lines=item.shape.lines,
            descriptions=[part.description for part in item.shape.parts],
        )
        for container in decode(delivery, profile, Limits())
        for item in container.items
        if item.shape and item.shape.is_placed
    ]
