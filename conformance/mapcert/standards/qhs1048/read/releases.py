"""What changed since the previous release, entity by entity."""

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import PurePosixPath

from mapcert.binary.changes import compare
from mapcert.binary.names import told_apart
from mapcert.core.report import Changes
from mapcert.standards.qhs1048.read.model.containers import Container, Database, DatabaseTable, Item, Record
from mapcert.standards.qhs1048.schema import BORDER, COLUMNS, NAME, Cell, as_bit, as_float, as_text, column_named
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_POINTS, _DESCRIPTION = "Points", "Description"


def changes_since(before: Sequence[Container], after: Sequence[Container], cap: int) -> list[Changes]:
    old, new = _by_name(before), _by_name(after)
    gone, come = old.keys() - new.keys(), new.keys() - old.keys()
    # A file's name often carries its date, so the only one of its kind on each side is the same file.
    for holds_shapes in (True, False):
        was = [name for name in gone if name in old and old[name].holds_shapes == holds_shapes]
        now = [name for name in come if new[name].holds_shapes == holds_shapes]
        if len(was) == len(now) == 1:
            old[now[0]] = old.pop(was[0])
    # A file that cannot be read at all may hold any table.
    lost = [any(not each.is_whole and not each.items for each in side) for side in (before, after)]
    return [
        _compare(name, old.get(name), new.get(name), cap)
        for name in {**new, **old}
        if not (name not in old and lost[0]) and not (name not in new and lost[1])
    ]


def doubts_about(before: Sequence[Container], after: Sequence[Container]) -> Iterator[Text]:
    """Why the previous release may not show all changes."""
    for container in before:
        if not container.is_whole or (container.holds_shapes and not all(item.shape for item in container.items)):
            yield _("{file} of the previous release is damaged.", file=container.label)
        for part in container.unread:
            yield _("{name} of the previous release was not read: {what}.", name=part.name, what=part.what)
    if all(container.is_whole for container in (*before, *after)) and set(_marks(before)).isdisjoint(_marks(after)):
        yield _("The previous release shares no entity with the delivery, and seems to be of another map.")


def _marks(containers: Sequence[Container]) -> Iterator[object]:
    """What an entity keeps from release to release. Ids such as 1, 2, 3 are in any map."""
    for container in containers:
        for item in container.items:
            labels = [label for label in (item.id, item.name) if label]
            yield from (
                (label for label in labels if not label.isdecimal()) if labels else [PurePosixPath(container.file).name]
            )
            if item.shape and item.shape.is_placed:
                yield item.shape.point()


def _compare(name: str, before: Container | None, after: Container | None, cap: int) -> Changes:
    """What damage hides on either side is not called a change."""
    old, new = _inventory(before), _inventory(after)
    for container, here, there in ((before, old, new), (after, new, old)):
        for entity in list(there):
            if entity not in here:
                if container and not container.is_whole:
                    del there[entity]
            elif _POINTS not in here[entity]:
                there[entity].pop(_POINTS, None)
                there[entity].pop(_DESCRIPTION, None)
    return compare(name, old, new, cap)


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


def _inventory(container: Container | None) -> dict[str, dict[str, object]]:
    items = container.items if container else []
    return dict(zip(told_apart(item.object or "entity" for item in items), map(_values, items), strict=True))


def _values(item: Item) -> dict[str, object]:
    values: dict[str, object] = {NAME: item.name}
    if isinstance(item, Record):
        for heading, cell in zip(item.table.headings, item.cells, strict=True):
            name = column_named(heading) or heading
            if name != BORDER:
                values[name] = _comparable(name, cell)
    if item.shape:
        # repr, because NaN equals nothing.
        values[_POINTS] = item.shape.lines or repr([part.points for part in item.shape.parts])
        values[_DESCRIPTION] = [part.description for part in item.shape.parts]
    return values


def _comparable(name: str, cell: Cell) -> object:
    """The same whether it was stored as a number or as text."""
    if name in COLUMNS and COLUMNS[name].type in ("char", "varchar"):
        return as_text(cell)
    readings = (as_float(cell), as_bit(cell), cell if isinstance(cell, bytes) else as_text(cell))
    return next(value for value in readings if value is not None)
