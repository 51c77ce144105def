"""Unpacks a tar, plain or compressed, and a single compressed file."""

import bz2
import gzip
import lzma
import shutil
import tarfile
import zlib
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from mapcert.core.delivery import DeliveredFile
from mapcert.intake.archives.unpacking import CHUNK, Budget, Entry, damaged, place, reserve
from mapcert.intake.names import decode_names
from mapcert.support.formats import Format
from mapcert.support.i18n import messages

_ = messages(__name__)

_STREAMS: dict[Format | None, Callable[[Path], Any]] = {
    Format.GZIP: gzip.open,
    Format.BZIP2: bz2.open,
    Format.XZ: lzma.open,
}


def extract(file: DeliveredFile, root: Path, budget: Budget) -> tuple[dict[int, DeliveredFile], set[int]]:
    """The files by the index of their entries, and those that hold the target of a link."""
    try:
        if file.format() not in _STREAMS:
            return _untar(file, file.path, root, budget)
        plain = _decompressed(file, root, budget)
        if plain.format() is not Format.TAR:
            budget.count_entries(1, file.name)
            return {0: plain}, set()
        # Its entries count in its place.
        budget.unpacked -= plain.size
        unpacked = _untar(file, plain.path, root, budget)
    except (tarfile.TarError, zlib.error, lzma.LZMAError, EOFError, ValueError, OverflowError, RecursionError) as error:
        raise damaged(file, error) from error
    except OSError as error:
        # Without a number, it is how gzip and bzip2 say that the data is bad. 22 is a seek to nowhere.
        if error.errno not in (None, 22):
            raise
        raise damaged(file, error) from error
    plain.path.unlink()
    return unpacked


def _decompressed(file: DeliveredFile, root: Path, budget: Budget) -> DeliveredFile:
    """These formats do not say their size beforehand."""
    path = root / "plain"
    with _STREAMS[file.format()](file.path) as source, path.open("xb") as target:
        while chunk := source.read(CHUNK):
            reserve(file.name, len(chunk), root, budget)
            target.write(chunk)
    return DeliveredFile("", path, path.stat().st_size)


def _untar(file: DeliveredFile, path: Path, root: Path, budget: Budget) -> tuple[dict[int, DeliveredFile], set[int]]:
    with path.open("rb") as stream, tarfile.open(fileobj=stream, mode="r:", encoding="utf-8") as archive:
        members = list(islice(archive, budget.limits.entries + 1))
        names = decode_names([member.name.encode(errors="surrogateescape") for member in members])
        entries = [
            Entry(name, member.size if member.isfile() else 0, member.isdir())
            for name, member in zip(names, members, strict=True)
        ]
        files = place(file, entries, root, budget)
        # The module takes a bad header for the end, which would lose the entries behind it.
        stream.seek(archive.offset)
        if any(chunk.strip(b"\0") for chunk in iter(partial(stream.read, CHUNK), b"")):
            raise damaged(file, _("it goes on behind the last entry that can be read"))
        if path.stat().st_size < archive.offset + tarfile.BLOCKSIZE:
            raise damaged(file, _("it is cut short"))
        for index, each in files.items():
            with each.path.open("xb") as target:
                if members[index].isfile() and (source := archive.extractfile(members[index])):
                    shutil.copyfileobj(source, target, CHUNK)
                else:
                    target.write(members[index].linkname.encode(errors="surrogateescape"))
    return files, {index for index in files if not members[index].isfile()}
