"""The CRC variants that clause 4.2.4 leaves possible, and which of them a stored value fits."""

from dataclasses import dataclass

from mapcert.binary.crc import ByteOrder, CrcVariant, fitting

_ONES = 0xFFFFFFFF

CRC32 = {
    variant.name: variant
    for variant in (
        CrcVariant("mpeg-2", 32, 0x04C11DB7, _ONES, reflected=False),
        CrcVariant("iso-hdlc", 32, 0x04C11DB7, _ONES, reflected=True, final_xor=_ONES),
        CrcVariant("bzip2", 32, 0x04C11DB7, _ONES, reflected=False, final_xor=_ONES),
        CrcVariant("jamcrc", 32, 0x04C11DB7, _ONES, reflected=True),
    )
}
CRC16 = {
    variant.name: variant
    for variant in (
        CrcVariant("xmodem", 16, 0x1021, 0, reflected=False),
        CrcVariant("kermit", 16, 0x1021, 0, reflected=True),
    )
}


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
