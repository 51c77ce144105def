"""Writes Arrow tables to a container, for samples and tests."""

from collections.abc import Mapping
from pathlib import Path

import pyarrow as pa

from mapcert.tables.containers.layer import Container
from mapcert.tables.make.containers import Sheet, gis, plain

_WRITERS = {
    Container.CSV: plain.write_csv,
    Container.SQLITE: plain.write_sqlite,
    Container.PARQUET: plain.write_parquet,
    Container.MIF: gis.write_mif,
    Container.SHAPEFILE: gis.write_shapefile,
    Container.SPATIALITE: gis.write_spatialite,
    Container.GPKG: gis.write_gpkg,
    Container.GEOJSON: gis.write_geojson,
}


def write_tables(
    tables: Mapping[str, pa.Table],
    folder: Path,
    container: Container | str = Container.CSV,
    *,
    geometry: Mapping[str, str] | None = None,
    encoding: str = "utf-8",
) -> None:
    """A table's name may hold folders. `geometry` names each table's spatial column, which has WKT or WKB."""
    write = _WRITERS[Container(container)]
    for name, table in tables.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        write(Sheet(path.parent, path.name, table, (geometry or {}).get(name), encoding))
