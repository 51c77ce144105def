"""Which CRC variants, in which byte order, a stored value fits."""

from dataclasses import dataclass

from mapcert.binary.crc import ByteOrder, CrcVariant, fitting
from mapcert.standards.camet04010.readings import CRC16, CRC32


@dataclass(frozen=True, slots=True)
class Scheme:
    variant: CrcVariant
    order: ByteOrder = "big"

    def __call__(self, content: bytes) -> bytes:
        return self.variant(content).to_bytes(self.variant.width // 8, self.order)


def fitting_schemes(content: bytes, stored: bytes) -> list[Scheme]:
    """Those under which `stored` is the CRC of `content`, the standard's byte order first."""
    variants = (CRC32 if len(stored) == 4 else CRC16).values()
    schemes = (Scheme(variant, order) for variant, order in fitting(variants, content, stored))
    return sorted(schemes, key=lambda scheme: scheme.order != "big")
