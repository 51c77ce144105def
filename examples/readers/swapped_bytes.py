"""Planted bug: balise numbers are read big-endian. Every verdict is right, so only --values shows it."""

import correct


class Reader(correct.Reader):
    def balise_number(self, raw):
        return int.from_bytes(raw, "big")


if __name__ == "__main__":
    Reader.main()
