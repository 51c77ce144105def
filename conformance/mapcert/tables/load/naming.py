"""Which of the standard's tables a delivered layer is, and which column each of its headings."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from difflib import SequenceMatcher, get_close_matches
from fnmatch import fnmatchcase
from functools import cached_property, lru_cache

from mapcert.core.report import Severity
from mapcert.support.errors import CannotRun, did_you_mean
from mapcert.support.i18n import messages
from mapcert.tables.containers import Container, Layer
from mapcert.tables.schema.model import GEOMETRY, Column, Table
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)

SPATIAL_HEADINGS = ("wkt", "geom", "the_geom", "wkb_geometry")
_AXES = (
    ("x", "point_x", "lon", "lng", "long", "longitude", "经度", "x坐标"),
    ("y", "point_y", "lat", "latitude", "纬度", "y坐标"),
    ("z", "point_z", "alt", "altitude", "elevation", "高程", "z坐标"),
)
_DESTROYED = re.compile(r"\?\?|\ufffd|锟斤拷|^__+\d*$|[^ -~]__|^_[^ -~]|[^ -~]_$")
"""Question marks, replacement characters, or the underscores that older GDAL puts for bytes of MapInfo's names."""
_FEW_OWN_COLUMNS = 3
_COLLISION_SUFFIX = re.compile(r"_?\d{1,2}$")
_PART_SUFFIX = re.compile(r"[-_ .][^-_ .]*$|\s*\(?\d+\)?$")


@lru_cache(4096)
def folded(name: str) -> str:
    return re.sub("[\\s\u200b-\u200f\u2060\ufeff]", "", unicodedata.normalize("NFKC", name).casefold())


@lru_cache(4096)
def table_key(name: str) -> str:
    return re.sub("[-_]", "", folded(name)).removesuffix("表")


@dataclass(frozen=True)
class Match:
    """A layer, read as one table."""

    layer: Layer
    table: Table
    headings: Mapping[str, int]
    """Each column's index among the layer's."""
    repeated: tuple[tuple[str, int], ...]
    """Further headings of columns that already have one."""

    by_order: tuple[str, ...] = ()
    """The columns whose headings were cut to the same letters."""
    copies: tuple[int, ...] = ()
    """Further columns of geometry, under a heading that GIS tools give it."""

    @cached_property
    def axes(self) -> tuple[int, ...]:
        """The columns with a point's X, Y and perhaps Z."""
        if not self.table.geometry or "point" not in self.table.geometry.shapes:
            return ()
        free = {folded(name): i for i, name in enumerate(self.layer.columns) if i not in self.headings.values()}
        x, y, z = (next((free[name] for name in names if name in free), None) for names in _AXES)
        return () if x is None or y is None else (x, y) if z is None else (x, y, z)

    @cached_property
    def absent(self) -> tuple[Column, ...]:
        if not self.layer.lists_columns:
            return ()
        present = {*self.headings, *([GEOMETRY] if self.layer.has_geometry or self.axes else [])}
        return tuple(column for column in self.table.columns.values() if column.id not in present)

    @cached_property
    def missing(self) -> tuple[Column, ...]:
        """Those of the absent that are not merely empty, as a JSON member is that no unknown one may stand for."""
        if not self.layer.omits_nulls or len(self.unknown) > _FEW_OWN_COLUMNS:
            return self.absent
        unknown = list(map(folded, self.unknown))
        return tuple(
            column
            for column in self.absent
            if column.required is Severity.ERROR or any(get_close_matches(folded(n), unknown) for n in column.names)
        )

    @cached_property
    def unknown(self) -> tuple[str, ...]:
        known = {*self.headings.values(), *(index for _, index in self.repeated), *self.copies, *self.axes}
        return tuple(heading for index, heading in enumerate(self.layer.columns) if heading and index not in known)

    @property
    def has_lost_headings(self) -> bool:
        """GDAL drops the headings that a DBF's code page lacks, and leaves a column FID if none is left."""
        only_numbers = self.layer.container is Container.SHAPEFILE and self.layer.columns == ("FID",)
        return only_numbers or any(map(_is_destroyed, self.unknown))

    @property
    def found(self) -> float:
        """The share of the table's plain columns that the layer has."""
        return len(set(self.headings) - {GEOMETRY}) / max(1, len(set(self.table.columns) - {GEOMETRY}))

    @property
    def likeness(self) -> float:
        """1 when nothing is missing and nothing is unknown."""
        present = len(self.table.columns) - len(self.absent)
        return present / (len(self.table.columns) + len(self.unknown))

    @property
    def fits(self) -> bool:
        """Nothing speaks against it: it has most of the table's columns, or all that hold the table together."""
        if self.layer.is_prose or self.layer.derived:
            return False
        if not self.layer.columns or (self.found > 0.5 and not self.unknown):
            return True
        if self.table.geometry in self.missing:
            return False
        frame = {*self.table.identity, *(column.id for column, link in self.table.references if link.hard)}
        return self.found > 0.5 or frame <= set(self.headings)

    @property
    def in_english(self) -> bool:
        """No heading is other than mapcert's English names, which two standards may share."""
        return all(self.layer.columns[index] in (column, "") for column, index in self.headings.items())


