"""The files that a supplier sent."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from mapcert.support.formats import HEAD_SIZE, Format, format_of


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

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        # Several times faster than a frozen dataclass's own way, and workers are sent thousands.
        return DeliveredFile, (self.name, self.path, self.size, self.named)

    def head(self, length: int) -> bytes:
        with self.path.open("rb") as stream:
            return stream.read(length)

    def format(self) -> Format | None:
        return format_of(self.head(HEAD_SIZE))

    def sha256(self) -> str:
        # Clearing file_digest's buffer takes longer than hashing a small file.
        with self.path.open("rb", buffering=0) as stream:
            digest = hashlib.sha256(stream.read()) if self.size < 1 << 16 else hashlib.file_digest(stream, "sha256")
        return digest.hexdigest()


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
