"""Which attributes belong to which shapes: X to XAppend, and an attribute file to a coordinate file."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePosixPath
from typing import TypeVar

from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.model.containers import (
    AttributeFile,
    Container,
    CoordinateFile,
    DatabaseTable,
    Item,
    Record,
    Table,
)
from mapcert.standards.qhs1048.read.stems import stem_of
from mapcert.standards.qhs1048.schema import APPEND, ID, NAME

T = TypeVar("T")


@dataclass
class Pair:
    attributes: Table
    graphics: Container
    key: str
    """ID or Name."""

    def key_of(self, item: Item) -> str:
        return ((item.id if self.key == ID else item.name) or "").strip()

    @cached_property
    def matches(self) -> dict[Record, Item]:
        """Entities that share a name are matched in their order. A repeated id is ambiguous, and matches nothing."""
        records, items = _grouped(self.attributes.records, self.key_of), _grouped(self.graphics.items, self.key_of)
        return {
            record: item
            for key, group in records.items()
            if key and len(group) == len(items.get(key, ())) and (self.key == NAME or len(group) == 1)
            for record, item in zip(group, items[key], strict=True)
        }

    def lacking_in(self, there: Container, here: Container) -> Iterator[Item]:
        """The entities of `here` that have no counterpart."""
        left = Counter(map(self.key_of, there.items))
        for item in here.items:
            key = self.key_of(item)
            if key and left[key] <= 0:
                yield item
            left[key] -= self.key == NAME


class TablePair(Pair):
    pass


class FilePair(Pair):
    pass


@dataclass
class Contents:
    """All containers of a delivery, and how they belong together."""

    containers: Sequence[Container]
    pairs: list[Pair] = field(default_factory=list)

    def of_kind(self, kind: type[T]) -> list[T]:
        return [container for container in self.containers if isinstance(container, kind)]

    def unpaired(self, kind: type[T]) -> list[T]:
        paired = {container for pair in self.pairs for container in (pair.attributes, pair.graphics)}
        return [container for container in self.containers if isinstance(container, kind) and container not in paired]


def pair_up(containers: Sequence[Container], file_key: str) -> Contents:
    contents = Contents(containers)
    for scope in (scope_of, lambda _table: ""):
        contents.pairs += _table_pairs(contents.unpaired(DatabaseTable), scope)
    for rule in (_namesakes, _only_two, _sharing_names) if file_key != "none" else ():
        for attributes, coordinates in list(rule(contents)):
            keys = [key for key in ((ID, NAME) if file_key == "id" else (NAME,)) if key in attributes.indexes]
            contents.pairs += [FilePair(attributes, coordinates, key) for key in keys[:1]]
    for pair in contents.pairs:
        for record, item in pair.matches.items():
            record.counterpart, item.counterpart = item, record
    return contents


def scope_of(table: DatabaseTable) -> str:
    """The database, or the folder of exports, in which its partner is first looked for."""
    return table.file if table.form is Form.SQLITE else _folder(table)


def _table_pairs(tables: Sequence[DatabaseTable], scope: Callable[[DatabaseTable], str]) -> Iterator[Pair]:
    graphics = {(scope(table), table.name.casefold()): table for table in tables if table.is_graphics}
    for table in tables:
        partner = None if table.is_graphics else graphics.get((scope(table), (table.name + APPEND).casefold()))
        if partner:
            yield TablePair(table, partner, ID)


Candidates = Iterator[tuple[AttributeFile, CoordinateFile]]


def _namesakes(contents: Contents) -> Candidates:
    by_stem = _grouped(contents.of_kind(CoordinateFile), lambda file: stem_of(file.file))
    for attributes in contents.of_kind(AttributeFile):
        yield from ((attributes, coordinates) for coordinates in by_stem.get(stem_of(attributes.file), ()))


def _only_two(contents: Contents) -> Candidates:
    """The one attribute file and the one coordinate file of a folder, or of the delivery."""
    files = [file for file in contents.containers if isinstance(file, AttributeFile | CoordinateFile)]
    unpaired = set(contents.unpaired(AttributeFile))
    for group in [files] if len(files) == 2 else _grouped(files, _folder).values():
        match sorted(group, key=lambda file: isinstance(file, CoordinateFile)):
            case [AttributeFile() as attributes, CoordinateFile() as coordinates] if attributes in unpaired:
                yield attributes, coordinates


def _sharing_names(contents: Contents) -> Candidates:
    """Ids such as 1, 2, 3 recur in unrelated files, so an id counts only where there is no name."""
    holders: dict[str, set[int]] = defaultdict(set)
    single = contents.unpaired(AttributeFile)
    files = contents.of_kind(CoordinateFile) if single else []
    for index, file in enumerate(files):
        for entity in file.entities:
            for label in filter(None, (entity.name, entity.id)):
                holders[label.strip()].add(index)
    for attributes in single:
        labels = {record.name if NAME in attributes.indexes else record.id for record in attributes.records}
        votes = Counter(index for label in labels if label and not label.isdecimal() for index in holders[label])
        best = max(votes.values(), default=0)
        if 2 * best > len(labels):
            yield from ((attributes, files[index]) for index in sorted(votes) if votes[index] == best)


def _folder(container: Container) -> str:
    return PurePosixPath(container.file).parent.as_posix()


def _grouped(things: Iterable[T], key: Callable[[T], str]) -> dict[str, list[T]]:
    groups = defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return groups
