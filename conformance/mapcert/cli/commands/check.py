"""`mapcert check`."""

import os
from collections.abc import Callable
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from mapcert.api import checked, load_profile
from mapcert.cli.console import emit, progress_bar, tell
from mapcert.cli.parameters import (
    JobsOption,
    LanguageOption,
    LimitOption,
    MemoryLimitOption,
    Paths,
    ProfileOption,
    SchedulerOption,
    StandardOption,
    option,
    parse_limits,
)
from mapcert.core.options import Options
from mapcert.core.report import Report, Severity
from mapcert.core.runner import summarise
from mapcert.gate.exemptions import load_exemptions
from mapcert.gate.outputs import Outputs
from mapcert.render.json import render_json
from mapcert.render.junit import render_junit
from mapcert.render.sarif import render_sarif
from mapcert.render.text import render_text
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import current_language, messages
from mapcert.support.sizes import parse_size

_ = messages(__name__)


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"
    JUNIT = "junit"
    SARIF = "sarif"


RENDERERS: dict[Format, Callable[[Report], str | bytes]] = {
    Format.TEXT: render_text,
    Format.JSON: render_json,
    Format.JUNIT: render_junit,
    Format.SARIF: render_sarif,
}


class FailOn(StrEnum):
    ERROR = "error"
    WARNING = "warning"


def check(
    paths: Paths,
    standard: StandardOption = None,
    profile: ProfileOption = None,
    format_: Annotated[Format, option("--format", help=_("What goes to standard output."))] = Format.TEXT,
    html: Annotated[Path | None, option(metavar="FILE", help=_("Write the HTML report here."))] = None,
    out: Annotated[Path | None, option(metavar="DIR", help=_("Write report.html and report.json here."))] = None,
    junit: Annotated[Path | None, option(metavar="FILE", help=_("Write JUnit XML here."))] = None,
    sarif: Annotated[Path | None, option(metavar="FILE", help=_("Write SARIF here."))] = None,
    findings: Annotated[
        list[Path] | None, option(metavar="FILE", help=_("List every finding in a .gpkg, .xlsx or .csv; repeatable."))
    ] = None,
    sign: Annotated[Path | None, option(metavar="KEY", help=_("Sign the reports of --out with this key."))] = None,
    fail_on: Annotated[FailOn, option(help=_("The mildest finding that gives exit code 1."))] = FailOn.ERROR,
    baseline: Annotated[
        Path | None, option(metavar="FILE", help=_("An earlier JSON report: only new findings fail the run."))
    ] = None,
    waivers: Annotated[
        Path | None, option(metavar="FILE", help=_("A TOML file of findings that do not fail the run."))
    ] = None,
    previous: Annotated[Path | None, option(help=_("The previous release, to list what changed."))] = None,
    survey: Annotated[list[Path] | None, option(help=_("Survey data to hold the map against; repeatable."))] = None,
    survey_kind: Annotated[
        str | None, option(metavar="field|production", help=_("T/VSTR 021: which tolerances the survey must meet."))
    ] = None,
    design_table: Annotated[
        list[Path] | None,
        option(help=_("T/VSTR 021 and T/CAMET 04010.3: a design table, as XLSX, XLS or CSV; repeatable.")),
    ] = None,
    max_findings: Annotated[int, option(min=1, help=_("Findings listed for each rule."))] = Options.max_findings,
    jobs: JobsOption = None,
    memory_limit: MemoryLimitOption = None,
    scheduler: SchedulerOption = None,
    limit: LimitOption = None,
    lang: LanguageOption = None,
) -> None:
    if sign and not out:
        raise CannotRun(_("--sign needs --out DIR, where the reports and their signature go."))
    outputs = Outputs(html=html, folder=out, junit=junit, sarif=sarif, registers=findings or ())
    outputs.spare([*paths, profile, previous, baseline, waivers, sign, *(survey or ()), *(design_table or ())])
    outputs.set_earlier_aside()
    if sign:
        outputs.sign_with(sign)
    with progress_bar() as progress:
        options = Options(
            profile=load_profile(profile),
            language=current_language(),
            surveys=tuple(survey or ()),
            survey_kind=survey_kind,
            design_tables=tuple(design_table or ()),
            exemptions=load_exemptions(baseline, waivers),
            limits=parse_limits(limit),
            max_findings=max_findings,
            register=bool(findings),
            draw=bool(html or out or findings),
            jobs=jobs,
            may_start_workers=True,
            memory_limit=parse_size(memory_limit) if memory_limit else None,
            scheduler=scheduler,
            progress=progress,
            on_copies=bool(sign),
            reraise=bool(os.environ.get("MAPCERT_DEBUG")),
        )
        with checked(paths, standard, options, previous) as run:
            report = replace(summarise(run), fail_on=Severity(fail_on), signer=outputs.signer)
            outputs.cover(run.delivery)
    written = outputs.write(report)
    emit(RENDERERS[format_](report))
    for path in written:
        tell(_("Wrote {path}", path=path))
    raise typer.Exit(report.exit_code())


COMMANDS = ((check, _("Check a delivery against its standard.")),)
