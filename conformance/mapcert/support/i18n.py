"""Messages that are translated through gettext only when they are shown."""

import gettext
import importlib.util
import io
import locale
import os
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Protocol

LANGUAGES = ("en", "zh")

_language: ContextVar[str] = ContextVar("language", default="en")


@dataclass(frozen=True, slots=True)
class Message:
    """An English template and its values; `str()` gives it in the current language."""

    module: str
    template: str
    values: Mapping[str, object] = field(default_factory=dict, hash=False)

    def __str__(self) -> str:
        language = _language.get()
        if language == "en":
            return self.template.format_map(self.values) if self.values else self.template
        text = _catalogue(self.module, language).gettext(self.template)
        return _spaced(text, self.values).format_map(self.values) if self.values else text

    def __format__(self, spec: str) -> str:
        return format(str(self), spec)


Text = Message | str

_HAN = "[\u4e00-\u9fff]"
_NESTED = re.compile(rf"(?:(?<={_HAN})( ?))?\{{(\w+)\}}(?:( ?)(?={_HAN}))?")


def _spaced(template: str, values: Mapping[str, object]) -> str:
    """Chinese has a space beside Latin letters and digits, and none between its own characters.

    Which of them a nested message begins or ends with is not known until it is filled in.
    """

    def gap(written: str | None, edge: str) -> str:
        if written is None or edge >= "\u3000":
            return ""
        return " " if edge.isalnum() else written

    def respace(match: re.Match[str]) -> str:
        value = values.get(match[2])
        if not isinstance(value, Message) or (match[1] is None and match[3] is None):
            return match[0]
        text = str(value)
        return f"{gap(match[1], text[:1])}{{{match[2]}}}{gap(match[3], text[-1:])}"

    return _NESTED.sub(respace, template)


class Translator(Protocol):
    def __call__(self, template: str, /, **values: object) -> Message: ...


def messages(module: str) -> Translator:
    """The `_` of a module. Its catalogue is the nearest `locale/zh.po` up the package tree."""

    def translate(template: str, /, **values: object) -> Message:
        return Message(module, template, values)

    return translate


def current_language() -> str:
    return _language.get()


@contextmanager
def speaking(language: str) -> Iterator[None]:
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def locale_language() -> str:
    """Chinese where the user's locale is, else English."""
    names = (os.environ.get(variable) for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    # Windows sets none of these, and calls the locale "Chinese (Simplified)_China".
    name = next(filter(None, names), None) or locale.setlocale(locale.LC_CTYPE)
    return "zh" if name.lower().startswith(("zh", "chinese")) else "en"


def catalogue_path(source: Path, language: str) -> Path | None:
    candidates = (folder / "locale" / f"{language}.po" for folder in source.parents)
    return next((path for path in candidates if path.is_file()), None)


@cache
def _catalogue(module: str, language: str) -> gettext.NullTranslations:
    spec = importlib.util.find_spec(module)
    path = catalogue_path(Path(spec.origin), language) if spec and spec.origin else None
    return _compiled(path) if path else gettext.NullTranslations()


@cache
def _compiled(path: Path) -> gettext.GNUTranslations:
    """Compiled on first use, so that no binary catalogue can fall behind its source."""
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    with path.open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
