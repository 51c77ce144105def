"""Tables and files as wholes: their columns, and how they answer each other."""

from collections.abc import Iterator
from dataclasses import replace

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import NotApplicable, NotChecked, Outcome, Violation
from mapcert.standards.qhs1048.read.characters import is_gb2312, shown, with_gb_marks
from mapcert.standards.qhs1048.read.model.containers import (
    AttributeFile,
    Container,
    CoordinateFile,
    DatabaseTable,
    Table,
)
from mapcert.standards.qhs1048.read.model.pairing import Contents, FilePair, Pair, TablePair, scope_of
from mapcert.standards.qhs1048.readings import CONTAINERS, FILE_KEY, REQUIRED_COLUMNS
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.schema import APPEND, ATTRIBUTE_COLUMNS, BORDER, GRAPHICS_COLUMNS, ID, NAME, column_named
from mapcert.support.errors import did_you_mean
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

structural = RULES.topic(Topic.STRUCTURE)
referential = RULES.topic(Topic.REFERENCE)


@structural("table-columns", clause="4.2", readings=[REQUIRED_COLUMNS, CONTAINERS])
def table_columns(table: DatabaseTable, run: Run) -> Iterator[Outcome]:
    """The attribute table has the columns of table 2, and the graphics table those of table 3, each once.

    Cure: Add the column, or give it the standard's name. Further columns are allowed.
    """
    if not table.headings:
        yield Violation(table.place, _("{table} has no header that names its columns", table=table.name))
        return
    wanted = [column.name for column in (GRAPHICS_COLUMNS if table.is_graphics else ATTRIBUTE_COLUMNS)]
    unknown = [heading for heading in table.headings if not column_named(heading)]
    titles = [heading.casefold() for heading in table.headings]
    for name in wanted:
        place = replace(table.place, column=name)
        if name not in table.indexes:
            if run.option(REQUIRED_COLUMNS) == "all" or name in (ID, NAME, BORDER):
                hint = did_you_mean(name, unknown)
                yield Violation(
                    place, _("{table} has no column {column}.{hint}", table=table.name, column=name, hint=hint)
                )
        elif titles.count(titles[table.indexes[name]]) > 1:
            yield Violation(place, _("two fields are called {name}", name=name))


@referential("table-pair", clause="4.2")
def table_pair(contents: Contents) -> Iterator[Outcome]:
    """Each class of entities has an attribute table X and a graphics table XAppend.

    Cure: Deliver both tables, named like Basin and BasinAppend.
    """
    if not contents.of_kind(DatabaseTable):
        yield NotApplicable()
    single = contents.unpaired(DatabaseTable)
    misnamed = [table for table in single if table.is_graphics and not _attribute_table_name(table)]
    doubtful = {scope_of(table) for table in misnamed} | {
        container.file for container in contents.containers if not container.is_whole
    }
    for table in single:
        partner = _attribute_table_name(table) if table.is_graphics else table.name + APPEND
        if table in misnamed:
            message = _("the graphics table {table} must be named as its attribute table plus Append", table=table.name)
            yield Violation(table.place, message, actual=table.name)
        elif table.is_named_alone or scope_of(table) in doubtful:
            yield NotChecked(_("the table {table} was not given", table=partner))
        else:
            message = _("{table} has no table {partner} beside it", table=table.name, partner=partner)
            yield Violation(table.place, message, expected=partner)


def _attribute_table_name(graphics: DatabaseTable) -> str:
    return graphics.name[: -len(APPEND)] if graphics.name.casefold().endswith(APPEND.casefold()) else ""


@referential("tables-one-to-one", clause="4.2")
def tables_one_to_one(contents: Contents) -> Iterator[Outcome]:
    """Each id of the attribute table is in the graphics table, and the other way round.

    Cure: Add the missing row, remove the spare one, or correct the id.
    """
    yield from _one_to_one(contents, TablePair, DatabaseTable)


@referential("files-one-to-one", clause="5.2", readings=[FILE_KEY])
def files_one_to_one(contents: Contents) -> Iterator[Outcome]:
    """An attribute file and the coordinate file delivered with it hold the same entities.

    Cure: Export both files from the same data.
    """
    yield from _one_to_one(contents, FilePair, AttributeFile, CoordinateFile)


def _one_to_one(contents: Contents, kind: type[Pair], *members: type[Container]) -> Iterator[Outcome]:
    pairs = [pair for pair in contents.pairs if isinstance(pair, kind)]
    if not pairs:
        yield NotApplicable()
    for member in members:
        for single in contents.unpaired(member):
            yield NotChecked(_("nothing in the delivery was matched with {file}", file=single.label))
    for pair in pairs:
        for here, there in ((pair.attributes, pair.graphics), (pair.graphics, pair.attributes)):
            if not there.is_whole or not _is_keyed(pair, there):
                yield there.hidden
                continue
            for item in pair.lacking_in(there, here):
                message = _("{entity} is missing from {other}", entity=item.title, other=_called(there))
                yield Violation(item.at(pair.key), message, actual=shown(pair.key_of(item)), related=(there.place,))


def _is_keyed(pair: Pair, container: Container) -> bool:
    """An entity that has lost its id may be the one that seems to be missing."""
    if pair.key == NAME:
        return True
    has_column = not isinstance(container, Table) or ID in container.indexes
    return has_column and all(map(pair.key_of, container.items))


def _called(container: Container) -> Text:
    return container.name if isinstance(container, DatabaseTable) else container.file


@referential("files-same-name", clause="5.2", readings=[FILE_KEY])
def files_same_name(pair: FilePair) -> Iterator[Outcome]:
    """An entity has the same name in the attribute file as in the coordinate file.

    Cure: Correct the name in one of the files, or the id if these are different entities.
    """
    if pair.key != ID or NAME not in pair.attributes.indexes:
        yield NotApplicable()
        return
    for record, entity in pair.matches.items():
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


@referential("attribute-key", clause="5.2", severity=Severity.WARNING, readings=[FILE_KEY])
def attribute_key(file: AttributeFile) -> Iterator[Outcome]:
    """An attribute file has a field that says which entity each record describes.

    Cure: Add a field ID, OBJID or NAME with the values of the coordinate file.
    """
    if not file.headings:
        yield file.hidden
    elif not file.indexes.keys() & {ID, NAME}:
        yield Violation(file.place, _("no field is called ID, OBJID or NAME, so the records match no entities"))
