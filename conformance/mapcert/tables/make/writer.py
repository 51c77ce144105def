"""Writes a draft of tables, under the standard's own names."""

from collections.abc import Collection, Sequence
from pathlib import Path

import pyarrow as pa

from mapcert.core.profile import Profile
from mapcert.support.errors import CannotRun, did_you_mean
from mapcert.support.i18n import messages
from mapcert.tables.containers import Container
from mapcert.tables.make.columnar import ColumnarDraft
from mapcert.tables.make.containers.writing import write_tables
from mapcert.tables.make.drafts import Cell, Row, TablesDraft
from mapcert.tables.schema.model import GEOMETRY, Table
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)


def write_draft(schemas: Schemas, draft: TablesDraft, folder: Path, profile: Profile) -> None:
    _require_known([draft.container], [container.value for container in Container])
    if isinstance(draft, ColumnarDraft) and draft.columns and not draft.headings:
        by_name = draft.columns
    else:
        _require_known([*draft.tables], schemas.tables)
        by_name = {name: _as_columns(draft, schemas[name]) for name in draft.tables}
    tables, geometry = {}, {}
    for name, columns in by_name.items():
        table = schemas[name]
        headings = _headings(draft, table)
        tables[table.name] = columns.rename_columns([headings[column] for column in columns.column_names])
        if GEOMETRY in columns.column_names:
            geometry[table.name] = headings[GEOMETRY]
    encoding = profile.option(schemas.standard, schemas.settings.encoding)
    if encoding == "auto":
        # Ten bytes of a DBF heading hold five Chinese characters in GB 18030, but three in UTF-8.
        encoding = "gb18030" if draft.container in (Container.SHAPEFILE, Container.MIF) else "utf-8"
    write_tables(tables, folder, draft.container, geometry=geometry, encoding=encoding)
    for file, tail in draft.tails.items():
        if Path(file).name != file or file in ("", ".."):
            raise CannotRun(_("{name} is not a plain file name.", name=file))
        with (folder / file).open("ab") as stream:
            stream.write(tail)


def _headings(draft: TablesDraft, table: Table) -> dict[str, str]:
    own = {key.partition(".")[2]: text for key, text in draft.headings.items() if key.startswith(f"{table.id}.")}
    return {column.id: column.name for column in table.columns.values()} | own


def _as_columns(draft: TablesDraft, table: Table) -> pa.Table:
    rows, headings = draft.tables[table.id], _headings(draft, table)
    _require_known(sorted(set().union(*rows)), headings)
    return pa.table({column: _column(table, column, rows) for column, heading in headings.items() if heading})


def _require_known(names: Sequence[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise CannotRun(
                _("The draft names {name}, which is unknown.{hint}", name=name, hint=did_you_mean(name, known))
            )


def _column(table: Table, name: str, rows: Sequence[Row]) -> pa.Array:
    column = table.columns.get(name)
    default, scale = (column.fallback, column.scale) if column else (None, None)
    cells: list[Cell] = [row.get(name, default) for row in rows]
    if scale is not None:
        cells = [round(cell, scale) if isinstance(cell, float) else cell for cell in cells]
    kinds = {type(cell) for cell in cells} - {type(None)}
    try:
        if column and column.kind == "integer" and kinds <= {int}:
            return pa.array(cells, pa.int64())
        if column and column.kind == "decimal" and all(issubclass(kind, int | float) for kind in kinds):
            return pa.array(cells, pa.float64())
    except (OverflowError, pa.ArrowInvalid):
        pass
    return pa.array(cells if kinds <= {str} else [None if cell is None else str(cell) for cell in cells], pa.string())
