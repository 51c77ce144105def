"""Between Arrow's strings and numpy's numbers, without a loop over values."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

Bytes = NDArray[np.uint8]
Indexes = NDArray[np.int64]
Mask = NDArray[np.bool_]


def as_mask(flags: pa.Array) -> Mask:
    """NULL is false."""
    mask: Mask = (flags.fill_null(False) if flags.null_count else flags).to_numpy(zero_copy_only=False)
    return mask


def bounds_of(counts: NDArray[Any]) -> Indexes:
    """Where each of several runs starts, and where the last ends."""
    bounds = np.zeros(len(counts) + 1, np.int64)
    np.cumsum(counts, out=bounds[1:])
    return bounds


def ranges(starts: Indexes, counts: Indexes, step: int = 1) -> Indexes:
    """For each start, `count` numbers from it on, all in one array."""
    bounds = bounds_of(counts)
    numbers: Indexes = np.repeat(starts - bounds[:-1] * step, counts) + np.arange(bounds[-1]) * step
    return numbers


def split_at(data: bytes | NDArray[Any], bounds: Indexes) -> pa.Array:
    """The bytes between each bound and the next."""
    buffers = [None, pa.py_buffer(bounds.astype(np.int32)), pa.py_buffer(data)]
    return pa.Array.from_buffers(pa.binary(), len(bounds) - 1, buffers)


def pieces(data: bytes | Bytes, starts: Indexes, ends: Indexes) -> pa.Array:
    """The bytes from each start to its end. They must rise and not overlap."""
    bounds = np.zeros(2 * len(starts) + 1, np.int32)
    bounds[1::2], bounds[2::2] = starts, ends
    return split_at(data, bounds).take(np.arange(1, len(bounds), 2))  # type: ignore[arg-type]


def laid_out(values: pa.Array) -> tuple[Bytes, Indexes]:
    """The bytes of a binary or string array, and the bounds of its values in them."""
    _validity, offsets, data = values.buffers()
    bounds = np.frombuffer(offsets, np.int32)[values.offset : values.offset + len(values) + 1].astype(np.int64)
    return np.frombuffer(data or b"", np.uint8), bounds


def content(values: pa.Array) -> bytes:
    data, bounds = laid_out(values)
    return data[bounds[0] : bounds[-1]].tobytes()


def numbers_at(data: Bytes, positions: Indexes, dtype: str) -> NDArray[Any]:
    """The numbers that start at these bytes, aligned or not. Those past the end are meaningless."""
    size = np.dtype(dtype).itemsize
    if len(data) < size:
        return np.zeros(len(positions), dtype)
    everywhere = np.ndarray((len(data) - size + 1,), dtype, data, strides=(1,))
    return everywhere[np.clip(positions, 0, len(everywhere) - 1)]


def scatter(length: int, parts: list[tuple[Indexes, pa.Array]], kind: pa.DataType) -> pa.Array:
    """An array with each part's values at its positions, and NULL elsewhere. Later parts win."""
    origin = np.full(length, -1)
    taken = 0
    for positions, values in parts:
        origin[positions] = np.arange(taken, taken + len(values))
        taken += len(values)
    joined = pa.concat_arrays([pa.array([], kind), *(values for _positions, values in parts)])
    return joined.take(pa.array(origin, mask=origin < 0))
