"""Turns a column of text, as written, into typed values, and says what is wrong with the others."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from mapcert.tables.containers.arrays import content
from mapcert.tables.schema.flaws import MAX_DIGITS, MAX_PERMANENT_ID, Flaw, bounds, possible_flaws, whole_digits
from mapcert.tables.schema.model import Column

Mask = NDArray[np.bool_]
Flaws = NDArray[np.uint8]
Tests = Iterator[tuple[Flaw, Mask]]

_INTEGER = r"[+-]?[0-9]+"
_DECIMAL = r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?"

GARBLED = ("锟斤拷", "烫烫烫")
"""U+FFFD, and a C program's unset memory, read as GBK."""
_DESTROYED = rf"(?s)[ -~]*\?\?\?[ -~]*|[A-Z\d]*\?\?[\d ?()-]*|.*({'|'.join(GARBLED)}).*"
"""An exporter writes a question mark for each character that its code page lacks."""

# A double that has been through arithmetic is a few units in the last place off its decimal.
_ROUNDING_NOISE = 1e-15


def judge_column(column: Column, written: pa.Array) -> tuple[pa.Array, Flaws]:
    """The values, null where empty or flawed, and each one's flaw, or 0."""
    possible = possible_flaws(column)
    given = as_mask(written.is_valid())
    flaws = np.zeros(len(written), np.uint8)
    nothing = ~given
    if column.kind == "text":
        values = _without_padding(column, written)
        if column.none:
            nothing |= as_mask(pc.is_in(written, pa.array(list(map(str, column.none)))))
        tests = _text_tests(column, values, possible)
    else:
        if column.kind == "integer":
            written = _without_zero_fraction(written)
        values, readable = _integers(written) if column.kind == "integer" else _decimals(written)
        flaws[given & ~readable] = Flaw.TYPE
        for none in column.none:
            nothing |= readable & (values == none)
        tests = _number_tests(column, values, written, possible)
    for flaw, failed in tests:
        if failed.any():
            flaws[failed & ~nothing & (flaws == 0)] = flaw
    if Flaw.EMPTY in possible:
        flaws[~given] = Flaw.EMPTY
    hidden = ~given | (flaws != 0)
    if Flaw.UNWISELY_EMPTY in possible:
        flaws[nothing] = Flaw.UNWISELY_EMPTY
    if column.kind == "text":
        return hide(values, hidden & given), flaws
    return pa.array(values.astype(_storage(column), copy=False), mask=hidden if hidden.any() else None), flaws


def as_mask(booleans: pa.Array) -> Mask:
    """Null counts as false."""
    return np.asarray((booleans.fill_null(False) if booleans.null_count else booleans).to_numpy(zero_copy_only=False))


def hide(values: pa.Array, hidden: Mask) -> pa.Array:
    return pc.if_else(pa.array(hidden), pa.scalar(None, values.type), values) if hidden.any() else values


def _matches(written: pa.Array, pattern: str) -> Mask:
    return as_mask(pc.match_substring_regex(written, f"^(?:{pattern})$"))


def _without_zero_fraction(written: pa.Array) -> pa.Array:
    """A program that holds integers as floats, so that some can be empty, saves 12 as 12.0."""
    data = written.buffers()[2]
    if data is None or not (np.frombuffer(data, np.uint8) == ord(".")).any():
        return written
    whole = pc.ascii_rtrim(written, "0")
    return pc.if_else(_matches(whole, _INTEGER + r"\."), pc.ascii_rtrim(whole, "."), written)


def _integers(written: pa.Array) -> tuple[NDArray[Any], Mask]:
    readable = as_mask(pc.ascii_is_decimal(written))
    plain = readable & as_mask(pc.less_equal(pc.binary_length(written), pa.scalar(MAX_DIGITS, pa.int32())))
    if plain.all():
        return written.cast(pa.int64()).to_numpy(), readable
    values = np.zeros(len(written), np.int64)
    values[plain] = written.filter(pa.array(plain)).cast(pa.int64()).to_numpy()
    others = np.flatnonzero(~plain & as_mask(written.is_valid()))
    if len(others):
        others = others[_matches(written.take(others), _INTEGER)]
        texts = written.take(others)
        digits = pc.utf8_lpad(pc.ascii_ltrim(texts, "+-0"), 1, "0")
        # Too long for any column, yet within 64 bits.
        digits = pc.if_else(pc.greater(pc.binary_length(digits), MAX_DIGITS), str(10**MAX_DIGITS), digits)
        values[others] = digits.cast(pa.int64()).to_numpy() * np.where(as_mask(pc.starts_with(texts, "-")), -1, 1)
        readable[others] = True
    return values, readable


