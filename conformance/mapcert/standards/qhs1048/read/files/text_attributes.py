"""The text attribute files: fixed-width (5.2.2.1) and comma-separated (5.2.2.2)."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from mapcert.core.violation import Extent, Place, Violation
from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.characters import GB, UNREADABLE, shown
from mapcert.standards.qhs1048.read.files.headings import COMMA, SPACE, Headings, find_headings, is_row_of, split_line
from mapcert.standards.qhs1048.read.files.text import decode_lines, note_encoding
from mapcert.standards.qhs1048.read.model.containers import (
    Aspect,
    AttributeFile,
    CommaSeparatedFile,
    FixedWidthFile,
    Record,
)
from mapcert.support.i18n import messages

_ = messages(__name__)

Rows = Iterator[tuple[int, list[str]]]


def decode_text_attributes(name: str, data: bytes) -> AttributeFile:
    codec, line_end, lines = decode_lines(data)
    headings = find_headings(lines) or Headings(0, COMMA, [], is_regular=False)
    kind = FixedWidthFile if headings.separator == SPACE else CommaSeparatedFile
    file = kind(file=name, form=Form.TEXT_ATTRIBUTES, codec=codec, line_end=line_end, headings=headings.titles)
    file.heading_places = [Place(name, line=headings.index + 1, column=title) for title in headings.titles]
    note_encoding(file, lines)
    for number, line in enumerate(lines[: headings.index], 1):
        if line.strip():
            file.fault(Aspect.BODY, Place(name, line=number), _("text stands above the line of field titles"))
            break
    above = (
        line.split(None if headings.separator == SPACE else headings.separator) for line in lines[: headings.index]
    )
    if any(is_row_of(cells, headings.titles) for cells in above):
        file.lose()
    # A spreadsheet saves an empty row as separators alone.
    filled = ((number, line) for number, line in enumerate(lines, 1) if line.replace(headings.separator, "").strip())
    body = [(number, line) for number, line in filled if number > headings.index + 1]
    if not body:
        file.fault(Aspect.BODY, Place(name, line=headings.index + 1), _("no entity follows the header"))
        file.lose()
        return file
    if headings.separator == SPACE:
        if codec == GB and lines[-1].strip() and len(_as_bytes(lines[-1])) < len(_as_bytes(lines[headings.index])):
            message = _("the last line is too short and has no line end; the file may be cut short")
            file.fault(Aspect.BODY, Place(name, line=body.pop()[0]), message)
            file.lose()
        rows = _fixed_width_rows(file, headings.index + 1, lines[headings.index], body)
    else:
        rows = _separated_rows(file, headings, body)
    file.locate_cell = lambda record, index: _locate(file, record.start, index)
    for row, (number, cells) in enumerate(rows, 1):
        file.records.append(Record(file, cells, number, row))
    return file


def _locate(file: AttributeFile, line: int, index: int) -> Place:
    return Place(file.file, line=line, column=file.headings[index])


def _separated_rows(file: AttributeFile, headings: Headings, body: Sequence[tuple[int, str]]) -> Rows:
    if headings.separator != COMMA:
        message = _("the fields are separated by {mark}, not by single-byte commas", mark=repr(headings.separator))
        place = Place(file.file, line=headings.index + 1)
        file.fault(Aspect.BODY, place, message, expected=COMMA, actual=headings.separator)
    wanted, faults = len(headings.titles), []
    for number, line in body:
        cells = split_line(line, headings.separator)
        if len(cells) == wanted:
            yield number, cells
            continue
        message = _("the line has {found} values for {wanted} fields", found=len(cells), wanted=wanted)
        if len(cells) > wanted and '"' in line:
            message = _("{problem}; the format has no quoting, so no value may hold a comma", problem=message)
        faults.append(Violation(Place(file.file, line=number), message, expected=wanted, actual=len(cells)))
        file.lose()
    file.fold(Aspect.BODY, faults, len(body))


def _fixed_width_rows(file: AttributeFile, title_line: int, titles: str, body: Sequence[tuple[int, str]]) -> Rows:
    header = _as_bytes(titles)
    lines = {number: _as_bytes(line) for number, line in body}
    gaps = _separators(header, list(lines.values()))
    spans = list(zip([0, *(gap + 1 for gap in gaps)], [*gaps, None], strict=True))
    aligned, faults = {title_line: header}, []
    for number, line in lines.items():
        index = next((index for index, gap in enumerate(gaps) if line[gap : gap + 1].strip()), None)
        if index is None:
            aligned[number] = line
            yield number, [_as_text(line[start:end]) for start, end in spans]
            continue
        file.lose()
        # Widths counted in another encoding are the same fault as the encoding.
        if file.codec == GB:
            message = _(
                "byte {position} of the line must be the space that ends the column {column}; "
                "widths count bytes, two for a Chinese character",
                position=gaps[index] + 1,
                column=shown(file.headings[index]),
            )
            faults.append(Violation(_locate(file, number, index), message))
        else:
            file.found[Aspect.BODY].append(file.hidden)
    file.fold(Aspect.BODY, faults, len(body))
    if file.is_whole and (file.codec == GB or all(line.isascii() for line in aligned.values())):
        _check_widths(file, title_line, aligned, spans)


def _as_bytes(line: str) -> bytes:
    # A stray byte was one byte wide, and has its own finding.
    return b"\xff".join([piece.encode(GB) for piece in line.split(UNREADABLE)])


def _as_text(value: bytes) -> str:
    return value.strip(b" ").decode(GB, "replace")


def _separators(header: bytes, lines: Sequence[bytes]) -> list[int]:
    """The space before each title but the first, or the one after the title before where padding is on the left."""
    titles = pairwise(re.finditer(rb"[^ ]+", header))
    sample = lines[:1000]
    return [
        min(
            (title.start() - 1, before.end()), key=lambda gap: sum(bool(line[gap : gap + 1].strip()) for line in sample)
        )
        for before, title in titles
    ]


def _check_widths(
    file: AttributeFile, title_line: int, lines: dict[int, bytes], spans: Sequence[tuple[int, int | None]]
) -> None:
    longest = [max(len(line[start:end].strip(b" ")) for line in lines.values()) for start, end in spans]
    total = spans[-1][0] + longest[-1]
    misfits = [number for number, line in lines.items() if len(line) != total]
    if misfits:
        message = _(
            "the line is {found} bytes long, but with every value padded to its column it would be {total} "
            "(lines like this one: {count})",
            found=len(lines[misfits[0]]),
            total=total,
            count=len(misfits),
        )
        file.fault(
            Aspect.BODY, Place(file.file, line=misfits[0]), message, expected=total, extent=Extent(things=len(misfits))
        )
        if misfits[0] == max(lines):
            file.records.pop()
            file.lose()
        return
    for index, (start, end) in enumerate(spans):
        if end is not None and end - start != longest[index]:
            message = _(
                "the column {column} is {width} bytes wide, but its longest value or title has {longest}",
                column=shown(file.headings[index]),
                width=end - start,
                longest=longest[index],
            )
            file.fault(Aspect.BODY, _locate(file, title_line, index), message, expected=longest[index])
