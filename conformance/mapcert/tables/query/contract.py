"""The tables and columns that a profile requires."""

from collections.abc import Mapping
from dataclasses import dataclass

from mapcert.core.profile import Profile
from mapcert.support.errors import CannotRun, did_you_mean
from mapcert.support.i18n import messages
from mapcert.tables.load.naming import Names, folded
from mapcert.tables.schema.model import Column, Table

_ = messages(__name__)


@dataclass(frozen=True)
class Contract:
    tables: tuple[Table, ...]
    """With those of the columns, or leaving a table out would meet the contract."""
    columns: tuple[tuple[Table, Column], ...]


def read_contract(names: Names, profile: Profile) -> Contract:
    standard, settings = names.schemas.standard, names.schemas.settings
    aliases = profile.option(standard, settings.aliases)
    tables = [
        _table(names, name, settings.required_tables.name)
        for name in profile.option(standard, settings.required_tables)
    ]
    columns = []
    for entry in profile.option(standard, settings.required_columns):
        owner, _dot, heading = entry.partition(".")
        table = _table(names, owner, settings.required_columns.name)
        tables.append(table)
        columns.append((table, _column(names, aliases, table, heading)))
    return Contract(tuple(dict.fromkeys(tables)), tuple(dict.fromkeys(columns)))


def _table(names: Names, name: str, setting: str) -> Table:
    if table := names.table(name) or next((each for each in names.schemas if each.chinese == name.strip()), None):
        return table
    raise CannotRun(
        _(
            "The profile's {setting} names {name}, which is no table of the standard.{hint}",
            setting=setting,
            name=name,
            hint=did_you_mean(name, (known for table in names.schemas for known in table.names)),
        )
    )


def _column(names: Names, aliases: Mapping[str, str], table: Table, heading: str) -> Column:
    meant = [heading]
    for alias, target in aliases.items():
        owner, _dot, own = alias.partition(".")
        if folded(own) == folded(heading) and (owner == "*" or names.table(owner) is table):
            meant.append(target)
    columns = table.columns.values()
    # One column's English name may be another's own in other letters, so the exact spelling comes first.
    for spelt in (str, folded):
        if found := [column for name in meant for column in columns if spelt(name) in map(spelt, column.names)]:
            return found[0]
    raise CannotRun(
        _(
            "The profile's required-columns names {name}, which is no column of {table}.{hint}",
            name=heading,
            table=table.name,
            hint=did_you_mean(heading, (known for column in columns for known in column.names)),
        )
    )
