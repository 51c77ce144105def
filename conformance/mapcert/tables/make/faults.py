"""Faults that follow from a standard's schemas: one for every declared constraint."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from dataclasses import dataclass
from functools import partial

from mapcert.core.interface.fault import Evidence, Fault, FaultSet, Inapplicable
from mapcert.core.interface.fault import first as first_of
from mapcert.core.report import Severity
from mapcert.core.rule import RuleSet
from mapcert.tables.make import wkt
from mapcert.tables.make.bad_values import bad_values
from mapcert.tables.make.drafts import Cell, Companions, Row, TablesDraft
from mapcert.tables.rules.content import always_statable
from mapcert.tables.schema.model import GEOMETRY, Column, Reference, Table
from mapcert.tables.schema.schemas import Schemas

Edit = Callable[[TablesDraft], Evidence | None]


@dataclass(frozen=True)
class Defect:
    kind: str
    """Defects of one kind do not hide each other, so a test can plant them all at once."""
    rule: str
    table: Table
    column: Column | None
    edit: Edit
    severity: Severity | None = None
    alone: bool = False
    """Those of its kind do hide each other, after all."""
    in_one_cell: bool = False
    """It spoils a value of the table's last suitable row, and hides no other of its like."""
    undecided: bool = False

    @property
    def name(self) -> str:
        return "-".join([self.table.id, *([self.column.id] if self.column else []), self.kind]).replace("_", "-")


def declare_faults(faults: FaultSet, rules: RuleSet, schemas: Schemas, companions: Companions | None = None) -> None:
    """The first defect of each kind goes into the corpus."""
    by_name = {rule.id.partition(".")[2]: rule for rule in rules}
    kinds = set()
    for defect in defects(schemas):
        plant = partial(_plant, schemas, companions, defect)
        rule, first = by_name[defect.rule], defect.kind not in kinds
        faults.add(
            Fault(
                name=defect.name,
                rule=rule,
                plant=plant,
                severity=defect.severity,
                undecided=defect.undecided,
                in_corpus=first,
            )
        )
        kinds.add(defect.kind)


def _plant(schemas: Schemas, companions: Companions | None, defect: Defect, draft: TablesDraft) -> Evidence | None:
    reference = defect.column and defect.column.reference
    targets = (table for table, _ in (reference.targets if reference else ()))
    draft.keep(schemas, defect.table.id, *targets, companions=companions)
    return defect.edit(draft)


def defects(schemas: Schemas) -> Iterator[Defect]:
    yield from _of_the_delivery(schemas)
    for table in schemas:
        yield Defect("unparsable-row", "row-readable", table, None, partial(_append_long_row, table))
        for key in filter(None, (table.key, *table.unique)):
            kind = "repeated" if key == table.key else f"repeated-{table.unique.index(key) + 1}"
            yield Defect(kind, "key-unique", table, table.columns[key[0]], partial(_repeat, table, key))
        needed = [column for column in table.columns.values() if not column.optional]
        yield Defect("left-out", "columns-present", table, needed[-1], partial(_retitle, table, needed[-1].id, ""))
        for column in table.columns.values():
            for kind, rule, value, severity in bad_values(column):
                yield Defect(kind, rule, table, column, partial(_set, table, column, value), severity, in_one_cell=True)
        for column, reference in table.references:
            kind = "dangling" if reference.hard else "cites-nothing"
            edit = partial(_dangle, table, column, reference)
            yield Defect(kind, "reference-resolves", table, column, edit, reference.severity)
            if reference.chosen_by:
                chooser = table.columns[reference.chosen_by]
                yield Defect(
                    "names-no-table", "reference-resolves", table, chooser, partial(_set, table, chooser, "无")
                )


def _of_the_delivery(schemas: Schemas) -> Iterator[Defect]:
    first = next(iter(schemas))
    yield Defect("empty-part", "file-readable", first, None, partial(_add_empty_part, first), alone=True)
    yield Defect("misspelt", "table-known", first, None, partial(_add_misspelt_table, first), alone=True)
    yield Defect("extra-column", "columns-known", first, None, partial(_retitle, first, "remark", "REMARK"), alone=True)
    yield Defect("without-rows", "map-present", first, None, partial(_drop_rows, first), alone=True, undecided=True)
    yield Defect("lacks-required-table", "required-tables", first, None, partial(_require_table, schemas), alone=True)
    statable = [(table, column) for table in schemas for column in always_statable(table)]
    for table, column in statable[:1]:
        yield Defect("empty-throughout", "columns-filled", table, column, partial(_clear, table, column), alone=True)
    free = [(table, column) for table in schemas for column in table.columns.values() if not column.required]
    for table, column in free[:1]:
        demand = partial(_require_column, schemas, table, column)
        yield Defect("required-and-empty", "required-columns", table, column, demand, alone=True)
    owners = ((table, column, reference) for table in schemas for column, reference in table.references)
    for table, column, reference in owners:
        if reference.hard and reference.severity is Severity.ERROR and table.id not in dict(reference.targets):
            edit = partial(_drop_targets, table, column, reference)
            yield Defect("without-its-table", "table-present", table, column, edit, alone=True)
            break
    for table in schemas:
        if table.geometry and len(table.key) == 1 and table.columns[table.key[0]].permanent:
            yield Defect("given-to-another", "permanent-id-kept", table, None, partial(_reuse_id, table), alone=True)
            break


