"""Decodes text as Chinese Windows and spreadsheets save it."""

import codecs
from pathlib import Path

from mapcert.support.causes import system_cause
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def detect_encoding(data: bytes, *, whole: bool = True) -> str | None:
    """The codec that reads `data`, or None. Unless `whole`, it may stop inside a character."""
    marked = [codec for mark, codec in _MARKS if data.startswith(mark)]
    for codec in marked[:1] or _unmarked_candidates(data):
        try:
            codecs.getincrementaldecoder(codec)().decode(data, final=whole)
        except UnicodeError:
            continue
        return codec
    return None


def _unmarked_candidates(data: bytes) -> list[str]:
    # Only UTF-16 text holds NULs in number: one in each ASCII character, always on the same side.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > max(4 * min(even, odd), len(data[:4096]) // 32):
        return ["utf-16-be" if even > odd else "utf-16-le"]
    return ["utf-8", "gb18030"]


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise CannotRun(_("Cannot read {path}: {cause}.", path=path, cause=system_cause(error))) from error


def read_text(path: Path, data: bytes | None = None) -> str:
    """`data` is the file's content, if it has been read already."""
    data = read_bytes(path) if data is None else data
    codec = detect_encoding(data)
    if codec is None:
        raise CannotRun(_("{path} is not text in UTF-8, UTF-16 or GB 18030. Save it as UTF-8.", path=path))
    return data.decode(codec).removeprefix("\ufeff")
