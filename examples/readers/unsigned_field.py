"""Planted bug: a point's signed increments are read as unsigned."""

import correct


class Reader(correct.Reader):
    def increment(self, raw):
        return int.from_bytes(raw, "little")


if __name__ == "__main__":
    Reader.main()
