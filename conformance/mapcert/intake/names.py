"""File names as operating systems and archivers leave them."""

from collections.abc import Sequence
from contextlib import suppress


def decode_names(names: Sequence[bytes]) -> list[str]:
    """In one encoding for all, since a short GBK name may be valid UTF-8 too."""
    for encoding in ("utf-8", "gb18030"):
        with suppress(UnicodeDecodeError):
            return [name.decode(encoding) for name in names]
    return [name.decode("cp437") for name in names]
