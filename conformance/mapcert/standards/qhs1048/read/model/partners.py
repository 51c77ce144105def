"""The evidence that ties an attribute file to the files and tables that hold its shapes. The standard names none."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath

from mapcert.standards.qhs1048.read.model.containers import AttributeFile, Container, DatabaseTable, Item, Record
from mapcert.standards.qhs1048.read.model.matching import Key, Matcher, Matching, grouped, stated_sides
from mapcert.standards.qhs1048.read.stems import stem_of
from mapcert.standards.qhs1048.schema import APPEND, ID, NAME, as_text

Shares = dict[Container, list[Record]]
"""The records that each partner answers for."""

_BY_ID, _BY_NAME = Key(ID), Key(NAME)
_SAME_PLACE = 1e-4
"""Degrees by which two forms of one shape may differ."""


@dataclass(frozen=True)
class Search:
    """One attribute file's, for its partners."""

    file: AttributeFile
    key: Key
    named: Sequence[Container]
    """Those that the profile gives it, or else that have its name."""
    is_stated: bool


class Holders:
    """All that holds shapes with ids or names."""

    def __init__(self, containers: Sequence[Container], taken: set[Container], matcher: Matcher) -> None:
        self._containers = containers
        self._taken = taken
        """Those with attributes under their own name."""
        self._matcher = matcher
        self._groups: dict[tuple[Container, str], dict[str, list[Item]]] = {}

    def entities(self, holder: Container, label: str) -> dict[str, list[Item]]:
        if (holder, label) not in self._groups:
            self._groups[holder, label] = grouped(holder.items, Key(label).of_entity)
        return self._groups[holder, label]

    def match(self, records: Sequence[Record], holder: Container, key: Key) -> Matching:
        return self._matcher.match(records, self.entities(holder, key.label), key)

    def key_of(self, file: AttributeFile, named: Sequence[Container], *, by_id: bool) -> Key | None:
        """OBJID, or else the field whose values are found among the entities. ID may be a mere row number."""
        if by_id and "OBJID" in file.indexes:
            return _BY_ID
        known = [key for key in (_BY_ID, _BY_NAME)[not by_id :] if key.label in file.indexes]

        def hits(key: Key, *, numbers: bool = True) -> int:
            pools: list[Mapping[str, object]] = [self.entities(holder, key.label) for holder in named] or [
                self._holders[key.label]
            ]
            labels = (label for label in map(key.of_record, file.records) if numbers or _is_telling(label))
            return sum(any(label in pool for pool in pools) for label in labels if label)

        found = {key: count * (2 if key is _BY_ID else 1) for key in known if (count := hits(key))}
        if _BY_NAME in found or (found and hits(_BY_ID, numbers=False)):
            return max(found, key=found.__getitem__)
        columns = [column for column in range(len(file.headings)) if column not in file.indexes.values()]
        own = {Key(label, column): 0 for label in (ID, NAME)[not by_id :] for column in columns}
        own = {key: hits(key, numbers=False) for key in own}
        best = max(own, key=own.__getitem__, default=None)
        if best and own[best] and (named or 2 * own[best] >= len(file.records)):
            return best
        numbered = (key for key in own for holder in named if self._is_all_of(file.records, holder, key))
        return next(iter(known), None) or next(numbered, None)

    def shares(self, search: Search) -> Shares:
        """Each layer of the file, by LAYERNAME, finds its own partners. One that finds none is in no share."""
        layers = grouped(search.file.records, lambda record: as_text(record.get("LAYERNAME")))
        shares: Shares = {holder: [] for holder in search.named}
        loose = []
        for layer, records in layers.items():
            found: Shares = {}
            if len(layers) == 1 and not search.is_stated:
                found = dict.fromkeys(search.named, records)
            found |= self._by_evidence(search, layer, records, list(found))
            for holder, share in found.items():
                shares.setdefault(holder, []).extend(share)
            if not found:
                loose += records
            if len(layers) > 1:
                scope = min(map(copy_name, found), default=f"/{layer}")
                search.file.id_scopes |= dict.fromkeys(records, scope)
        if search.named and (search.is_stated or len(loose) == len(search.file.records)):
            shares[search.named[0]] += loose
        return shares

    def _by_evidence(self, search: Search, layer: str, records: list[Record], given: list[Container]) -> Shares:
        key = search.key
        pools = [self.entities(holder, key.label) for holder in given]
        left = [record for record in records if not any(key.of_record(record) in pool for pool in pools)]
        rated = {
            holder: (rating, voters)
            for holder, voters, is_told in self._candidates(search, left)
            if holder not in given
            and (holder in search.named or 2 * len(voters) >= min(len(records), len(holder.items)))
            and (rating := self._rating(search, layer, holder, voters, is_told=is_told))
        }
        shares: Shares = {}
        covered: dict[Record, Item | None] = {}
        for holder, (_rating, voters) in sorted(rated.items(), key=lambda each: each[1][0], reverse=True):
            if shares and self._is_copy(holder, self.match(voters, holder, key), shares, covered):
                shares[holder] = voters
                continue
            fresh = [record for record in voters if record not in covered]
            matching = self.match(fresh, holder, key)
            held = matching.held
            share = [record for record in fresh if record in held]
            if not shares or (share and (search.is_stated or 2 * len(share) >= len(holder.items))):
                shares[holder] = share
                covered |= {record: matching.matches.get(record) for record in share}
        if shares and not given:
            shares[next(iter(shares))] += [record for record in left if record not in covered]
        return shares

    def _candidates(self, search: Search, records: list[Record]) -> Iterator[tuple[Container, list[Record], bool]]:
        """Each with the records whose key or name it holds, and whether these are more than numbers."""
        key, has_names = search.key, NAME in search.file.indexes
        voters: Shares = defaultdict(list)
        told: set[Container] = set()
        for record in records:
            label, name = key.of_record(record), _BY_NAME.of_record(record) if has_names else ""
            by_key = self._holders[key.label].get(label, []) if label else []
            by_name = self._holders[NAME].get(name, []) if _is_telling(name) else []
            told.update(by_name, by_key if _is_telling(label) else ())
            for holder in dict.fromkeys((*by_key, *by_name)):
                voters[holder].append(record)
        for holder in voters:
            if holder in search.named or (not search.is_stated and (holder in told or not told)):
                yield holder, voters[holder], holder in told

    def _rating(
        self, search: Search, layer: str, holder: Container, voters: list[Record], *, is_told: bool
    ) -> tuple[int, ...] | None:
        """None unless more than chance speaks for the holder: ids such as 1, 2, 3, and names too, recur in layers."""
        matches = self.match(voters, holder, search.key).matches
        agreeing = [
            record
            for record, item in matches.items()
            if not self._matcher.misfit(record, item) and record.name in (None, _BY_NAME.of_entity(item))
        ]
        drawn = sum(
            bool(stated_sides(record) and (shape := matches[record].shape) and shape.box) for record in agreeing
        )
        is_layer, is_named = layer.casefold() == layer_of(holder).casefold(), holder in search.named
        is_free, all_agree = holder not in self._taken, len(agreeing) == len(voters)
        if is_told:
            suffices = is_free or (all_agree and not search.named)
        else:
            is_whole = not search.file.is_doubtful and self._is_all_of(voters, holder, search.key)
            suffices = is_free and all_agree and is_whole and len(voters) == len(search.file.records)
        if suffices or is_layer or (is_named and (is_told or agreeing)) or 2 * drawn >= len(voters):
            return is_layer, len(agreeing), is_named, is_free, len(voters), -len(holder.items)
        return None

    def _is_copy(
        self, holder: Container, matching: Matching, shares: Shares, covered: dict[Record, Item | None]
    ) -> bool:
        """The same layer in another form, which must agree with the records as well."""
        same = sum(_start_alike(item, covered.get(record)) for record, item in matching.matches.items())
        return 2 * same > len(matching.matches) or any(copy_name(holder) == copy_name(each) for each in shares)

    def _is_all_of(self, records: Sequence[Record], holder: Container, key: Key) -> bool:
        return set(map(key.of_record, records)) == self.entities(holder, key.label).keys()

    @cached_property
    def _holders(self) -> dict[str, dict[str, list[Container]]]:
        """By ID or Name, and then by its value."""
        index: dict[str, dict[str, list[Container]]] = {ID: {}, NAME: {}}
        for label, holders in index.items():
            for holder in self._containers:
                for value in self.entities(holder, label):
                    holders.setdefault(value, []).append(holder)
        return index


def layer_of(container: Container) -> str:
    """The class of entities that a table or file is named after."""
    if not isinstance(container, DatabaseTable):
        return PurePosixPath(container.file).stem
    return container.name[: -len(APPEND)] if container.name.casefold().endswith(APPEND.casefold()) else container.name


def copy_name(container: Container) -> str:
    """The same for the files that differ only in their extension."""
    return container.label if isinstance(container, DatabaseTable) else stem_of(container.file)


def _is_telling(label: str) -> bool:
    return bool(label) and not label.isdecimal()


def _start_alike(one: Item, other: Item | None) -> bool:
    if not (other and one.shape and other.shape and one.shape.is_placed and other.shape.is_placed):
        return False
    return math.dist(one.shape.point(), other.shape.point()) <= one.shape.in_own_unit(_SAME_PLACE)
