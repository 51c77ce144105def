"""Finds a CSV file's encoding, separator and header."""

import csv
from dataclasses import replace
from itertools import islice

from mapcert.intake.sheets import MAX_TITLE_ROWS, SEPARATORS, Header, find_header, records
from mapcert.support.i18n import messages
from mapcert.tables.containers.codepages import GB18030, UTF8, guess_codec, marked_codec
from mapcert.tables.containers.headers import Search, sidecar
from mapcert.tables.containers.headers.titles import count_data, is_prose
from mapcert.tables.containers.layer import Damaged, Dialect, Layer

_ = messages(__name__)

HEAD = 1 << 16


def describe(layer: Layer, search: Search) -> list[Layer]:
    head = layer.file.head(HEAD)
    fixed = marked_codec(head) or search.encoding
    codecs = [fixed] if fixed else [UTF8] if head.isascii() else [UTF8, GB18030]
    texts = {codec: head.decode(codec, "replace").removeprefix("\ufeff") for codec in codecs}
    found = {codec: header for codec, text in texts.items() if (header := _known_header(text, search))}
    if found:
        codec = max(found, key=lambda codec: sum(map(search.is_column, filter(None, found[codec].cells))))
        header = found[codec]
    else:
        codec = fixed or guess_codec([head]) or UTF8
        header = _first_row(texts[codec])
    columns = [cell.strip() for cell in header.cells]
    while not columns[-1]:
        columns.pop()
    width = max(len(header.cells), _padded_width(texts[codec], header))
    above, below = _around(texts[codec], header, whole=layer.file.size <= HEAD)
    return [
        replace(
            layer,
            columns=tuple(columns),
            is_prose=bool(found) and is_prose(above, below, len(columns)),
            rows_above=count_data(above, len(columns)),
            crs=sidecar(layer, ".prj") or None,
            encoding=fixed,
            declared_encoding=codec if any(not name.isascii() and search.is_column(name) for name in columns) else None,
            dialect=Dialect(header.separator, header.line, width - len(columns)),
        )
    ]


def _known_header(text: str, search: Search) -> Header | None:
    first = text.partition("\n")[0].removesuffix("\r")
    cells = first.split(",")
    if len(cells) > 1 and '"' not in first and "\r" not in first and all(c and search.is_column(c) for c in cells):
        return Header(",", 1, tuple(cells))
    return find_header(text, search.is_column)


def _first_row(text: str) -> Header:
    """The header of a table with no known column: the first of the fullest rows near the top."""
    if "\0" in text[:4096]:
        raise Damaged(_("the file is not text"))
    rows = [
        Header(s, line, tuple(cells)) for s in SEPARATORS for line, cells in _top(text, s) if "".join(cells).strip()
    ]
    if not rows:
        raise Damaged(_("the file has no header row"))
    first = min(row.line for row in rows)
    separator = max((row for row in rows if row.line == first), key=lambda row: len(row.cells)).separator
    return next((row for row in rows if row.separator == separator and all(row.cells[:2])), rows[0])


def _around(text: str, header: Header, *, whole: bool) -> tuple[list[list[str]], list[list[str]]]:
    """The filled rows above the header, and the first few below it."""
    rows = [(line, cells) for line, cells in _top(text, header.separator) if "".join(cells).strip()]
    below = [cells for _line, cells in _top(text, header.separator, header.line) if "".join(cells).strip()]
    return [cells for line, cells in rows if line < header.line], below if whole or len(below) > 1 else [["0"]]


def _padded_width(text: str, header: Header) -> int:
    """The number of cells in a row, where the writer ends every row but the header with a separator."""
    rows = (cells for line, cells in _top(text, header.separator, header.line) if "".join(cells).strip())
    first = next(rows, [])
    if len(first) <= len(header.cells):
        return 0
    padded = all(len(row) == len(first) and not "".join(row[len(header.cells) :]).strip() for row in (first, *rows))
    return len(first) if padded else 0


def _top(text: str, separator: str, after: int = 0) -> list[tuple[int, list[str]]]:
    try:
        rows = list(islice(records(text, separator), after + MAX_TITLE_ROWS + 1))
    except csv.Error:
        return []
    # The last may be cut by the end of the head.
    whole = rows[:-1] if len(rows) > after + 1 and not text.endswith("\n") else rows
    return [row for row in whole if row[0] > after]
