"""Which of the CRC variants that clause 6.6 allows a file uses."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from mapcert.binary.crc import ByteOrder, fitting
from mapcert.binary.widths import OneOf
from mapcert.standards.vstr021.codes import VARIANTS
from mapcert.standards.vstr021.read.parsers.vstr021_geometry import Vstr021Geometry
from mapcert.standards.vstr021.read.widths import bits_of

CRC_SIZE = bits_of(Vstr021Geometry, "crc") // 8


class Seal(NamedTuple):
    """How a file's CRC is computed and stored."""

    variant: Annotated[str, OneOf(VARIANTS)] = next(iter(VARIANTS))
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
