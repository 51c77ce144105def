"""Planted bug: the CRC is not checked."""

import correct


class Reader(correct.Reader):
    def check_crc(self, data):
        pass


if __name__ == "__main__":
    Reader.main()
