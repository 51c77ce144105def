"""What can be wrong with one value, and which columns can have each flaw."""

from enum import IntEnum
from functools import lru_cache

from mapcert.core.report import Severity
from mapcert.tables.schema.model import Column

MAX_DIGITS = 18
WHOLE_ROW = 63
"""Stands in place of a column's index."""
MAX_PERMANENT_ID = 2**31


class Flaw(IntEnum):
    """A value has at most one."""

    EMPTY = 1
    UNWISELY_EMPTY = 2
    """Only a warning, and the one flaw that hides nothing from other rules."""
    TYPE = 3
    PATTERN = 4
    CODE = 5
    PERMANENT_ID = 6
    BITS = 7
    RANGE = 8
    LENGTH = 9
    PRECISION = 10
    UNREADABLE_SHAPE = 11
    SHAPE_KIND = 12
    COORDINATES = 13
    HEIGHT = 14
    INVALID_SHAPE = 15
    ROW = 16
    """The whole row could not be parsed."""
    DESTROYED = 30
    """Text that an exporter has turned into question marks or the like."""


@lru_cache(4096)
def possible_flaws(column: Column) -> frozenset[Flaw]:
    spatial, numeric = column.kind == "geometry", column.kind in ("integer", "decimal")
    closed = bool(column.codes or column.permanent or column.bits)
    possible = {
        Flaw.EMPTY: column.required is Severity.ERROR,
        Flaw.UNWISELY_EMPTY: column.required is Severity.WARNING,
        Flaw.TYPE: numeric,
        Flaw.PATTERN: column.pattern,
        Flaw.CODE: column.codes,
        Flaw.PERMANENT_ID: column.permanent,
        Flaw.BITS: column.bits,
        Flaw.RANGE: column.range or (column.kind == "integer" and not closed),
        Flaw.LENGTH: (column.length or column.kind == "integer") and (not closed or column.separators),
        Flaw.PRECISION: column.kind == "decimal" and column.scale is not None,
        Flaw.UNREADABLE_SHAPE: spatial,
        Flaw.SHAPE_KIND: spatial,
        Flaw.COORDINATES: spatial,
        Flaw.HEIGHT: column.z,
        Flaw.INVALID_SHAPE: spatial and column.shapes != ("point",),
    }
    return frozenset(flaw for flaw, can in possible.items() if can)


def bounds(column: Column) -> tuple[float, float]:
    return column.range or (0, float("inf"))


def whole_digits(column: Column) -> int:
    """How many a number may have before the point."""
    if column.kind == "integer":
        return min(column.length or MAX_DIGITS, MAX_DIGITS)
    return (column.length or 0) - (column.scale or 0)
