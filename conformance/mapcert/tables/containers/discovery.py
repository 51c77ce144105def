"""Finds the layers of a delivery."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import PurePosixPath

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.support.formats import Format
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits
from mapcert.tables.containers.crs import usable_crs
from mapcert.tables.containers.headers import Search
from mapcert.tables.containers.layer import EXPORT, Container, Damaged, Layer, ReadOnly, stem

_ = messages(__name__)

Kind = Container | ReadOnly

_ALONE: dict[str, Kind] = {
    **dict.fromkeys((".csv", ".tsv", ".txt"), Container.CSV),
    **dict.fromkeys((".sqlite", ".sqlite3", ".db", ".db3"), Container.SQLITE),
    ".spatialite": Container.SPATIALITE,
    ".gpkg": Container.GPKG,
    **dict.fromkeys((".geojson", ".json", ".esrijson", ".jsonl", ".ndjson"), Container.GEOJSON),
    **dict.fromkeys((".geojsonl", ".geojsons", ".geojsonseq"), Container.GEOJSON),
    **dict.fromkeys((".parquet", ".geoparquet"), Container.PARQUET),
    **dict.fromkeys((".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".et"), ReadOnly.WORKBOOK),
    ".fgb": ReadOnly.FLATGEOBUF,
}
_SETS: dict[Kind, tuple[tuple[str, ...], tuple[str, ...]]] = {
    Container.MIF: ((".mif", ".mid"), ()),
    ReadOnly.TAB: ((".tab",), (".dat", ".map", ".id", ".ind")),
    Container.SHAPEFILE: ((".dbf", ".shp", ".shx"), (".prj", ".cpg", ".dbt", ".fpt", ".sbn", ".sbx", ".qix")),
}
"""The files that share a stem: those that hold data, the first of which findings name, and those that only go along."""
_BESIDE_CSV = (".prj", ".csvt")
_BY_CONTENT: dict[Format | None, Kind] = {
    **dict.fromkeys((Format.ZIP, Format.OLE), ReadOnly.WORKBOOK),
    Format.PARQUET: Container.PARQUET,
}
_MODULES: dict[Kind, str] = {
    **dict.fromkeys((Container.SPATIALITE, Container.GPKG), "sqlite"),
    **dict.fromkeys((ReadOnly.ESRI_JSON, ReadOnly.GEOJSON_SEQUENCE), "geojson"),
    **dict.fromkeys((ReadOnly.GEODATABASE, ReadOnly.FLATGEOBUF), "ogr"),
}
_SMALLEST_PAGE = 512
_OF_A_GEODATABASE = re.compile(r"a[0-9a-f]{8}\.[\w.-]+|gdb|timestamps|.*\.lock", re.IGNORECASE)


def discover(
    delivery: Delivery, is_column: Callable[[str], bool], *, encoding: str | None = None, limits: Limits | None = None
) -> list[Layer]:
    """Every layer, known or not, sound or not. `is_column` knows the names that a column of any table may go by."""
    search = Search(cache(is_column), encoding, limits or Limits())
    layers = [layer for candidate in _candidates(delivery) for layer in _described(candidate, search)]
    layers = [replace(layer, crs=usable_crs(layer.crs)) if layer.crs else layer for layer in layers]
    return sorted(layers, key=lambda layer: (layer.file.name, layer.name))


def format_module(layer: Layer) -> str:
    """The name of the module in `headers` and in `readers` that knows a layer's format."""
    return _MODULES.get(layer.container, layer.container.value)


def _described(layer: Layer, search: Search) -> list[Layer]:
    try:
        if layer.damage or layer.file.size == 0:
            raise Damaged(layer.damage or _("the file is empty"))
        return list(import_module(f"{__package__}.headers.{format_module(layer)}").describe(layer, search))
    except Damaged as damage:
        # Such as a workbook that was renamed to .csv.
        format_ = layer.file.format()
        if layer.container is Container.CSV and format_ in _BY_CONTENT:
            return _described(replace(layer, container=_BY_CONTENT[format_]), search)
        if format_ is Format.ACCESS:
            return [replace(layer, damage=_("it is an Access database"), remedy=EXPORT)]
        return [replace(layer, damage=damage.reason, remedy=damage.remedy)]


def _candidates(delivery: Delivery) -> Iterator[Layer]:
    by_name = {file.name: file for file in delivery.files}
    by_stem: dict[str, list[DeliveredFile]] = defaultdict(list)
    geodatabases: dict[str, list[DeliveredFile]] = {
        file.name.rpartition("/")[0]: [] for file in delivery.files if file.suffix in (".gdbtable", ".gdbtablx")
    }
    alone = []
    for file in delivery.files:
        folder = file.name.rpartition("/")[0]
        if folder in geodatabases and _OF_A_GEODATABASE.fullmatch(file.basename):
            geodatabases[folder].append(file)
        elif container := _container_of(file):
            alone.append((file, container))
        elif file.suffix:
            by_stem[_stem_key(file)].append(file)
    for file, container in alone:
        more = [by_name[name] for end in ("-wal", "-shm", "-journal") if (name := file.name + end) in by_name]
        if container is Container.CSV:
            more += [other for other in by_stem.get(_stem_key(file), ()) if other.suffix in _BESIDE_CSV]
        yield Layer(container=container, file=file, files=(file, *more), name=stem(file))
    for folder, files in geodatabases.items():
        if files:
            first = min(files, key=lambda file: (file.suffix != ".gdbtable", file.name))
            yield Layer(container=ReadOnly.GEODATABASE, file=first, files=tuple(files), name=PurePosixPath(folder).stem)
    for files in by_stem.values():
        suffixes = {file.suffix for file in files}
        for container, (data, sidecars) in _SETS.items():
            if suffixes.isdisjoint(data):
                continue
            if ".tab" in suffixes and suffixes.isdisjoint((".dat", ".shp", ".shx")):
                # MapInfo may keep its rows in a DBF.
                sidecars = (*sidecars, ".dbf", ".cpg") if container is ReadOnly.TAB else sidecars
                if container is Container.SHAPEFILE:
                    continue
            members = tuple(file for suffix in (*data, *sidecars) for file in files if file.suffix == suffix)
            yield from _told_apart(container, members, data)


def _container_of(file: DeliveredFile) -> Kind | None:
    """Of a file that holds its tables alone."""
    container = _ALONE.get(file.suffix)
    # A database is whole pages, which spares nearly all other files from being opened.
    if container not in (Container.SPATIALITE, Container.GPKG) and file.size % _SMALLEST_PAGE == 0:
        container = Container.SQLITE if file.format() is Format.SQLITE else container
    is_text = file.suffix == ".tab" and b"\t" in (head := file.head(4096)) and b"!table" not in head.lower()
    return container or (Container.CSV if is_text else None)


def _stem_key(file: DeliveredFile) -> str:
    return file.name[: len(file.name) - len(file.suffix)].casefold()


def _told_apart(container: Kind, files: tuple[DeliveredFile, ...], data: tuple[str, ...]) -> Iterator[Layer]:
    """Stems match in any letter case, as on Windows, unless that would merge two layers."""
    ambiguous = len({file.suffix for file in files}) < len(files)
    groups: dict[str, list[DeliveredFile]] = defaultdict(list)
    for file in files:
        groups[file.name[: -len(file.suffix)] if ambiguous else ""].append(file)
    for group in groups.values():
        if group[0].suffix in data:
            twice = len({file.suffix for file in group}) < len(group)
            damage = _("two of its files have names that differ only in letter case") if twice else None
            yield Layer(container=container, file=group[0], files=tuple(group), name=stem(group[0]), damage=damage)
