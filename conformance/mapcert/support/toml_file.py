"""Reads the versioned TOML files that users write."""

import tomllib
from pathlib import Path
from typing import Any

from mapcert.support.causes import toml_cause
from mapcert.support.encodings import read_text
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.versions import require_version

_ = messages(__name__)


def read_toml(path: Path, data: bytes, *, version: int) -> dict[str, Any]:
    """The document without its `version` key, which may be left out and then means 1."""
    try:
        document = tomllib.loads("\n".join(read_text(path, data).splitlines()))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise CannotRun(_("{path} is not valid TOML: {cause}.", path=path, cause=toml_cause(error))) from error
    require_version(path, document.pop("version", 1), version)
    return document
