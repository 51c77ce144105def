"""What a system, an editor or version control puts beside people's files. A name alone does not make it litter."""

from collections.abc import Collection

from mapcert.core.delivery import DeliveredFile

_MARKS = {
    ".ds_store": (b"\0\0\0\1Bud1",),
    "thumbs.db": (b"\xd0\xcf\x11\xe0",),
    "desktop.ini": (b"[", b"\r\n[", b"\xff\xfe", b"\xef\xbb\xbf["),
}
_APPLE_DOUBLE = b"\0\5\x16\7"
_REPOSITORIES = {".git": ("HEAD",), ".svn": ("wc.db", "entries")}
"""Each with the files that show it to be one."""
_STUMP = 16
"""No map fits in so few bytes."""
_LONGEST_LOCK = 330
"""Office's lock files hold a user's name twice."""


def has_litter_name(name: str) -> bool:
    folded = name.lower()
    return folded in (*_MARKS, *_REPOSITORIES, "__macosx") or folded.startswith(("._", "~$"))


def litter_name(file: DeliveredFile, names: Collection[str]) -> str | None:
    """The name under which a report lists the file if it is litter: its own, or that of a folder of nothing else."""
    parts = file.name.split("/")
    if not any(map(has_litter_name, parts)):
        return None
    for depth, part in enumerate(parts[:-1], 1):
        folder = "/".join(parts[:depth])
        if any(f"{folder}/{mark}" in names for mark in _REPOSITORIES.get(part.lower(), ())):
            return folder
        if part.lower() == "__macosx" and _is_litter(file):
            return folder
    return file.name if _is_litter(file) else None


def _is_litter(file: DeliveredFile) -> bool:
    name = file.basename.lower()
    if not has_litter_name(name):
        return False
    head = file.head(_LONGEST_LOCK)
    if name.startswith("~$"):
        return file.size <= _LONGEST_LOCK and head.count(b"\n") < 2
    return file.size <= _STUMP or head.startswith(_MARKS.get(name, _APPLE_DOUBLE))
