"""Draws the entities' shapes for the report."""

from collections.abc import Iterator, Sequence
from typing import Literal

from mapcert.core import picture
from mapcert.standards.qhs1048.read.model.containers import Container
from mapcert.standards.qhs1048.read.model.description import LINE_TYPES, TYPE
from mapcert.standards.qhs1048.read.model.enclosure import Line, is_ring, joined_ring
from mapcert.standards.qhs1048.read.model.fill_groups import fill_groups
from mapcert.standards.qhs1048.read.model.partners import layer_of
from mapcert.standards.qhs1048.read.model.shape import Shape

Stroke = tuple[str, Literal["point", "line", "area"], Line]


def draw(canvas: picture.Picture, containers: Sequence[Container]) -> None:
    """Plane coordinates are drawn only where there are no geographic ones, since the projection is unknown."""
    drawable = [
        (container, item, item.shape)
        for container in containers
        for item in container.items
        if item.shape and item.shape.is_placed
    ]
    is_geographic = any(shape.is_geographic for _container, _item, shape in drawable)
    canvas.space = "geographic" if is_geographic else "plane"
    for container, item, shape in drawable:
        label = item.name or (item.counterpart.name if item.counterpart else None) or item.id
        for layer, kind, line in _strokes(shape, layer_of(container)) if shape.is_geographic == is_geographic else ():
            canvas.add(picture.Shape(layer, kind, tuple(line), object=item.object, file=container.file, label=label))
            label = None


def _strokes(shape: Shape, entity_class: str) -> Iterator[Stroke]:
    """Areas in the colour of their class, and on them the faults and other typed boundaries."""
    lines = shape.lines
    filled: set[int] = set()
    for group in fill_groups(shape) or ():
        if ring := joined_ring([lines[index] for index in group.members], 0):
            filled.update(group.members)
            yield entity_class, "area", ring
    for index, (part, line) in enumerate(zip(shape.parts, lines, strict=True)):
        if index not in filled:
            yield entity_class, "point" if len(line) == 1 else "area" if is_ring(line, 0) else "line", line
        line_type = part.parsed.get(TYPE)
        if line_type and line_type in LINE_TYPES and len(line) > 1:
            yield line_type, "line", line
