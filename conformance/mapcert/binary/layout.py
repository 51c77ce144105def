"""Where each field of a parsed structure lies.

Kaitai's debug mode is slow and misplaces bit fields, so the generator writes each type's fields beside the parser,
and byte ranges are summed from those and the parsed values, only when one is asked for.
"""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

if TYPE_CHECKING:

    class Structure:
        """What the stubs of the generated types derive from."""

        def __init__(self, *parameters_then_stream: object) -> None: ...

        @classmethod
        def from_bytes(cls, data: bytes) -> Self: ...

else:
    from kaitaistruct import KaitaiStruct as Structure

__all__ = [
    "Field",
    "Slot",
    "Structure",
    "field_size",
    "fields_of",
    "fixed_offset",
    "fixed_size",
    "is_fixed",
    "size_of",
    "slots",
]


@dataclass(frozen=True, slots=True)
class Field:
    """An attribute of a `seq`, as the specification states it."""

    name: str
    original_name: str | None
    type: str | None
    bits: int | None
    """None where the parsed value gives the size."""
    repeated: bool


@dataclass(frozen=True, slots=True)
class Slot:
    """A field, or one element of a repeated field, at its place in the file."""

    field: Field
    index: int | None
    value: Any
    start_bit: int
    bits: int

    @property
    def name(self) -> str:
        return self.field.name if self.index is None else f"{self.field.name}[{self.index}]"

    @property
    def offset(self) -> int:
        return self.start_bit // 8

    @property
    def length(self) -> int:
        return -(-(self.start_bit + self.bits) // 8) - self.offset

    @property
    def is_structure(self) -> bool:
        return hasattr(self.value, "_io")


@cache
def fields_of(structure: type) -> tuple[Field, ...]:
    return tuple(Field(*field) for field in _layout(structure.__module__)[structure.__qualname__])


@cache
def fixed_size(structure: type) -> int:
    """Bytes of a type whose fields all have one width."""
    fields = fields_of(structure)
    if not all(map(is_fixed, fields)):
        raise TypeError(f"{structure.__qualname__} has no fixed size")
    return -(-sum(field.bits or 0 for field in fields) // 8)


@cache
def fixed_offset(structure: type, name: str) -> int:
    """Where a field begins in its type. The fields before it must each have one width, and no condition."""
    before = fields_of(structure)[: _index_of(structure, name)]
    if not all(map(is_fixed, before)):
        raise TypeError(f"{structure.__qualname__}.{name} has no fixed offset")
    return sum(field.bits or 0 for field in before) // 8


@cache
def field_size(structure: type, name: str) -> int:
    """Bytes of a field of one width, or of each element if it is repeated."""
    bits = fields_of(structure)[_index_of(structure, name)].bits
    if bits is None:
        raise TypeError(f"{structure.__qualname__}.{name} has no fixed size")
    return -(-bits // 8)


def slots(node: Any, offset: int) -> Iterator[Slot]:
    """The direct fields of a parsed structure that starts at `offset`."""
    cursor = offset * 8
    structure: type = type(node)
    for field in fields_of(structure):
        value = getattr(node, field.name, None)
        if value is None:
            continue
        # Kaitai keeps the bytes of a sized substream, which may be more than its type consumed.
        raw = getattr(node, f"_raw_{field.name}", None)
        for index, element in enumerate(value) if field.repeated else ((None, value),):
            content = element if raw is None else raw if index is None else raw[index]
            bits = field.bits if field.bits is not None else 8 * size_of(content)
            if not _is_bit_field(field):
                cursor += -cursor % 8
            yield Slot(field, index, element, cursor, bits)
            cursor += bits


def size_of(value: Any) -> int:
    if isinstance(value, bytes):
        return len(value)
    return max((slot.offset + slot.length for slot in slots(value, 0)), default=0)


def _index_of(structure: type, name: str) -> int:
    return [field.name for field in fields_of(structure)].index(name)


def is_fixed(field: Field) -> bool:
    return field.bits is not None and not field.repeated


def _is_bit_field(field: Field) -> bool:
    return field.type is not None and field.type[0] == "b" and field.type[1:2].isdigit()


@cache
def _layout(module: str) -> dict[str, list[Any]]:
    path = Path(sys.modules[module].__file__ or "").with_suffix(".layout.json")
    return dict(json.loads(path.read_bytes()))
