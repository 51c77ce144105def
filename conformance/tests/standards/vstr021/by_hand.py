"""A station typed out from the standard's tables, and its CRC computed bit by bit."""

POLYNOMIAL = sum(1 << power for power in (31, 30, 28, 25, 19, 18, 16, 15, 11, 9, 7, 0))


def crc(data):
    register = 0xFFFFFFFF
    for byte in data:
        register ^= byte << 24
        for _ in range(8):
            register = (register << 1 ^ (POLYNOMIAL if register >> 31 else 0)) & 0xFFFFFFFF
    return register


def sealed(body):
    return bytes(body) + crc(body).to_bytes(4, "little")


def resealed(data):
    return sealed(data[:-4])


# One track due south from 40° N 116° E. There a second of latitude is 30.843 m, so 5″ are 154.22 m.
GEOMETRY = bytes.fromhex(
    "01 0100 0100 6500 01"
    "01 01 00000000 00449508 0012e418 3e3c0000 78309508 0012e418 2600 3300"
    "00000000 000000 000000 0000 00"
    "3e3c0000 78ecff 000000 0000 00"
)
OBJECTS = bytes.fromhex(
    "02 0100 0100 6500 b1b1bea9c4cf00000000000000000000 01 01 2300 01 01 2f00 3b00 4b00"
    "01 3b00 0000 55 00 00000000 01"
    "fe 4b00 0000 55 00 3e3c0000 01"
    "33 2300 4b00 014102 10 81 88130000 01 20"
    "c3 3b00 2f00 5800000000000000 10270000 01 41"
)