def _decimals(written: pa.Array) -> tuple[NDArray[Any], Mask]:
    try:
        numbers = written.cast(pa.float64())
    except pa.ArrowInvalid:
        numbers = hide(written, ~_matches(written, _DECIMAL)).cast(pa.float64())
    values = numbers.to_numpy(zero_copy_only=False)
    readable = np.isfinite(values)
    return np.where(readable, values, 0.0), readable


def _number_tests(column: Column, values: NDArray[Any], written: pa.Array, possible: frozenset[Flaw]) -> Tests:
    if column.pattern:
        yield Flaw.PATTERN, ~_matches(written, column.pattern)
    if column.codes:
        yield Flaw.CODE, ~np.isin(values, column.codes)
    if column.permanent:
        yield Flaw.PERMANENT_ID, (values < 1) | (values > MAX_PERMANENT_ID)
    if column.bits:
        yield Flaw.BITS, values & ~sum(1 << bit for bit in column.bits) != 0
    if Flaw.RANGE in possible:
        low, high = bounds(column)
        yield Flaw.RANGE, (values < low) | (values > high)
    if Flaw.LENGTH in possible:
        yield Flaw.LENGTH, np.abs(values) >= (10 if column.kind == "integer" else 10.0) ** whole_digits(column)
    if Flaw.PRECISION in possible:
        with np.errstate(over="ignore"):
            rounded = np.round(values, column.scale or 0)
            # A column of 32-bit floats holds 0.85 as 0.85000002384.
            excess = np.minimum(np.abs(values - rounded), np.abs(values - rounded.astype(np.float32)))
        yield Flaw.PRECISION, excess > np.abs(values) * _ROUNDING_NOISE


def _text_tests(column: Column, values: pa.Array, possible: frozenset[Flaw]) -> Tests:
    data = content(values)
    if b"??" in data or (not data.isascii() and any(word.encode() in data for word in GARBLED)):
        yield Flaw.DESTROYED, _matches(values, _DESTROYED)
    if column.pattern:
        yield Flaw.PATTERN, ~_matches(values, column.pattern)
    if column.separators:
        code = "|".join(re.escape(str(code)) for code in column.codes)
        yield Flaw.CODE, ~_matches(values, f"({code})( *[{re.escape(column.separators)}] *({code}))*")
    elif column.codes:
        yield Flaw.CODE, ~as_mask(pc.is_in(values, pa.array(column.codes)))
    if Flaw.LENGTH in possible:
        yield Flaw.LENGTH, as_mask(pc.greater(pc.utf8_length(values), pa.scalar(column.length, pa.int32())))


def _without_padding(column: Column, written: pa.Array) -> pa.Array:
    """A two-character column of the codes 1 to 3 may say 01, or 1.0."""
    if not column.codes or not all(re.fullmatch("0|[1-9][0-9]*", str(code)) for code in column.codes):
        return written
    written = _without_zero_fraction(written)
    fits = pc.less_equal(pc.binary_length(written), column.length or MAX_DIGITS)
    padded = pc.and_(pc.ascii_is_decimal(written), fits)
    return pc.if_else(padded, pc.utf8_lpad(pc.ascii_ltrim(written, "0"), 1, "0"), written)


def _storage(column: Column) -> type[np.generic]:
    """The narrowest type that holds every sound value."""
    if column.kind == "decimal":
        return np.float64
    if column.permanent or column.bits:
        return np.int64
    largest = max(abs(int(value)) for value in (*column.none, *(column.codes or [10 ** whole_digits(column)])))
    return next(kind for kind in (np.int8, np.int16, np.int32, np.int64) if largest <= np.iinfo(kind).max)
