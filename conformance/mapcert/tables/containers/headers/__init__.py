"""What each container says of its layers, read without the numeric libraries."""

from collections.abc import Callable
from dataclasses import dataclass

from mapcert.support.limits import Limits


@dataclass(frozen=True)
class Search:
    """What discovery is told."""

    is_column: Callable[[str], bool]
    encoding: str | None
    limits: Limits
