"""How the two tables or files that describe an entity answer each other."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import NotApplicable, NotChecked, NotGiven, Outcome, Place, Undecided, Violation
from mapcert.standards.qhs1048.read.characters import is_gb2312, shown, with_gb_marks
from mapcert.standards.qhs1048.read.model.containers import (
    AttributeFile,
    Container,
    CoordinateFile,
    DatabaseTable,
    Item,
    Record,
    Table,
)
from mapcert.standards.qhs1048.read.model.pairing import Contents, FilePair, Pair, TablePair, lacking
from mapcert.standards.qhs1048.readings import FILE_KEY, FILE_PAIRS, is_called
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.schema import ID, NAME, as_text
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.REFERENCE)


@rule("tables-one-to-one", clause="4.2")
def tables_one_to_one(contents: Contents) -> Iterator[Outcome]:
    """Each id of the attribute table is in the graphics table, and the other way round.

    Cure: Add the missing row, remove the spare one, or correct the id.
    """
    for table in contents.unpaired(DatabaseTable, TablePair):
        yield (
            NotGiven(_unmatched(table)) if table.is_named_alone else NotChecked(_unmatched(table), files=(table.file,))
        )
    yield from _one_to_one(contents, TablePair)


@rule("files-one-to-one", clause="5.2", readings=[FILE_KEY, FILE_PAIRS])
def files_one_to_one(contents: Contents, run: Run) -> Iterator[Outcome]:
    """Attribute files and the coordinate files delivered with them hold the same entities.

    Either may be split into several files. Where only a field of the supplier's own ties them, it is a warning.
    Records for which no coordinate file is found leave the verdict open.

    Cure: Export both files from the same data.
    """
    for single in contents.unpaired(CoordinateFile):
        yield NotGiven(_unmatched(single))
    files = [container.file for container in contents.containers]
    for stated in run.option(FILE_PAIRS):
        for name in (stated.attributes, *stated.coordinates):
            if not any(is_called(file, name) for file in files):
                yield Undecided(_("The profile pairs {file}, which is not in the delivery.", file=name))
    yield from _without_shapes(contents)
    yield from _one_to_one(contents, FilePair)


def _without_shapes(contents: Contents) -> Iterator[Outcome]:
    placed = {record for pair in contents.pairs if isinstance(pair, FilePair) for record in pair.records}
    for file in contents.of_kind(AttributeFile):
        loose = [record for record in file.records if record not in placed]
        if file in contents.alone:
            yield NotGiven(_unmatched(file))
        elif loose:
            layer = as_text(loose[0].get("LAYERNAME")) if len(loose) < len(file.records) else ""
            yield Undecided(
                _(
                    "No coordinate file was found for the records of {file}. Deliver it, give the records the "
                    "entities' OBJID or NAME, or state the pair under file-pairs in a profile.",
                    file=f"{file.label} ({shown(layer)})" if layer else file.label,
                )
            )
        elif not file.is_whole:
            yield file.hidden


def _unmatched(container: Container) -> Text:
    return _("nothing in the delivery was matched with {file}", file=container.label)


def _one_to_one(contents: Contents, kind: type[Pair]) -> Iterator[Outcome]:
    sides = contents.sides(kind)
    if not any(side.items for side in sides):
        yield NotApplicable()
    for here, pairs in sides.items():
        if gaps := [there.hidden for pair in pairs if not _is_keyed(pair, there := pair.other(here))]:
            yield from gaps
            continue
        for item, pair in lacking(here, pairs):
            there = pair.other(here)
            other = there.name if isinstance(there, DatabaseTable) else there.file
            yield Violation(
                _at_key(item, pair),
                _("{entity} is missing from {other}", entity=item.title, other=other),
                actual=shown(pair.key_of(item)),
                severity=None if pair.is_firm else Severity.WARNING,
                related=(there.place,),
            )


def _at_key(item: Item, pair: Pair) -> Place:
    if isinstance(item, Record) and item.table is pair.attributes and pair.key.own_column is not None:
        return item.at_cell(pair.key.own_column)
    return item.at(pair.key.label)


def _is_keyed(pair: Pair, container: Container) -> bool:
    """An entity that is hidden, or has lost its id, may be the one that seems to be missing."""
    if not container.is_whole or pair.key.label == NAME or pair.key.own_column is not None:
        return container.is_whole
    has_column = not isinstance(container, Table) or ID in container.indexes
    return has_column and all(map(pair.key_of, container.items))


@rule("files-same-name", clause="5.2", readings=[FILE_KEY])
def files_same_name(pair: FilePair) -> Iterator[Outcome]:
    """An entity has the same name in the attribute file as in the coordinate file.

    Cure: Correct the name in one of the files, or the id if these are different entities.
    """
    if pair.key.label != ID or NAME not in pair.attributes.indexes:
        yield NotApplicable()
        return
    for record, match in pair.matching.matches.items():
        entity = match.counterpart if isinstance(match, Record) and match.counterpart else match
        ours, theirs = (with_gb_marks(item.name or "").strip() for item in (record, entity))
        # A name that is missing or has a foreign character has its own finding.
        if ours != theirs and entity.name is not None and is_gb2312(ours + theirs):
            message = _(
                "{entity} is called “{name}” in {file}",
                entity=record.title,
                name=shown(theirs),
                file=pair.graphics.file,
            )
            related = (entity.at(NAME),)
            yield Violation(record.at(NAME), message, expected=shown(theirs), actual=shown(ours), related=related)
    if not (pair.attributes.is_whole and pair.graphics.is_whole):
        yield (pair.graphics if pair.attributes.is_whole else pair.attributes).hidden
    elif not pair.matching.matches:
        yield NotApplicable()


@rule("attribute-key", clause="5.2", severity=Severity.WARNING, readings=[FILE_KEY])
def attribute_key(contents: Contents, run: Run) -> Iterator[Outcome]:
    """An attribute file has a field that says which entity each record describes.

    Cure: Add a field ID, OBJID or NAME with the values of the coordinate file.
    """
    files, sides = contents.of_kind(AttributeFile), contents.sides(FilePair)
    for file in files:
        key = sides[file][0].key if file in sides else None
        if not file.headings:
            yield file.hidden
        elif key and key.own_column is not None:
            field = shown(file.headings[key.own_column])
            message = _(
                "no field ID, OBJID or NAME names the entities, so the records were matched by {field}", field=field
            )
            yield Violation(file.place, message)
        elif not file.indexes.keys() & {ID, NAME}:
            yield Violation(file.place, _("no field is called ID, OBJID or NAME, so the records match no entities"))
        elif key and key.label == NAME and ID in file.indexes and run.option(FILE_KEY) == "id":
            yield Violation(
                file.place, _("the field ID does not hold the entities' ids, so the records were matched by NAME")
            )
    if not files:
        yield NotApplicable()
