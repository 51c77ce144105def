"""Finds the header of each sheet of a workbook."""

from dataclasses import replace

from mapcert.intake.sheet_rows import SheetTop, sheet_tops
from mapcert.intake.sheets import MAX_TITLE_ROWS
from mapcert.support.formats import Format
from mapcert.support.i18n import messages
from mapcert.tables.containers.headers import Search, csv
from mapcert.tables.containers.headers.titles import count_data, is_prose
from mapcert.tables.containers.layer import Container, Dialect, Layer, library_failures, unsupported

_ = messages(__name__)

FORMAT = _("a workbook")


def describe(layer: Layer, search: Search) -> list[Layer]:
    # Programs give the ending .xls to web pages and plain text, since Excel opens them.
    if layer.file.format() not in (Format.ZIP, Format.OLE):
        if b"<" in layer.file.head(64).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \r\n")[:1]:
            raise unsupported(_("it is a web page or XML under a workbook's ending"))
        return csv.describe(replace(layer, container=Container.CSV), search)
    with library_failures(FORMAT):
        return [_sheet(layer, top, search) for top in sheet_tops(layer.file)]


def _sheet(layer: Layer, top: SheetTop, search: Search) -> Layer:
    near = top.rows[:MAX_TITLE_ROWS]
    scores = [sum(search.is_column(cell) for cell in set(cells) if cell) for _number, cells in near]
    first_wide = next((index for index, (_number, cells) in enumerate(near) if sum(map(bool, cells)) > 1), 0)
    index = scores.index(max(scores)) if max(scores) else first_wide
    line, headings = near[index]
    width = sum(map(bool, headings))
    # Cells under no heading are listed as a column of the supplier's own.
    columns = [
        "".join(headings[column : column + 1]).strip() or f"#{column + 1}" * (top.last_filled.get(column, 0) > line)
        for column in range(max(top.last_filled) + 1)
    ]
    above, below = ([cells for _number, cells in rows] for rows in (near[:index], top.rows[index + 1 :]))
    above_filled, below_filled = ([list(filter(None, cells)) for cells in rows] for rows in (above, below))
    return replace(
        layer,
        name=top.name,
        within=layer.file.name,
        columns=tuple(columns),
        is_prose=bool(max(scores)) and is_prose(above_filled, below_filled, min(width, 2)),
        rows_above=count_data(above, width),
        dialect=Dialect("", line),
    )
