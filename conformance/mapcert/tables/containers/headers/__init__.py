"""What each container says of its layers, read without the numeric libraries."""

from collections.abc import Callable
from dataclasses import dataclass

from mapcert.support.limits import Limits
from mapcert.tables.containers.codepages import UTF8, marked_codec
from mapcert.tables.containers.layer import Layer


@dataclass(frozen=True)
class Search:
    """What discovery is told."""

    is_column: Callable[[str], bool]
    encoding: str | None
    limits: Limits


def sidecar(layer: Layer, suffix: str) -> str:
    """The text of a small file that goes with the layer, or nothing."""
    file = layer.part(suffix)
    data = file.head(1 << 14) if file else b""
    return data.decode(marked_codec(data) or UTF8, "replace").strip()
