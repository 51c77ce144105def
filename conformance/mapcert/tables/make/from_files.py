"""Reads someone's delivery into a draft, to dump it or to plant faults in it."""

import re
from collections.abc import Iterator, Sequence

import pyarrow as pa
import shapely

from mapcert.core.delivery import Delivery
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages
from mapcert.tables.containers import Problem
from mapcert.tables.containers.loading import Target, read_rows, row_problem
from mapcert.tables.load.naming import Match
from mapcert.tables.load.projection import in_degrees
from mapcert.tables.load.recognition import list_contents
from mapcert.tables.load.sources import source_of
from mapcert.tables.make.drafts import Cell, Row, TablesDraft
from mapcert.tables.reader import plain_columns, projections
from mapcert.tables.schema.model import GEOMETRY, Column, Table
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)

_PLAIN_INTEGER = re.compile(r"(0|-?[1-9][0-9]{0,17})(\.0*)?")
_PLAIN_DECIMAL = re.compile(r"-?[0-9]{1,18}(\.[0-9]+)?")


def load_draft(schemas: Schemas, delivery: Delivery, profile: Profile) -> TablesDraft:
    """The parts of each table become one, in degrees, to be written as CSV. Unknown columns are left out."""
    options = Options(profile=profile)
    options.limits.enforce("memory-file-size", sum(file.size for file in delivery.files), _("The delivery"))
    contents = list_contents(schemas, delivery, profile, options.limits)
    for layer in (*contents.unopened, *(match.layer for match in contents.matches)):
        if layer.damage:
            raise _unreadable(layer.file.name, layer.damage)
    draft = TablesDraft()
    for table, matches in contents.by_table().items():
        draft.tables[table.id] = list(_rows(schemas, table, matches, options))
        for column in table.columns.values():
            if all(column in match.missing for match in matches):
                draft.headings[f"{table.id}.{column.id}"] = ""
    return draft


def _rows(schemas: Schemas, table: Table, matches: Sequence[Match], options: Options) -> Iterator[Row]:
    problems: list[Problem] = []
    target = Target(table.id, plain_columns(table), list(map(source_of, matches)))
    for batch in read_rows(target, options, problems):
        for row in batch.filter(batch["_problem"].is_valid()).slice(0, 1).to_pylist():
            raise _unreadable(matches[row["_source"]].layer.file.name, row_problem(row["_problem"], row["_detail"]))
        cells = [
            _as_wkt(batch, projections(schemas, matches, options.profile))
            if column.id == GEOMETRY
            else [_cell(column, text) for text in batch[column.id].to_pylist()]
            for column in table.columns.values()
        ]
        yield from (dict(zip(table.columns, values, strict=True)) for values in zip(*cells, strict=True))
    for problem in problems:
        if problem.incomplete:
            raise _unreadable(problem.file, problem.message)


def _as_wkt(batch: pa.Table, systems: Sequence[str | None]) -> list[Cell]:
    wkb = in_degrees(batch["_geometry"].combine_chunks(), batch["_source"].to_numpy(), systems)
    shapes = shapely.from_wkb(wkb.to_numpy(zero_copy_only=False), on_invalid="ignore")
    return list(shapely.to_wkt(shapes, rounding_precision=-1))


def _cell(column: Column, text: str | None) -> Cell:
    """A number wherever writing it back says the same."""
    if text and column.kind == "integer" and (integer := _PLAIN_INTEGER.fullmatch(text)):
        return int(integer[1])
    if text and column.kind == "decimal" and _PLAIN_DECIMAL.fullmatch(text):
        number = float(text)
        return number if column.scale is None or round(number, column.scale) == number else text
    return text


def _unreadable(file: str, cause: Text) -> CannotRun:
    return CannotRun(_("{file} cannot be read in full: {cause}.", file=file, cause=cause))
