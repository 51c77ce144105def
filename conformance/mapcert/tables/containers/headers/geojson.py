"""Streams the features of a GeoJSON file. It has no header, so its columns are the properties of all of them."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NoReturn, TextIO

from mapcert.core.i18n import messages
from mapcert.core.limits import Limits
from mapcert.tables.containers.codepages import UTF8, guess_codec, marked_codec, samples
from mapcert.tables.containers.headers import Search
from mapcert.tables.containers.layer import Damaged, Layer

_ = messages(__name__)

HEAD = 1 << 16
BLOCK = 1 << 20
_LOOKAHEAD = 64
"""More characters than a number or a keyword has."""
_BLANKS = re.compile(r"[ \t\r\n]*")


class Features:
    """Iterating gives each feature's line, its value and its text."""

    def __init__(self, layer: Layer, limits: Limits) -> None:
        self.members: dict[str, Any] = {}
        """Those of the collection that have been passed, other than its features."""
        self._layer = layer
        self._limits = limits
        self._decoder = json.JSONDecoder()
        self._text = ""
        self._at = 0
        self._line = 1

    def __iter__(self) -> Iterator[tuple[int, Any, str]]:
        with self._layer.file.path.open(encoding=self._layer.encoding, errors="replace", newline="") as stream:
            found = False
            for _member in self._items(stream, "{}"):
                key = self._value(stream)[1]
                self._expect(stream, ":")
                if key == "features":
                    found = True
                    for _feature in self._items(stream, "[]"):
                        yield self._value(stream)
                else:
                    self.members[str(key)] = self._value(stream)[1]
            if not found:
                raise Damaged(_("the file is not a GeoJSON FeatureCollection"))
            if self._peek(stream):
                self._fail(self._at)

    def _items(self, stream: TextIO, brackets: str) -> Iterator[None]:
        self._expect(stream, brackets[0])
        if self._peek(stream) == brackets[1]:
            self._at += 1
            return
        yield
        while self._expect(stream, "," + brackets[1]) == ",":
            yield

    def _expect(self, stream: TextIO, allowed: str) -> str:
        character = self._peek(stream)
        if not character or character not in allowed:
            self._fail(self._at)
        self._at += 1
        return character

    def _peek(self, stream: TextIO) -> str:
        while True:
            blanks = _BLANKS.match(self._text, self._at)
            assert blanks is not None
            self._advance(blanks.end())
            if self._at < len(self._text) or not self._refill(stream):
                return self._text[self._at : self._at + 1]

    def _value(self, stream: TextIO) -> tuple[int, Any, str]:
        self._peek(stream)
        while True:
            try:
                value, end = self._decoder.raw_decode(self._text, self._at)
            except json.JSONDecodeError as error:
                may_go_on = error.pos > len(self._text) - _LOOKAHEAD or error.msg.startswith("Unterminated")
                if not (may_go_on and self._refill(stream)):
                    self._fail(error.pos)
            except (ValueError, RecursionError):
                self._fail(self._at)
            else:
                if end < len(self._text) - _LOOKAHEAD or not self._refill(stream):
                    line, text = self._line, self._text[self._at : end]
                    self._advance(end)
                    return line, value, text

    def _advance(self, end: int) -> None:
        self._line += self._text.count("\n", self._at, end)
        self._at = end

    def _refill(self, stream: TextIO) -> bool:
        held = len(self._text) - self._at
        self._limits.enforce("memory-file-size", held, _("A feature of {file}", file=self._layer.file.name))
        more = stream.read(max(BLOCK, held))
        if more:
            self._text, self._at = self._text[self._at :] + more, 0
        return bool(more)

    def _fail(self, at: int) -> NoReturn:
        self._advance(at)
        raise Damaged(_("the JSON is cut short or malformed at line {line}", line=self._line))


def describe(layer: Layer, search: Search) -> list[Layer]:
    head = layer.file.head(HEAD)
    marked = marked_codec(head)
    if layer.file.suffix == ".json" and not re.search(
        '"(FeatureCollection|features)"', head.decode(marked or UTF8, "replace")
    ):
        # Most likely no table at all. With no columns, it is taken for one only if it has a table's name.
        return [layer]
    guess = marked or guess_codec(samples(layer.file), UTF8) or UTF8
    layer = replace(layer, encoding=guess if marked or guess == UTF8 else search.encoding or guess)
    features = Features(layer, search.limits)
    columns: dict[str, object] = {}
    empty, spatial = True, False
    try:
        for _line, feature, _text in features:
            empty = False
            if isinstance(feature, dict):
                spatial = spatial or feature.get("geometry") is not None
                if isinstance(properties := feature.get("properties"), dict):
                    columns |= properties
    except Damaged:
        # Loading meets the same damage, and keeps the features before it.
        if empty:
            raise
    return [
        replace(
            layer,
            columns=tuple(columns),
            lists_columns=not empty,
            has_geometry=spatial or not any(name.lower() in ("wkt", "geometry") for name in columns),
            crs=_named_crs(features.members.get("crs")),
        )
    ]


def _named_crs(crs: Any) -> str | None:
    """A link to a reference system is not followed."""
    try:
        return str(crs["properties"]["name"])
    except (LookupError, TypeError):
        return None
