"""Which of the text forms a file's first lines are in."""

import re

from mapcert.core.delivery import DeliveredFile
from mapcert.intake.sheets import find_header
from mapcert.standards.qhs1048.codes import SPELLINGS, Form
from mapcert.standards.qhs1048.read.characters import GB, LINE_END
from mapcert.standards.qhs1048.read.files import database
from mapcert.standards.qhs1048.read.files.headings import COMMA, SPACE, Headings, find_headings
from mapcert.standards.qhs1048.read.files.signatures.signature import Signature
from mapcert.standards.qhs1048.schema import (
    BORDER,
    CENTRE,
    FILE_FIELDS,
    ID,
    NAME,
    RECTANGLE,
    column_named,
    index_columns,
)

_KEYED_LINE = re.compile(rf"\s*({'|'.join(SPELLINGS)}|NAME|OBJID|NSEG|NP|ND)\s*[:：]", re.IGNORECASE)
_FIRST_LINE = re.compile(r"LOLA(\W*\d|.{0,8}$)")
_DATA_LINE = re.compile(r"DATA|[-+0-9.,， ]+")
_MARKUP = re.compile(
    r'(?im)\A\s*(<[?!a-z]|[\[{]\s*["{\[])|^ *(```|\|? *:?-{3,}:? *\|)|^\s*(CREATE TABLE|INSERT INTO)\b'
)
"""XML, JSON, Markdown or SQL, which may quote the standard's titles without being a table."""
_SENTENCE = re.compile(r"[。！？：]|[.!?:](\s|$)")


def text_signature(file: DeliveredFile, text: str) -> Signature:
    lines = LINE_END.split(text, 100)[:100]
    filled = [line for line in lines if line.strip()][:40]
    keys = [match[1].upper() for line in filled if (match := _KEYED_LINE.match(line))]
    regular = len(keys) + sum(bool(_DATA_LINE.fullmatch(line)) for line in filled)
    if (filled and _FIRST_LINE.match(filled[0])) or (len(set(keys)) > 3 and 2 * regular > len(filled)):
        return Signature(Form.TEXT_COORDINATES, certain=True, is_text=True)
    if _MARKUP.search(text[:4096]):
        return Signature(is_foreign=True)
    if BORDER.lower() in text.lower() or "边界坐标" in text or "append." in file.basename.lower():
        header = find_header(text, lambda cell: bool(column_named(cell)))
        if header and database.names_graphics_columns(file.basename.split(".")[0], header.cells):
            return Signature(Form.CSV_EXPORT, certain=True, is_text=True)
    headings = find_headings(lines)
    if headings is None:
        return Signature(is_text=True)
    known = index_columns(headings.titles).keys()
    is_certain = len(known & {*RECTANGLE, *CENTRE, *FILE_FIELDS}) > 1 and len(known) > 2
    is_wordy = headings.separator == SPACE or any(map(_SENTENCE.search, headings.titles))
    is_table = _is_laid_out(headings, [line for line in lines[headings.index :] if line.strip()])
    is_prose = is_wordy and not is_table and 3 * len(known) < 2 * len(headings.titles)
    if is_prose or not (known or is_table):
        return Signature(is_text=True)
    return Signature(Form.TEXT_ATTRIBUTES, certain=is_certain, is_text=True, is_keyed=bool(known & {ID, NAME, "OBJID"}))


def _is_laid_out(headings: Headings, lines: list[str]) -> bool:
    """Titles, and below them mostly rows. Any one row may be faulty."""
    titles, (first, *rows) = headings.titles, lines
    if len(titles) < 2 or not rows or any(map(_SENTENCE.search, titles)):
        return False
    if headings.separator == SPACE:
        # Trailing spaces are often trimmed, but each column still begins under its title.
        starts = [title.start() for title in re.finditer(rb"(?<= )[^ ]", first.encode(GB))]
        alike = sum(
            all(row[at - 1 : at] == b" " != row[at : at + 1] for at in starts)
            for row in (row.encode(GB) for row in rows)
        )
        return headings.is_regular or (len(titles) > 2 and 2 * alike >= len(rows))
    least = 1 if headings.separator == COMMA else len(titles) - 1
    return headings.is_regular or 2 * sum(row.count(headings.separator) >= least for row in rows) > len(rows)
