"""What every kind of archive is unpacked by: the limits, the names of its entries, and where they are put."""

import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from mapcert.core.delivery import DeliveredFile
from mapcert.intake.litter import has_litter_name
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits

_ = messages(__name__)

FREE_SIZE = 64 * 10**6
"""Up to this many unpacked bytes, no ratio is suspicious."""
CHUNK = 1 << 20


class Unopenable(CannotRun):
    """The archive is damaged, locked, or packed by a method that is not read."""


def damaged(file: DeliveredFile, cause: object) -> Unopenable:
    return Unopenable(_("{file} is a damaged archive: {cause}. Have it sent again.", file=file.name, cause=cause))


def locked(file: DeliveredFile) -> Unopenable:
    return Unopenable(_("{file} is protected by a password. Unpack it, and check the folder.", file=file.name))


def foreign(file: DeliveredFile) -> Unopenable:
    return Unopenable(_("{file} uses a compression that is not read. Unpack it, and check the folder.", file=file.name))


@dataclass
class Budget:
    """What a delivery has used of its limits. An archive inside another counts against the outer one's size."""

    limits: Limits
    entries: int = 0
    unpacked: int = 0
    _archive_size: int = 1
    _unpacked_before: int = 0

    def count_entries(self, count: int, what: str) -> None:
        self.entries += count
        self.limits.enforce("entries", self.entries, what)

    def start_archive(self, archive: DeliveredFile) -> None:
        self._archive_size, self._unpacked_before = max(archive.size, 1), self.unpacked

    def count_bytes(self, size: int, what: str) -> None:
        self.unpacked += size
        self.limits.enforce("unpacked-size", self.unpacked, what)
        if self.unpacked > FREE_SIZE:
            self.limits.enforce("unpack-ratio", (self.unpacked - self._unpacked_before) // self._archive_size, what)


@dataclass(frozen=True)
class Entry:
    name: str
    size: int
    is_folder: bool = False


def parts_of(name: str) -> tuple[str, ...]:
    # Backslashes are told apart only after decoding, since 0x5C is also the second byte of some GBK characters.
    return tuple(part for part in name.replace("\\", "/").split("/") if part not in ("", "."))


def place(file: DeliveredFile, entries: Sequence[Entry], root: Path, budget: Budget) -> dict[int, DeliveredFile]:
    """The file that each entry is to become, by its index.

    On disk, folders and stems become numbers, so that no name can harm or collide. A table's parts stay side by side.
    """
    budget.count_entries(len(entries), file.name)
    wanted = _unwrapped(_by_name(file, entries))
    reserve(file.name, sum(entries[index].size for index in wanted.values()), root, budget)
    stems: dict[tuple[str, ...], int] = {}
    files = {}
    for parts, index in wanted.items():
        stem, dot, suffix = parts[-1].rpartition(".")
        if not dot or not re.fullmatch(r"[A-Za-z0-9_-]{1,16}", suffix):
            stem, suffix = parts[-1], ""
        path = root / f"{stems.setdefault((*parts[:-1], stem), len(stems))}.{suffix}".rstrip(".")
        files[index] = DeliveredFile("/".join(parts), path, entries[index].size)
    return files


def reserve(archive: Text, size: int, root: Path, budget: Budget) -> None:
    budget.count_bytes(size, str(archive))
    if size > shutil.disk_usage(root).free:
        raise CannotRun(
            _(
                "{file} unpacks to {size:,} bytes, more than the folder for temporary files has room for. "
                "TMPDIR names another.",
                file=archive,
                size=size,
            )
        )


def _by_name(file: DeliveredFile, entries: Sequence[Entry]) -> dict[tuple[str, ...], int]:
    wanted: dict[tuple[str, ...], int] = {}
    for index, entry in enumerate(entries):
        parts = parts_of(entry.name)
        if ".." in parts:
            raise CannotRun(_("{file} has an entry that leads out of it: {name}", file=file.name, name=entry.name))
        if entry.size < 0:
            raise damaged(file, entry.name)
        if (entry.is_folder or entry.name.endswith(("/", "\\")) or not parts) and not entry.size:
            continue
        if wanted.setdefault(parts or ("_",), index) != index:
            raise CannotRun(_("The delivery holds two files called {name}.", name=entry.name))
    return wanted


def _unwrapped(wanted: dict[tuple[str, ...], int]) -> dict[tuple[str, ...], int]:
    """Without a folder that wraps them all, unless it is a File Geodatabase."""
    proper = [parts for parts in wanted if not any(map(has_litter_name, parts))]
    tops = {parts[0] for parts in proper}
    if len(tops) == 1 and min(map(len, proper)) > 1 and not proper[0][0].lower().endswith(".gdb"):
        inside = {parts[1:] if parts[0] in tops else parts: index for parts, index in wanted.items()}
        if len(inside) == len(wanted):
            return inside
    return wanted
