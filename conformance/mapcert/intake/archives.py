"""Unpacks a zip within the limits, and never outside the scratch folder."""

import lzma
import os
import re
import shutil
import stat
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.intake.litter import has_litter_name
from mapcert.intake.names import decode_names
from mapcert.support.errors import CannotRun
from mapcert.support.formats import Format
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)

_OFFICE = (".xlsx", ".xlsm", ".docx", ".pptx", ".ods", ".odt", ".ofd")
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
# Python inflates a chunk of bzip2 whole, whatever size the entry declares, so that method cannot be bounded.
_CHUNKS = {zipfile.ZIP_STORED: 1 << 20, zipfile.ZIP_DEFLATED: 1 << 20, zipfile.ZIP_LZMA: 1 << 12}
_LONGEST_TARGET = 4096
FREE_SIZE = 64 * 10**6
"""Up to this many unpacked bytes, no ratio is suspicious."""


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


def is_zip(file: DeliveredFile) -> bool:
    return file.suffix == ".zip" or (file.named and file.suffix not in _OFFICE and file.format() is Format.ZIP)


def unpack(file: DeliveredFile, scratch: Path, budget: Budget) -> Delivery:
    """The entries, named without a folder that wraps them all."""
    try:
        with zipfile.ZipFile(file.path) as archive:
            budget.count_entries(len(archive.infolist()), file.name)
            wanted = _sort_out(file, archive.infolist())
            size = sum(entry.file_size for entry in wanted.values())
            budget.count_bytes(size, file.name)
            if size > shutil.disk_usage(scratch).free:
                raise CannotRun(
                    _(
                        "{file} unpacks to {size:,} bytes, more than the folder for temporary files has room for. "
                        "TMPDIR names another.",
                        file=file.name,
                        size=size,
                    )
                )
            files = _extract(archive, wanted, Path(mkdtemp(dir=scratch)))
    except (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError, ValueError) as error:
        raise CannotRun(
            _("{file} is a damaged zip: {cause}. Have it sent again.", file=file.name, cause=error)
        ) from error
    links = {"/".join(parts) for parts, entry in wanted.items() if stat.S_ISLNK(entry.external_attr >> 16)}
    targets = ((file.name, os.fsdecode(file.head(_LONGEST_TARGET))) for file in files if file.name in links)
    return Delivery(tuple(file for file in files if file.name not in links), links=tuple(targets))


def _sort_out(file: DeliveredFile, entries: Sequence[zipfile.ZipInfo]) -> dict[tuple[str, ...], zipfile.ZipInfo]:
    unflagged = [entry.orig_filename.encode("cp437") for entry in entries if not entry.flag_bits & _UTF8_NAME]
    decoded = iter(decode_names(unflagged))
    wanted: dict[tuple[str, ...], zipfile.ZipInfo] = {}
    for entry in entries:
        # Backslashes are told apart only after decoding, since 0x5C is also the second byte of some GBK characters.
        name = (entry.orig_filename if entry.flag_bits & _UTF8_NAME else next(decoded)).replace("\\", "/")
        parts = tuple(part for part in name.split("/") if part not in ("", "."))
        if ".." in parts:
            raise CannotRun(_("{file} has an entry that leads out of it: {name}", file=file.name, name=name))
        if (name.endswith("/") or not parts) and not entry.file_size:
            continue
        parts = parts or ("_",)
        if wanted.setdefault(parts, entry) is not entry:
            raise CannotRun(_("The delivery holds two files called {name}.", name=name))
        if entry.flag_bits & _ENCRYPTED:
            raise CannotRun(_("{file} is protected by a password. Unpack it, and check the folder.", file=file.name))
        if entry.compress_type not in _CHUNKS:
            raise CannotRun(
                _("{file} uses a compression that is not read. Unpack it, and check the folder.", file=file.name)
            )
    proper = [parts for parts in wanted if not any(map(has_litter_name, parts))]
    if len({parts[0] for parts in proper}) == 1 and min(map(len, proper)) > 1:
        inside = {parts[1:] if parts[0] == proper[0][0] else parts: entry for parts, entry in wanted.items()}
        if len(inside) == len(wanted):
            return inside
    return wanted


def _extract(
    archive: zipfile.ZipFile, entries: dict[tuple[str, ...], zipfile.ZipInfo], root: Path
) -> list[DeliveredFile]:
    """Folders and stems become numbers, so that no name can harm or collide. A table's parts stay side by side."""
    stems: dict[tuple[str, ...], int] = {}
    files = []
    for parts, entry in entries.items():
        stem, dot, suffix = parts[-1].rpartition(".")
        if not dot or not re.fullmatch(r"[A-Za-z0-9_-]{1,16}", suffix):
            stem, suffix = parts[-1], ""
        path = root / f"{stems.setdefault((*parts[:-1], stem), len(stems))}.{suffix}".rstrip(".")
        with archive.open(entry) as source, path.open("xb") as target:
            shutil.copyfileobj(source, target, _CHUNKS[entry.compress_type])
        files.append(DeliveredFile("/".join(parts), path, path.stat().st_size))
    return files
