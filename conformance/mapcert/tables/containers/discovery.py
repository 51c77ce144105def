"""Finds the layers of a delivery."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache
from importlib import import_module

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits
from mapcert.tables.containers.crs import usable_crs
from mapcert.tables.containers.headers import Search
from mapcert.tables.containers.layer import Container, Damaged, Layer, stem

_ = messages(__name__)

_ALONE = {
    **dict.fromkeys((".csv", ".tsv", ".txt"), Container.CSV),
    **dict.fromkeys((".sqlite", ".sqlite3", ".db", ".db3"), Container.SQLITE),
    ".spatialite": Container.SPATIALITE,
    ".gpkg": Container.GPKG,
    **dict.fromkeys((".geojson", ".json"), Container.GEOJSON),
    **dict.fromkeys((".parquet", ".geoparquet"), Container.PARQUET),
}
_SETS: dict[Container, tuple[tuple[str, ...], tuple[str, ...]]] = {
    Container.MIF: ((".mif", ".mid"), ()),
    Container.SHAPEFILE: ((".dbf", ".shp", ".shx"), (".prj", ".cpg", ".sbn", ".sbx", ".qix")),
}
"""The files that share a stem: those that hold data, the first of which findings name, and those that only go along."""


def discover(
    delivery: Delivery, is_column: Callable[[str], bool], *, encoding: str | None = None, limits: Limits | None = None
) -> list[Layer]:
    """Every layer, known or not, sound or not. `is_column` knows the names that a column of any table may go by."""
    search = Search(cache(is_column), encoding, limits or Limits())
    layers: list[Layer] = []
    for layer in _candidates(delivery):
        try:
            if layer.damage or layer.file.size == 0:
                raise Damaged(layer.damage or _("the file is empty"))
            layers += import_module(f"{__package__}.headers.{format_module(layer)}").describe(layer, search)
        except Damaged as damage:
            layers.append(replace(layer, damage=damage.reason, remedy=damage.remedy))
    layers = [replace(layer, crs=usable_crs(layer.crs)) if layer.crs else layer for layer in layers]
    return sorted(layers, key=lambda layer: (layer.file.name, layer.name))


def format_module(layer: Layer) -> str:
    """The name of the module in `headers` and in `readers` that knows a layer's format."""
    return "sqlite" if layer.container in (Container.SPATIALITE, Container.GPKG) else layer.container.value


def _candidates(delivery: Delivery) -> Iterator[Layer]:
    by_name = {file.name: file for file in delivery.files}
    by_stem: dict[str, list[DeliveredFile]] = defaultdict(list)
    for file in delivery.files:
        if container := _ALONE.get(file.suffix):
            logs = [by_name[name] for end in ("-wal", "-shm", "-journal") if (name := file.name + end) in by_name]
            yield Layer(container=container, file=file, files=(file, *logs), name=stem(file))
        elif file.suffix:
            by_stem[file.name[: -len(file.suffix)].casefold()].append(file)
    for files in by_stem.values():
        for container, (data, sidecars) in _SETS.items():
            members = tuple(file for suffix in (*data, *sidecars) for file in files if file.suffix == suffix)
            if members and members[0].suffix in data:
                yield from _told_apart(container, members, data)


def _told_apart(container: Container, files: tuple[DeliveredFile, ...], data: tuple[str, ...]) -> Iterator[Layer]:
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
