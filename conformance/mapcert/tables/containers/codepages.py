"""Decides how a table's text is encoded. Declarations are often missing or wrong, so the bytes have the last word."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from mapcert.core.delivery import DeliveredFile
from mapcert.support.encodings import detect_encoding
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

UTF8 = "utf-8"
GB18030 = "gb18030"
ENCODINGS = (UTF8, GB18030, "big5", "windows-1252")
"""What a profile may pin. UTF-16 always shows in the bytes."""

LOST = "\ufffd"
"""Stands for bytes that are not text."""

SAMPLE_BYTES = 1 << 16
ENOUGH_WORDS = 500

# A run of bytes beyond ASCII, with the ASCII that may be part of a GB 18030 character. A pattern that starts with a
# plain set is searched for many times faster, hence the repetition. A run is never cut, which could split a character.
_CHARACTER = rb"[\x80-\xff](?:[0-9][\x81-\xfe][0-9]|[\x40-\x7e]?)"
_WORD = re.compile(rb"%s(?:%s)*+" % (_CHARACTER, _CHARACTER))
_WESTERN = re.compile(r"[A-Za-z][À-ʯ]|[À-ʯ][A-Za-z]|[0-9m][°±×²³]")
_WIDE = re.compile("[\u2010-\u27bf\u3000-\u9fff\uff00-\uffef]")
_CUT_CHINESE = re.compile("[ -~]?[\u4e00-\u9fff]+\ufffd[ -~]?")
_UNLIKE_CHINESE = re.compile("[\u0400-\u04ff\u3040-\u30ff\ue000-\uf8ff\ufffd]")
_UTF8_CHINESE = re.compile(
    rb"[\xe4-\xe9](?<![\x80-\xff].)[\x80-\xbf]{2}(?:[\xe4-\xe9][\x80-\xbf]{2})+(?=[\x00-\x7f])", re.DOTALL
)
_NAMES = {"65001": UTF8, "54936": GB18030, "20936": GB18030, "20866": "koi8-r", "21866": "koi8-u", "51949": "euc-kr"}
_SUPERSETS = {
    **dict.fromkeys(("gbk", "gb2312"), GB18030),
    "utf-8-sig": UTF8,
    "cp950": "big5",
    "euc_kr": "cp949",
    "shift_jis": "cp932",
}
_WESTERN_DEFAULTS = ("cp1252", "iso8859-1", "cp437", "cp850")
"""What tools declare by default, whatever they hold."""
_ASCII = bytes(range(32, 127))


def named_codec(name: str) -> str | None:
    """The codec that a declaration such as `UTF-8`, `Big-5`, `koi8r` or `ANSI 936` means."""
    name = re.sub(r"^(ansi|oem|cp|windows|ms)|[\s_-]", "", name.strip().lower()[:40])
    name = re.sub(r"^(iso)?8859|^2859(?=\d$)", "iso8859-", _NAMES.get(name, name))
    name = re.sub(r"^(koi8|euc|mac|shift)(?=[a-z])", r"\1-", name)
    try:
        codec = codecs.lookup(f"cp{name}" if name.isdigit() else name).name
        # Python's other codecs are escapes, or do not keep ASCII as it is.
        if codec == "ascii" or re.search("escape|idna|puny|charmap|utf-7|2022", codec):
            return None
        return _SUPERSETS.get(codec, codec) if _ASCII.decode(codec) == _ASCII.decode() else None
    except (LookupError, ValueError):
        return None


def marked_codec(head: bytes) -> str | None:
    """The codec that a byte-order mark, or the NULs of UTF-16, leave no doubt of."""
    if head.startswith(codecs.BOM_UTF8):
        return "utf-8-sig"
    codec = detect_encoding(head[:4096], whole=False)
    return codec if codec and codec.startswith(("utf-16", "utf-32")) else None


def samples(file: DeliveredFile) -> Iterator[bytes]:
    """The file's bytes, in blocks that do not start inside a character."""
    with file.path.open("rb") as stream:
        while block := stream.read(SAMPLE_BYTES):
            yield block + stream.readline(SAMPLE_BYTES)


