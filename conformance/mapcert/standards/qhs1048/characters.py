"""Text as the standard wants it, ASCII and GB 2312, and as it arrives instead."""

import re

from mapcert.core.encodings import detect_encoding

GB = "gb18030"
"""Reads GB 2312, and also names the characters beyond it."""
UNREADABLE = "\ufffd"
LINE_END = re.compile(r"\r\n|\r|\n")

# Two marks of GB 2312 have a second code point in Unicode, by vendor.
_SECOND_CODE_POINTS = str.maketrans("\u30fb\u2015", "\u00b7\u2014")


def codec_of_strings(data: bytes) -> str:
    """GB, unless the bytes are UTF-8 and make no better sense as GB 2312."""
    try:
        text = data.decode("utf-8")
    except UnicodeError:
        return GB
    # Short GB 2312 text is often valid UTF-8, but then as two-byte letters, not as Chinese characters.
    is_chinese = any("\u4e00" <= character <= "\u9fff" for character in set(text)) and is_gb2312(text)
    return "utf-8" if is_chinese or not is_gb2312(data.decode(GB, "replace")) else GB


def codec_of_file(data: bytes) -> str:
    codec = detect_encoding(data, whole=False)
    return codec_of_strings(data) if codec == "utf-8" else codec or GB


def is_gb2312(text: str) -> bool:
    try:
        return text.isascii() or bool(text.encode(GB).decode("gb2312"))
    except UnicodeError:
        return False


def is_gbk(character: str) -> bool:
    return len(character.encode(GB)) == 2


def with_gb_marks(text: str) -> str:
    """Unicode text with the code points that GB decodes to."""
    return text if text.isascii() else text.translate(_SECOND_CODE_POINTS)


def first_foreign(text: str) -> str | None:
    return None if is_gb2312(text) else next(character for character in text if not is_gb2312(character))


def shown(value: object) -> str:
    """Short enough for a message."""
    text = "0x" + value[:40].hex() if isinstance(value, bytes) else str(value)
    return text if len(text) <= 80 else text[:79] + "…"
