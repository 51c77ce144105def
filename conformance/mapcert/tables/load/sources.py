"""Tells the readers of containers where a table's columns are in a layer."""

from mapcert.tables.containers.loading import Source
from mapcert.tables.load.naming import Match
from mapcert.tables.schema.model import GEOMETRY


def source_of(match: Match) -> Source:
    columns = {column: index for column, index in match.headings.items() if column != GEOMETRY}
    geometry = (match.headings[GEOMETRY], *match.copies) if GEOMETRY in match.headings else ()
    strict = [each.id for each in match.table.columns.values() if each.kind != "text" or each.codes or each.pattern]
    strict += [*match.table.key, *(column.id for column, _reference in match.table.references)]
    return Source(match.layer, columns, geometry, match.axes, frozenset(strict))
