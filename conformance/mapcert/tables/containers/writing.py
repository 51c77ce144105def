"""Writes Arrow tables to a container, for samples and tests."""

from collections.abc import Mapping
from pathlib import Path

import pyarrow as pa

from mapcert.tables.containers.layer import Container
from mapcert.tables.containers.writers import text


def write_tables(
    tables: Mapping[str, pa.Table],
    folder: Path,
    container: Container | str = Container.CSV,
    *,
    geometry: Mapping[str, str] | None = None,
    encoding: str = "utf-8",
) -> None:
    """A table's name may hold folders. `geometry` names each table's spatial column, which has WKT or WKB."""
    write = {Container.CSV: text.write_csv}[Container(container)]
    for name, table in tables.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        write(table, (geometry or {}).get(name), path, encoding)
