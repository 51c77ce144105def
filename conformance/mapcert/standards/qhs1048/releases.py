"""What changed since the previous release, entity by entity."""

from collections import Counter
from collections.abc import Sequence

from mapcert.core.changes import Inventory, compare
from mapcert.core.report import Changes
from mapcert.standards.qhs1048.columns import BORDER, COLUMNS, NAME, Cell, as_bit, as_float, as_text, column_named
from mapcert.standards.qhs1048.model import Container, Database, DatabaseTable, Item, Record


def changes_since(before: Sequence[Container], after: Sequence[Container], cap: int) -> list[Changes]:
    old, new = _by_name(before), _by_name(after)
    gone, come = old.keys() - new.keys(), new.keys() - old.keys()
    # A file's name often carries its date, so the only one of its kind on each side is the same file.
    for holds_shapes in (True, False):
        was = [name for name in gone if name in old and old[name].holds_shapes == holds_shapes]
        now = [name for name in come if new[name].holds_shapes == holds_shapes]
        if len(was) == len(now) == 1:
            old[now[0]] = old.pop(was[0])
    return [compare(name, _inventory(old.get(name)), _inventory(new.get(name)), cap) for name in {**new, **old}]


def _by_name(containers: Sequence[Container]) -> dict[str, Container]:
    """A table goes by its own name, whatever it is delivered in, unless several share it."""
    names = Counter(table.name for table in containers if isinstance(table, DatabaseTable))
    return {
        container.name if isinstance(container, DatabaseTable) and names[container.name] == 1 else container.label: (
            container
        )
        for container in containers
        if not isinstance(container, Database)
    }


def _inventory(container: Container | None) -> Inventory:
    inventory, seen = {}, Counter[str]()
    for item in container.items if container else ():
        name = item.object or "entity"
        seen[name] += 1
        inventory[name if seen[name] == 1 else f"{name} ({seen[name]})"] = _values(item)
    return inventory


def _values(item: Item) -> dict[str, object]:
    values: dict[str, object] = {NAME: item.name}
    if isinstance(item, Record):
        for heading, cell in zip(item.table.headings, item.cells, strict=True):
            name = column_named(heading) or heading
            if name != BORDER:
                values[name] = _comparable(name, cell)
    if item.shape:
        # repr, because NaN equals nothing.
        values["Points"] = item.shape.lines or repr([part.points for part in item.shape.parts])
        values["Description"] = [part.description for part in item.shape.parts]
    return values


def _comparable(name: str, cell: Cell) -> object:
    """The same whether it was stored as a number or as text."""
    if name in COLUMNS and COLUMNS[name].type in ("char", "varchar"):
        return as_text(cell)
    readings = (as_float(cell), as_bit(cell), cell if isinstance(cell, bytes) else as_text(cell))
    return next(value for value in readings if value is not None)
