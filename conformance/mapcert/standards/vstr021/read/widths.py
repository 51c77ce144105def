"""The widths of fields, as ksy/ states them."""

from mapcert.binary.layout import fields_of


def bits_of(structure: type, name: str) -> int:
    return {field.name: field.bits for field in fields_of(structure) if field.bits}[name]


def largest(structure: type, name: str) -> int:
    """Of an unsigned field."""
    return (1 << bits_of(structure, name)) - 1


def least_size(structure: type) -> int:
    """Bytes of a type whose fields of varying length are all empty."""
    return sum(field.bits or 0 for field in fields_of(structure)) // 8
