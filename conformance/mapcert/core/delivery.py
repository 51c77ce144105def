"""The files that a supplier sent."""

import hashlib
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from mapcert.support.formats import HEAD_SIZE, Format, format_of
from mapcert.support.i18n import Text, messages

_ = messages(__name__)


T = TypeVar("T")


@dataclass
class Memory:
    """What was read from a map of which many changed copies are checked."""

    values: dict[Hashable, Any] = field(default_factory=dict)
    is_open: bool = True
    """It takes new values only while the map itself is read."""


@dataclass(frozen=True, slots=True)
class DeliveredFile:
    name: str
    """The path inside the delivery, with forward slashes."""
    path: Path
    size: int
    named: bool = False
    """The user named this very file, and not a folder or archive that holds it."""
    memory: Memory | None = field(default=None, compare=False, repr=False)
    _digest: list[str] = field(default_factory=list, init=False, compare=False, repr=False)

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

    def recall(self, key: Hashable, read: Callable[[], T]) -> T:
        """What `read` gives, which must follow from the key. A file in the key stands for its content."""
        if self.memory is None:
            return read()
        value: T = self.memory.values[key] if key in self.memory.values else read()
        if self.memory.is_open:
            self.memory.values[key] = value
        return value

    def head(self, length: int) -> bytes:
        with self.path.open("rb") as stream:
            return stream.read(length)

    def format(self) -> Format | None:
        return format_of(self.head(HEAD_SIZE))

    def sha256(self) -> str:
        """Of the bytes as they were when it was first asked for."""
        if not self._digest:
            # Clearing file_digest's buffer takes longer than hashing a small file.
            with self.path.open("rb", buffering=0) as stream:
                small = self.size < 1 << 16
                digest = hashlib.sha256(stream.read()) if small else hashlib.file_digest(stream, "sha256")
            self._digest.append(digest.hexdigest())
        return self._digest[0]


@dataclass(frozen=True, slots=True)
class Unread:
    """Something that may be map data, and that no rule has seen."""

    name: str
    """A file or folder; `map.sqlite:roads` for a table in a file."""
    what: Text
    remedy: Text
    """A sentence on what would settle it."""

    @property
    def sentence(self) -> Text:
        return _("{name} was not read: {what}. {remedy}", name=self.name, what=self.what, remedy=self.remedy)


@dataclass(frozen=True, slots=True)
class Origin:
    """Where the user keeps a file."""

    path: Path
    is_packed: bool = False
    """The path is that of the archive around it."""


@dataclass(frozen=True, slots=True)
class Delivery:
    files: tuple[DeliveredFile, ...]
    ignored: tuple[str, ...] = ()
    """Names of what was sent too, and is known to be no part of the map."""
    unread: tuple[Unread, ...] = ()
    left_out: tuple[str, ...] = ()
    """Names of what the profile says to leave out."""
    others: tuple[DeliveredFile, ...] = ()
    """Every file that is not among `files`, for a signature to cover."""
    links: tuple[tuple[str, str], ...] = ()
    """The name and target of each link that was not followed."""
    roots: tuple[Path, ...] = ()
    """The paths that the user named."""
    origins: Mapping[str, Origin] = field(default_factory=dict)
    """By the name that findings give the file."""


@dataclass(frozen=True, slots=True)
class Claim:
    """The files that a standard takes for its own."""

    certain: tuple[DeliveredFile, ...] = ()
    possible: tuple[DeliveredFile, ...] = ()
    """Could be its files, damaged. Checked once the standard is chosen; they choose it only if none is certain."""
