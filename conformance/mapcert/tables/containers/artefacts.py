"""What exporters leave in values: markers for NULL, Excel's ="11", and invisible spaces.

Each is one finding for a file. The value is read as it was meant, so that it is still judged.
"""

from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.support.i18n import Text, messages
from mapcert.tables.containers.arrays import Indexes, as_mask, content
from mapcert.tables.containers.batch import Request
from mapcert.tables.containers.layer import NULL_MARKERS, Problem
from mapcert.tables.containers.values import NO_TEXT, trimmed

_ = messages(__name__)

_MARKS = (b"\\", b"LL", b"ll", b"<")
"""Bytes that one of NULL_MARKERS has, and that are found faster than a value is compared."""
_ZERO_WIDTH = "\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u202d\u2060\ufeff"
_INVISIBLE = f" \u00a0\u2002\u2003\u2007\u2009\u202f\u3000{_ZERO_WIDTH}"


@dataclass
class _Sighting:
    example: str
    row: int
    columns: dict[int, None] = field(default_factory=dict)
    count: int = 0
    in_strict: bool = False


class Artefacts:
    """Of one layer."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._seen: dict[str, _Sighting] = {}

    def removed(self, values: pa.Array, column: int, rows: Indexes, *, is_strict: bool) -> pa.Array:
        """A strict column holds numbers, codes or geometry, so that no consumer could take the value as it stands."""
        data = content(values)

        def mended(cause: str, plain: pa.Array) -> pa.Array:
            changed = as_mask(values.is_valid()) & ~as_mask(pc.equal(values, plain))
            if changed.any():
                first = int(changed.argmax())
                seen = self._seen.setdefault(cause, _Sighting(values[first].as_py(), int(rows[first])))
                seen.columns[column] = None
                seen.count += int(np.count_nonzero(changed))
                seen.in_strict |= is_strict
            return plain

        if own := self._request.layer.null_markers:
            values = _without(values, own)
        if not data.isascii():
            values = mended("invisible", trimmed(pc.utf8_trim(values, _INVISIBLE)))
            if is_strict:
                values = mended("invisible", pc.replace_substring_regex(values, f"[{_ZERO_WIDTH}]", ""))
        if b"=" in data:
            values = mended("formula", trimmed(pc.replace_substring_regex(values, '^="([^"]*)"$', r"\1")))
        if any(mark[:1] in data and mark in data for mark in _MARKS):
            values = mended("null", _without(values, NULL_MARKERS))
        return values

    def report(self) -> None:
        layer = self._request.layer
        for cause, seen in self._seen.items():
            message = _(
                "{cause}: {count} in {columns}, from row {row}. {cure}",
                count=seen.count,
                columns=", ".join(layer.columns[column] for column in seen.columns),
                row=seen.row,
                **_wording(cause, seen.example),
            )
            self._request.problems.append(
                Problem(
                    self._request.source,
                    layer.file.name,
                    message,
                    "error" if seen.in_strict else "warning",
                    cause=cause,
                    row=seen.row,
                    count=seen.count,
                )
            )


def _without(values: pa.Array, markers: tuple[str, ...]) -> pa.Array:
    return pc.if_else(pc.is_in(values, pa.array(markers, pa.string())), NO_TEXT, values)


def _wording(cause: str, example: str) -> dict[str, Text]:
    if cause == "null":
        return {
            "cause": _("empty values are written as a NULL marker, such as {example}", example=example),
            "cure": _("Export them as empty, or name the marker under null-markers in a profile"),
        }
    if cause == "formula":
        return {
            "cause": _("values are written as spreadsheet formulas, such as {example}", example=example[:40]),
            "cure": _("Export the plain values"),
        }
    hidden = next((each for each in example if each in _INVISIBLE[1:]), " ")
    return {
        "cause": _("values have invisible spaces, such as U+{code:04X}", code=ord(hidden)),
        "cure": _("Remove them, since a consumer takes them for part of the value"),
    }
