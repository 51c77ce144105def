"""Shapefiles byte by byte, in forms that GDAL would not write."""

import struct


def dbf(fields, rows, codec="gbk", *, language=0, padding=b" ", deleted=()):
    """Names and values are cut to size, inside a character too."""
    widths = [width for _name, _kind, width in fields]
    data = struct.pack("<B3xIHH17xB2x", 3, len(rows), 33 + 32 * len(fields), 1 + sum(widths), language)
    for name, kind, width in fields:
        data += struct.pack("<10sxc4xB15x", name.encode(codec), kind.encode(), width)
    data += b"\r"
    for number, row in enumerate(rows):
        data += b"*" if number in deleted else b" "
        for value, width in zip(row, widths, strict=True):
            data += value.encode(codec)[:width].ljust(width, padding)
    return data + b"\x1a"


def point(x, y):
    return struct.pack("<i2d", 1, x, y)


def polyline(points=()):
    counts = struct.pack("<3i", 1, len(points), 0) if points else bytes(8)
    return struct.pack("<i32x", 3) + counts + b"".join(struct.pack("<2d", *each) for each in points)


def shp_and_shx(records):
    shapes = index = b""
    for number, record in enumerate(records, 1):
        index += struct.pack(">2i", 50 + len(shapes) // 2, len(record) // 2)
        shapes += struct.pack(">2i", number, len(record) // 2) + record
    return [
        struct.pack(">i20xi", 9994, 50 + len(body) // 2) + struct.pack("<2i64x", 1000, 3) + body
        for body in (shapes, index)
    ]
