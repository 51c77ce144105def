"""A schema in words, for `mapcert rules` and the reference pages."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from mapcert.core.report import Severity
from mapcert.support.i18n import Text, messages
from mapcert.tables.schema.model import Column, Reference, Table
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)

_KINDS = {"integer": _("integer"), "decimal": _("decimal"), "text": _("text")}
_SHAPES = {"point": _("point"), "line": _("line"), "area": _("area")}


def heading(table: Table) -> Text:
    return _("Table {number}: {name} ({english})", number=table.number, name=table.name, english=table.id)


def column_rows(schemas: Schemas, table: Table) -> Iterator[tuple[str, str, str, str]]:
    """Each column's name, English name, type and constraints."""
    for column in table.columns.values():
        yield column.name, column.id, _type(column), "; ".join(map(str, _constraints(schemas, table, column)))


def spans(codes: Sequence[int | str]) -> str:
    """0-3, 9."""
    if not all(re.fullmatch("0|[1-9][0-9]*", str(code)) for code in codes):
        return ", ".join(map(str, codes[:40])) + (", …" if len(codes) > 40 else "")
    runs = (list(run) for _key, run in groupby(enumerate(sorted(map(int, codes))), lambda each: each[1] - each[0]))
    return ", ".join(
        f"{run[0][1]}-{run[-1][1]}" if len(run) > 2 else ", ".join(str(code) for _index, code in run) for run in runs
    )


def _type(column: Column) -> str:
    if column.shapes:
        return " / ".join(str(_SHAPES[shape]) for shape in column.shapes) + " Z" * column.z
    size = ",".join(str(number) for number in (column.length, column.scale) if number is not None)
    return f"{_KINDS[column.kind]}({size})" if size else str(_KINDS[column.kind])


def _constraints(schemas: Schemas, table: Table, column: Column) -> Iterator[Text]:
    if column.id in table.key:
        yield _("key") if len(table.key) == 1 else _("part of the key")
    elif column.required:
        yield _("required") if column.required is Severity.ERROR else _("should be given")
    for key in (key for key in table.unique if column.id in key):
        others = ", ".join(table.columns[other].name for other in key if other != column.id)
        yield _("unique together with {columns}", columns=others) if others else _("unique")
    if column.optional:
        yield _("the column may be left out")
    if column.permanent:
        yield _("permanent id")
    if column.codes:
        codes = spans(column.codes)
        yield _("a list of the codes {codes}", codes=codes) if column.separators else _("codes {codes}", codes=codes)
    if column.range:
        low, high = column.range
        if high < math.inf:
            yield _("from {low} to {high}", low=low, high=high)
        else:
            yield _("at least {low}", low=low) if low > -math.inf else _("may be negative")
    if column.bits:
        yield _("bits {bits}", bits=spans(column.bits))
    if column.pattern:
        yield _("of the form {pattern}", pattern=column.pattern)
    if column.reference:
        yield from _reference(schemas, table, column.reference)
    if column.none:
        yield _("{values} means none", values=", ".join(map(str, column.none)))
    if column.implied:
        yield _("empty means {default}", default=column.default)


def _reference(schemas: Schemas, table: Table, reference: Reference) -> Iterator[Text]:
    targets = " / ".join(f"{schemas[name].name}.{schemas[name].columns[key].name}" for name, key in reference.targets)
    yield _("foreign key to {targets}", targets=targets) if reference.hard else _("cites {targets}", targets=targets)
    if reference.chosen_by:
        yield _("in the table that {column} names", column=table.columns[reference.chosen_by].name)
