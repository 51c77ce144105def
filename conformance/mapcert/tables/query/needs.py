"""Which tables and columns a query reads, so that no rule has to list them."""

import re
from collections import defaultdict
from collections.abc import Mapping

from mapcert.tables.load.shapes import MEASURES
from mapcert.tables.schema.model import GEOMETRY
from mapcert.tables.schema.schemas import Schemas

Needs = dict[str, set[str]]
"""Columns by table."""

_STRING_OR_COMMENT = re.compile(r"'[^']*'|--.*")
_RELATION = r"(\w+)\b(?![.(])(?:\s+(?:AS\s+)?(?!JOIN\b)(\w+))?"
_SOURCES = re.compile(rf"(?<!DISTINCT )\b(?:FROM|JOIN)\s+({_RELATION}(?:\s*,\s*{_RELATION})*)", re.IGNORECASE)
_NAME = re.compile(r"(?<![$\w])(?:(\w+)\.)?([a-z_]\w*)\b(?!\()")
_GEOMETRY_WORDS = {*MEASURES, "_shape"}


def needs_of(sql: str, schemas: Schemas, derived: Mapping[str, Needs]) -> Needs:
    """Errs towards too many columns: a bare name counts for every table that has it."""
    sql = _STRING_OR_COMMENT.sub("''", sql).replace('"', "")
    needs: Needs = {}
    aliases = defaultdict(set)
    for sources in _SOURCES.finditer(sql):
        for name, alias in re.findall(_RELATION, sources[1], re.IGNORECASE):
            read = derived.get(name) or ({name: set()} if name in schemas.tables else {})
            for table, columns in read.items():
                needs.setdefault(table, set()).update(columns)
                aliases[alias].add(table)
                aliases[name].add(table)
    for alias, word in _NAME.findall(_SOURCES.sub(" ", sql)):
        column = GEOMETRY if word in _GEOMETRY_WORDS else word
        for table in (alias and aliases.get(alias)) or needs:
            if column in schemas[table].columns:
                needs[table].add(column)
    return needs
