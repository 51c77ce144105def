"""What a profile requires beyond the standard."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Extent, NotApplicable, Outcome, Place, Undecided, Violation
from mapcert.intake.sheets import fold_name
from mapcert.standards.qhs1048.read.model.containers import Container, Item, Record, Table
from mapcert.standards.qhs1048.read.model.pairing import Contents
from mapcert.standards.qhs1048.read.model.partners import layer_of
from mapcert.standards.qhs1048.readings import FILLED_FIELDS, REQUIRED_LAYERS
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.schema import ID, NAME, as_text, column_named, is_empty
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)


class _Entity(NamedTuple):
    holder: Container
    item: Item
    layers: set[str]
    records: list[Record]
    """All that describe it."""


@rule("layers-required", clause="4.2", readings=[REQUIRED_LAYERS])
def layers_required(contents: Contents, run: Run) -> Iterator[Outcome]:
    """Each layer that the profile requires is delivered with at least one shape.

    A layer goes by the name of its table or file, or by LAYERNAME.

    Cure: Deliver the layer under that name.
    """
    if not (required := run.option(REQUIRED_LAYERS)):
        yield NotApplicable()
        return
    found = {layer for entity in _entities(contents) for layer in entity.layers}
    for name in required:
        if name.casefold() not in found:
            place = Place(contents.containers[0].file, table=name)
            yield Violation(
                place, _("the profile requires the layer {layer}, which has no shape in the delivery", layer=name)
            )


@rule("fields-filled", clause="4.2", readings=[FILLED_FIELDS])
def fields_filled(contents: Contents, run: Run) -> Iterator[Outcome]:
    """Each field that the profile requires has a value for every entity.

    Cure: Fill in the value, or deliver the attributes that hold the field.
    """
    if not (required := run.option(FILLED_FIELDS)):
        yield NotApplicable()
        return
    entities = list(_entities(contents))
    for entry in required:
        layer, _dot, field = entry.rpartition(".")
        columns = {table: _column(table, field) for table in contents.of_kind(Table)}
        chosen = [each for each in entities if not layer or layer.casefold() in each.layers]
        without: dict[Container, int] = defaultdict(int)
        for holder, item, _layers, records in chosen:
            cells = [(record, column) for record in records if (column := columns[record.table]) is not None]
            if not cells and not {ID: item.id, NAME: item.name}.get(column_named(field) or ""):
                without[holder] += 1
            for record, column in cells:
                if is_empty(record.cells[column]):
                    message = _(
                        "{entity}: {field} is empty, though the profile requires it", entity=record.title, field=field
                    )
                    yield Violation(record.at_cell(column), message)
        for holder, count in without.items():
            message = _(
                "{count} entities of {file} have no field {field}, which the profile requires",
                count=count,
                file=holder.label,
                field=field,
            )
            yield Violation(replace(holder.place, column=field), message, extent=Extent(things=count))
        if not chosen:
            yield Undecided(
                _("The profile requires {field} to be filled, but no such entity was delivered.", field=entry)
            )


def _column(table: Table, field: str) -> int | None:
    if known := column_named(field):
        return table.indexes.get(known)
    return next((index for index, heading in enumerate(table.headings) if fold_name(heading) == fold_name(field)), None)


def _entities(contents: Contents) -> Iterator[_Entity]:
    describing: dict[Item, list[Record]] = defaultdict(list)
    for pair in contents.pairs:
        for record, item in pair.matching.matches.items():
            describing[item].append(record)
    for holder in (container for container in contents.containers if container.holds_shapes):
        name = layer_of(holder).casefold()
        for item in holder.items:
            records = [*describing.get(item, ()), *([item] if isinstance(item, Record) else [])]
            yield _Entity(
                holder, item, {name, *(as_text(record.get("LAYERNAME")).casefold() for record in records)}, records
            )
