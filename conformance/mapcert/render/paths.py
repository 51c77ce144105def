"""The user's own paths, as a CI service wants them."""

import os
from pathlib import Path
from urllib.parse import quote


def relative(path: Path) -> Path:
    """To the working folder. On Windows, a path on another drive stays whole."""
    try:
        return Path(os.path.relpath(path))
    except ValueError:
        return path.absolute()


def uri(path: Path) -> str:
    path = relative(path)
    return path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))
