"""Unpacks a 7z. The library runs in the child, and is given streams to fill, so it never makes a path itself."""

from pathlib import Path
from typing import Any

from mapcert.core.delivery import DeliveredFile
from mapcert.intake.archives.unpacking import Budget, Entry, damaged, foreign, locked, parts_of, place
from mapcert.support.isolation import Declined, Failed, isolated

_LOCKED = "locked"


def extract(file: DeliveredFile, root: Path, budget: Budget) -> tuple[dict[int, DeliveredFile], set[int]]:
    """The files by the index of their entries, and those that hold the target of a link."""
    path = file.path.absolute()
    try:
        entries, links = isolated(_listed, path, budget.limits.entries + 1, size=file.size)
        files = place(file, entries, root, budget)
        targets = {parts_of(entries[index].name): each.path for index, each in files.items()}
        isolated(_unpack, path, targets, size=file.size + sum(each.size for each in files.values()))
    except Failed as error:
        if error.blameless:
            raise (locked if error.cause == _LOCKED else foreign)(file) from error
        raise damaged(file, error.cause) from error
    for each in files.values():
        if not each.path.exists() or each.path.stat().st_size != each.size:
            raise damaged(file, each.name)
    return files, links & files.keys()


def _listed(path: Path, most: int) -> tuple[list[Entry], set[int]]:
    import py7zr

    try:
        with path.open("rb") as stream, py7zr.SevenZipFile(stream) as archive:
            if archive.needs_password():
                raise Declined(_LOCKED)
            members = list(archive.files)[:most]
    except py7zr.PasswordRequired as error:
        raise Declined(_LOCKED) from error
    except py7zr.UnsupportedCompressionMethodError as error:
        raise Declined from error
    entries = [Entry(member.filename, member.uncompressed or 0, member.is_directory) for member in members]
    return entries, {index for index, member in enumerate(members) if member.is_symlink or member.is_junction}


def _unpack(path: Path, targets: dict[tuple[str, ...], Path]) -> None:
    import py7zr

    class Files(py7zr.WriterFactory):
        def create(self, filename: str) -> Any:
            return targets[parts_of(filename)].open("xb", buffering=0)

    try:
        with path.open("rb") as stream, py7zr.SevenZipFile(stream) as archive:
            archive.extractall(factory=Files())
    except py7zr.UnsupportedCompressionMethodError as error:
        raise Declined from error
