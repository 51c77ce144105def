"""Typer's own words, in help and in usage errors, in the current language."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from mapcert.cli.console import tell
from mapcert.support.i18n import current_language, messages
from mapcert.support.phrasebook import Phrasebook

_ = messages(__name__)

_HELP = {
    r"^Usage: ": _("Usage: "),
    r"^Arguments:": _("Arguments:"),
    r"^Options:": _("Options:"),
    r"^Commands:": _("Commands:"),
    r"\[OPTIONS\]": _("[OPTIONS]"),
    r"COMMAND \[ARGS\]": _("COMMAND [ARGS]"),
    r"\brequired(?=\])": _("required"),
    r"(?<=\[)default: ?": _("default: "),
    r"Show\s+this\s+message\s+and\s+exit\.": _("Show this message and exit."),
}

# The releases of Typer and Click word some of these in more than one way.
_ERRORS = Phrasebook(
    _("Missing argument {name}."),
    _("Missing option {name}."),
    _("Missing command."),
    _("No such command {name}. Did you mean {meant}?"),
    _("No such command {name}."),
    _("No such option: {name} (Possible options: {meant})"),
    _("No such option: {name} Did you mean {meant}?"),
    _("No such option: {name}"),
    _("No such option {name}. (Did you mean one of: {meant}?)"),
    _("No such option {name}. Did you mean {meant}?"),
    _("No such option {name}."),
    _("Option {name} requires an argument."),
    _("Option {name} does not take a value."),
    _("Got unexpected extra argument(s) ({words})"),
    _("Got unexpected extra arguments ({words})"),
    _("Got unexpected extra argument ({words})"),
    _("Invalid value for {name}: {cause}"),
    _("Value error, {cause}"),
    _("{value} is not one of {choices}."),
    _("{value} is not in the range {limits}."),
    _("{value} is not a valid integer."),
    _("{value} is not a valid integer range."),
    _("{value} is not a valid float."),
    _("{value} is not a valid float range."),
    _("Path {path} is not readable."),
    _("Input should be greater than or equal to {limit}"),
    _("Input should be less than or equal to {limit}"),
    _("Input should be a valid integer, unable to parse string as an integer"),
    _("Input should be a valid number, unable to parse string as a number"),
)

# Typer does not export this base class, and takes it from Click in some releases.
_UsageError: Any = typer.BadParameter.__base__


def _translated_help(text: str) -> str:
    for pattern, words in _HELP.items() if current_language() != "en" else ():
        text = re.sub(pattern, str(words), text, flags=re.MULTILINE)
    return text


@contextmanager
def _usage_errors_translated() -> Iterator[None]:
    try:
        yield
    except _UsageError as error:
        # Without any argument, the error's message is the help.
        if current_language() == "en" or type(error).__name__ == "NoArgsIsHelpError":
            raise
        if error.ctx:
            for line in _translated_help(error.ctx.get_usage()).splitlines():
                tell(line)
            tell(_("`{command} --help` lists the options.", command=error.ctx.command_path))
        tell(_("Error: {cause}", cause=_ERRORS.translate(error.format_message())))
        raise typer.Exit(2) from error


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return _translated_help(super().get_help(ctx))


class Group(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return _translated_help(super().get_help(ctx))

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _usage_errors_translated():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _usage_errors_translated():
            return super().invoke(ctx)
