"""Planted bug: a count is trusted to fit the file."""

import struct

import correct


class Reader(correct.Reader):
    def take_counted(self, layout, offset):
        [count] = self.take("B", offset)
        correct.require(count, "a list is empty")
        size = struct.calcsize(layout)
        return [struct.unpack_from(layout, self.body, offset + 1 + index * size) for index in range(count)]


if __name__ == "__main__":
    Reader.main()
