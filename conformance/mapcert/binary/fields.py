"""The plain values under a parsed structure, as fields that a fuzzer can rewrite."""

import math
import re
import struct
import sys
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import dropwhile, takewhile
from typing import Any

from mapcert.binary.crc import ByteOrder
from mapcert.binary.layout import Slot, fields_of, is_fixed, slots
from mapcert.core.interface.anatomy import Field, Value

_LARGEST_FLOATS = {4: 3.4028234663852886e38, 8: sys.float_info.max}


@dataclass(frozen=True, slots=True, kw_only=True)
class IntegerField(Field):
    value: int
    bits: int
    shift: int
    """Bits below it in its bytes."""
    signed: bool
    order: ByteOrder

    @property
    def bounds(self) -> tuple[int, int]:
        half = 1 << self.bits - 1
        return (-half, half - 1) if self.signed else (0, 2 * half - 1)

    def boundary_values(self) -> Sequence[Value]:
        (low, high), half = self.bounds, 1 << self.bits - 1
        values = (self.value + 1, self.value - 1, 0, 1, high, low, -1, half - 1, half, high - 1)
        further = (self.value + 10**power for power in range(1, 6))
        return [value for value in (*values, *further) if low <= value <= high]

    def put(self, data: bytes, value: Value) -> bytes:
        end, mask = self.offset + self.length, (1 << self.bits) - 1 << self.shift
        word = int.from_bytes(data[self.offset : end], self.order) & ~mask | int(value) << self.shift & mask
        return data[: self.offset] + word.to_bytes(self.length, self.order) + data[end:]


@dataclass(frozen=True, slots=True, kw_only=True)
class FloatField(Field):
    value: float
    order: ByteOrder

    def boundary_values(self) -> Sequence[Value]:
        largest = _LARGEST_FLOATS[self.length]
        return [self.value + 0.001, self.value + 1, -self.value, 0.0, largest, -largest, 1e-40, math.inf, math.nan]

    def put(self, data: bytes, value: Value) -> bytes:
        code = ("<" if self.order == "little" else ">") + ("f" if self.length == 4 else "d")
        return data[: self.offset] + struct.pack(code, float(value)) + data[self.offset + self.length :]


@dataclass(frozen=True, slots=True, kw_only=True)
class BytesField(Field):
    """Bytes whose number stays as it is."""

    value: bytes

    def boundary_values(self) -> Sequence[Value]:
        if not self.value:
            return []
        flipped = bytes([self.value[0] ^ 1]) + self.value[1:]
        return [flipped, b"X" * self.length, bytes(self.length), b"\xff" * self.length]

    def put(self, data: bytes, value: Value) -> bytes:
        assert isinstance(value, bytes)
        return data[: self.offset] + value[: self.length].ljust(self.length, b"\0") + data[self.offset + self.length :]


@dataclass(frozen=True, slots=True, kw_only=True)
class CountedBytesField(Field):
    """Bytes whose length is stored before them."""

    value: bytes
    count: IntegerField

    def boundary_values(self) -> Sequence[Value]:
        flipped = bytes([self.value[0] ^ 1]) + self.value[1:] if self.value else b"X"
        return [flipped, self.value[:-1], b"", b"X" * 300, b"\xff" * max(self.length, 1)]

    def put(self, data: bytes, value: Value) -> bytes:
        assert isinstance(value, bytes)
        data = data[: self.offset] + value + data[self.offset + self.length :]
        return self.count.put(data, len(value))


def fields_under(
    node: Any, offset: int, order: ByteOrder, *, inline: Collection[str] = (), owner: str = ""
) -> Iterator[Field]:
    """Each is named `type.field`, as in the specification; those of an `inline` type, `type.field.field`.

    Two of its conventions count: `len_x` is the length of the bytes `x`, and an instance `signed_x` says that `x` is
    in two's complement.
    """
    kind: type = type(node)
    owner = owner or _type_name(kind)
    lengths: dict[str, IntegerField] = {}
    for slot in slots(node, offset):
        name = f"{owner}.{slot.field.name}"
        if slot.is_structure:
            inner: type = type(slot.value)
            yield from fields_under(
                slot.value, slot.offset, order, inline=inline, owner=name * (_type_name(inner) in inline)
            )
            continue
        field = _field(node, sys.intern(name), slot, order, lengths.get(f"len_{slot.field.name}"))
        if isinstance(field, IntegerField):
            lengths[slot.field.name] = field
        yield field


def fixed_fields(structure: type, order: ByteOrder) -> list[Field]:
    """A type's first run of fields of one width each, with the value 0 and with offsets from the run's start."""
    fields, cursor = [], 0
    for each in takewhile(is_fixed, dropwhile(lambda each: not is_fixed(each), fields_of(structure))):
        bits = each.bits or 0
        zero = bytes(bits // 8) if each.type is None else 0.0 if each.type.startswith("f") else 0
        fields.append(
            _field(None, f"{_type_name(structure)}.{each.name}", Slot(each, None, zero, cursor, bits), order, None)
        )
        cursor += bits
    return fields


def _field(node: Any, name: str, slot: Slot, order: ByteOrder, count: IntegerField | None) -> Field:
    place: dict[str, Any] = {
        "name": name,
        "original_name": slot.field.original_name,
        "offset": slot.offset,
        "length": slot.length,
    }
    if isinstance(slot.value, bytes):
        if count:
            return CountedBytesField(value=slot.value, count=count, **place)
        return BytesField(value=slot.value, **place)
    if isinstance(slot.value, float):
        return FloatField(value=slot.value, order=order, **place)
    type_ = slot.field.type or ""
    if type_.startswith("b"):
        order = "little" if type_.endswith("le") else "big"
    signed = getattr(node, f"signed_{slot.field.name}", None)
    return IntegerField(
        value=int(slot.value if signed is None else signed),
        bits=slot.bits,
        shift=slot.start_bit % 8 if order == "little" else -(slot.start_bit + slot.bits) % 8,
        signed=type_.startswith("s") or signed is not None,
        order=order,
        **place,
    )


@cache
def _type_name(structure: type) -> str:
    return re.sub(r"(?<!^)(?=[A-Z])", "_", structure.__name__).lower()
