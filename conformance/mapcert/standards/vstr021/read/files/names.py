"""File names: `X.Y`, the station's number and the file's type (6.5)."""

import re
from typing import NamedTuple

_NAME = re.compile(r"([0-9]{1,9})\.([0-9])")


class FileName(NamedTuple):
    station: int
    file_type: int


def parse_name(basename: str) -> FileName | None:
    match = _NAME.fullmatch(basename)
    return FileName(int(match[1]), int(match[2])) if match else None
