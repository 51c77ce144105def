"""The cells of a comma-separated file, with their places, as fields that a fuzzer can rewrite."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from mapcert.core.interface.anatomy import TextField, Value

# No byte of a wide character in UTF-8 or GB 18030 is a comma, a quote or a line end.
_CELL = re.compile(rb'("(?:[^"]|"")*"|[^,\r\n]*)(,|\r\n?|\n|\Z)')


@dataclass(frozen=True, slots=True, kw_only=True)
class Cell(TextField):
    def put(self, data: bytes, value: Value) -> bytes:
        text = str(value)
        return TextField.put(self, data, '"' + text.replace('"', '""') + '"' if re.search('[,"\r\n]', text) else text)


def cells(data: bytes, encoding: str) -> Iterator[tuple[str, str, int, int]]:
    """The heading, text, offset and length of each cell below the first line."""
    headings: list[str] = []
    row = column = 0
    for match in _CELL.finditer(data):
        text = match[1].decode(encoding, "replace")
        if text.startswith('"'):
            text = text[1:-1].replace('""', '"')
        if not row:
            headings.append(text.removeprefix("\ufeff"))
        elif column < len(headings) and (column or match[1] or match[2] == b","):
            yield headings[column], text, match.start(), len(match[1])
        row, column = (row, column + 1) if match[2] == b"," else (row + 1, 0)
