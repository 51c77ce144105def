"""`mapcert check`."""

import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mapcert.api import checked, load_profile
from mapcert.cli.console import emit, progress_bar
from mapcert.cli.parameters import (
    LanguageOption,
    LimitOption,
    Paths,
    ProfileOption,
    StandardOption,
    option,
    parse_limits,
)
from mapcert.core.i18n import current_language, messages
from mapcert.core.options import Options
from mapcert.core.runner import summarise
from mapcert.core.sizes import parse_size
from mapcert.render.json import render_json
from mapcert.render.text import render_text

_ = messages(__name__)


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


def check(
    paths: Paths,
    standard: StandardOption = None,
    profile: ProfileOption = None,
    format_: Annotated[Format, option("--format", help=_("What goes to standard output."))] = Format.TEXT,
    previous: Annotated[Path | None, option(help=_("The previous release, to list what changed."))] = None,
    survey: Annotated[list[Path] | None, option(help=_("Survey data to hold the map against; repeatable."))] = None,
    survey_kind: Annotated[
        str | None, option(metavar="field|production", help=_("T/VSTR 021: which tolerances the survey must meet."))
    ] = None,
    design_table: Annotated[
        list[Path] | None, option(help=_("T/VSTR 021: a track or key-point table, as XLSX or CSV; repeatable."))
    ] = None,
    max_findings: Annotated[int, option(min=1, help=_("Findings listed for each rule."))] = Options.max_findings,
    jobs: Annotated[int | None, option(min=1, help=_("How many processor cores to use."))] = None,
    memory_limit: Annotated[str | None, option(metavar="SIZE", help=_("Tables spill to disk past this."))] = None,
    scheduler: Annotated[str | None, option(metavar="ADDRESS", help=_("Run on this Dask cluster."))] = None,
    limit: LimitOption = None,
    lang: LanguageOption = None,
) -> None:
    with progress_bar() as progress:
        options = Options(
            profile=load_profile(profile),
            language=current_language(),
            surveys=tuple(survey or ()),
            survey_kind=survey_kind,
            design_tables=tuple(design_table or ()),
            limits=parse_limits(limit),
            max_findings=max_findings,
            jobs=jobs,
            memory_limit=parse_size(memory_limit) if memory_limit else None,
            scheduler=scheduler,
            progress=progress,
            reraise=bool(os.environ.get("MAPCERT_DEBUG")),
        )
        with checked(paths, standard, options, previous) as run:
            report = summarise(run)
    emit(render_json(report) if format_ is Format.JSON else render_text(report))
    raise typer.Exit(report.exit_code())


COMMANDS = ((check, _("Check a delivery against its standard.")),)
