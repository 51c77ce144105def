"""Finds the object that each control point names."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import shapely

from mapcert.standards.its0063.read.survey.sheet import ControlPoint
from mapcert.support.errors import CannotRun, did_you_mean
from mapcert.support.i18n import messages
from mapcert.tables.load.naming import table_key
from mapcert.tables.query.tables import Tables
from mapcert.tables.schema.model import Table

_ = messages(__name__)

_TABLE_AND_KEY = re.compile(r"(.+?)\s*[\s:：/#]\s*(\S+)")


class Surveyed(NamedTuple):
    table: Table
    row: int
    """Its `_id`."""
    geometry: shapely.Geometry | None


def find_objects(tables: Tables, points: Sequence[ControlPoint]) -> list[Surveyed | None]:
    named = [_table_and_key(tables, point) for point in points]
    found: dict[str, list[Surveyed]] = defaultdict(list)
    for table in (table for table in tables.schemas if table.geometry):
        if keys := {_as_key(table, key) for own, key in named if own in (table, None)}:
            sql = f"""SELECT DISTINCT ON (t.id) t.id::VARCHAR, t._id, t.geometry FROM {table.id} t
                WHERE t.id::VARCHAR IN (SELECT unnest($keys)) ORDER BY t.id, t._id"""
            for key, row, geometry in tables.rows(sql, keys=keys):
                found[key].append(Surveyed(table, row, shapely.from_wkb(geometry)))
    objects = []
    for point, (own, key) in zip(points, named, strict=True):
        spellings = dict.fromkeys((key, _as_number(key)))
        meant = [
            each
            for spelling in spellings
            for each in found.get(spelling, ())
            if own in (each.table, None) and _as_key(each.table, key) == spelling
        ]
        if len(meant) > 1:
            raise CannotRun(
                _(
                    "{path}, line {line}: several tables have an object {key}. Name the table too, as in {example}.",
                    path=point.path,
                    line=point.line,
                    key=key,
                    example=f"“{meant[-1].table.name} {key}”",
                )
            )
        objects.append(meant[0] if meant else None)
    return objects


def _table_and_key(tables: Tables, point: ControlPoint) -> tuple[Table | None, str]:
    name, key = point.table, point.object
    if not name and (both := _TABLE_AND_KEY.fullmatch(key)):
        name, key = both.groups()
    if not name:
        return None, key
    drawn = [table for table in tables.schemas if table.geometry]
    in_chinese = (table for table in drawn if table_key(table.chinese) == table_key(name))
    table = tables.contents.names.table(name) or next(in_chinese, None)
    if table not in drawn:
        raise CannotRun(
            _(
                "{path}, line {line}: {name} is no table with geometry.{hint}",
                path=point.path,
                line=point.line,
                name=name,
                hint=did_you_mean(name, (known for each in drawn for known in (*each.names, each.chinese))),
            )
        )
    return table, key


def _as_key(table: Table, key: str) -> str:
    return _as_number(key) if table.columns["id"].kind == "integer" else key


def _as_number(key: str) -> str:
    """Without the padding and the decimals that a spreadsheet adds."""
    return re.sub(r"^0*(\d+?)(\.0+)?$", r"\1", unicodedata.normalize("NFKC", key))
