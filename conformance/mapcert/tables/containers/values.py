"""Gives a value the same text whatever container stored it."""

import json
import re
from collections.abc import Sequence
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.tables.containers.arrays import as_mask, content, laid_out, scatter, split_at
from mapcert.tables.containers.codepages import LOST, UTF8, without_foreign_text

NO_TEXT = pa.scalar(None, pa.string())
_ARROW_TYPES = {bool: pa.bool_(), int: pa.int64(), float: pa.float64(), str: pa.string(), bytes: pa.binary()}


def trimmed(text: pa.Array) -> pa.Array:
    """DBF pads with blanks and has no NULL, so neither can mean anything in another container."""
    data, bounds = laid_out(text)
    if data[bounds[0] : bounds[-1]].min(initial=255) <= ord(" "):
        text = pc.ascii_trim_whitespace(text)
        bounds = laid_out(text)[1]
    empty = bounds[1:] == bounds[:-1]
    if not empty.any():
        return text
    return pc.if_else(empty, NO_TEXT, text) if (empty & as_mask(text.is_valid())).any() else text


def as_text(values: pa.Array) -> pa.Array:
    """Stored values of any type as text."""
    kind = values.type
    if isinstance(kind, pa.BaseExtensionType):
        return as_text(values.storage)
    if pa.types.is_dictionary(kind):
        return as_text(values.dictionary).take(values.indices)
    if pa.types.is_boolean(kind):
        return values.cast(pa.int8()).cast(pa.string())
    if pa.types.is_floating(kind):
        return _without_exponents(values.cast(pa.string()))
    if pa.types.is_decimal(kind):
        return without_zero_fraction(_without_exponents(values.cast(pa.string())))
    if is_binary(kind):
        return trimmed(hexadecimal(values.cast(pa.binary())))
    if pa.types.is_nested(kind):
        return python_text(values.to_pylist())
    text = values.cast(pa.string())
    return text if pa.types.is_integer(kind) else trimmed(text)


def checked_text(values: pa.Array) -> pa.Array:
    """The same from a library that takes a file's word that its strings are UTF-8."""
    text = as_text(values)
    try:
        text.validate(full=True)
    except pa.ArrowInvalid:
        return trimmed(decoded(text.view(pa.binary()), UTF8))
    return text


def python_text(values: Sequence[object]) -> pa.Array:
    """The same for Python's values, which may be of several types."""
    kinds = set(map(type, values)) - {type(None)}
    if not kinds:
        return pa.nulls(len(values), pa.string())
    if len(kinds) > 1:
        types = np.array(list(map(type, values)), object)
        groups = [np.flatnonzero(types == kind) for kind in kinds]
        return scatter(
            len(values), [(rows, python_text([values[r] for r in rows.tolist()])) for rows in groups], pa.string()
        )
    try:
        return as_text(pa.array(values, _ARROW_TYPES[kinds.pop()]))
    except (KeyError, OverflowError, UnicodeError):
        # Lists and objects, integers beyond 64 bits, and halves of surrogate pairs.
        texts = [
            v if v is None or isinstance(v, str) else json.dumps(v, ensure_ascii=False, default=str) for v in values
        ]
        return trimmed(pa.array([text and re.sub("[\ud800-\udfff]", LOST, text) for text in texts], pa.string()))


def is_binary(kind: pa.DataType) -> bool:
    return kind in (pa.binary(), pa.large_binary(), pa.binary_view()) or bool(pa.types.is_fixed_size_binary(kind))


def hexadecimal(values: pa.Array) -> pa.Array:
    """NULL becomes empty."""
    values = values.fill_null(b"")
    bounds = laid_out(values)[1]
    return split_at(content(values).hex().upper().encode(), 2 * (bounds - bounds[0])).view(pa.string())


def without_zero_fraction(numbers: pa.Array) -> pa.Array:
    fraction = pc.match_substring(numbers, ".")
    return pc.if_else(fraction, pc.ascii_rtrim(pc.ascii_rtrim(numbers, "0"), "."), numbers)


def logical(text: pa.Array) -> pa.Array:
    """The letters that dBASE and MapInfo write for true and false, as 1 and 0."""
    letter = pc.index_in(pc.ascii_upper(text), pa.array(list("TYFN?")))
    return pc.if_else(letter.is_null(), text, pa.array(["1", "1", "0", "0", None]).take(letter))


def joined(values: pa.Array, separator: bytes) -> bytes:
    """Each value's bytes, followed by the separator."""
    return content(pc.binary_join_element_wise(values.fill_null(b""), b"", separator))


def decoded(values: pa.Array, codec: str) -> pa.Array:
    """Text from bytes, with U+FFFD for what is not text."""
    if content(values).isascii():
        return values.view(pa.string())
    data = without_foreign_text(joined(values, b"\0"), codec)
    text = pc.split_pattern(pa.array([data.decode(codec, "replace")]), "\0").values
    if len(text) == len(values) + 1:
        return text[:-1]
    return pa.array([(value or b"").decode(codec, "replace") for value in values.to_pylist()], pa.string())


def _without_exponents(numbers: pa.Array) -> pa.Array:
    """An exponent in a text container shows that a spreadsheet rounded an id. In a stored number it shows nothing."""
    rows = np.flatnonzero(as_mask(pc.match_substring(numbers, "e", ignore_case=True)))
    if not len(rows):
        return numbers
    distinct = numbers.take(rows).dictionary_encode()
    plain = pa.array([format(Decimal(number), "f") for number in distinct.dictionary.to_pylist()])
    return scatter(
        len(numbers), [(np.arange(len(numbers)), numbers), (rows, plain.take(distinct.indices))], pa.string()
    )
