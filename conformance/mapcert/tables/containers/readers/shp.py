"""Reads the shapes of a .shp file."""

from array import array
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np
import pyarrow as pa

from mapcert.core.delivery import DeliveredFile
from mapcert.support.formats import Format
from mapcert.tables.containers.arrays import Bytes, Indexes, Mask, bounds_of, numbers_at, ranges, scatter
from mapcert.tables.containers.headers.shapefile import SHP_HEADER
from mapcert.tables.containers.readers.parts import Parts
from mapcert.tables.containers.wkb import LINE, POINT, POLYGON

RECORD_HEADER = 8
_KINDS = {1: POINT, 8: POINT, 3: LINE, 5: POLYGON}
"""By the type's last digit. Ten more has heights, twenty more only measures."""
_SINGLE_POINT = 1


@dataclass(frozen=True)
class Records:
    """Where each starts and ends, header included."""

    starts: Indexes
    ends: Indexes


def indexed(shp: DeliveredFile, shx: DeliveredFile | None) -> Records | None:
    """The records that the index lists, unless it does not fit the file. After edits, it alone knows their order."""
    if shx is None or shx.size < SHP_HEADER or (shx.size - SHP_HEADER) % 8 or shx.format() is not Format.SHP:
        return None
    with shx.path.open("rb") as stream:
        words = np.frombuffer(stream.read(), ">u4", offset=SHP_HEADER)
    starts = 2 * words[0::2].astype(np.int64)
    ends = starts + RECORD_HEADER + 2 * words[1::2].astype(np.int64)
    fits = starts.min(initial=SHP_HEADER) >= SHP_HEADER and SHP_HEADER + (ends - starts).sum() <= shp.size
    return Records(starts, ends) if fits and ends.max(initial=SHP_HEADER) == shp.size else None


def walked(shp: DeliveredFile) -> Records:
    """The whole records, found by going from one to the next."""
    bounds = array("q", [SHP_HEADER])
    with shp.path.open("rb") as stream:
        while True:
            stream.seek(bounds[-1] + 4)
            length = 2 * int.from_bytes(stream.read(4), "big")
            if length < 4 or bounds[-1] + RECORD_HEADER + length > shp.size:
                break
            bounds.append(bounds[-1] + RECORD_HEADER + length)
    found = np.array(bounds, np.int64)
    return Records(found[:-1], found[1:])


def read_shapes(stream: BinaryIO, starts: Indexes, ends: Indexes) -> tuple[pa.Array, Mask, Indexes]:
    """The WKB of these records, which of them cannot be read, and their shape types."""
    sizes = ends - starts
    # One read for each run of records that follow each other.
    firsts = np.flatnonzero(np.concatenate(([True], starts[1:] != ends[:-1])))
    runs = []
    for start, size in zip(starts[firsts].tolist(), np.add.reduceat(sizes, firsts).tolist(), strict=True):
        stream.seek(start)
        runs.append(stream.read(size))
    data = np.frombuffer(b"".join(runs), np.uint8)
    at = bounds_of(sizes)[:-1] + RECORD_HEADER
    lengths = sizes - RECORD_HEADER
    types = _integers(data, at)
    framed = (2 * numbers_at(data, at - 4, ">u4").astype(np.int64) == lengths) & (lengths >= 4)
    unread = ~framed | (types != 0)
    shapes = []
    for code in np.unique(types[framed & (types < 30)]).tolist():
        if code % 10 in _KINDS:
            rows = np.flatnonzero(framed & (types == code))
            sound, parts = _parts(data, at[rows], lengths[rows], code)
            unread[rows[sound]] = False
            shapes.append((rows[sound], parts.wkb()))
    return scatter(len(at), shapes, pa.binary()), unread, types


def _integers(data: Bytes, at: Indexes) -> Indexes:
    return numbers_at(data, at, "<u4").astype(np.int64)


def _parts(data: Bytes, at: Indexes, lengths: Indexes, code: int) -> tuple[Indexes, Parts]:
    """The records whose counts fit their length, and their parts."""
    kind, has_z = _KINDS[code % 10], code // 10 == 1
    if code % 10 == _SINGLE_POINT:
        points = parts = np.ones(len(at), np.int64)
        xy, z = at + 4, at + 20
    else:
        parts = _integers(data, at + 36)
        points = parts if kind == POINT else _integers(data, at + 40)
        xy = at + 40 if kind == POINT else at + 44 + 4 * parts
        z = xy + 16 * points + 16
    end = np.where(has_z & (points > 0), z + 8 * points, xy + 16 * points)
    # Measures may follow, but only in the types that have them.
    fits = end == at + lengths if code < 10 else end <= at + lengths
    sound = np.flatnonzero(fits & ((parts > 0) | (points == 0)))
    if kind == POINT:
        counts = np.ones(points[sound].sum(), np.int64)
    else:
        sound, counts = _point_counts(data, at + 44, parts, points, sound)
    columns = [ranges(xy[sound] + shift, points[sound], 16) for shift in (0, 8)]
    columns += [ranges(z[sound], points[sound], 8)] if has_z else []
    coordinates = np.column_stack([numbers_at(data, column, "<f8") for column in columns])
    return sound, Parts(kind, parts[sound], counts, coordinates)


def _point_counts(data: Bytes, at: Indexes, parts: Indexes, points: Indexes, rows: Indexes) -> tuple[Indexes, Indexes]:
    """Those of the rows whose parts start at 0 and rise, and the points of each of their parts."""
    firsts = _integers(data, ranges(at[rows], parts[rows], 4))
    record = np.repeat(np.arange(len(rows)), parts[rows])
    opens = np.diff(record, prepend=-1) > 0
    counts = np.where(np.roll(opens, -1), points[rows][record], np.roll(firsts, -1)) - firsts
    sound = np.bincount(record[(counts < 0) | (opens & (firsts != 0))], minlength=len(rows)) == 0
    return rows[sound], counts[sound[record]]
