"""Takes the WKB out of GeoPackage's and SpatiaLite's geometry values."""

import struct

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from mapcert.tables.containers.arrays import laid_out, numbers_at, pieces, scatter
from mapcert.tables.containers.wkb import LINE, MULTI, POINT, POLYGON, WITH_Z

_ENVELOPE_BYTES = np.array([0, 32, 48, 48, 64, -8, -8, -8])
"""By the code in a GeoPackage's flags. An illegal one keeps the header, and so is no WKB."""
_SPATIALITE_HEADER = 39
_BOUNDS_END, _END = 0x7C, 0xFE
_TINY_POINT = 0x80
_COMPRESSED = 1_000_000


def as_wkb(blobs: pa.Array) -> pa.Array:
    """Values in neither form stay as they are. Empty ones become NULL."""
    data, bounds = laid_out(blobs)
    starts, ends = bounds[:-1], bounds[1:]
    first, order, flags, marker, last = (
        numbers_at(data, at, "u1") for at in (starts, starts + 1, starts + 3, starts + _SPATIALITE_HEADER - 1, ends - 1)
    )
    packaged = (first == ord("G")) & (order == ord("P"))
    skipped = packaged * (8 + _ENVELOPE_BYTES[(flags >> 1) & 7])
    shapes = pieces(data, starts + np.where(skipped < ends - starts, skipped, 0), ends)
    framed = (first == 0) & (last == _END) & (ends - starts > 20)
    spatialite = framed & (
        (order >= _TINY_POINT) | ((marker == _BOUNDS_END) & (ends - starts > _SPATIALITE_HEADER + 4))
    )
    if spatialite.any():
        code = numbers_at(data, starts + _SPATIALITE_HEADER, "<u4")
        plain = spatialite & (order == 1) & (code < _COMPRESSED) & (code % WITH_Z <= POLYGON)
        bodies = pieces(data, starts[plain] + _SPATIALITE_HEADER, ends[plain] - 1)
        others = np.flatnonzero(spatialite & ~plain)
        parts = [
            (np.arange(len(blobs)), shapes),
            (np.flatnonzero(plain), pc.binary_join_element_wise(b"\x01", bodies, b"")),
            (others, pa.array(map(_from_spatialite, blobs.take(others).to_pylist()), pa.binary())),
        ]
        shapes = scatter(len(blobs), parts, pa.binary())
    return pc.if_else(ends > starts, shapes, pa.scalar(None, pa.binary()))


def _from_spatialite(blob: bytes) -> bytes:
    """Multis, compressed lines and tiny points. What is damaged stays as it is, to be flagged later."""
    order = "<" if blob[1] & 1 else ">"
    if blob[1] >= _TINY_POINT:
        return bytes([blob[1] & 1]) + struct.pack(f"{order}I", POINT + WITH_Z * ((blob[6] - 1) % 256)) + blob[7:-1]
    try:
        wkb, end = _entity(blob, _SPATIALITE_HEADER, order, nested=False)
    except (struct.error, ValueError, LookupError):
        return blob
    return wkb if end == len(blob) - 1 else blob


def _entity(blob: bytes, at: int, order: str, *, nested: bool) -> tuple[bytes, int]:
    """The WKB of the entity whose type code is at `at`, and where it ends."""
    code, count = struct.unpack_from(f"{order}II", blob, at)
    compressed, code = divmod(code, _COMPRESSED)
    dimensions, kind = divmod(code, WITH_Z)
    width = (2, 3, 3, 4)[dimensions]
    head = bytes([order == "<"]) + struct.pack(f"{order}I", code)
    if kind == POINT:
        return head + blob[at + 4 : at + 4 + 8 * width], at + 4 + 8 * width
    if kind == LINE:
        points, at = _points(blob, at + 4, order, dimensions, bool(compressed))
        return head + points, at
    if kind > MULTI and nested:
        raise ValueError
    members = [head, blob[at + 4 : at + 8]]
    at += 8
    for _member in range(count):
        if kind == POLYGON:
            member, at = _points(blob, at, order, dimensions, bool(compressed))
        else:
            member, at = _entity(blob, at + 1, order, nested=True)
        members.append(member)
    return b"".join(members), at


def _points(blob: bytes, at: int, order: str, dimensions: int, compressed: bool) -> tuple[bytes, int]:
    [count] = struct.unpack_from(f"{order}I", blob, at)
    has_z, has_m = dimensions % 2, dimensions // 2
    whole = 8 * (2 + has_z + has_m)
    if not compressed or count <= 2:
        return blob[at : at + 4 + whole * count], at + 4 + whole * count
    # Between the ends, coordinates are single-precision steps from the point before.
    step = np.dtype([("move", f"{order}f4", (2 + has_z,)), ("measure", f"{order}f8", (has_m,))])
    steps = np.frombuffer(blob, step, count - 2, at + 4 + whole)
    start = np.frombuffer(blob, f"{order}f8", 2 + has_z, at + 4)
    with np.errstate(all="ignore"):
        inner = np.hstack([np.cumsum(np.vstack([start, steps["move"]]), axis=0)[1:], steps["measure"]])
    last = at + 4 + whole + steps.nbytes
    return blob[at : at + 4 + whole] + inner.astype(f"{order}f8").tobytes() + blob[last : last + whole], last + whole
