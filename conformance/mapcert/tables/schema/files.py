"""Reads schema files, and refuses one that is inconsistent."""

import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mapcert.core.report import Severity
from mapcert.tables.schema.flaws import WHOLE_ROW
from mapcert.tables.schema.model import GEOMETRY, Column, Reference, Table

SHAPES = ("point", "line", "area")

_TYPE = re.compile(r"(integer|decimal|text)(?:\((\d+)(?:, ?(\d+))?\))?")
_IDENTIFIER = re.compile(r"[a-z][a-z0-9_]*")
_KINDS_OF = {
    "range": ("integer", "decimal"),
    "bits": ("integer",),
    "permanent": ("integer",),
    "separators": ("text",),
    "z": ("geometry",),
}
"""Keys that would check nothing in a column of another kind."""

Entry = dict[str, Any]


class SchemaError(Exception):
    """A bug in a standard's schema files."""


def read_schemas(folder: Path) -> dict[str, Table]:
    shared: dict[str, Entry] = {}
    entries: dict[str, Entry] = {}
    for path in sorted(folder.glob("*.toml")):
        document = tomllib.loads(path.read_text(encoding="utf-8"))
        shared |= document.pop("shared", {})
        for name, entry in document.items():
            if name in entries:
                raise SchemaError(f"two tables are called {name}")
            entries[name] = entry | {"theme": path.stem}
    tables = []
    for name, entry in entries.items():
        try:
            tables.append(_table(name, dict(entry), shared, entries))
        except (KeyError, TypeError, ValueError) as error:
            raise SchemaError(f"{entry['theme']}.toml, table {name}: {error!r}") from error
    return {table.id: table for table in sorted(tables, key=_printed_order)}


def _printed_order(table: Table) -> tuple[str, int]:
    appendix, _, number = table.number.rpartition(".")
    return appendix, int(number)


def _table(name: str, entry: Entry, shared: Mapping[str, Entry], entries: Mapping[str, Entry]) -> Table:
    key = _listed(entry.pop("key", ()))
    columns = {}
    for column, fields in entry.pop("columns").items():
        try:
            columns[column] = _column(column, _inherit(fields, shared), column in key, entries)
        except (KeyError, TypeError, ValueError) as error:
            raise ValueError(f"column {column}: {error!r}") from error
    owners = tuple(column.id for column in columns.values() if column.reference and column.reference.hard)
    table = Table(
        id=name,
        aliases=_listed(entry.pop("aliases", ())),
        chinese=entry.pop("chinese", entry["name"]),
        number=str(entry.pop("number")),
        columns=columns,
        key=key,
        unique=tuple(_listed(unique) for unique in entry.pop("unique", ())),
        identity=_listed(entry.pop("identity", ())) or key or owners or (next(iter(columns)),),
        expected=Severity(entry.pop("expected")) if "expected" in entry else None,
        **entry,
    )
    choosers = [reference.chosen_by for _, reference in table.references]
    named = {*key, *table.identity, *filter(None, choosers), *(part for unique in table.unique for part in unique)}
    if unknown := named - set(columns):
        raise ValueError(f"no column {sorted(unknown)}")
    if table.expected and not table.owners:
        raise ValueError("expected needs a foreign key")
    if len(columns) > WHOLE_ROW:
        raise ValueError(f"more than {WHOLE_ROW} columns")
    if odd := [word for word in (name, *columns) if not _IDENTIFIER.fullmatch(word)]:
        raise ValueError(f"{odd} must be in snake case")
    return table


def _inherit(fields: Entry | str, shared: Mapping[str, Entry]) -> Entry:
    own = {"like": fields} if isinstance(fields, str) else dict(fields)
    return _inherit(shared[own.pop("like")], shared) | own if "like" in own else own


def _column(name: str, fields: Entry, in_key: bool, entries: Mapping[str, Entry]) -> Column:
    declared = fields.pop("type")
    if scalar := _TYPE.fullmatch(declared):
        kind, length, scale = scalar.groups()
        fields |= {"kind": kind, "length": length and int(length)} | ({"scale": int(scale)} if scale else {})
    else:
        fields |= {"kind": "geometry", "shapes": tuple(declared.split("|"))}
        if not set(fields["shapes"]) <= set(SHAPES):
            raise ValueError(f"unknown type {declared}")
    if (name == GEOMETRY) == bool(scalar):
        raise ValueError(f"a spatial column, and no other, is called {GEOMETRY}")
    for key, kinds in _KINDS_OF.items():
        if key in fields and fields["kind"] not in kinds:
            raise ValueError(f"a column of type {declared} has no {key}")
    if fields.get("implied") and "default" not in fields:
        raise ValueError("implied needs a default")
    if unknown := set(fields.get("calls_for", ())) - set(entries):
        raise ValueError(f"no table {sorted(unknown)}")
    reference = _reference(fields, entries)
    required = fields.pop("required", in_key or not scalar or bool(reference and reference.hard))
    codes = _numbers(fields.pop("codes", ()))
    return Column(
        id=name,
        aliases=_listed(fields.pop("aliases", ())),
        required=Severity.ERROR if required is True else Severity(required) if required else None,
        none=tuple(fields.pop("none", (0,) if reference and not reference.hard else ())),
        codes=tuple(map(str, codes)) if fields["kind"] == "text" else codes,
        range=tuple(fields.pop("range")) if "range" in fields else None,
        bits=_numbers(fields.pop("bits", ())),
        reference=reference,
        tags=_listed(fields.pop("tags", ())),
        **fields,
    )


def _reference(fields: Entry, entries: Mapping[str, Entry]) -> Reference | None:
    hard = "references" in fields
    targets = []
    for target in _listed(fields.pop("references" if hard else "cites", ())):
        table, _, column = target.partition(".")
        [column] = [column] if column else _listed(entries[table]["key"])
        if column not in entries[table]["columns"]:
            raise ValueError(f"no column {target}")
        targets.append((table, column))
    if not targets:
        return None
    severity = Severity(fields.pop("dangling", "error"))
    without_table = fields.pop("without_table", severity if hard else "warning")
    return Reference(
        tuple(targets),
        hard,
        Severity(without_table) if without_table else None,
        fields.pop("chosen_by", None),
        severity,
        _listed(fields.pop("outside", ())),
    )


def _listed(value: str | list[str] | tuple[str, ...]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value)


def _numbers(value: Any) -> tuple[Any, ...]:
    """A list as it stands, or the integers of "0-3, 9"."""
    if not isinstance(value, str):
        return tuple(value)
    spans = (span.partition("-") for span in value.split(","))
    return tuple(number for first, _, last in spans for number in range(int(first), int(last or first) + 1))
