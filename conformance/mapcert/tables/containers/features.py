"""Cuts a GeoJSON FeatureCollection into the texts of its features, a block at a time, and says what they hold."""

import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.support.i18n import messages
from mapcert.support.limits import Limits
from mapcert.tables.containers.arrays import Indexes, pieces
from mapcert.tables.containers.layer import Damaged, Layer, ReadOnly, unsupported
from mapcert.tables.containers.lines import as_utf8
from mapcert.tables.containers.scalars import evaluate
from mapcert.tables.containers.values import NO_TEXT

_ = messages(__name__)

_KEY = re.compile(rb'"features"\s*:\s*\[')
_STEPS = np.zeros(256, np.int8)
_STEPS[list(b"{[")], _STEPS[list(b"}]")] = 1, -1
_MARKS = _STEPS != 0
_MARKS[list(b'",')] = True

_IS_FEATURE = """
    CASE WHEN json_valid(value) THEN [
        (kinds[1] = 'OBJECT' OR (coalesce(kinds[1], 'NULL') = 'NULL' AND kinds[2] IS NOT NULL))
        FOR kinds IN [json_type(value, ['$.{member}', '$.geometry'])]
    ][1] END
"""
SHAPE_SQL = "nullif(json_extract(value, '$.geometry')::VARCHAR, 'null')"
NAMES_SQL = "json_keys(value, '$.{member}')"
RECORD_SEPARATOR = b"\x1e"


def values_member(layer: Layer) -> str:
    return "attributes" if layer.container is ReadOnly.ESRI_JSON else "properties"


class Features:
    """Iterating gives texts, which need not be sound JSON, and the line on which each starts."""

    def __init__(self, layer: Layer, limits: Limits) -> None:
        self.members: dict[str, Any] = {}
        """The collection's other members, once it has been read to its end."""
        self._layer = layer
        self._limits = limits
        self._blocks = as_utf8(layer.file, str(layer.encoding))

    def __iter__(self) -> Iterator[tuple[pa.Array, Indexes]]:
        return self._sequence() if self._layer.container is ReadOnly.GEOJSON_SEQUENCE else self._collection()

    def _sequence(self) -> Iterator[tuple[pa.Array, Indexes]]:
        """A feature takes a line, or stands behind a record separator. One that is damaged spares the next."""
        line, text, separator = 1, b"", b""
        while (longer := self._extended(text)) is not None:
            separator = separator or (RECORD_SEPARATOR if longer.lstrip().startswith(RECORD_SEPARATOR) else b"\n")
            ends = np.flatnonzero(np.frombuffer(longer, np.uint8) == separator[0])
            text = longer[ends[-1] + 1 :] if len(ends) else longer
            if len(ends):
                yield _elements(longer, ends, line)
                line += longer.count(b"\n", 0, ends[-1] + 1)
        if text.strip():
            yield _elements(text, np.array([len(text)]), line)

    def _collection(self) -> Iterator[tuple[pa.Array, Indexes]]:
        head, text = self._opening()
        line = head.count(b"\n") + 1
        while True:
            marks, depths = _structure(text)
            data = np.frombuffer(text, np.uint8)
            closing = marks[depths < 0][:1]
            commas = marks[(depths == 0) & (data[marks] == ord(","))]
            ends = np.concatenate((commas[commas < closing[0]], closing)) if len(closing) else commas
            if len(ends):
                if text[: ends[-1]].strip():
                    yield _elements(text, ends, line)
                line += text.count(b"\n", 0, ends[-1])
            if len(closing):
                break
            text = text[ends[-1] + 1 :] if len(ends) else text
            if (longer := self._extended(text)) is None:
                raise _malformed(line + text[: len(text) - len(text.lstrip())].count(b"\n"))
            text = longer
        tail = text[closing[0] :]
        while (longer := self._extended(tail)) is not None:
            tail = longer
        self.members = _members(head, tail, line)

    def _opening(self) -> tuple[bytes, bytes]:
        """The text up to the bracket that opens the features, and what has been read behind it."""
        whole = b""
        while (text := self._extended(whole)) is not None:
            whole = text
            keys = np.array([key.end() - 1 for key in _KEY.finditer(text)], np.int64)
            if len(keys):
                marks, depths = _structure(text[: keys[-1] + 1])
                for bracket in np.intersect1d(keys, marks[depths == 2])[:1]:
                    return text[: bracket + 1], text[bracket + 1 :]
        raise _no_collection(whole)

    def _extended(self, text: bytes) -> bytes | None:
        self._limits.enforce("memory-file-size", len(text), _("A feature of {file}", file=self._layer.file.name))
        block = next(self._blocks, None)
        return None if block is None else text + block


