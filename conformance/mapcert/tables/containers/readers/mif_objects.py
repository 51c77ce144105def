"""Reads the objects in the data section of a MIF file, a block of lines at a time."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import chain

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from mapcert.support.i18n import messages
from mapcert.tables.containers.arrays import Indexes, Mask, bounds_of, pieces, ranges, scatter
from mapcert.tables.containers.batch import DETAIL_LENGTH
from mapcert.tables.containers.layer import Damaged
from mapcert.tables.containers.readers.delimited import QUOTE, line_breaks
from mapcert.tables.containers.readers.parts import Parts
from mapcert.tables.containers.values import NO_TEXT
from mapcert.tables.containers.wkb import LINE, POINT, POLYGON

_ = messages(__name__)

Numbers = NDArray[np.float64]


class Word(IntEnum):
    NUMBER = 0
    UNKNOWN = 1
    STYLE = 2
    MULTIPLE = 3
    # Those from here on start an object.
    NONE = 4
    POINT = 5
    MULTIPOINT = 6
    LINE = 7
    PLINE = 8
    REGION = 9
    COLLECTION = 10
    DRAWING = 11


_WORDS = {
    **{word.name.lower(): word for word in Word if Word.MULTIPLE <= word <= Word.COLLECTION},
    **dict.fromkeys(("arc", "ellipse", "rect", "roundrect", "text"), Word.DRAWING),
    **dict.fromkeys(("pen", "brush", "symbol", "smooth", "center"), Word.STYLE),
    **dict.fromkeys(("font", "spacing", "justify", "angle", "label"), Word.STYLE),
}
_NUMBER = r"^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"


@dataclass(frozen=True)
class _Tokens:
    """Without styles."""

    words: NDArray[np.uint8]
    numbers: Numbers
    offsets: Indexes


def read_objects(blocks: Iterable[bytes], transform: tuple[float, ...]) -> Iterator[pa.Table]:
    """Each object's `shape` as WKB, or else the start of its text as `unread`."""
    rest = b""
    for block in chain(blocks, [b""]):
        text = rest + block
        tokens = _tokens(text)
        firsts = _object_starts(tokens)
        if len(tokens.words) and tokens.words[0] < Word.NONE:
            raise Damaged(_("the data section does not start with an object"))
        # The last object may go on in the next block.
        bounds = firsts if block else np.append(firsts, len(tokens.words))
        rest = text[tokens.offsets[firsts[-1]] :] if len(firsts) else b""
        if len(bounds) > 1:
            yield _objects(text, tokens, bounds, transform)


def _tokens(text: bytes) -> _Tokens:
    data = np.frombuffer(text, np.uint8)
    filled = (data > ord(" ")) & (data != ord("(")) & (data != ord(")"))
    edges = np.flatnonzero(np.diff(filled, prepend=False, append=False))
    starts, ends = edges[0::2], edges[1::2]
    initials = data[starts]
    words = np.zeros(len(starts), np.uint8)
    lettered = np.flatnonzero(initials > ord("9"))
    spelled = pc.ascii_lower(pieces(data, starts[lettered], ends[lettered]).view(pa.string()))
    known = pc.index_in(spelled, pa.array(list(_WORDS))).fill_null(len(_WORDS))
    words[lettered] = np.array([*_WORDS.values(), Word.UNKNOWN])[known.to_numpy()]
    # A style, or the string of a text object, takes the rest of its line.
    styles = np.flatnonzero((words == Word.STYLE) | (initials == QUOTE))
    if len(styles):
        breaks = np.flatnonzero(line_breaks(text))
        afters = np.searchsorted(starts, breaks[np.searchsorted(breaks, starts[styles])])
        afters, leading = np.unique(afters, return_index=True)
        kept = np.ones(len(starts), bool)
        kept[ranges(styles[leading], afters - styles[leading])] = False
        starts, ends, words = starts[kept], ends[kept], words[kept]
    numeric = np.flatnonzero(words == Word.NUMBER)
    numbers = np.full(len(starts), np.nan)
    numbers[numeric] = _parsed(pieces(data, starts[numeric], ends[numeric]).view(pa.string()))
    return _Tokens(words, numbers, starts)


def _parsed(texts: pa.Array) -> Numbers:
    """NaN for what is no number."""
    try:
        parsed = texts.cast(pa.float64())
    except pa.ArrowInvalid:
        parsed = pc.if_else(pc.match_substring_regex(texts, _NUMBER), texts, NO_TEXT).cast(pa.float64())
    numbers: Numbers = parsed.to_numpy(zero_copy_only=False)
    return numbers


def _object_starts(tokens: _Tokens) -> Indexes:
    firsts = np.flatnonzero(tokens.words >= Word.NONE)
    collections = np.flatnonzero(tokens.words[firsts] == Word.COLLECTION)
    # A collection has up to three members, and all of them unless it gives their number.
    said = tokens.numbers.take(firsts[collections] + 1, mode="clip")
    members = ranges(collections + 1, np.clip(np.nan_to_num(said, nan=3), 0, 3).astype(np.int64))
    return np.delete(firsts, members[members < len(firsts)])


