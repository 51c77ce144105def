"""Files, rows, tables and columns: what must be there before any value is judged."""

from collections.abc import Iterator
from dataclasses import replace
from difflib import get_close_matches

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome, Place, Undecided, Violation
from mapcert.intake.contents import BYTES, TABLE
from mapcert.support.i18n import Text, messages
from mapcert.tables.containers import Layer
from mapcert.tables.containers.loading import row_problem
from mapcert.tables.load.naming import Match
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.hits import NoHits, Record
from mapcert.tables.query.tables import Tables
from mapcert.tables.rules.declaration import Declaration, flawed
from mapcert.tables.schema.flaws import Flaw

_ = messages(__name__)


@Declaration(name="file-readable", clause="clause", topic=Topic.STRUCTURE, readings=["encoding", "null_markers"])
def file_readable(tables: Tables) -> Iterator[Outcome]:
    """Every file of the delivery can be read to its end.

    What an exporter did to many values is one finding: NULL markers, formulas, invisible spaces and destroyed text.

    Cure: Export the file again, and send all its parts: a MIF with its MID, a SHP with its DBF.
    """
    for layer in tables.contents.unopened:
        yield from _not_opened(tables, layer, Place(layer.file.name))
    for stored in tables.stored.values():
        table = stored.schema
        for match in stored.damaged:
            yield from _not_opened(tables, match.layer, _whole_file(match), table.clause)
        for problem in stored.problems:
            if problem.remedy:
                tables.run.unread(problem.file, problem.message, problem.remedy)
                continue
            place = Place(problem.file, table=table.name, object=problem.file, line=problem.line, row=problem.row)
            yield Violation(
                place,
                problem.message,
                actual=problem.cause,
                severity=Severity(problem.severity),
                clause=table.clause,
                extent=Extent(things=problem.count) if problem.cause else None,
            )
        if any(kind is Flaw.DESTROYED for kind, _place in stored.flaws):
            yield from _destroyed_text(tables, stored)


def _destroyed_text(tables: Tables, stored: StoredTable) -> Iterator[Violation]:
    sql = f"""
        SELECT _source, count(*), min(_row), arg_min(place, (_row, place)), arg_min(written, (_row, place))
        FROM (SELECT _source, _row, unnest(_flaws, recursive := true) FROM {stored.relation})
        WHERE kind = {Flaw.DESTROYED.value} GROUP BY ALL ORDER BY ALL"""
    for source, count, row, place, example in tables.database.execute(sql):
        column = list(stored.schema.columns.values())[place].name
        message = _(
            "text was destroyed by an export in the wrong encoding, such as “{example}” in {column} ({count} from row "
            "{row}); export it again in UTF-8 or GBK",
            example=example[:40],
            column=column,
            count=count,
            row=row,
        )
        at = replace(_whole_file(stored.matches[source]), row=row)
        yield Violation(at, message, actual="destroyed", clause=stored.schema.clause, extent=Extent(things=count))


