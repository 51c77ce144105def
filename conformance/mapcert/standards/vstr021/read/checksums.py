"""The CRC variants that clause 6.6 allows, and the one that a delivery uses."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Annotated, NamedTuple

from mapcert.binary.crc import ByteOrder, CrcVariant, fitting
from mapcert.binary.widths import OneOf

CRC_SIZE = 4

_PLAIN = (
    CrcVariant("crc32-msb", 32, 0xD20D8A81, 0xFFFFFFFF, reflected=False),
    CrcVariant("crc32-reflected", 32, 0xD20D8A81, 0xFFFFFFFF, reflected=True),
    # This start value acts like all ones loaded into a 32-bit register.
    CrcVariant("crc31-wide-register", 31, 0x520D8A81, 0x16F93ABF, reflected=True),
    CrcVariant("crc31-reflected", 31, 0x520D8A81, 0x7FFFFFFF, reflected=True),
    CrcVariant("crc31-msb", 31, 0x520D8A81, 0x7FFFFFFF, reflected=False),
)
_INVERTED = tuple(replace(crc, name=f"{crc.name}-inverted", final_xor=2**crc.width - 1) for crc in _PLAIN)
_REGISTER_INVERTED = replace(_PLAIN[2], name="crc31-wide-register-inverted32", final_xor=0xFFFFFFFF)
VARIANTS = {crc.name: crc for crc in (*_PLAIN, *_INVERTED, _REGISTER_INVERTED)}

BYTE_ORDERS: tuple[ByteOrder, ...] = ("little", "big")


class Seal(NamedTuple):
    """How a file's CRC is computed and stored."""

    variant: Annotated[str, OneOf(VARIANTS)] = _PLAIN[0].name
    byte_order: ByteOrder = "little"

    def __str__(self) -> str:
        return f"{self.variant}, {self.byte_order}-endian"


def matching_variants(body: bytes, value: int) -> Iterator[str]:
    return (name for name, crc in VARIANTS.items() if crc(body) == value)


def find_seal(data: bytes, end: int | None = None) -> Seal | None:
    """How the four bytes before `end`, the file's end by default, are the CRC of all before them; None if not."""
    end = len(data) if end is None else end
    if not CRC_SIZE < end <= len(data):
        return None
    body, stored = data[: end - CRC_SIZE], data[end - CRC_SIZE : end]
    return next((Seal(crc.name, order) for crc, order in fitting(VARIANTS.values(), body, stored)), None)
