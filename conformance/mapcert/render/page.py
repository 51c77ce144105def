"""One self-contained HTML page of bounded size, for any report that extends templates/base.html.j2."""

import base64
import hashlib
from collections.abc import Callable, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from mapcert.render import labels
from mapcert.render.charts import plot
from mapcert.render.escaping import clipped
from mapcert.render.room import Allowance
from mapcert.support.i18n import Message, messages, speaking

MAX_BYTES = 9_500_000
MAX_TEXT = 2000


def render_page(package: str, template: str, language: str, context: Callable[[Allowance], Mapping[str, Any]]) -> bytes:
    """Renders a template in `package`/templates, whose `_` reads that package's catalogue.

    A page that comes out too large is rendered again with half the allowance, which the template knows as `room`.
    """
    environment, share = _environment(package), 1.0

    def room(wanted: int) -> int:
        return max(1, int(wanted * share))

    with speaking(language):
        while True:
            values = {"_": messages(package), "language": language, "room": room, **context(room)}
            page = bytearray()
            for piece in environment.get_template(template).generate(values):
                page += piece.encode()
                if len(page) > MAX_BYTES:
                    break
            else:
                return bytes(page)
            share /= 2
            if room(10**7) == 1:
                raise ValueError(f"{template} has a list that ignores its allowance")


@cache
def _environment(package: str) -> Environment:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package), PackageLoader("mapcert.render")]),
        autoescape=True,
        finalize=_inert,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals |= {"_": messages(__name__), "labels": labels, "asset": _asset, "plot": plot}
    environment.filters |= {"clipped": clipped, "grouped": "{:,}".format, "csp_hash": _csp_hash}
    return environment


def _inert(value: object) -> object:
    """Every text that a template prints is bounded and free of control characters; Jinja then escapes it."""
    if isinstance(value, str | Message) and not isinstance(value, Markup):
        return clipped(str(value), MAX_TEXT)
    return value


def _asset(*names: str, package: str = "mapcert.render") -> Markup:
    return Markup("".join(files(package).joinpath("templates", name).read_text(encoding="utf-8") for name in names))


def _csp_hash(script: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
