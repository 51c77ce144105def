"""Draws the entities' shapes for the report."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from mapcert.core import picture
from mapcert.standards.qhs1048.columns import APPEND
from mapcert.standards.qhs1048.description import LINE_TYPES, TYPE
from mapcert.standards.qhs1048.enclosure import is_ring
from mapcert.standards.qhs1048.model import Container, DatabaseTable


def draw(canvas: picture.Picture, containers: Sequence[Container]) -> None:
    """Plane coordinates are drawn only where there are no geographic ones, since the projection is unknown."""
    drawable = [
        (container, item, item.shape, lines)
        for container in containers
        for item in container.items
        if item.shape and (lines := item.shape.lines)
    ]
    is_geographic = any(shape.is_geographic for _container, _item, shape, _lines in drawable)
    canvas.space = "geographic" if is_geographic else "plane"
    for container, item, shape, lines in drawable:
        for part, line in zip(shape.parts, lines, strict=True) if shape.is_geographic == is_geographic else ():
            line_type = part.parsed.get(TYPE)
            canvas.add(
                picture.Shape(
                    layer=line_type if line_type and line_type in LINE_TYPES else _entity_class(container),
                    kind="point" if len(line) == 1 else "area" if is_ring(line, 0) else "line",
                    points=tuple(line),
                    object=item.object,
                    file=container.file,
                    label=item.name or item.id,
                )
            )


def _entity_class(container: Container) -> str:
    if isinstance(container, DatabaseTable):
        return container.name.removesuffix(APPEND)
    return PurePosixPath(container.file).stem