class Names:
    def __init__(self, schemas: Schemas, aliases: Mapping[str, str]) -> None:
        self.schemas = schemas
        self._aliases = aliases
        self._matched: dict[tuple[object, ...], Match] = {}

    def is_column(self, heading: str) -> bool:
        return folded(heading) in self._tables_by_heading

    def table(self, name: str) -> Table | None:
        return self._named(name) or next((table for _pattern, table in self._aliased(name)), None)

    def match(self, layer: Layer) -> Match | None:
        if table := self._called(layer) or self._part_of(layer):
            # Two tables' names may differ only in underscores.
            namesakes = (table, *self._tables.get(table_key(layer.name), ()))
            return max((self._read_as(layer, each) for each in namesakes), key=lambda match: match.likeness)
        candidates = self.resembled(layer)
        path = table_key(f"{layer.file.name}/{layer.name}")
        # One part of a table: 道路弧段_605602.csv, or 道路弧段/part-0.parquet.
        by_path = [
            (match.likeness, len(key), match)
            for match in candidates
            for key in map(table_key, match.table.names)
            if key in path
        ]
        if by_path:
            return max(by_path, key=lambda each: each[:2])[2]
        best = [match for match in candidates if match.likeness == candidates[0].likeness >= 0.75]
        best = [match for match in best if not match.in_english]
        if len(best) > 1:
            best = [match for match in best if _similarity(layer.name, match.table) >= 0.75]
        return best[0] if len(best) == 1 and len(best[0].headings) > 2 else None

    def resembled(self, layer: Layer) -> list[Match]:
        """The tables that have most of their columns in the layer, the likest first."""
        if layer.is_prose:
            return []
        named = {table for heading in layer.columns for table in self._tables_by_heading.get(folded(heading), ())}
        matches = (self._read_as(layer, table) for table in self.schemas if table in named or layer.cut)
        alike = [match for match in matches if match.found > 0.5 and match.likeness >= 0.5]
        return sorted(alike, key=lambda match: -match.likeness)

    def closest(self, name: str) -> Table | None:
        close = get_close_matches(table_key(name), self._tables, n=1, cutoff=0.75)
        return self._named(close[0]) if close else None

    def named_in_path(self, layer: Layer) -> Table | None:
        """The table that a layer with no columns to go by is named after, or whose folder it lies in."""
        words = [*layer.file.name.split("/")[-2:-1], _PART_SUFFIX.sub("", layer.name)]
        return next(filter(None, map(self.table, reversed(words))), None)

    def named_in(self, label: str) -> Table | None:
        """The same for a file, or a table in one, that was not read."""
        *folders, last = re.split("[/:]", label)
        stem = last.partition(".")[0]
        return next(filter(None, map(self.table, (stem, _PART_SUFFIX.sub("", stem), *folders[-1:]))), None)

    def _part_of(self, layer: Layer) -> Table | None:
        return self.named_in_path(layer) if layer.damage and not layer.derived else None

    def _called(self, layer: Layer) -> Table | None:
        """A wildcard also matches the names of other layers, so the columns must bear it out."""
        if table := self._named(layer.name):
            return table
        aliased = sorted(self._aliased(layer.name), key=lambda alias: _is_wildcard(alias[0]))
        fitting = (table for pattern, table in aliased if not _is_wildcard(pattern) or self._read_as(layer, table).fits)
        return next(fitting, None)

    def _aliased(self, name: str) -> list[tuple[str, Table]]:
        return [(pattern, table) for pattern, table in self._profile[0] if fnmatchcase(folded(name), pattern)]

    def _named(self, name: str) -> Table | None:
        def fit(table: Table) -> tuple[bool, bool]:
            return folded(name) in map(folded, table.names), table_key(name) == table_key(table.name)

        return max(self._tables.get(table_key(name), ()), key=fit, default=None)

    @cached_property
    def _tables(self) -> dict[str, list[Table]]:
        tables: dict[str, list[Table]] = {}
        for table in self.schemas:
            for key in set(map(table_key, table.names)):
                tables.setdefault(key, []).append(table)
        return tables

    @cached_property
    def _tables_by_heading(self) -> dict[str, set[Table]]:
        tables = defaultdict(set)
        for table in self.schemas:
            for column in table.columns.values():
                for name in self._names_of(table, column):
                    tables[name].add(table)
        return dict(tables)

    def _names_of(self, table: Table, column: Column) -> list[str]:
        """The standard's own first, and the English second."""
        spatial = SPATIAL_HEADINGS if column.id == GEOMETRY else ()
        return [*map(folded, column.names), *spatial, *self._profile[1].get((table.id, column.id), ())]

    @cached_property
    def _profile(self) -> tuple[list[tuple[str, Table]], dict[tuple[str, str], list[str]]]:
        """The profile's patterns for tables, and its names for columns."""
        patterns, columns = [], defaultdict(list)
        for alias, target in self._aliases.items():
            owner, dot, heading = alias.partition(".")
            if not dot:
                patterns.append((folded(alias), self._known_table(target)))
                continue
            owners = self.schemas if owner == "*" else [self._known_table(self._aliases.get(owner, owner))]
            every = [(table, column) for table in owners for column in table.columns.values()]
            meant = [(table, column) for table, column in every if folded(target) in map(folded, column.names)]
            if not meant:
                raise _unknown_alias(target, (name for _table, column in every for name in column.names))
            for table, column in meant:
                columns[table.id, column.id].append(folded(heading))
        return patterns, columns

    def _known_table(self, name: str) -> Table:
        if table := self._named(name):
            return table
        raise _unknown_alias(name, (known for table in self.schemas for known in table.names))

    def _read_as(self, layer: Layer, table: Table) -> Match:
        # A table split by mesh has thousands of files with one header.
        key = (table, layer.columns, layer.cut, layer.id_column)
        if key not in self._matched:
            names = {column.id: self._names_of(table, column) for column in table.columns.values()}
            # One column's English name may be another's own, so the whole header decides which are meant.
            trials = (_assign(layer, table, names, preferred) for preferred in (0, 1))
            self._matched[key] = max(trials, key=lambda trial: len(trial.headings))
        return replace(self._matched[key], layer=layer)


