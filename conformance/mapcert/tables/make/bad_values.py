"""For each flaw that a column can have, a value that has it and no other."""

import math
import re
from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from mapcert.core.report import Severity
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Cell
from mapcert.tables.schema.flaws import MAX_PERMANENT_ID, Flaw, bounds, possible_flaws, whole_digits
from mapcert.tables.schema.model import Column


class BadValue(NamedTuple):
    kind: str
    rule: str
    value: Cell | Callable[[str], str]
    """Or a function that spoils the geometry that is there."""
    severity: Severity | None = None


def bad_values(column: Column) -> Iterator[BadValue]:
    possible = possible_flaws(column)
    if Flaw.EMPTY in possible:
        yield BadValue("empty", "value-required", None)
    if Flaw.UNWISELY_EMPTY in possible:
        yield BadValue("names-nothing", "value-required", None, Severity.WARNING)
    if column.kind == "geometry":
        yield from _bad_geometries(column, possible)
        return
    if Flaw.TYPE in possible:
        yield BadValue("not-a-number", "value-type", "n/a")
    if column.kind == "integer":
        yield BadValue("from-a-spreadsheet", "value-type", "4E+09")
    if column.pattern:
        misfit = next(text for text in ("1", "?", "12", "? ?") if not re.fullmatch(column.pattern, text))
        yield BadValue("misshapen", "value-pattern", misfit)
    # A pattern is tried first, so the other values must fit it.
    yield from (bad for bad in _out_of_bounds(column, possible) if re.fullmatch(column.pattern or ".*", str(bad.value)))


def _out_of_bounds(column: Column, possible: frozenset[Flaw]) -> Iterator[BadValue]:
    low, high = bounds(column)
    if Flaw.CODE in possible:
        known = {str(code) for code in (*column.codes, *column.none)}
        yield BadValue("unknown-code", "value-code", next(str(code) for code in count() if str(code) not in known))
    if Flaw.PERMANENT_ID in possible:
        yield BadValue("past-31-bits", "permanent-id-range", MAX_PERMANENT_ID + 1)
    if Flaw.BITS in possible:
        yield BadValue("reserved-bit", "value-bits", 1 << next(bit for bit in count() if bit not in column.bits))
    if Flaw.RANGE in possible and low > -math.inf:
        below = next(value for value in count(math.ceil(low) - 1, -1) if value not in column.none)
        yield BadValue("too-small", "value-range", below)
    if Flaw.RANGE in possible and high < math.inf:
        yield BadValue("too-large", "value-range", math.floor(high) + 1)
    if Flaw.LENGTH in possible and column.kind == "text":
        filler = f"{column.codes[0]}{column.separators[0]}" if column.separators else "1"
        yield BadValue(
            "too-long", "value-length", (filler * (column.length or 0)) + filler[:-1] + "1" * (filler == "1")
        )
    elif Flaw.LENGTH in possible and 10 ** whole_digits(column) <= high:
        yield BadValue("too-many-digits", "value-length", str(10 ** whole_digits(column)))
    if Flaw.PRECISION in possible:
        yield BadValue("too-precise", "value-precision", f"{math.ceil(max(low, 0))}.{'0' * (column.scale or 0)}1")


def _bad_geometries(column: Column, possible: frozenset[Flaw]) -> Iterator[BadValue]:
    yield BadValue("cut-short", "geometry-readable", lambda text: text.rstrip(")"))
    yield BadValue("wrong-kind", "geometry-kind", "MULTIPOINT Z ((116 40 0), (117 40 0))")
    yield BadValue("off-the-earth", "geometry-range", lambda text: re.sub(r"(?<=[(,]) ?-?(?=[\d.]+ )", "5000", text))
    if Flaw.HEIGHT in possible:
        yield BadValue("flat", "geometry-height", _flattened)
    if "line" in column.shapes:
        yield BadValue("no-length", "geometry-valid", lambda text: wkt.line(wkt.points(text)[:1] * 2))
    if "area" in column.shapes:
        yield BadValue("bow-tie", "geometry-valid", _bow_tie)


def _flattened(text: str) -> str:
    return re.sub(r" [^ ,()]+(?=[,)])", "", text.replace(" Z", "", 1))


def _bow_tie(text: str) -> str:
    x, y, *height = wkt.points(text)[0]
    return wkt.area([(x + east * 1e-4, y + north * 1e-4, *height) for east, north in ((0, 0), (1, 1), (1, 0), (0, 1))])
