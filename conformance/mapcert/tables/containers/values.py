"""Gives a value the same text whatever container stored it."""

import json
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.tables.containers.arrays import as_mask, content, laid_out, scatter, split_at
from mapcert.tables.containers.codepages import without_foreign_text

NO_TEXT = pa.scalar(None, pa.string())


def trimmed(text: pa.Array) -> pa.Array:
    """DBF pads with blanks and has no NULL, so neither can mean anything in another container."""
    text = pc.ascii_trim_whitespace(text)
    empty = pc.equal(pc.binary_length(text), 0)
    return pc.if_else(empty, NO_TEXT, text) if empty.true_count else text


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
        nested = [None if v is None else json.dumps(v, ensure_ascii=False, default=str) for v in values.to_pylist()]
        return pa.array(nested, pa.string())
    text = values.cast(pa.string())
    return text if pa.types.is_integer(kind) else trimmed(text)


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


def decoded(values: pa.Array, codec: str) -> pa.Array:
    """Text from bytes, with U+FFFD for what is not text."""
    if content(values).isascii():
        return values.view(pa.string())
    whole = pa.ListArray.from_arrays([0, len(values)], values.fill_null(b""))
    data = without_foreign_text(pc.binary_join(whole, b"\0")[0].as_py() + b"\0", codec)
    text = pc.split_pattern(pa.array([data.decode(codec, "replace")]), "\0").values
    if len(text) == len(values) + 1:
        return text[:-1]
    return pa.array([value and value.decode(codec, "replace") for value in values.to_pylist()], pa.string())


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