def _assign(layer: Layer, table: Table, names: Mapping[str, Sequence[str]], preferred: int) -> Match:
    headings = [folded(heading) for heading in layer.columns]
    taken: dict[str, int] = {}
    repeated, cut, copies, by_order = [], [], [], []
    # The standard's own column of geometry comes before a copy under a general heading.
    general = {GEOMETRY, *SPATIAL_HEADINGS}.difference(names.get(GEOMETRY, ())[:1])
    for index, heading in sorted(enumerate(headings), key=lambda each: each[1] in general):
        meant = [column for column, own in names.items() if own[preferred] == heading]
        meant = meant or [column for column, own in names.items() if heading in own]
        free = [column for column in meant if column not in taken]
        if index in layer.cut and (not free or headings.count(heading) > 1):
            cut.append(index)
        elif free:
            taken[free[0]] = index
        elif meant == [GEOMETRY] and heading in general and headings.count(heading) == 1:
            copies.append(index)
        elif meant:
            repeated.append((meant[0], index))
    by_name = set(taken)
    for index in cut:
        stems = filter(None, (headings[index], _COLLISION_SUFFIX.sub("", headings[index])))
        beginnings = (
            [column for column, own in names.items() if any(name.startswith(stem) for name in own[scheme])]
            for stem in stems
            for scheme in (slice(preferred, preferred + 1), slice(None))
        )
        for beginning in beginnings:
            rivals = [column for column in beginning if column not in by_name and column != GEOMETRY]
            if column := next((column for column in rivals if column not in taken), None):
                taken[column] = index
                by_order += [column] * (len(rivals) > 1)
                break
    if layer.id_column is not None and len(table.key) == 1:
        taken.setdefault(table.key[0], layer.id_column)
    return Match(layer, table, taken, tuple(repeated), tuple(by_order), tuple(copies))


def _is_destroyed(heading: str) -> bool:
    for codec in ("latin-1", "cp1252"):
        # UTF-8 that was read as a Western code page.
        with suppress(UnicodeError):
            if heading.encode(codec).decode() != heading:
                return True
    return bool(_DESTROYED.search(heading))


def _is_wildcard(pattern: str) -> bool:
    return "*" in pattern or "?" in pattern


def _similarity(name: str, table: Table) -> float:
    return max(SequenceMatcher(None, table_key(name), table_key(known)).ratio() for known in table.names)


def _unknown_alias(name: str, known: Iterable[str]) -> CannotRun:
    return CannotRun(
        _(
            "The profile's aliases name {name}, which is no table or column of the standard.{hint}",
            name=name,
            hint=did_you_mean(name, known),
        )
    )
