"""Loads a delivery, and the previous release if there is one, for the rules."""

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace

from mapcert.core.profile import Profile
from mapcert.core.report import Scope
from mapcert.core.run import Run
from mapcert.support.i18n import messages
from mapcert.tables.containers.loading import Target, load_all
from mapcert.tables.load.copies import drop_copies
from mapcert.tables.load.database import Database, engine_failures, quoted
from mapcert.tables.load.naming import Match
from mapcert.tables.load.preparation import Preparation
from mapcert.tables.load.projection import projected_crs
from mapcert.tables.load.recognition import Contents, list_contents
from mapcert.tables.load.sources import source_of
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.contract import read_contract
from mapcert.tables.query.hits import Release
from mapcert.tables.query.picture import draw
from mapcert.tables.query.previous import doubts_about
from mapcert.tables.query.releases import list_changes
from mapcert.tables.query.tables import Tables
from mapcert.tables.schema.model import GEOMETRY, Table
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)

ONE_THREAD_BYTES = 4 * 10**6
"""Below this, handing a statement to a second thread takes longer than running it."""


@contextmanager
def open_tables(schemas: Schemas, run: Run) -> Iterator[Tables]:
    """Also gives the report its scope, the picture, the changes since `--previous`, and what each file holds."""
    options = run.options
    files = (*run.delivery.files, *(options.previous.files if options.previous else ()))
    is_small = sum(file.size for file in files) < ONE_THREAD_BYTES
    with closing(Database(replace(options, jobs=1) if is_small else options, run.scratch)) as database:
        contents = list_contents(schemas, run.delivery, options.profile, options.limits)
        contract = read_contract(contents.names, options.profile)
        release = load(contents, database, run, prefix="")
        previous = None
        if options.previous:
            earlier = list_contents(schemas, options.previous, options.profile, options.limits)
            previous = load(earlier, database, run, prefix="previous$")
            run.ledger.changes += list_changes(schemas, previous, release, options.max_findings)
            for doubt in doubts_about(previous, earlier, release):
                run.doubt_previous(doubt)
        run.ledger.scope = _scope(schemas, release)
        _describe_files(release, run)
        if options.draw:
            draw(release, run.ledger.picture)
        yield Tables(schemas, run, contents, release, previous, contract)


def plain_columns(table: Table) -> list[str]:
    return [column for column in table.columns if column != GEOMETRY]


def projections(schemas: Schemas, matches: Sequence[Match], profile: Profile) -> tuple[str | None, ...]:
    assumed = profile.option(schemas.standard, schemas.settings.crs)
    return tuple(projected_crs(match.layer.crs or assumed) if match.table.geometry else None for match in matches)


def load(contents: Contents, database: Database, run: Run, prefix: str) -> Release:
    stored, targets = {}, []
    for table, found in contents.by_table().items():
        matches = [match for match in found if not match.layer.damage]
        name = f"{prefix}stored${table.id}"
        damaged = [match for match in found if match.layer.damage]
        stored[table.id] = StoredTable(table, quoted(name), quoted(prefix + table.id), matches, damaged)
        lacking = tuple(
            stored[table.id].mask(column.id for column in match.missing if not column.optional) for match in matches
        )
        systems = projections(contents.names.schemas, matches, run.options.profile)
        preparation = Preparation(table, lacking, systems, compared=run.options.previous is not None)
        targets.append(Target(name, plain_columns(table), list(map(source_of, matches)), preparation))
    with engine_failures(), closing(load_all(database.connection, targets, run.options, run.scratch)) as loaded:
        for each, problems in zip(stored.values(), loaded, strict=True):
            each.problems = problems
            each.hide_mispaired(database)
            each.copies = drop_copies(database, each)
            each.survey(database, contents.names)
    return Release(database, stored)


def _scope(schemas: Schemas, release: Release) -> Scope:
    filled = {table for table, stored in release.stored.items() if stored.rows}
    themes = tuple(str(theme.title) for theme in schemas.themes if filled.intersection(theme.features))
    own = {table.id for table in schemas if not table.extension}
    return Scope(themes=themes, tables=len(filled & own), of=len(own))


def _describe_files(release: Release, run: Run) -> None:
    """Says what each file was taken for, since that need not be plain from its name."""
    for stored in release.stored.values():
        counts = [(0, stored.rows)]
        if len(stored.matches) > 1:
            counts = release.database.execute(f"SELECT _source, count(*) FROM {stored.relation} GROUP BY ALL")
        rows = {match.layer.file.name: 0 for match in stored.matches}
        for source, count in (*counts, *stored.copies.items()) if stored.matches else ():
            rows[stored.matches[source].layer.file.name] += count
        for file, count in rows.items():
            run.describe(file, {_("rows of {table}", table=stored.schema.name): count})
