"""Loads a folder as the table engine would, and gives plain Python to assert on."""

import tempfile
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import duckdb
import shapely

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.options import Options
from mapcert.intake.sheets import fold_name
from mapcert.tables.containers import discover
from mapcert.tables.containers.loading import Source, Target, load_all

KNOWN = {"id", "name", "mesh", "width", "wkt", "弧段号码", "名称"}


def is_column(heading):
    return fold_name(heading) in KNOWN


def layers_of(folder, **settings):
    paths = sorted(path for path in folder.rglob("*") if path.is_file())
    files = tuple(DeliveredFile(path.relative_to(folder).as_posix(), path, path.stat().st_size) for path in paths)
    return discover(Delivery(files), is_column, **settings)


@cache
def connection():
    return duckdb.connect(config={"enable_external_access": False})


@dataclass
class Loaded:
    layers: list
    table: object
    problems: list

    def __getitem__(self, column):
        return self.table[column].to_pylist()

    @property
    def values(self):
        return list(zip(*(column.to_pylist() for column in self.table.columns[6:]), strict=True))

    @property
    def shapes(self):
        return [None if wkb is None else shapely.from_wkb(wkb).wkt for wkb in self["_geometry"]]

    @property
    def messages(self):
        return [str(problem.message) for problem in self.problems]


def source_of(layer):
    spatial = next((i for i, name in enumerate(layer.columns) if fold_name(name) == "wkt"), None)
    plain = [index for index in range(len(layer.columns)) if index != spatial]
    return Source(
        layer, {f"c{number}": index for number, index in enumerate(plain)}, [] if spatial is None else [spatial]
    )


def loaded(folder, options=None, *, name=None, **settings):
    layers = [layer for layer in layers_of(folder, **settings) if name in (None, layer.name)]
    sources = [source_of(layer) for layer in layers]
    columns = list(dict.fromkeys(column for source in sources for column in source.columns))
    connection().execute("DROP TABLE IF EXISTS t")
    with tempfile.TemporaryDirectory() as scratch:
        [problems] = load_all(connection(), [Target("t", columns, sources)], options or Options(), Path(scratch))
        assert not list(Path(scratch).iterdir())
    return Loaded(layers, connection().sql("FROM t").to_arrow_table(), problems)
