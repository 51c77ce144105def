"""Tables and files as wholes: their columns, their partners, and whether they hold a map."""

from collections.abc import Iterator
from dataclasses import replace

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import NotApplicable, NotChecked, NotGiven, Outcome, Undecided, Violation
from mapcert.standards.qhs1048.read.model.containers import (
    Database,
    DatabaseTable,
)
from mapcert.standards.qhs1048.read.model.pairing import Contents, TablePair, scope_of
from mapcert.standards.qhs1048.read.model.partners import layer_of
from mapcert.standards.qhs1048.readings import CONTAINERS, REQUIRED_COLUMNS
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.schema import APPEND, ATTRIBUTE_COLUMNS, BORDER, GRAPHICS_COLUMNS, ID, NAME, column_named
from mapcert.support.errors import did_you_mean
from mapcert.support.i18n import messages

_ = messages(__name__)

structural = RULES.topic(Topic.STRUCTURE)
referential = RULES.topic(Topic.REFERENCE)
consistent = RULES.topic(Topic.CONSISTENCY)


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
def table_pair(contents: Contents, run: Run) -> Iterator[Outcome]:
    """Each class of entities has an attribute table X and a graphics table XAppend.

    Cure: Deliver both tables, named like Basin and BasinAppend.
    """
    if not contents.of_kind(DatabaseTable):
        yield NotApplicable()
    single = contents.unpaired(DatabaseTable, TablePair)
    misnamed = [table for table in single if table.is_graphics and not _attribute_table_name(table)]
    doubtful = {scope_of(table): table.file for table in misnamed} | {
        database.file: database.file for database in contents.of_kind(Database) if not database.is_whole
    }
    for table in single:
        partner = _attribute_table_name(table) if table.is_graphics else table.name + APPEND
        absent = _("the table {table} was not given", table=partner)
        if table in misnamed:
            message = _("the graphics table {table} must be named as its attribute table plus Append", table=table.name)
            yield Violation(table.place, message, actual=table.name)
        elif scope_of(table) in doubtful:
            yield NotChecked(absent, files=(doubtful[scope_of(table)],))
        elif table.is_named_alone or run.options.profile.leaves_out(f"{table.file}:{partner}"):
            yield Undecided(absent) if table.is_named_alone and len(contents.containers) > 1 else NotGiven(absent)
        else:
            message = _("{table} has no table {partner} beside it", table=table.name, partner=partner)
            yield Violation(table.place, message, expected=partner)


def _attribute_table_name(graphics: DatabaseTable) -> str:
    return graphics.name[: -len(APPEND)] if graphics.name.casefold().endswith(APPEND.casefold()) else ""


@consistent("table-rows", clause="4.2", severity=Severity.WARNING)
def table_rows(contents: Contents) -> Iterator[Outcome]:
    """A class of entities that is delivered as tables has rows.

    Cure: Export the tables again with their rows, or leave them out if the class has no entities.
    """
    pairs = [pair for pair in contents.pairs if isinstance(pair, TablePair)]
    for pair in pairs:
        if all(table.is_whole and not table.items for table in (pair.attributes, pair.graphics)):
            message = _("{table} and its graphics table have no rows", table=layer_of(pair.attributes))
            yield Violation(pair.attributes.place, message)
    if not pairs:
        yield NotApplicable()


@consistent("holds-shapes", clause="4.2", also=["5.1"])
def holds_shapes(contents: Contents) -> Iterator[Outcome]:
    """The delivery holds the shape of at least one entity.

    Attributes alone, or tables without rows, are no map, and leave the verdict open.

    Cure: Check the coordinate files or graphics tables together with the attributes.
    """
    holders = [container for container in contents.containers if container.holds_shapes]
    if not any(container.items for container in holders):
        yield Undecided(_("The delivery holds no shape, so it is no map. Add its coordinate files or graphics rows."))
