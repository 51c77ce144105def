"""The tables X and XAppend (4.2), in SQLite, in a workbook or exported as CSV."""

import csv
import re
import sqlite3
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from mapcert.core.delivery import DeliveredFile, Unread
from mapcert.core.violation import Place, Undecided, Violation
from mapcert.intake.prose import Names, rows_hold_data
from mapcert.intake.sheets import Header, find_header, records
from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.characters import SHOWN_LENGTH, likely_codec, shown
from mapcert.standards.qhs1048.read.files import database
from mapcert.standards.qhs1048.read.files.border import BorderDecoder
from mapcert.standards.qhs1048.read.files.headings import are_titles, is_row_of, titles_of
from mapcert.standards.qhs1048.read.files.sheets import read_sheets
from mapcert.standards.qhs1048.read.model.containers import Aspect, Container, Database, DatabaseTable, Record
from mapcert.standards.qhs1048.schema import APPEND, BORDER, ID, Cell, as_int, column_named, is_empty
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)

_HEX_OPENING = re.compile(r"0x|\\x|x'", re.IGNORECASE)
_WHOLE_NUMBER_AS_DECIMAL = re.compile(r"([0-9]+)\.0+")
_SPREADSHEET_CELL = range(32_750, 32_768)
_HEADER_REACH = 1 << 20

Line = tuple[int, Sequence[str]]
"""A row of an export or a sheet, after its number."""


def decode_sqlite(file: DeliveredFile, borders: BorderDecoder, names: Sequence[str]) -> Sequence[Container]:
    """`names` are those of all delivered files, which a packing list would hold."""
    whole = Database(file=file.name, form=Form.SQLITE)
    for suffix in ("-wal", "-journal"):
        journal = file.path.with_name(file.path.name + suffix)
        if journal.is_file() and not journal.is_symlink() and replace(file, path=journal).head(4).strip(b"\0"):
            reason = _("{journal} may hold changes that are not in the database file", journal=journal.name)
            whole.found[Aspect.BODY].append(Undecided(reason))
    tables: list[DatabaseTable] = []
    try:
        with database.open_database(file.path) as connection:
            stored = database.stored_tables(connection)
            [(pages, page_size)] = connection.execute("SELECT * FROM pragma_page_count, pragma_page_size")
            # SQLite would read the missing end of a page as zeros, and make up rows.
            if file.size % page_size or file.size < pages * page_size:
                message = _("the file has {size} bytes, which is not the length of its pages", size=file.size)
                whole.fault(Aspect.BODY, whole.place, message, expected=pages * page_size, actual=file.size)
                whole.lose()
                return [whole]
            wanted, listing = database.entity_tables(stored), Names([*names, *stored])
            for name, columns in stored.items():
                if name in wanted:
                    tables.append(_new_table(file, Form.SQLITE, name, columns))
                    _read_rows(connection, whole, tables[-1], borders)
                elif database.holds_data(connection, name, columns, listing):
                    whole.unread.append(_stray_table(file, name))
            for name in database.unstored_tables(connection):
                what, remedy = (
                    _("it is a view or a virtual table, and these are never run"),
                    _("Store its rows in a table."),
                )
                whole.unread.append(Unread(f"{file.name}:{name}", what, remedy))
    except database.FAILURES as error:
        whole.fault(Aspect.BODY, whole.place, _("SQLite cannot read the database: {cause}", cause=shown(error)))
        whole.lose()
    return [whole, *tables]


def decode_workbook(
    file: DeliveredFile, borders: BorderDecoder, names: Sequence[str], limits: Limits
) -> Sequence[Container]:
    whole = Database(file=file.name, form=Form.WORKBOOK)
    try:
        sheets = read_sheets(file, limits)
    except CannotRun as error:
        # Without a cause, it is a limit that was reached, and no fault of the file.
        if error.__cause__ is None:
            raise
        whole.fault(Aspect.BODY, whole.place, _("the workbook cannot be read: {cause}", cause=shown(error.__cause__)))
        whole.lose()
        return [whole]
    wanted = database.entity_tables({sheet.name: sheet.titles for sheet in sheets})
    listing = Names([*names, *(sheet.name for sheet in sheets)])
    tables = []
    for sheet in sheets:
        if sheet.name in wanted:
            tables.append(_new_table(file, Form.WORKBOOK, sheet.name, list(sheet.titles), sheet.title_line))
            _read_lines(tables[-1], sheet.rows, sheet.title_line, borders)
        elif rows_hold_data((cells for _line, cells in sheet.rows if any(cells)), listing):
            whole.unread.append(_stray_table(file, sheet.name))
    return [whole, *tables]


def decode_csv_export(file: DeliveredFile, borders: BorderDecoder) -> DatabaseTable:
    data = file.path.read_bytes()
    codec = likely_codec(data)
    text = data.decode(codec, "replace").removeprefix("\ufeff")
    del data
    header = find_header(text[:_HEADER_REACH], lambda cell: bool(column_named(cell))) or Header(",", 0, ())
    table = _new_table(
        file, Form.CSV_EXPORT, PurePosixPath(file.name).stem, titles_of(header.cells), header.line or None
    )
    table.codec = codec
    try:
        _read_lines(table, records(text, header.separator), header.line, borders)
    except csv.Error as error:
        table.fault(Aspect.FORM, table.place, _("the file is not valid CSV: {cause}", cause=shown(error)))
        table.lose()
    return table


