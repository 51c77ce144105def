"""Sizes as people type them."""

import re

from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)


def parse_size(text: str) -> int:
    """`500`, `2GB` (powers of 1000) or `1.5 GiB` (powers of 1024)."""
    match = re.fullmatch(r"([0-9]{1,18}(?:\.[0-9]+)?) *(?:([KMGT])(I?))?B?", text.strip().upper())
    if not match:
        raise CannotRun(_("{text} is not a size. Write it like 500, 64MB or 2GB.", text=repr(text)))
    number, prefix, binary = match.groups()
    return int(float(number) * (1024 if binary else 1000) ** " KMGT".index(prefix or " "))
