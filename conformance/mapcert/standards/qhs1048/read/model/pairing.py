"""Which attributes belong to which shapes: X to XAppend, and an attribute file to coordinate files."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from pathlib import PurePosixPath
from typing import TypeVar

from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.codes import DATABASE_FORMS
from mapcert.standards.qhs1048.read.model.containers import (
    AttributeFile,
    Container,
    CoordinateFile,
    DatabaseTable,
    Item,
    Record,
    Table,
)
from mapcert.standards.qhs1048.read.model.matching import Key, Matcher, Matching, grouped
from mapcert.standards.qhs1048.read.model.partners import Holders, Search, copy_name
from mapcert.standards.qhs1048.readings import CLOSING, FILE_KEY, FILE_PAIRS, RECTANGLE_TOLERANCE, SECTION
from mapcert.standards.qhs1048.schema import APPEND, ID

T = TypeVar("T")


@dataclass(eq=False)
class Pair:
    attributes: Table
    graphics: Container
    key: Key
    records: Sequence[Record]
    """Those that the graphics answer for."""
    matching: Matching
    is_firm: bool = True
    """It rests on more than a field of the supplier's own that happens to name the entities."""

    def other(self, side: Container) -> Container:
        return self.graphics if side is self.attributes else self.attributes

    def key_of(self, item: Item) -> str:
        if isinstance(item, Record) and item.table is self.attributes:
            return self.key.of_record(item)
        return self.key.of_entity(item)


class TablePair(Pair):
    pass


class FilePair(Pair):
    pass


@dataclass
class Contents:
    """All containers of a delivery, and how they belong together."""

    containers: list[Container]
    pairs: list[Pair] = field(default_factory=list)
    strangers: list[AttributeFile] = field(default_factory=list)
    """Tables of text that nothing shows to be attribute files. They are not among the containers."""
    alone: set[Container] = field(default_factory=set)
    """The attribute files that the profile says are not to be compared."""

    def of_kind(self, kind: type[T]) -> list[T]:
        return [container for container in self.containers if isinstance(container, kind)]

    def unpaired(self, kind: type[T], by: type[Pair] = Pair) -> list[T]:
        paired = {side for pair in self.pairs if isinstance(pair, by) for side in (pair.attributes, pair.graphics)}
        return [container for container in self.containers if isinstance(container, kind) and container not in paired]

    def sides(self, kind: type[Pair]) -> dict[Container, list[Pair]]:
        """Each table or file with the pairs that it is in."""
        sides = defaultdict(list)
        for pair in self.pairs:
            for side in (pair.attributes, pair.graphics) if isinstance(pair, kind) else ():
                sides[side].append(pair)
        return sides


def pair_up(containers: Sequence[Container], profile: Profile) -> Contents:
    contents = Contents(list(containers))
    matcher = Matcher(profile.option(SECTION, RECTANGLE_TOLERANCE), profile.option(SECTION, CLOSING))
    for scope in (scope_of, lambda _table: ""):
        contents.pairs += _table_pairs(contents.unpaired(DatabaseTable), scope, matcher)
    _introduce(contents.pairs)
    pairs = _file_pairs(contents, profile, matcher)
    _introduce(pairs)
    contents.pairs += pairs
    contents.containers = [container for container in containers if container not in contents.strangers]
    return contents


def _introduce(pairs: Sequence[Pair]) -> None:
    for pair in pairs:
        for record, item in pair.matching.matches.items():
            record.counterpart, item.counterpart = item, item.counterpart or record


def scope_of(table: DatabaseTable) -> str:
    """The database, or the folder of exports, in which its partner is first looked for."""
    return table.file if table.form in DATABASE_FORMS else PurePosixPath(table.file).parent.as_posix()


def _table_pairs(
    tables: Sequence[DatabaseTable], scope: Callable[[DatabaseTable], str], matcher: Matcher
) -> Iterator[Pair]:
    key = Key(ID)
    graphics = grouped((table for table in tables if table.is_graphics), lambda table: table.name.casefold())
    for table in (table for table in tables if not table.is_graphics):
        for partner in graphics.get((table.name + APPEND).casefold(), ()):
            if scope(partner) == scope(table):
                matching = matcher.match(table.records, grouped(partner.items, key.of_entity), key)
                yield TablePair(table, partner, key, table.records, matching)


def _file_pairs(contents: Contents, profile: Profile, matcher: Matcher) -> list[Pair]:
    files, coordinates = contents.of_kind(AttributeFile), contents.of_kind(CoordinateFile)
    graphics = [table for table in contents.of_kind(DatabaseTable) if table.is_graphics]
    by_name, file_key = grouped(coordinates, copy_name), profile.option(SECTION, FILE_KEY)
    taken: set[Container] = {*graphics, *(each for file in files for each in by_name.get(copy_name(file), ()))}
    holders = Holders([*coordinates, *graphics], taken, matcher)
    pairs: list[Pair] = []
    for file in files:
        stated = next((each for each in profile.option(SECTION, FILE_PAIRS) if each.is_for(file.file)), None)
        named = (
            [each for each in coordinates if stated.gives(each.file)] if stated else by_name.get(copy_name(file), [])
        )
        found: list[Pair] = []
        if key := holders.key_of(file, named, by_id=file_key != "name"):
            for holder, records in holders.shares(Search(file, key, named, stated is not None)).items():
                is_firm = key.own_column is None or holder in named
                found.append(FilePair(file, holder, key, records, holders.match(records, holder, key), is_firm))
            for record in file.records if key.own_column is not None else ():
                record.alias = key.of_record(record)
        is_shown = any(pair.matching.held or not (file.records and pair.graphics.is_whole) for pair in found)
        if file.is_doubtful and not (stated or is_shown):
            contents.strangers.append(file)
        elif file_key == "none" or (stated and not stated.coordinates):
            contents.alone.add(file)
        else:
            pairs += found
    return pairs


def lacking(here: Container, pairs: Sequence[Pair]) -> Iterator[tuple[Item, Pair]]:
    """Each entity of a table or file that none of its partners holds, or that one form of a partner lacks."""
    asked = {
        item: pair for pair in reversed(pairs) for item in (pair.records if here is pair.attributes else here.items)
    }
    holding: dict[Item, list[Pair]] = defaultdict(list)
    for pair in pairs:
        for item in pair.matching.held:
            if item in asked:
                holding[item].append(pair)
    copies = _copies(here, pairs, list(holding.values())) if len(pairs) > 1 else {}
    for item in here.items:
        if found := holding.get(item):
            yield from ((item, copy) for copy in copies.get(found[0], ()) if copy not in found)
        elif item in asked and asked[item].key_of(item):
            yield item, asked[item]


def _copies(here: Container, pairs: Sequence[Pair], holding: Sequence[list[Pair]]) -> dict[Pair, list[Pair]]:
    """Partners of one name, or with the same fields and mostly the same entities. Others complement each other."""
    sizes = Counter(pair for found in holding for pair in found)
    shared = Counter(two for found in holding for two in permutations(found, 2))
    namesakes = grouped(pairs, lambda pair: copy_name(pair.other(here)))
    copies = {pair: list(group) for group in namesakes.values() for pair in group}
    for (one, other), count in shared.items():
        is_alike = one.attributes.headings == other.attributes.headings
        if is_alike and 2 * count >= max(sizes[one], sizes[other]) and other not in copies[one]:
            copies[one].append(other)
    return copies
