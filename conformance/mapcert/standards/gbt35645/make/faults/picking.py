"""Finds the rows that a fault needs, in any map."""

from collections.abc import Callable

from mapcert.core.interface.fault import first
from mapcert.tables.make import wkt
from mapcert.tables.make.drafts import Cell, Row, TablesDraft

FAR = 0.003
"""Degrees: some hundred metres, which is beyond every tolerance."""


def number(cell: Cell) -> float:
    """0 for what is no number."""
    return cell if isinstance(cell, int | float) else 0


def ends(link: Row) -> set[Cell]:
    return {link.get("start_node"), link.get("end_node")}


def with_target(
    draft: TablesDraft, table: str, column: str, target: str, suits: Callable[[Row, Row], object] = lambda *_: True
) -> tuple[Row, Row]:
    """A row, and the one that it refers to."""
    targets = {row.get("id"): row for row in draft[target]}
    pairs = ((row, targets[row.get(column)]) for row in draft[table] if row.get(column) in targets)
    return first(pair for pair in pairs if suits(*pair))


def rows_of(draft: TablesDraft, table: str, **cells: Cell) -> list[Row]:
    return [row for row in draft[table] if all(row.get(column) == cell for column, cell in cells.items())]


def remove(draft: TablesDraft, table: str, **cells: Cell) -> None:
    draft[table][:] = [row for row in draft[table] if any(row.get(column) != cell for column, cell in cells.items())]
    # Without any row the table would count as not delivered, which is another fault.
    draft.first(table)


def drop_vias(draft: TablesDraft, route: Row) -> None:
    """Of a through route that is given another exit link."""
    vias = draft.tables.get("through_route_via", [])
    vias[:] = [via for via in vias if via.get("through_route") != route.get("id")]


def distant_link(draft: TablesDraft, *nodes: Cell) -> Row:
    """A two-way link that touches neither these nodes nor their neighbours."""
    near = set(nodes).union(*(ends(link) for link in draft["link"] if ends(link).intersection(nodes)))
    return draft.first("link", lambda link: link.get("direction") == 1 and not ends(link) & near)


def move(row: Row, east: float = FAR) -> None:
    """A point."""
    x, y, *_ = first(wkt.points(row.get("geometry")))
    row["geometry"] = wkt.point(x + east, y)


def bend(link: Row) -> None:
    """Leads a link round a corner. Its length is then unknown."""
    points = [point[:2] for point in wkt.points(link.get("geometry"))]
    x, y = first(points)
    link.update(geometry=wkt.line([points[0], (x + FAR, y + FAR / 2), *points[1:]]), length=None)


def add_like(draft: TablesDraft, table: str, row: Row, **cells: Cell) -> Row:
    """A copy under the next id."""
    return draft.add(table, **row | {"id": int(max(number(each.get("id")) for each in draft[table])) + 1} | cells)
