"""Planted bug: links that run in a loop are followed for ever."""

import correct


class Reader(correct.Reader):
    def walk(self, link):
        passed = set()
        while link and link.target:
            passed.add(link)
            link = self.onward(link)
        return passed


if __name__ == "__main__":
    Reader.main()
