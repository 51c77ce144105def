"""`mapcert produce`."""

from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Annotated

import typer

from mapcert.api import checked, load_profile
from mapcert.cli.console import emit, tell
from mapcert.cli.parameters import LanguageOption, OutFolder, ProfileOption, option
from mapcert.core.options import Options
from mapcert.core.runner import summarise
from mapcert.render.text import render_text
from mapcert.support.errors import CannotRun
from mapcert.support.files import new_folder
from mapcert.support.i18n import current_language, messages

if TYPE_CHECKING:
    from mapcert.standards.vstr021.read.design.plan import Plan

_ = messages(__name__)

MAX_NAMES = 20


def produce(
    design_table: Annotated[
        list[Path], option(help=_("T/VSTR 021: a track or key-point table, as XLSX, XLS or CSV; repeatable."))
    ],
    survey: Annotated[list[Path], option(help=_("Samples along the tracks, as CSV, NMEA or GPX; repeatable."))],
    out: OutFolder,
    station: Annotated[
        list[str] | None,
        option(metavar="[NAME=]NUMBER", help=_("A station's number, where the tables lack it; repeatable.")),
    ] = None,
    data_version: Annotated[int, option(min=1, max=0xFFFF, help=_("The data version to write."))] = 1,
    profile: ProfileOption = None,
    lang: LanguageOption = None,
) -> None:
    from mapcert.make.sheets import as_csv
    from mapcert.standards.vstr021 import STANDARD, readings
    from mapcert.standards.vstr021.make import writer
    from mapcert.standards.vstr021.make.production import stations
    from mapcert.standards.vstr021.make.samples.evidence import SURVEY_HEADER
    from mapcert.standards.vstr021.read.design.plan import read_plans
    from mapcert.standards.vstr021.read.survey.fixes import read_survey

    settings, limits = load_profile(profile), Options().limits
    for path in (*design_table, *survey):
        limits.enforce("memory-file-size", path.stat().st_size, str(path))
    plans = read_plans(design_table, settings.option(STANDARD.id, readings.DESIGN_UNIT), limits).plans
    for setting in station or ():
        _number_station(plans, setting)
    is_pinned = settings.pins(STANDARD.id, readings.SURVEY_ANGLES)
    angles = settings.option(STANDARD.id, readings.SURVEY_ANGLES) if is_pinned else None
    surveys = [read_survey(path, settings.option(STANDARD.id, readings.SURVEY_COLUMNS), angles) for path in survey]
    product = stations.produce(plans, surveys, data_version)
    for (file, reason), lines in product.dropped.items():
        tell(
            _(
                "{file}: dropped {count} sample(s), {reason}; lines {lines}",
                file=file,
                count=len(lines),
                reason=reason,
                lines=_runs(lines),
            )
        )
    for number, assumed in product.assumed.items():
        if tracks := product.turned[number]:
            turned = _("these tracks were surveyed from their end, and were turned round")
            tell(_("Station {station}: {what} ({names})", station=number, what=turned, names=_listed(tracks)))
        for default, names in assumed.items():
            if names:
                tell(
                    _(
                        "Station {station}, default: {what} ({names})",
                        station=number,
                        what=default,
                        names=_listed(names),
                    )
                )
    with new_folder(out) as folder, TemporaryDirectory(prefix="mapcert-") as scratch:
        writer.write(product.draft, folder, settings)
        kept = Path(scratch, "kept-samples.csv")
        rows = ((fix.station, "" if fix.key_point else fix.track, fix.key_point, *fix[:2]) for fix in product.kept)
        kept.write_bytes(as_csv([SURVEY_HEADER, *rows]))
        options = Options(
            profile=settings.without(STANDARD.id, readings.SURVEY_COLUMNS).without(STANDARD.id, readings.SURVEY_ANGLES),
            language=current_language(),
            surveys=(kept,),
            survey_kind="production",
            design_tables=tuple(design_table),
        )
        with checked([folder], STANDARD.id, options) as run:
            report = summarise(run)
    emit(render_text(report))
    tell(_("Wrote {path}", path=out))
    raise typer.Exit(report.exit_code())


def _number_station(plans: Sequence["Plan"], setting: str) -> None:
    from mapcert.standards.vstr021.read.labels import names_station

    name, _equals, number = setting.rpartition("=")
    named = [plan for plan in plans if not name or names_station(name, None, plan.station)]
    if len(named) != 1 or not number.isdecimal() or not 0 < int(number[:6]) <= 0xFFFF:
        known = ", ".join(plan.station for plan in plans)
        raise CannotRun(_("--station takes NAME=NUMBER, with a number up to 65535 and one of: {known}.", known=known))
    named[0].number = int(number)


def _listed(names: Sequence[object]) -> str:
    distinct = list(dict.fromkeys(map(str, names)))
    return ", ".join(distinct[:MAX_NAMES]) + ", …" * (len(distinct) > MAX_NAMES)


def _runs(lines: Sequence[int]) -> str:
    """3, 7-9"""
    known = set(filter(None, lines))
    starts, ends = (sorted(line for line in known if line + step not in known) for step in (-1, 1))
    return _listed([a if a == b else f"{a}-{b}" for a, b in zip(starts, ends, strict=True)]) or "–"


COMMANDS = ((produce, _("Make T/VSTR 021 files from design tables and survey samples, and check them.")),)
