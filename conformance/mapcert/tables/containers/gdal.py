"""Reads File Geodatabases, MapInfo TAB and FlatGeobuf through GDAL.

GDAL runs in a child process that has no other driver, on a folder that shows it the layer's own files and no others.
"""

import os
import re
import shutil
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from mapcert.core.delivery import DeliveredFile

DRIVERS = {"OpenFileGDB", "MapInfo File", "FlatGeobuf"}
_SETTINGS = {"GDAL_DRIVER_PATH": "disable", "GDAL_PAM_ENABLED": "NO", "PROJ_NETWORK": "OFF"}
_OF_THE_SYSTEM = re.compile(r"(GDB|[TN]D?_\d+|fras|VAT)_", re.IGNORECASE)
"""Catalogues, topologies, networks and rasters. One that GDAL lists as a layer counts all the same."""
_BATCH_ROWS = 1 << 16
_CURVES = range(8, 13)
GEOMETRY = " geometry"


@dataclass(frozen=True)
class Table:
    name: str
    columns: tuple[str, ...] = ()
    has_geometry: bool = False
    crs: str | None = None
    key: str = ""
    """The column of row numbers, which is not among the columns."""
    number: int = 0
    """Of its files in a geodatabase."""
    failure: str | None = None


def stage(files: Mapping[str, DeliveredFile], folder: Path) -> None:
    """Makes a folder in which the files have these names, which must be plain. Archives are unpacked under others."""
    folder.mkdir(parents=True)
    for name, file in files.items():
        try:
            (folder / name).symlink_to(file.path.absolute())
        except OSError:
            # Windows lets few users make links.
            shutil.copyfile(file.path, folder / name)


def tables(path: Path) -> list[Table]:
    """Runs in the child, as do all below."""
    pyogrio = _confined()
    names = [str(name) for name, _geometry in pyogrio.list_layers(path)]
    numbers = {}
    if not names and not path.is_dir():
        raise ValueError("no layer was found")
    if path.is_dir():
        # GDAL passes over a table whose file is missing.
        _meta, ids, _shapes, (listed, *_rest) = pyogrio.raw.read(path, "GDB_SystemCatalog", return_fids=True)
        numbers = dict(zip(map(str, listed), ids.tolist(), strict=True))
        names += [name for name in numbers if name not in names and not _OF_THE_SYSTEM.match(name)]
    found = []
    for name in names:
        number = numbers.get(name, 0)
        try:
            info = pyogrio.read_info(path, name)
        except (RuntimeError, ValueError) as error:
            found.append(Table(name, number=number, failure=str(error)[:200]))
        else:
            columns, spatial = tuple(map(str, info["fields"])), info["geometry_type"] is not None
            found.append(Table(name, columns, spatial, info["crs"], info["fid_column"], number))
    return found


def convert(path: Path, layer: str | None, target: Path) -> tuple[int, int]:
    """Writes an Arrow stream: row numbers, the columns, and geometry. Gives the rows written, and those declared."""
    import pyarrow as pa

    pyogrio = _confined()
    declared, written = pyogrio.read_info(path, layer)["features"], 0
    opened = pyogrio.open_arrow(path, layer, return_fids=True, batch_size=_BATCH_ROWS, use_pyarrow=True)
    with opened as (meta, reader), target.open("wb") as stream:
        plain = 1 + len(meta["fields"])
        fields = [pa.field(str(index), reader.schema.field(index).type) for index in range(plain)]
        schema = pa.schema([*fields, (GEOMETRY, pa.binary())])
        with pa.ipc.new_stream(stream, schema) as writer:
            for rows in reader:
                shapes = rows.column(plain) if rows.num_columns > plain else pa.nulls(len(rows), pa.binary())
                shapes = _without_curves(path, layer, rows.column(0), getattr(shapes, "storage", shapes))
                writer.write_batch(pa.record_batch([*rows.columns[:plain], shapes], schema=schema))
                written += len(rows)
    return written, declared


def _without_curves(path: Path, layer: str | None, ids: Any, shapes: Any) -> Any:
    """ArcGIS stores arcs, which the library turns into lines only when it reads feature by feature."""
    import numpy as np
    import pyarrow as pa

    from mapcert.tables.containers.arrays import as_mask, laid_out, numbers_at, scatter

    data, bounds = laid_out(shapes)
    kinds = numbers_at(data, bounds[:-1] + 1, "<u4") % 1000
    rows = np.flatnonzero(np.isin(kinds, _CURVES) & as_mask(shapes.is_valid()))
    if not len(rows):
        return shapes
    lines = _confined().raw.read(path, layer, columns=[], fids=ids.take(rows).to_numpy())[2]
    return scatter(len(shapes), [(np.arange(len(shapes)), shapes), (rows, pa.array(lines, pa.binary()))], pa.binary())


def drivers() -> set[str]:
    return set(_confined().list_drivers())


@cache
def _confined() -> Any:
    for name in [name for name in os.environ if name.startswith(("GDAL_", "OGR_", "CPL_", "OPENFILEGDB_"))]:
        if name != "GDAL_DATA":
            del os.environ[name]
    os.environ.update(_SETTINGS)
    warnings.simplefilter("ignore")
    import pyogrio

    pyogrio.set_gdal_config_options({"GDAL_SKIP": ",".join(set(pyogrio.list_drivers()) - DRIVERS)})
    # Registering again is what makes GDAL drop them.
    pyogrio._ogr._register_drivers()
    if set(pyogrio.list_drivers()) != DRIVERS:
        raise ImportError(f"GDAL has other drivers than {sorted(DRIVERS)}")
    return pyogrio