def _read_lines(table: DatabaseTable, lines: Iterable[Line], title_line: int, borders: BorderDecoder) -> None:
    width, row = len(table.headings), 0
    if not width:
        table.lose()
        return
    faults, above = [], []
    for line, cells in lines:
        if line < title_line and is_row_of(cells, table.headings):
            above.append(line)
        # The titles are often given twice, in English and in Chinese.
        if line <= title_line or not "".join(cells).strip() or (not row and are_titles(cells)):
            continue
        row += 1
        if len(cells) >= width and not "".join(cells[width:]).strip():
            _add_row(table, _exported_cells(table, cells), row, line, borders)
            continue
        found = len(titles_of(cells)) if table.form is Form.WORKBOOK else len(cells)
        message = _("the line has {found} values for {wanted} fields", found=found, wanted=width)
        faults.append(Violation(replace(table.place, row=row, line=line), message, expected=width, actual=found))
        table.lose()
    table.fold(Aspect.FORM, faults, row)
    if above:
        name = f"{table.file}:{table.name}" if table.form is Form.WORKBOOK else table.file
        what = _("line {line} stands above the titles, and may be a row of data", line=above[0])
        table.unread.append(Unread(f"{name}:{above[0]}", what, _("Move the rows below the titles, or delete them.")))
        table.lose()


def _stray_table(file: DeliveredFile, name: str) -> Unread:
    remedy = _("Give it the names and columns of tables 2 and 3, or list it under leave-out in a profile.")
    return Unread(f"{file.name}:{name}", _("it holds rows, but is no attribute table or graphics table"), remedy)


def _new_table(
    file: DeliveredFile, form: Form, name: str, headings: list[str], line: int | None = None
) -> DatabaseTable:
    table = DatabaseTable(
        file=file.name,
        form=form,
        codec="utf-8",
        name=name,
        headings=headings,
        heading_places=[Place(file.name, table=name, column=heading, line=line) for heading in headings],
        is_graphics=database.is_graphics_table(name, headings) or name.casefold().endswith(APPEND.casefold()),
        is_named_alone=file.named and form is Form.CSV_EXPORT,
    )
    table.locate_cell = _locate
    return table


def _read_rows(connection: sqlite3.Connection, whole: Database, table: DatabaseTable, borders: BorderDecoder) -> None:
    columns = ", ".join(map(database.quoted, table.headings))
    try:
        rows = connection.execute(f"SELECT {columns} FROM {database.quoted(table.name)} NOT INDEXED")
        for row, cells in enumerate(rows, 1):
            _add_row(table, cells, row, 0, borders)
    except database.FAILURES as error:
        place = replace(table.place, row=len(table.records) + 1)
        whole.fault(Aspect.BODY, place, _("SQLite cannot read the database: {cause}", cause=shown(error)))
        table.lose()


def _exported_cells(table: DatabaseTable, cells: Sequence[str]) -> list[Cell]:
    """Undoes what exports do: NULL spelt out, and the id 12 saved as 12.0."""
    values: list[Cell] = [None if cell.strip() == "NULL" else cell for cell in cells[: len(table.headings)]]
    index = table.indexes.get(ID)
    if index is not None and (match := _WHOLE_NUMBER_AS_DECIMAL.fullmatch(cells[index].strip())):
        values[index] = match[1]
    return values


def _add_row(table: DatabaseTable, cells: Sequence[Cell], row: int, line: int, borders: BorderDecoder) -> None:
    record = Record(table, cells, line, row)
    table.records.append(record)
    if BORDER not in table.indexes:
        return
    data = _border_bytes(record)
    if data is not None:
        stated_points = as_int(record.get("BorderPoints"))
        record.shape = borders.decode(table, data, record.at_border, record, stated_points)
        index = table.indexes[BORDER]
        if record.shape and isinstance(digits := cells[index], str) and not is_empty(digits[:SHOWN_LENGTH]):
            # From here on the digits are only shown.
            record.cells = (*record.cells[:index], digits[: SHOWN_LENGTH + 1], *record.cells[index + 1 :])


def _border_bytes(record: Record) -> bytes | None:
    cell = record.get(BORDER)
    if cell == b"" or is_empty(cell):
        problem = _("BorderCoordinate is empty")
    elif isinstance(cell, bytes):
        return cell
    else:
        try:
            digits = str(cell).strip().removesuffix("'")
            return bytes.fromhex(_HEX_OPENING.sub("", digits[:2]) + digits[2:])
        except ValueError:
            problem = _("BorderCoordinate is neither binary nor pairs of hexadecimal digits")
        if len(str(cell)) in _SPREADSHEET_CELL:
            problem = _("BorderCoordinate was cut at the 32,767 characters that a spreadsheet's cell holds")
    message = _("{entity}: {problem}", entity=record.title, problem=problem)
    record.table.fault(Aspect.BODY, record.at(BORDER), message)
    return None


def _locate(record: Record, index: int) -> Place:
    table, cells = record.table, record.cells
    values = {name: None if cell is None else shown(cell) for name, cell in zip(table.headings, cells, strict=True)}
    line = record.start or None
    return replace(table.place, column=table.headings[index], row=record.row, line=line, row_values=values)
