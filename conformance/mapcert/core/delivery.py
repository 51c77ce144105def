"""The files that a supplier sent."""

import hashlib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True, slots=True)
class DeliveredFile:
    name: str
    """The path inside the delivery, with forward slashes."""
    path: Path
    size: int
    named: bool = False
    """The user named this very file, and not a folder or archive that holds it."""

    @property
    def basename(self) -> str:
        return self.name.rpartition("/")[2]

    @property
    def suffix(self) -> str:
        stem, _dot, suffix = self.basename.rpartition(".")
        return f".{suffix.lower()}" if stem and suffix else ""

    def head(self, length: int) -> bytes:
        with self.path.open("rb") as stream:
            return stream.read(length)

    def sha256(self) -> str:
        with self.path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()


@dataclass(frozen=True, slots=True)
class Delivery:
    files: tuple[DeliveredFile, ...]
    ignored: tuple[str, ...] = ()
    """Names of what was sent too, and is no part of the map."""


@dataclass(frozen=True, slots=True)
class Claim:
    """The files that a standard takes for its own."""

    certain: tuple[DeliveredFile, ...] = ()
    possible: tuple[DeliveredFile, ...] = ()
    """Could be its files, damaged. Checked once the standard is chosen; they choose it only if none is certain."""
