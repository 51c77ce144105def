"""The commands. Imported once the language is known, since their help is translated as it loads."""

import importlib
import pkgutil
from typing import Annotated

import typer

from mapcert.cli import commands
from mapcert.cli.parameters import LanguageOption, option
from mapcert.cli.usage import Command, Group
from mapcert.support.i18n import messages
from mapcert.support.versions import mapcert_version

_ = messages(__name__)

app = typer.Typer(
    cls=Group, add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None
)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"mapcert {mapcert_version()}")
        raise typer.Exit


@app.callback(help=str(_("Check digital map deliveries against Chinese standards.")))
def _root(
    version: Annotated[bool, option("--version", callback=_show_version, help=_("Show the version."))] = False,
    lang: LanguageOption = None,
) -> None:
    pass


for module in pkgutil.iter_modules(commands.__path__):
    for command, summary in importlib.import_module(f"{commands.__name__}.{module.name}").COMMANDS:
        app.command(cls=Command, help=str(summary))(command)
