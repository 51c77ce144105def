"""Writes a draft under the standard's own names."""

from pathlib import Path

from mapcert.core.profile import Profile
from mapcert.standards.gbt35645.columnar import ColumnarDraft
from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.containers import Container
from mapcert.tables.containers.writing import write_tables
from mapcert.tables.draft import TablesDraft
from mapcert.tables.writing import write_draft


def write(draft: TablesDraft, folder: Path, profile: Profile) -> None:
    if not isinstance(draft, ColumnarDraft) or not draft.columns or draft.headings or draft.tails:
        write_draft(SCHEMAS, draft, folder, profile)
        return
    encoding = profile.option(SCHEMAS.standard, SCHEMAS.settings.encoding)
    if encoding == "auto":
        encoding = "gb18030" if draft.container in (Container.SHAPEFILE, Container.MIF) else "utf-8"
    schemas = [SCHEMAS[table] for table in draft.columns]
    tables = {
        table.name: draft.columns[table.id].rename_columns([column.name for column in table.columns.values()])
        for table in schemas
    }
    geometry = {table.name: table.geometry.name for table in schemas if table.geometry}
    write_tables(tables, folder, draft.container, geometry=geometry, encoding=encoding)
