"""Finds a standard's tables among the files of a delivery. Imports nothing heavy."""

from dataclasses import dataclass, field, replace
from functools import lru_cache

from mapcert.core.delivery import Claim, DeliveredFile, Delivery
from mapcert.core.profile import Profile
from mapcert.support.limits import Limits
from mapcert.tables.containers import Container, Layer, ReadOnly, discover
from mapcert.tables.load.naming import Match, Names, table_key
from mapcert.tables.load.strays import Stray, as_part, headless
from mapcert.tables.schema.model import Table
from mapcert.tables.schema.schemas import Schemas

_DATABASES = (Container.SQLITE, Container.SPATIALITE, Container.GPKG, ReadOnly.GEODATABASE)
_KNOWN_TO_INTAKE = (Container.CSV, Container.GEOJSON, ReadOnly.WORKBOOK)


@dataclass
class Contents:
    names: Names
    matches: list[Match] = field(default_factory=list)
    strays: list[Stray] = field(default_factory=list)
    unopened: list[Layer] = field(default_factory=list)
    """Damaged databases, which may hold any table."""
    left_out: list[Layer] = field(default_factory=list)
    """By the profile."""

    def by_table(self) -> dict[Table, list[Match]]:
        """In the standard's order."""
        matches: dict[Table, list[Match]] = {table: [] for table in self.names.schemas}
        for match in self.matches:
            matches[match.table].append(match)
        return {table: found for table, found in matches.items() if found}


def list_contents(schemas: Schemas, delivery: Delivery, profile: Profile, limits: Limits) -> Contents:
    names = _names(schemas, tuple(profile.option(schemas.standard, schemas.settings.aliases).items()))
    encoding = profile.option(schemas.standard, schemas.settings.encoding)
    markers = profile.option(schemas.standard, schemas.settings.null_markers)
    contents = Contents(names)
    unmatched = []
    for layer in discover(delivery, names.is_column, encoding=None if encoding == "auto" else encoding, limits=limits):
        layer = replace(layer, null_markers=markers) if markers else layer
        if profile.leave_out and profile.leaves_out(layer.label):
            contents.left_out.append(layer)
        elif match := names.match(layer):
            contents.matches.append(match if match.headings else replace(match, layer=headless(layer) or layer))
        elif layer.damage and layer.within is None and layer.container in _DATABASES:
            contents.unopened.append(layer)
        else:
            unmatched.append(layer)
    whole = [match for match in contents.matches if not match.layer.damage]
    for layer in unmatched:
        if whole and (part := as_part(layer, whole, names)):
            contents.matches.append(part)
        else:
            resembled = tuple(match.table for match in names.resembled(layer) if _is_telling(match))
            contents.strays.append(Stray(layer, resembled, None if layer.is_prose else names.closest(layer.name)))
    return contents


def recognise_tables(schemas: Schemas, delivery: Delivery, profile: Profile, asked: bool) -> Claim:
    contents = list_contents(schemas, delivery, profile, Limits())
    sure = [match for match in contents.matches if _is_sure(match)]
    # A file that is merely called node.csv is no map, unless it lies beside one.
    beside_a_map = asked or bool(sure)
    possible = [
        *(match.layer for match in contents.matches if beside_a_map or match.found > 0.5 or _has_own_name(match)),
        *(stray.layer for stray in contents.strays if beside_a_map and (stray.resembles or stray.sounds_like)),
        *contents.unopened,
    ]
    if sure:
        # Intake cannot look into these, to tell data from a packing list or to name the table that is unread.
        possible += [stray.layer for stray in contents.strays if stray.layer.container not in _KNOWN_TO_INTAKE]
        possible += contents.left_out
    certain = _files([match.layer for match in sure])
    return Claim(tuple(certain), tuple(file for file in _files(possible) if file not in certain))


@lru_cache(8)
def _names(schemas: Schemas, aliases: tuple[tuple[str, str], ...]) -> Names:
    return Names(schemas, dict(aliases))


def _is_sure(match: Match) -> bool:
    if match.layer.damage:
        return False
    return match.likeness == 1 if match.in_english else match.found > 0.5


def _is_telling(match: Match) -> bool:
    """Any table may have columns called id, name and geometry."""
    return not match.in_english or (match.likeness >= 0.75 and len(match.headings) > 3)


def _has_own_name(match: Match) -> bool:
    return table_key(match.layer.name) != table_key(match.table.id)


def _files(layers: list[Layer]) -> dict[DeliveredFile, None]:
    return dict.fromkeys(file for layer in layers for file in layer.files)
