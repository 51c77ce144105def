"""Options that several commands share."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from mapcert.api import adjusted_limits
from mapcert.support.i18n import Message, messages
from mapcert.support.limits import Limits

_ = messages(__name__)


class Language(StrEnum):
    EN = "en"
    ZH = "zh"


def option(*names: str, help: Message, **settings: Any) -> Any:
    return typer.Option(*names, help=str(help), **settings)


def argument(*, help: Message, **settings: Any) -> Any:
    return typer.Argument(help=str(help), **settings)


def parse_limits(settings: list[str] | None) -> Limits:
    return adjusted_limits((name, value) for name, _, value in (setting.partition("=") for setting in settings or ()))


Paths = Annotated[list[Path], argument(metavar="PATH...", help=_("Files, folders or zips: one delivery."))]
StandardId = Annotated[str, argument(metavar="ID", help=_("The standard, such as vstr021."))]
StandardOption = Annotated[
    str | None, option("--standard", metavar="ID", help=_("The standard; recognised from the delivery if left out."))
]
ProfileOption = Annotated[Path | None, option("--profile", help=_("A TOML profile that pins readings."))]
LanguageOption = Annotated[Language | None, option("--lang", help=_("The language; the locale's if left out."))]
LimitOption = Annotated[list[str] | None, option("--limit", metavar="NAME=N", help=_("Adjust a limit; repeatable."))]
JobsOption = Annotated[int | None, option("--jobs", min=1, help=_("How many processor cores to use."))]
MemoryLimitOption = Annotated[str | None, option(metavar="SIZE", help=_("Tables spill to disk past this."))]
SchedulerOption = Annotated[str | None, option("--scheduler", metavar="ADDRESS", help=_("Run on this Dask cluster."))]
OutFolder = Annotated[Path, option("--out", metavar="DIR", help=_("A new or empty folder to write to."))]
SeedOption = Annotated[int, option("--seed", help=_("The same seed gives the same result."))]