def outline(texts: pa.Array, member: str) -> tuple[list[str], bool, bool]:
    """The names of the features' values, whether any has geometry, and whether any has an id."""
    names = NAMES_SQL.format(member=member)
    found = evaluate(sound_features(texts, member), f"({names}, {SHAPE_SQL} IS NOT NULL, json_exists(value, '$.id'))")
    keys, shapes, ids = found.flatten()
    return list(keys.flatten().unique().to_pylist()), bool(shapes.true_count), bool(ids.true_count)


def sound_features(texts: pa.Array, member: str) -> pa.Array:
    """NULL for what is no feature."""
    return pc.if_else(evaluate(texts, _IS_FEATURE.format(member=member)), texts, NO_TEXT)


def _structure(text: bytes) -> tuple[Indexes, Indexes]:
    """The brackets and commas outside strings, and the depth behind each."""
    data = np.frombuffer(text.replace(b"\\\\", b"__").replace(b'\\"', b"__") if b"\\" in text else text, np.uint8)
    marks = np.flatnonzero(_MARKS[data])
    is_quote = data[marks] == ord('"')
    marks = marks[~(np.logical_xor.accumulate(is_quote) | is_quote)]
    return marks, np.cumsum(_STEPS[data[marks]], dtype=np.int64)


def _elements(text: bytes, ends: Indexes, line: int) -> tuple[pa.Array, Indexes]:
    texts = pc.ascii_ltrim_whitespace(pieces(text, np.concatenate(([0], ends[:-1] + 1)), ends).view(pa.string()))
    lengths = pc.binary_length(texts).to_numpy()
    breaks = np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))
    # Nothing stands between the brackets of an empty collection, or behind a last comma.
    filled = lengths > 0
    return texts.filter(filled), line + np.searchsorted(breaks, (ends - lengths)[filled])


def _members(head: bytes, tail: bytes, line: int) -> dict[str, Any]:
    """`line` is that of the tail's start."""
    try:
        members = json.loads(head + tail, object_pairs_hook=_once_each)
    except json.JSONDecodeError as error:
        opening = head.count(b"\n") + 1
        raise _malformed(error.lineno + (line - opening) * (error.pos >= len(head.decode()))) from None
    except (ValueError, RecursionError):
        raise _malformed(line) from None
    if not isinstance(members, dict):
        raise Damaged(_("the file is not a GeoJSON FeatureCollection"))
    return members


def _no_collection(text: bytes) -> Damaged:
    """Sound JSON of another kind, such as TopoJSON or a record on each line, is no fault."""
    lines = [line for line in text.splitlines() if line.strip()]
    if _is_json(text) or (lines and all(map(_is_json, lines))):
        return unsupported(_("it is JSON, but neither GeoJSON nor Esri JSON"))
    return Damaged(_("the file is not a GeoJSON FeatureCollection"))


def _is_json(text: bytes) -> bool:
    try:
        json.loads(text)
    except (ValueError, RecursionError):
        return False
    return True


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A second list of features would go unread."""
    if sum(name == "features" for name, _value in pairs) > 1:
        raise ValueError
    return dict(pairs)


def _malformed(line: int) -> Damaged:
    return Damaged(_("the JSON is cut short or malformed at line {line}", line=line), line)
