"""File names as operating systems and archivers leave them."""

from collections.abc import Sequence
from contextlib import suppress

_LITTER = {"__macosx", ".ds_store", "thumbs.db", "desktop.ini", ".git", ".svn"}


def is_litter(name: str) -> bool:
    """What a system or an editor puts beside people's files. `._101.1` would otherwise pass for a damaged map."""
    return name.lower() in _LITTER or name.startswith(("._", "~$"))


def decode_names(names: Sequence[bytes]) -> list[str]:
    """In one encoding for all, since a short GBK name may be valid UTF-8 too."""
    for encoding in ("utf-8", "gb18030"):
        with suppress(UnicodeDecodeError):
            return [name.decode(encoding) for name in names]
    return [name.decode("cp437") for name in names]