@Declaration(name="row-readable", clause="clause", topic=Topic.STRUCTURE, concerns=bool)
def row_readable(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """Every row can be parsed into the table's columns.

    No value of such a row is judged. Its key still satisfies the references to it.

    Cure: Put quotes around a value that holds a separator, and write the whole file in one encoding.
    """

    def wording(row: Record) -> Text:
        code, _colon, detail = row["value"].partition(":")
        return _("{object}: {problem}", problem=row_problem(code, detail))

    yield flawed(tables, stored, Flaw.ROW, wording)


@Declaration(
    name="table-known", clause="clause", topic=Topic.STRUCTURE, severity=Severity.WARNING, readings=["aliases"]
)
def table_known(tables: Tables) -> Iterator[Outcome]:
    """Every table that was delivered is one of the standard's.

    Nothing in an unknown table is checked. If it holds data, or has the columns of one of the standard's tables, the
    verdict is at best inconclusive.

    Cure: Give the table the standard's name, name it among the profile's aliases, or list it under leave-out there.
    """
    run, contents = tables.run, tables.contents
    run.ledger.left_out += [layer.label for layer in contents.left_out]
    for layer in tables.unread_layers:
        remedy = layer.remedy or (BYTES if layer.damage else TABLE).remedy
        run.unread(layer.label, layer.damage or TABLE.what, remedy)
    for stray in contents.strays:
        layer = stray.layer
        place = Place(layer.file.name, object=layer.name)
        if stray.resembles:
            names = ", ".join(table.name for table in stray.resembles[:5])
            reason = _(
                "{name} was not checked: its name is unknown, though its columns resemble those of {tables}",
                name=layer.name,
                tables=names,
            )
            yield Violation(place, reason)
            yield Undecided(reason)
        elif stray.sounds_like:
            meant = stray.sounds_like.name
            yield Violation(
                place, _("{name} is unknown and was not checked. Is it {meant}?", name=layer.name, meant=meant)
            )
        else:
            message = _("{name} is no table of the standard and was not checked", name=layer.name)
            yield Violation(place, message, severity=Severity.NOTE)


@Declaration(name="columns-present", clause="clause", topic=Topic.STRUCTURE, concerns=bool, needs_rows=False)
def columns_present(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A table that is delivered has each of its columns, once.

    Cure: Add the column, even if all its values are empty, or name its heading among the profile's aliases.
    """
    table = stored.schema
    for match in stored.matches:
        yield from _missing_columns(match)
        for column_id, index in match.repeated:
            name, heading = table.columns[column_id].name, match.layer.columns[index]
            message = _(
                "{table} has the column {column} twice; the one at place {place} was not checked",
                table=table.name,
                column=name,
                place=index + 1,
            )
            yield Violation(_whole_file(match, name), message, actual=heading, clause=table.clause)
    yield NoHits(table.clause) if stored.matches else tables.nothing_in(table.id) or NotApplicable(clause=table.clause)


def _missing_columns(match: Match) -> Iterator[Violation]:
    table = match.table
    missing = [column for column in match.missing if not column.optional]
    if missing and match.has_lost_headings:
        message = _(
            "the headings of {table} were lost in an export whose encoding cannot hold them, leaving {names}; "
            "export it again with the encoding set to GBK or UTF-8",
            table=table.name,
            names=", ".join(match.unknown[:5]),
        )
        yield Violation(_whole_file(match), message, clause=table.clause, extent=Extent(things=len(missing)))
        return
    for column in missing:
        close = get_close_matches(column.id if match.in_english else column.name, match.unknown, n=1)
        hint = _(" Is the heading {heading} meant for it?", heading=close[0]) if close else ""
        message = _("{table} has no column {column}.{hint}", table=table.name, column=column.name, hint=hint)
        yield Violation(_whole_file(match, column.name), message, clause=table.clause)


@Declaration(name="columns-known", clause="clause", topic=Topic.STRUCTURE, severity=Severity.NOTE)
def columns_known(tables: Tables) -> Iterator[Outcome]:
    """Columns that the standard does not define are listed, since nothing in them is checked.

    So are those whose names a container cut to the same letters, since only their order tells them apart.

    Cure: None is needed, unless the column is one of the standard's under another name: then add it to the profile's
    aliases.
    """
    for stored in tables.stored.values():
        table = stored.schema
        # A table that is split over a thousand files has the same extra columns in each.
        own = (match for match in reversed(stored.matches) if not (match.missing and match.has_lost_headings))
        for unknown, match in {match.unknown: match for match in own if match.unknown}.items():
            names = ", ".join(unknown)
            message = _("{table} has columns of its own, which are not checked: {names}", table=table.name, names=names)
            yield Violation(Place(match.layer.file.name, table=table.name), message, actual=names, clause=table.clause)
        for guessed, match in {match.by_order: match for match in reversed(stored.matches) if match.by_order}.items():
            names = ", ".join(table.columns[column].name for column in guessed)
            message = _(
                "{table} has headings that were cut short, and were matched by their order: {names}",
                table=table.name,
                names=names,
            )
            yield Violation(Place(match.layer.file.name, table=table.name), message, actual=names, clause=table.clause)


def _not_opened(tables: Tables, layer: Layer, place: Place, clause: str | None = None) -> Iterator[Violation]:
    if layer.remedy:
        tables.run.unread(layer.label, layer.damage or "", layer.remedy)
    else:
        yield Violation(place, layer.damage or "", clause=clause)


def _whole_file(match: Match, column: str | None = None) -> Place:
    return Place(match.layer.file.name, table=match.table.name, column=column, object=match.layer.file.name)
