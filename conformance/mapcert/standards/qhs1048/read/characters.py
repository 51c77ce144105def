"""Text as the standard wants it, ASCII and GB 2312, and as it arrives instead."""

import re

from mapcert.support.encodings import detect_encoding

GB = "gb18030"
"""Reads GB 2312, and also names the characters beyond it."""
UNREADABLE = "\ufffd"
SHOWN_LENGTH = 80
LINE_END = re.compile(r"\r\n|\r|\n")
_CHINESE = re.compile("[\u4e00-\u9fff]")

# Two marks of GB 2312 have a second code point in Unicode, by vendor.
_SECOND_CODE_POINTS = str.maketrans("\u30fb\u2015", "\u00b7\u2014")


def codec_of_strings(data: bytes) -> str:
    """GB, unless the bytes are UTF-8 and make no better sense as GB 2312."""
    try:
        text = data.decode("utf-8")
    except UnicodeError:
        return GB
    return GB if _may_be_gb2312(data, text) else "utf-8"


def likely_codec(data: bytes) -> str:
    """A few broken bytes in UTF-8 must not turn all the rest into GB."""
    codec = detect_encoding(data, whole=False) or GB
    if codec == GB:
        text = data.decode("utf-8", "replace")
        if len(_CHINESE.findall(text)) > 3 * text.count(UNREADABLE) + 3:
            return "utf-8"
    return codec


def codec_of_file(data: bytes) -> str:
    """Of a file that should be in GB 2312, which is therefore preferred where the bytes allow both."""
    codec = likely_codec(data)
    return GB if codec == "utf-8" and _may_be_gb2312(data, data.decode(codec, "replace")) else codec


def _may_be_gb2312(data: bytes, as_utf8: str) -> bool:
    # Short GB 2312 text is often valid UTF-8, but then as two-byte letters, not as Chinese characters.
    has_chinese = bool(_CHINESE.search(as_utf8)) and is_gb2312(as_utf8)
    return not has_chinese and is_gb2312(data.decode(GB, "replace"))


def is_gb2312(text: str) -> bool:
    try:
        return text.isascii() or bool(text.encode(GB).decode("gb2312"))
    except UnicodeError:
        return False


def is_chinese(text: str) -> bool:
    return all(map(_CHINESE.match, text))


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
    return text if len(text) <= SHOWN_LENGTH else text[: SHOWN_LENGTH - 1] + "…"