def guess_codec(blocks: Iterable[bytes], declared: str | None = None) -> str | None:
    """The codec that most of the text is in, or None where the bytes do not tell."""
    words = _sample(blocks)
    if not words:
        return declared or UTF8
    as_utf8 = [word.decode(UTF8, "replace") for word in words]
    sound = [text for text in as_utf8 if LOST not in text or _CUT_CHINESE.fullmatch(text)]
    if declared != UTF8 and _all_gb2312(words) and any(map(_is_rare_chinese, as_utf8)) and len(sound) == len(words):
        # Such as 榄村东, whose bytes are also two rare characters in UTF-8.
        return GB18030
    if 2 * sum(bool(_WIDE.search(text) or _WESTERN.search(text)) for text in sound) > len(words):
        return UTF8
    if len(sound) == len(words):
        # Such as C2 B7, which is both a middle dot and the character for road.
        return (declared if declared in (UTF8, GB18030) else None) if _all_gb2312(words) else UTF8
    if 2 * len(sound) > len(words) > 20:
        return UTF8
    if declared and declared not in (UTF8, GB18030, *_WESTERN_DEFAULTS):
        # Korean is GB 2312 byte for byte, and so is a word of Cyrillic by chance. Many such words are no chance.
        if not _all_gb2312(words):
            return declared
        text = "".join(decode_cut(word, declared) for word in words)
        return declared if LOST not in text and (len(text) < sum(map(len, words)) or len(words) < 8) else None
    if not _looks_chinese(words):
        return declared
    # Cyrillic and Japanese code pages decode as GB 18030 too, but to rare characters.
    return GB18030 if declared == GB18030 or _mostly_common(words) else None


def settle_codec(file: str, blocks: Iterable[bytes], declared: str | None) -> str:
    codec = guess_codec(blocks, declared)
    if codec is None:
        raise CannotRun(
            _(
                "The encoding of {file} cannot be told from its bytes. Set text-encoding in the profile to one of "
                "{encodings}.",
                file=file,
                encodings=", ".join(ENCODINGS),
            )
        )
    return codec


def names_codec(names: Sequence[bytes], is_column: Callable[[str], bool], declared: str | None) -> str | None:
    """The codec of column names, if they show it. Names that are known outweigh any guess."""
    if all(name.isascii() for name in names):
        return None
    candidates = (guess_codec([b"\n".join(names)], declared) or UTF8, UTF8, GB18030)
    return max(candidates, key=lambda codec: sum(is_column(decode_cut(name, codec)) for name in names))


def without_foreign_text(data: bytes, codec: str) -> bytes:
    """Spoils Chinese in UTF-8 among GB 18030, which would otherwise decode without error, to other characters."""
    return _UTF8_CHINESE.sub(_spoiled, data) if codec == GB18030 else data


def _spoiled(run: re.Match[bytes]) -> bytes:
    """Sound GBK can have such bytes too. Then its characters are common, or those of UTF-8 are rare."""
    is_gbk = _all_gb2312([run[0]]) or (
        _is_rare_chinese(run[0].decode(UTF8, "replace"))
        and LOST not in run.string[run.start() : run.end() + len(run[0]) % 2].decode(GB18030, "replace")
    )
    return run[0] if is_gbk else b"\xff"


def _is_rare_chinese(text: str) -> bool:
    return any(not each.encode("gb2312", "ignore") for each in re.findall("[\u3400-\u9fff]", text))


def _sample(blocks: Iterable[bytes]) -> list[bytes]:
    words: list[bytes] = []
    for block in blocks:
        if not block.isascii():
            for word in islice(_WORD.finditer(block), ENOUGH_WORDS):
                neighbour = block[word.start() - 1 : word.start()]
                words.append(neighbour + word[0] if b" " <= neighbour <= b"~" else word[0])
        if len(words) >= ENOUGH_WORDS:
            break
    return words


def decode_cut(data: bytes, codec: str) -> str:
    """Leaves out a last character that is incomplete."""
    return codecs.getincrementaldecoder(codec)("replace").decode(data, final=False)


def _all_gb2312(words: Sequence[bytes]) -> bool:
    return all(LOST not in word.decode("gb2312", "replace") for word in words)


def _looks_chinese(words: Sequence[bytes]) -> bool:
    # Western text has one accented letter at a time, which GB 18030 would pair with the next letter.
    paired = sum(bool(re.search(rb"[\x80-\xff][0-9]?[\x80-\xff]", word)) for word in words)
    text = "".join(decode_cut(word, GB18030) for word in words)
    wide = sum(not character.isascii() for character in text)
    return 2 * paired >= len(words) and 5 * len(_UNLIKE_CHINESE.findall(text)) <= wide


def _mostly_common(words: Sequence[bytes]) -> bool:
    """Whether half the characters are GB 2312's punctuation or among its 3,755 commonest."""
    pairs: list[bytes] = [pair for word in words for pair in re.findall(rb"[\x81-\xfe].", word)]
    return 2 * sum(0xA1 <= lead <= 0xD7 and trail >= 0xA1 for lead, trail in pairs) >= len(pairs)
