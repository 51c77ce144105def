"""Opens SQLite, SpatiaLite and GeoPackage files without touching them, and lists their tables."""

import hashlib
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote

from mapcert.support.formats import Format
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits
from mapcert.tables.containers.headers import Search, bookkeeping
from mapcert.tables.containers.layer import EXPORT, Container, Damaged, Layer

_ = messages(__name__)

_NOT_STORED = _("it is a view or a virtual table, and only stored tables are read")
_STORE = _("Store its rows as a table, or list it under leave-out in a profile.")
_ROW_NUMBERS = ("fid", "ogc_fid", "pk_uid", "objectid")

Spatial = dict[str, tuple[str, str | None]]
"""By table, in lower case: the geometry's column and its reference system."""


def describe(layer: Layer, search: Search) -> list[Layer]:
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="mapcert-"))) if _logs(layer) else Path()
        database = stack.enter_context(opened(layer, search.limits, scratch))
        entries = database.execute(
            "SELECT name, type, rootpage > 0, coalesce(sql, '') FROM sqlite_master WHERE type IN ('table', 'view')"
        ).fetchall()
        stored = [str(name) for name, kind, paged, _sql in entries if kind == "table" and paged]
        container, spatial = _spatial_columns(database, set(map(str.lower, stored)))
        table = replace(layer, container=container, within=layer.file.name)
        layers = [
            _with_columns(database, replace(table, name=name), spatial, search)
            for name in stored
            if not _is_bookkeeping(database, name, search)
        ]
        every = {str(name).lower() for name, *_rest in entries}
        delivered = {each.name.lower() for each in layers}
        # Running a view or a virtual table could take for ever, or open another file.
        for name, kind, _paged, sql in entries:
            name, sql = str(name), str(sql)
            behind = bookkeeping.tables_behind(sql, every - {name.lower()}) if kind == "view" else set()
            is_system = behind and not behind & delivered and bookkeeping.has_system_name(name)
            if name not in stored and not is_system and not (kind == "table" and bookkeeping.is_index(sql)):
                derived = bool(behind) and not bookkeeping.adds_rows(sql)
                layers.append(replace(table, name=name, damage=_NOT_STORED, remedy=_STORE, derived=derived))
        return layers


def _is_bookkeeping(database: sqlite3.Connection, table: str, search: Search) -> bool:
    columns = [name for name, _key in _stored_columns(database, table)]
    if bookkeeping.is_bookkeeping(table, columns, search.is_column):
        return True
    if not bookkeeping.has_system_name(table) or all(map(search.is_column, columns)):
        return False
    return not database.execute(f"SELECT 1 FROM {identifier(table)} LIMIT 1").fetchone()


@contextmanager
def opened(layer: Layer, limits: Limits, scratch: Path) -> Iterator[sqlite3.Connection]:
    if layer.file.format() is not Format.SQLITE:
        raise Damaged(_("the file is not an SQLite database"))
    # Immutable: no lock, no journal, and no look at files that are not in the delivery.
    path, mode = (_recovered(layer, scratch) if _logs(layer) else layer.file.path), "mode=ro&immutable=1"
    try:
        address = f"file:{_uri_path(path)}?{mode}"
        with closing(sqlite3.connect(address, uri=True, check_same_thread=False)) as database:
            database.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, min(max(limits.memory_file_size, 10**6), 10**9))
            database.execute("PRAGMA trusted_schema = OFF")
            database.execute("PRAGMA cell_size_check = ON")
            yield database
    except (sqlite3.Error, UnicodeError) as error:
        raise Damaged(_("the database cannot be read: {cause}", cause=str(error))) from error


def identifier(name: str) -> str:
    # In double quotes, a name that is not there would be taken for a string.
    return "`" + name.replace("`", "``") + "`"


def _uri_path(path: Path) -> str:
    """With an empty authority, which also serves Windows drives and network shares."""
    absolute = path.absolute().as_posix()
    return "//" + ("" if absolute.startswith("/") else "/") + quote(absolute, safe="/:", errors="surrogateescape")


def _logs(layer: Layer) -> list[str]:
    return [end for end in ("-wal", "-journal") if (log := layer.part(end)) and log.size]


