"""Unpacks a zip."""

import copy
import lzma
import shutil
import stat
import struct
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path

from mapcert.core.delivery import DeliveredFile
from mapcert.intake.archives.unpacking import CHUNK, Budget, Entry, Unopenable, foreign, locked, place
from mapcert.intake.names import decode_names
from mapcert.support.i18n import messages
from mapcert.support.isolation import Failed, isolated

_ = messages(__name__)

_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
_UNICODE_PATH = 0x7075
_DEFLATE64 = 9
# Python inflates a chunk of bzip2 whole, whatever size the entry declares, so that method cannot be bounded.
_CHUNKS = {zipfile.ZIP_STORED: CHUNK, zipfile.ZIP_DEFLATED: CHUNK, zipfile.ZIP_LZMA: 1 << 12, _DEFLATE64: 1 << 12}


def extract(file: DeliveredFile, root: Path, budget: Budget) -> tuple[dict[int, DeliveredFile], set[int]]:
    """The files by the index of their entries, and those that hold the target of a link."""
    try:
        with zipfile.ZipFile(file.path) as archive:
            entries = archive.infolist()
            sizes = (entry.file_size for entry in entries)
            files = place(file, list(map(Entry, _names(entries), sizes)), root, budget)
            if any(entries[index].flag_bits & _ENCRYPTED for index in files):
                raise locked(file)
            if any(entries[index].compress_type not in _CHUNKS for index in files):
                raise foreign(file)
            wide = {index: each.path for index, each in files.items() if entries[index].compress_type == _DEFLATE64}
            for index in sorted(files.keys() - wide.keys()):
                with archive.open(entries[index]) as source, files[index].path.open("xb") as target:
                    shutil.copyfileobj(source, target, _CHUNKS[entries[index].compress_type])
        if wide:
            isolated(_inflate64, file.path.absolute(), wide, size=sum(files[index].size for index in wide))
    except (Failed, zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError, ValueError) as error:
        raise Unopenable(
            _("{file} is a damaged zip: {cause}. Have it sent again.", file=file.name, cause=error)
        ) from error
    return files, {index for index in files if stat.S_ISLNK(entries[index].external_attr >> 16)}


def _names(entries: Sequence[zipfile.ZipInfo]) -> Iterator[str]:
    sure = [entry.orig_filename if entry.flag_bits & _UTF8_NAME else _unicode_path(entry) for entry in entries]
    unsure = (entry for entry, name in zip(entries, sure, strict=True) if name is None)
    decoded = iter(decode_names([entry.orig_filename.encode("cp437") for entry in unsure]))
    return (next(decoded) if name is None else name for name in sure)


def _unicode_path(entry: zipfile.ZipInfo) -> str | None:
    """The field holds a checksum of the old name, to show that the entry was not renamed without it."""
    extra = entry.extra
    while len(extra) >= 4:
        kind, length = struct.unpack_from("<HH", extra)
        body, extra = extra[4 : 4 + length], extra[4 + length :]
        if kind == _UNICODE_PATH and body[:5] == struct.pack("<BI", 1, zlib.crc32(entry.orig_filename.encode("cp437"))):
            return body[5:].decode(errors="replace") or None
    return None


def _inflate64(path: Path, targets: dict[int, Path]) -> None:
    """What Windows Explorer packs large files with. Runs in the child."""
    from inflate64 import Inflater

    with zipfile.ZipFile(path) as archive:
        for index, target_path in targets.items():
            entry = archive.infolist()[index]
            packed = copy.copy(entry)
            packed.compress_type, packed.file_size = zipfile.ZIP_STORED, entry.compress_size
            del packed.CRC
            inflater, crc = Inflater(), 0
            with archive.open(packed) as source, target_path.open("xb") as target:
                while target.tell() <= entry.file_size and (chunk := source.read(_CHUNKS[_DEFLATE64])):
                    data = inflater.inflate(chunk)[: entry.file_size - target.tell() + 1]
                    crc = zlib.crc32(data, crc)
                    target.write(data)
                if (target.tell(), crc) != (entry.file_size, entry.CRC):
                    raise zipfile.BadZipFile(f"Bad CRC-32 for file {entry.filename!r}")