def _objects(text: bytes, tokens: _Tokens, bounds: Indexes, transform: tuple[float, ...]) -> pa.Table:
    firsts, ends = bounds[:-1], bounds[1:]
    words = tokens.words[firsts]
    multiple = (words == Word.PLINE) & (tokens.words.take(firsts + 1, mode="clip") == Word.MULTIPLE)
    at = firsts + 1 + multiple
    strangers = bounds_of(np.isnan(tokens.numbers))
    numeric = strangers[ends] == strangers[at]
    unread = ~numeric | (words != Word.NONE) | (at != ends)
    shapes = []
    for word in np.unique(words).tolist():
        rows = np.flatnonzero(numeric & (words == word))
        if word in (Word.NONE, Word.COLLECTION, Word.DRAWING) or not len(rows):
            continue
        sound, parts = _parts(Word(word), tokens.numbers, at[rows], ends[rows], multiple[rows])
        if transform != (1, 1, 0, 0):
            with np.errstate(all="ignore"):
                parts.coordinates[:] = parts.coordinates * transform[:2] + transform[2:]
        unread[rows[sound]] = False
        shapes.append((rows[sound], parts.wkb()))
    offsets = np.append(tokens.offsets, len(text))
    shown = pieces(text, offsets[firsts[unread]], offsets[ends[unread]]).view(pa.string())
    shown = pc.replace_substring_regex(pc.utf8_slice_codeunits(shown, 0, DETAIL_LENGTH), r"\s+", " ")
    details = scatter(len(firsts), [(np.flatnonzero(unread), pc.ascii_trim_whitespace(shown))], pa.string())
    return pa.table({"shape": scatter(len(firsts), shapes, pa.binary()), "unread": details})


def _parts(word: Word, numbers: Numbers, at: Indexes, ends: Indexes, multiple: Mask) -> tuple[Mask, Parts]:
    """Which objects have just the numbers that their counts ask for, and the parts of those."""
    ones = np.ones(len(at), np.int64)
    if word in (Word.POINT, Word.LINE):
        kind, points = (POINT, 1) if word == Word.POINT else (LINE, 2)
        sound = ends - at == 2 * points
        return sound, Parts(kind, ones[sound], ones[sound] * points, _pairs(numbers, at[sound], ones[sound] * points))
    counted = multiple | (word == Word.REGION)
    part_counts = np.where(counted, _count(numbers, at, ends), 1)
    sound, starts, counts = _walk(numbers, at + counted, ends, part_counts)
    if word == Word.MULTIPOINT:
        return sound, Parts(POINT, counts, np.ones(counts.sum(), np.int64), _pairs(numbers, starts, counts))
    if word == Word.PLINE:
        return sound, Parts(LINE, part_counts[sound], counts, _pairs(numbers, starts, counts))
    # MapInfo closes a ring by itself.
    rings = _pairs(numbers, starts, counts)
    bounds = bounds_of(counts)
    filled = np.flatnonzero(counts)
    unclosed = filled[(rings[bounds[filled]] != rings[bounds[filled + 1] - 1]).any(axis=1)]
    counts[unclosed] += 1
    rings = np.insert(rings, bounds[unclosed + 1], rings[bounds[unclosed]], axis=0)
    return sound, Parts(POLYGON, part_counts[sound], counts, rings)


def _walk(numbers: Numbers, at: Indexes, ends: Indexes, part_counts: Indexes) -> tuple[Mask, Indexes, Indexes]:
    """Steps through all objects at once, a part at a time. Gives the start and points of the sound ones' parts."""
    sound = part_counts >= 0
    slots = bounds_of(np.maximum(part_counts, 0))
    starts, counts = np.zeros((2, slots[-1]), np.int64)
    going = np.flatnonzero(part_counts > 0)
    part = 0
    while len(going):
        points = _count(numbers, at[going], ends[going])
        starts[slots[going] + part], counts[slots[going] + part] = at[going] + 1, points
        at[going] += 1 + 2 * points
        sound[going[points < 0]] = False
        part += 1
        going = going[(points >= 0) & (part_counts[going] > part)]
    sound &= at == ends
    kept = np.repeat(sound, np.diff(slots))
    return sound, starts[kept], counts[kept]


def _count(numbers: Numbers, at: Indexes, ends: Indexes) -> Indexes:
    """-1 where the number is no count, or more than the object has room for."""
    said = numbers.take(at, mode="clip")
    return np.where((said >= 0) & (said < ends - at) & (said == np.floor(said)), said, -1).astype(np.int64)


def _pairs(numbers: Numbers, starts: Indexes, counts: Indexes) -> Numbers:
    return numbers[ranges(starts, 2 * counts)].reshape(-1, 2)
