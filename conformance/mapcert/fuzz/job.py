"""What a coverage-guided worker is told, and the inputs that it exchanges with its parent."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

JOB_VARIABLE = "MAPCERT_FUZZ_JOB"


@dataclass(frozen=True, kw_only=True)
class Job:
    folder: Path
    """Holds maps/NAME/, the seeds; corpus/, the inputs that reached new code; and crashes/."""
    target: str
    """`module:function`. Given this job, the function returns what to call with a map's folder and the changed file."""
    standard: str | None = None
    settings: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """Of the profile."""
    reader: str | None = None
    """`module:function` of someone's reader, whose code then guides the run instead of mapcert's."""
    each: bool = False
    """The reader takes one file, and not a folder."""


@dataclass(frozen=True)
class Variation:
    """A seed map with other bytes in one of its files."""

    map: str
    file: str
    content: bytes

    def encode(self) -> bytes:
        return f"{self.map}/{self.file}\0".encode(errors="surrogateescape") + self.content

    @classmethod
    def decode(cls, data: bytes) -> "Variation":
        path, _, content = data.partition(b"\0")
        map_, _, file = path.decode(errors="surrogateescape").partition("/")
        return cls(map_, file, content)
