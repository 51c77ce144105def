"""Lists the tables of a File Geodatabase, and the one of a FlatGeobuf file."""

import hashlib
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from mapcert.support.formats import Format
from mapcert.support.i18n import messages
from mapcert.support.isolation import Failed, isolated, stamp
from mapcert.tables.containers import gdal
from mapcert.tables.containers.headers import Search
from mapcert.tables.containers.layer import EXPORT, Damaged, Layer, ReadOnly, library_failures

_ = messages(__name__)

FORMATS = {ReadOnly.GEODATABASE: "File Geodatabase", ReadOnly.FLATGEOBUF: "FlatGeobuf", ReadOnly.TAB: "MapInfo TAB"}
_REMEMBERED = 1 << 16
_listed: dict[object, list[gdal.Table] | Failed] = {}


def describe(layer: Layer, search: Search) -> list[Layer]:
    if layer.container is ReadOnly.FLATGEOBUF:
        if layer.file.format() is not Format.FLATGEOBUF:
            raise Damaged(_("the file is not in the FlatGeobuf format"))
        return [_with_columns(layer, table, search) for table in tables_of(layer, staged)]
    folder = layer.file.name.rpartition("/")[0] or layer.file.path.absolute().parent.name
    by_name = {file.basename.lower(): file for file in layer.files}
    layers = []
    for table in tables_of(layer, staged):
        own = f"a{table.number:08x}.gdbtable"
        inner = replace(layer, file=by_name.get(own, layer.file), name=table.name, within=folder)
        if any(f"{own}.{end}" in by_name for end in ("cdf", "sdc")):
            layers.append(replace(inner, damage=_("it is a compressed table of a geodatabase"), remedy=EXPORT))
        elif own not in by_name:
            layers.append(replace(inner, damage=_("{file}, which holds its rows, is missing", file=own)))
        else:
            layers.append(_with_columns(inner, table, search))
    return layers


def _with_columns(layer: Layer, table: gdal.Table, search: Search) -> Layer:
    if table.failure:
        name = FORMATS[ReadOnly(layer.container)]
        return replace(layer, damage=_("it cannot be read as {format}: {cause}", format=name, cause=table.failure))
    # The row numbers come last, where the reader expects them.
    key = (table.key,) if table.key and table.key not in table.columns and search.is_column(table.key) else ()
    return replace(layer, columns=table.columns + key, has_geometry=table.has_geometry, crs=table.crs)


def tables_of(layer: Layer, stage: Callable[[Layer, Path], Path]) -> list[gdal.Table]:
    """Each table standard asks, and then the check, so the answer is remembered."""
    key = stamp(file.path for file in layer.files)
    if key not in _listed:
        if len(_listed) >= _REMEMBERED:
            _listed.clear()
        with TemporaryDirectory(prefix="mapcert-") as scratch:
            try:
                _listed[key] = isolated(gdal.tables, stage(layer, Path(scratch).absolute()), size=0)
            except Failed as error:
                _listed[key] = without_paths(error, Path(scratch))
    found = _listed[key]
    with library_failures(FORMATS[ReadOnly(layer.container)]):
        if isinstance(found, Failed):
            raise found
    return found


def without_paths(error: Failed, scratch: Path) -> Failed:
    """A report must not change with the name of a temporary folder."""
    if not isinstance(error.cause, str):
        return error
    return Failed(error.cause.replace(f"{scratch.absolute()}{os.sep}", ""), blameless=error.blameless)


def staged(layer: Layer, scratch: Path) -> Path:
    """What GDAL is to open. The tables of a geodatabase share it."""
    folder = folder_for(layer, scratch)
    if layer.container is ReadOnly.FLATGEOBUF:
        if not folder.exists():
            gdal.stage({"t.fgb": layer.file}, folder)
        return folder / "t.fgb"
    if os.name == "nt" and (whole := _whole_folder(layer)):
        return whole
    if not folder.exists():
        files = {file.basename.lower(): file for file in layer.files if file.suffix in (".gdbtable", ".gdbtablx", "")}
        gdal.stage(files, folder / "t.gdb")
    return folder / "t.gdb"


def folder_for(layer: Layer, scratch: Path) -> Path:
    return scratch.absolute() / hashlib.sha256(layer.files[0].name.encode(errors="replace")).hexdigest()[:16]


def _whole_folder(layer: Layer) -> Path | None:
    """A geodatabase that holds nothing else need not be copied."""
    folder = layer.file.path.absolute().parent
    is_plain = folder.suffix.lower() == ".gdb" and "!" not in str(folder)
    return folder if is_plain and set(folder.iterdir()) == {file.path.absolute() for file in layer.files} else None
