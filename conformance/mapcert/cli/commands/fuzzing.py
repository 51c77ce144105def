"""`fuzz`, `certify-reader` and `harness`. The fuzzers are imported on use, since Hypothesis is slow to load."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated

import typer

from mapcert.api import load_profile, opened
from mapcert.cli.console import emit, progress_bar, tell
from mapcert.cli.parameters import (
    JobsOption,
    LanguageOption,
    LimitOption,
    OutFolder,
    Paths,
    ProfileOption,
    SchedulerOption,
    SeedOption,
    StandardId,
    StandardOption,
    option,
    parse_limits,
)
from mapcert.core.interface.registry import find_standard
from mapcert.core.options import Options
from mapcert.gate.outputs import Outputs
from mapcert.support.choices import Level, Part
from mapcert.support.errors import CannotRun
from mapcert.support.files import new_folder, write_atomically
from mapcert.support.i18n import current_language, messages

if TYPE_CHECKING:
    from mapcert.fuzz.report import FuzzReport

_ = messages(__name__)

TIMEOUT = 10.0


class Format(StrEnum):
    TEXT = "text"
    JSON = "json"


def _duration(seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise CannotRun(_("A time must be a number of seconds above 0, not {seconds:g}.", seconds=seconds))
    return seconds


FormatOption = Annotated[Format, option("--format", help=_("What goes to standard output."))]
HtmlOption = Annotated[Path | None, option("--html", metavar="FILE", help=_("Write the HTML report here."))]
RunsOption = Annotated[
    int | None, option("--runs", min=1, help=_("End each timed part after this many runs, if time is left."))
]
SaveOption = Annotated[
    Path | None, option("--save", metavar="DIR", help=_("Where failing inputs go; mapcert-failures if left out."))
]


def fuzz(
    paths: Paths,
    standard: StandardOption = None,
    profile: ProfileOption = None,
    seconds: Annotated[
        float | None, option(callback=_duration, help=_("How long the run may take; about 60 if left out."))
    ] = None,
    runs: RunsOption = None,
    seed: SeedOption = 0,
    only: Annotated[list[Part] | None, option(help=_("Run only this part; repeatable."))] = None,
    replay: Annotated[
        str | None, option(metavar="NAME", help=_("Run only this journey or mutant of an earlier report."))
    ] = None,
    format_: FormatOption = Format.TEXT,
    html: HtmlOption = None,
    save: SaveOption = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    limit: LimitOption = None,
    lang: LanguageOption = None,
) -> None:
    from mapcert.fuzz.campaign import Campaign
    from mapcert.fuzz.keeping import Keeper

    Outputs(html=html, folder=None).spare([*paths, profile])
    keeper = Keeper(save, paths)
    with progress_bar() as progress, TemporaryDirectory(prefix="mapcert-") as scratch:
        options = Options(
            profile=load_profile(profile),
            language=current_language(),
            limits=parse_limits(limit),
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
        with opened(paths, standard, options) as (chosen, delivery):
            campaign = Campaign(
                standard=chosen,
                delivery=delivery,
                paths=paths,
                options=options,
                seed=seed,
                keeper=keeper,
                scratch=Path(scratch),
            )
            report = campaign.replay(replay) if replay else campaign.run(only or list(Part), seconds, runs)
    _finish(report, format_, html)


def certify_reader(
    standard: StandardId,
    command: Annotated[
        str | None, option(metavar="'CMD {}'", help=_("The reader, which exits with 0 to accept and 1 to reject."))
    ] = None,
    python: Annotated[
        str | None, option(metavar="MODULE:FUNCTION", help=_("A reader in Python, which raises ValueError to reject."))
    ] = None,
    level: Annotated[Level, option(help=_("Which faults the reader must reject."))] = Level.BASIC,
    each: Annotated[
        str | None, option(metavar="PATTERN", help=_("Give the reader each file that matches, and not a folder."))
    ] = None,
    values: Annotated[bool, option("--values", help=_("Compare the values that the reader prints."))] = False,
    profile: ProfileOption = None,
    timeout: Annotated[float, option(callback=_duration, help=_("Seconds that one map may take."))] = TIMEOUT,
    seconds: Annotated[float, option(callback=_duration, help=_("How long fresh mutants are fed."))] = 20,
    runs: RunsOption = None,
    seed: SeedOption = 0,
    replay: Annotated[Path | None, option(metavar="DIR", help=_("Run only this saved failure."))] = None,
    reject_code: Annotated[
        list[int] | None, option(metavar="N", min=1, help=_("An exit code that rejects, in place of 1; repeatable."))
    ] = None,
    corpus: Annotated[
        list[Path] | None, option(metavar="DIR", help=_("Also judge the files that a fuzzer kept here; repeatable."))
    ] = None,
    export: Annotated[
        Path | None, option(metavar="DIR", help=_("Only write the cases here, for a reader that runs elsewhere."))
    ] = None,
    results: Annotated[
        Path | None, option(metavar="DIR", help=_("Judge the results that have come back in an exported folder."))
    ] = None,
    format_: FormatOption = Format.TEXT,
    html: HtmlOption = None,
    save: SaveOption = None,
    lang: LanguageOption = None,
) -> None:
    from mapcert.fuzz.keeping import Keeper
    from mapcert.fuzz.readers.certification import Certification
    from mapcert.fuzz.readers.exchange import Results, exported
    from mapcert.fuzz.readers.request import Request

    if sum(each is not None for each in (command, python, export, results)) != 1:
        raise CannotRun(_("Name the reader with either --command or --python, or give one of --export and --results."))
    if (export or results) and (corpus or replay):
        raise CannotRun(_("--corpus and --replay need a reader that runs here."))
    if python and reject_code:
        raise CannotRun(_("--reject-code is for a program. A function rejects by raising ValueError."))
    inputs = list(filter(None, [results, *(corpus or ())]))
    Outputs(html=html, folder=None).spare([profile, replay, *inputs])
    request = Request(
        standard=find_standard(standard),
        command=command,
        function=python,
        level=level,
        each=each,
        compares_values=values,
        profile=load_profile(profile),
        timeout=timeout,
        seed=seed,
        rejections=tuple(reject_code or [1]),
        results=results,
    )
    if export:
        _write_folder(export, lambda: exported(request, runs))
        return
    recorded = results and Results(results, request)
    request = replace(request, each=recorded.each, seed=recorded.seed) if recorded else request
    with progress_bar() as progress, TemporaryDirectory(prefix="mapcert-") as scratch:
        certification = Certification(request, Keeper(save, inputs), Path(scratch), progress)
        if recorded:
            report = certification.judge(recorded)
        else:
            report = certification.replay(replay) if replay else certification.run(seconds, runs, corpus or ())
    _finish(report, format_, html)


def harness(
    standard: StandardId,
    out: OutFolder,
    profile: ProfileOption = None,
    seed: SeedOption = 0,
    lang: LanguageOption = None,
) -> None:
    from mapcert.fuzz.native.harness import harness_files

    _write_folder(out, lambda: harness_files(find_standard(standard), load_profile(profile), seed))


def _write_folder(folder: Path, make: Callable[[], Mapping[str, bytes]]) -> None:
    from mapcert.fuzz.bench import write_files

    with new_folder(folder) as scratch:
        write_files(make(), scratch)
    tell(_("Wrote {path}", path=folder))


def _finish(report: "FuzzReport", format_: Format, html: Path | None) -> None:
    from mapcert.fuzz import rendering

    if html:
        write_atomically(html, rendering.render_html(report))
    emit(rendering.render_json(report) if format_ is Format.JSON else rendering.render_text(report))
    if html:
        tell(_("Wrote {path}", path=html))
    raise typer.Exit(report.exit_code)


COMMANDS = (
    (fuzz, _("Travel a map as its consumer would, and find what wrong values its check would miss.")),
    (certify_reader, _("Test someone's map reader on valid maps, invalid ones and mutants.")),
    (harness, _("Write what libFuzzer and AFL++ need to fuzz a reader in C or C++.")),
)