def _recovered(layer: Layer, scratch: Path) -> Path:
    """A copy that has taken in the log. Without the log, the last changes would be missing or half made."""
    done = scratch / hashlib.sha256(layer.file.name.encode(errors="replace")).hexdigest()[:16]
    if done.exists():
        return done
    with tempfile.TemporaryDirectory(dir=scratch) as folder:
        copy = Path(folder) / "copy"
        shutil.copyfile(layer.file.path, copy)
        for end in _logs(layer):
            log = layer.part(end)
            assert log is not None
            shutil.copyfile(log.path, f"{copy}{end}")
        _refuse_linked_journal(Path(f"{copy}-journal"))
        try:
            with closing(sqlite3.connect(copy)) as database:
                database.execute("PRAGMA journal_mode = DELETE")
        except (sqlite3.Error, UnicodeError) as error:
            if getattr(error, "sqlite_errorname", "") == "SQLITE_FULL":
                raise OSError(str(error)) from error
            raise Damaged(_("the database cannot be read: {cause}", cause=str(error))) from error
        if not done.exists():
            copy.replace(done)
    return done


def _refuse_linked_journal(journal: Path) -> None:
    """A journal may end in the path of another, which SQLite would open and then delete."""
    if journal.exists():
        with journal.open("rb") as stream:
            stream.seek(max(journal.stat().st_size - 8, 0))
            if stream.read() == bytes.fromhex("d9d505f920a163d7"):
                raise Damaged(_("the journal beside the database belongs to a change of several databases"))


def _spatial_columns(database: sqlite3.Connection, stored: set[str]) -> tuple[Container, Spatial]:
    if "gpkg_contents" in stored:
        container, registry, systems = Container.GPKG, "gpkg_geometry_columns", "gpkg_spatial_ref_sys"
        fields = ("table_name", "column_name", "srs_id", "organization", "organization_coordsys_id", "definition")
    else:
        container = Container.SPATIALITE if "spatialite_history" in stored else Container.SQLITE
        registry, systems = "geometry_columns", "spatial_ref_sys"
        fields = ("f_table_name", "f_geometry_column", "srid", "auth_name", "auth_srid", "srtext")
    table, column, key, authority, code, definition = fields
    spatial: Spatial = {}
    for entry in _records(database, registry) if registry in stored else []:
        spatial.setdefault(str(entry.get(table)).lower(), (str(entry.get(column)), str(entry.get(key))))
    used = {system for _column, system in spatial.values()}
    texts = {
        str(row.get(key)): f"EPSG:{row.get(code)}"
        if str(row.get(authority)).upper() == "EPSG"
        else str(row.get(definition) or "")
        for row in (_records(database, systems) if used and systems in stored else [])
        if str(row.get(key)) in used
    }
    return container, {name: (column, texts.get(str(system)) or None) for name, (column, system) in spatial.items()}


def _records(database: sqlite3.Connection, table: str) -> Iterator[dict[str, object]]:
    names = [name for name, _key in _stored_columns(database, table)]
    for row in database.execute(f"SELECT {', '.join(map(identifier, names))} FROM {table} LIMIT 100000"):
        yield dict(zip(map(str.lower, names), row, strict=True))


def _stored_columns(database: sqlite3.Connection, table: str) -> list[tuple[str, bool]]:
    """Each with whether it is the primary key. Columns that are computed when read are left out."""
    columns = database.execute(f"PRAGMA table_xinfo({identifier(table)})")
    return [(name, bool(key)) for _index, name, _type, _required, _default, key, hidden in columns if hidden in (0, 3)]


def _with_columns(database: sqlite3.Connection, layer: Layer, spatial: Spatial, search: Search) -> Layer:
    columns = _stored_columns(database, layer.name)
    registered, crs = spatial.get(layer.name.lower(), (None, None))
    geometry = next((name for name, _key in columns if registered and name.lower() == registered.lower()), None)
    if database.execute("SELECT 1 FROM pragma_table_info(?) WHERE type LIKE 'geometryblob'", [layer.name]).fetchone():
        return replace(layer, damage=_("its geometry is in Esri's own ST_Geometry form"), remedy=EXPORT)
    own = [name for name, key in columns if key and name.lower() in _ROW_NUMBERS and not search.is_column(name)]
    return replace(
        layer,
        columns=tuple(name for name, _key in columns if name not in (geometry, *own)),
        has_geometry=geometry is not None,
        geometry_column=geometry,
        crs=crs,
        encoding=search.encoding,
    )
