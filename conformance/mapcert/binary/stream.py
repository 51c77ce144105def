"""Kaitai's stream over bytes in memory, reading a number in one call where the runtime makes four."""

import io
import struct
from collections.abc import Callable

from kaitaistruct import KaitaiStream


def _number(layout: str) -> Callable[["MemoryStream"], float]:
    unpack, size = struct.Struct(layout).unpack, struct.calcsize(layout)

    def read(stream: "MemoryStream") -> float:
        stream.bits_left = stream.bits = 0
        data = stream.take(size)
        try:
            number: float = unpack(data)[0]
        except struct.error:
            number = unpack(stream.read_again(data, size))[0]
        return number

    return read


class MemoryStream(KaitaiStream):  # type: ignore[misc]
    def __init__(self, data: bytes) -> None:
        super().__init__(io.BytesIO(data))
        self.take, self.pos, self.size = self._io.read, self._io.tell, data.__len__

    read_u1 = _number("B")
    read_u2le, read_s2le, read_u4le, read_s4le = map(_number, ("<H", "<h", "<I", "<i"))
    read_u2be, read_u4be, read_s4be = map(_number, (">H", ">I", ">i"))
    read_f4le, read_f8le, read_f4be, read_f8be = map(_number, ("<f", "<d", ">f", ">d"))

    def read_bits_int_le(self, n: int) -> int:
        if self.bits_left or n % 8:
            return int(super().read_bits_int_le(n))
        data = self.take(size := n // 8)
        return int.from_bytes(data if len(data) == size else self.read_again(data, size), "little")

    def read_again(self, short: bytes, size: int) -> bytes:
        """Leaves a read that came short to the runtime, which raises its own error."""
        self._io.seek(-len(short), io.SEEK_CUR)
        return bytes(self.read_bytes(size))
