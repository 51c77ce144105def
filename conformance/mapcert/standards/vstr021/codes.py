"""The standard's units, ranges and CRC variants, and the codes that ksy/ has no enum for."""

from dataclasses import replace

from mapcert.binary.crc import ByteOrder, CrcVariant

CM_PER_METRE = 100
MAS_PER_DEGREE = 3_600_000
HEADING_UNITS_PER_RADIAN = 10_000

MAX_POSITION = 0x7FFFFFFF
MAX_LATITUDE = 90 * MAS_PER_DEGREE
MAX_LONGITUDE = 180 * MAS_PER_DEGREE
MAX_HEADING_CHANGE = 31416

GEOMETRY, OBJECTS, EXTRAS = FILE_TYPES = (1, 2, 3)
UNKNOWN_BOUNDARY = 0x55
NO_BALISE = 0xFFFFFF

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

BYTE_ORDERS: dict[str, ByteOrder] = {"little": "little", "big": "big"}
"""By the name that a profile gives."""