def _set(table: Table, column: Column, value: Cell | Callable[[str], str], draft: TablesDraft) -> None:
    # Only text can hold every wrong value.
    draft.container = "csv"
    if draft.headings.get(f"{table.id}.{column.id}") == "":
        raise Inapplicable(f"{table.id} has no column {column.id}")
    if callable(value):
        draft.first(table.id, lambda row: row.get(column.id))
        row = next(row for row in reversed(draft[table.id]) if row.get(column.id))
        row[column.id] = value(str(row[column.id]))
    else:
        row = draft[table.id][-1]
        row[column.id] = value
    _keep_visible(table, row, draft)


def _retitle(table: Table, column: str, heading: str, draft: TablesDraft) -> None:
    row = draft.first(table.id)
    draft.headings[f"{table.id}.{column}"] = heading
    _keep_visible(table, row, draft)


def _keep_visible(table: Table, row: Row, draft: TablesDraft) -> None:
    """A row with nothing in it is no row to a CSV file."""
    written = (column for column in table.columns.values() if draft.headings.get(f"{table.id}.{column.id}") != "")
    if all(row.get(column.id, column.fallback) in (None, "") for column in written):
        draft.headings[f"{table.id}.filler"] = "FILLER"
        row["filler"] = "-"


def _append_long_row(table: Table, draft: TablesDraft) -> None:
    draft.first(table.id)
    draft.container = "csv"
    draft.tails[f"{table.name}.csv"] = b"0," * (len(table.columns) + 1) + b"0\n"


def _repeat(table: Table, key: tuple[str, ...], draft: TablesDraft) -> None:
    first = draft.first(table.id, lambda row: all(row.get(column) not in (None, "") for column in key))
    copy = draft.add(table.id, **first)
    if key != table.key and (own := [column for column in table.key if column not in key]):
        copy[own[0]] = _unused(table.columns[own[0]], [row.get(own[0]) for row in draft[table.id]])


def _dangle(table: Table, column: Column, reference: Reference, draft: TablesDraft) -> None:
    delivered = [(name, key) for name, key in reference.targets if name in draft.tables]
    enough = 1 if reference.hard or reference.chosen_by else len(reference.targets)
    if len(delivered) < enough:
        raise Inapplicable(f"the tables that {table.id}.{column.id} refers to are absent")
    row: Row = draft[table.id][-1]
    row[column.id] = _unused(column, [other.get(key) for name, key in delivered for other in draft.tables[name]])
    if reference.chosen_by:
        row[reference.chosen_by] = delivered[0][0]


def _unused(column: Column, used: list[Cell]) -> Cell:
    """A value that is sound in itself."""
    taken = {str(cell) for cell in (*used, *column.none)}
    largest = min(10 ** min(column.length or 9, 9) - 1, int(column.range[1]) if column.range else 10**9)
    for candidate in column.codes or range(largest, 0, -1):
        if str(candidate) not in taken:
            return str(candidate) if column.kind == "text" else candidate
    raise Inapplicable(f"every value of {column.id} is in use")


def _drop_targets(table: Table, column: Column, reference: Reference, draft: TablesDraft) -> None:
    draft.first(table.id, lambda row: row.get(column.id))
    for name, _ in reference.targets:
        draft.tables.pop(name, None)


def _drop_rows(table: Table, draft: TablesDraft) -> None:
    draft.tables = {table.id: []}


def _clear(table: Table, column: Column, draft: TablesDraft) -> None:
    for row in draft[table.id]:
        row[column.id] = None


def _require_table(schemas: Schemas, draft: TablesDraft) -> Evidence:
    absent = first_of(table for table in schemas if not draft.tables.get(table.id))
    return Evidence(profile=f'[{schemas.standard}]\nrequired-tables = ["{absent.id}"]\n')


def _require_column(schemas: Schemas, table: Table, column: Column, draft: TablesDraft) -> Evidence:
    draft[table.id][-1][column.id] = None
    return Evidence(profile=f'[{schemas.standard}]\nrequired-columns = ["{table.id}.{column.id}"]\n')


def _add_empty_part(table: Table, draft: TablesDraft) -> None:
    draft.first(table.id)
    draft.tails[f"{table.name}_2.csv"] = b""


def _add_misspelt_table(table: Table, draft: TablesDraft) -> None:
    draft.first(table.id)
    draft.tails[f"{table.name}x.csv"] = b"a,b\n"


def _reuse_id(table: Table, draft: TablesDraft) -> Evidence:
    previous = deepcopy(draft)
    row = previous.first(table.id, lambda row: row.get(GEOMETRY))
    moved = [(x - 1 if x > 0 else x + 1, *rest) for x, *rest in wkt.points(row[GEOMETRY])]
    shape = table.columns[GEOMETRY].shapes[0]
    row[GEOMETRY] = (
        wkt.point(*moved[0]) if shape == "point" else wkt.line(moved) if shape == "line" else wkt.area(moved)
    )
    return Evidence(previous=previous)
