"""File names without their extensions, by which the files of a pair find each other."""

from pathlib import PurePosixPath

from mapcert.standards.qhs1048.schema import APPEND

_APPEND = APPEND.casefold()


def stem_of(name: str) -> str:
    """With the folder, and in one letter case."""
    path = PurePosixPath(name)
    return (path.parent / path.stem).as_posix().casefold()


def pair_stem_of(name: str) -> str:
    """The same for X and XAppend."""
    return stem_of(name).removesuffix(_APPEND)


def is_append(name: str) -> bool:
    return stem_of(name).endswith(_APPEND)
