"""Planted bug: a link's offset is followed without asking whether a record starts there."""

import correct


class Reader(correct.Reader):
    def follow(self, link):
        return self.records[link.target].links


if __name__ == "__main__":
    Reader.main()
