"""The version of mapcert, and the format versions of the files that users keep."""

from functools import cache
from importlib.metadata import version
from pathlib import Path

from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)


@cache
def mapcert_version() -> str:
    return version("mapcert")


def require_version(path: Path | str, found: object, known: int) -> None:
    if type(found) is not int or found < 1:
        raise CannotRun(
            _(
                "The format version of {path} must be a whole number without quotes, such as {known}. It is {found}.",
                path=path,
                found=repr(found),
                known=known,
            )
        )
    if found > known:
        raise CannotRun(
            _(
                "{path} has format version {found}; this mapcert reads up to version {known}.",
                path=path,
                found=repr(found),
                known=known,
            )
        )
