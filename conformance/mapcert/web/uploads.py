"""The files that the page sends for one check, and the arguments that name them."""

import os
import sys
from pathlib import Path, PureWindowsPath

from mapcert.support.causes import system_cause
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)

ROLES = ("delivery", "previous", "profile", "survey", "design-table")
MAX_COMMAND_LINE = 30_000
"""Windows allows 32,767 characters."""


class Uploads:
    def __init__(self, root: Path, limits: Limits) -> None:
        self._root, self._limits = root, limits
        self._count = 0

    def append(self, role: str, name: str, offset: int, piece: bytes) -> None:
        """A file comes in pieces, in order. `name` is its path inside what was dropped."""
        parts = name.split("/")
        if role not in ROLES or not all(map(_is_plain, parts)):
            raise CannotRun(_("A file cannot be called {name} on this machine.", name=name))
        self._limits.enforce("file-size", offset + len(piece), name)
        if not offset:
            self._count += 1
            self._limits.enforce("entries", self._count, name)
        path = self._root.joinpath(_folder(role), *parts)
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("r+b" if offset else "xb") as stream:
                if stream.seek(0, os.SEEK_END) != offset:
                    raise CannotRun(_("A part of {name} was lost on its way. Try again.", name=name))
                stream.write(piece)
        except FileExistsError as error:
            raise CannotRun(_("Two files are called {name}. Drop the folders that hold them.", name=name)) from error
        except OSError as error:
            raise CannotRun(_("Cannot write {path}: {cause}.", path=name, cause=system_cause(error))) from error

    def arguments(self) -> list[str]:
        """Relative to the root: what a user would type who had the same files."""
        delivery, previous = self._dropped("delivery"), self._dropped("previous")
        if not delivery:
            raise CannotRun(_("Add the delivery first."))
        if len(self._dropped("profile")) > 1:
            raise CannotRun(_("A check takes one profile."))
        words = delivery if sum(len(name) + 3 for name in delivery) < MAX_COMMAND_LINE else [_folder("delivery")]
        if previous:
            words.append(f"--previous={previous[0] if len(previous) == 1 else _folder('previous')}")
        for role in ("profile", "survey", "design-table"):
            words += [f"--{role}={name}" for name in self._dropped(role)]
        return words

    def _dropped(self, role: str) -> list[str]:
        return sorted(str(path.relative_to(self._root)) for path in self._root.joinpath(_folder(role)).glob("*"))


def as_dropped(text: str) -> str:
    """A message of the check without the folders, which the user never saw."""
    for role in ROLES:
        text = text.replace(_folder(role) + os.sep, "")
    return text


def _folder(role: str) -> str:
    return f"mapcert-{role}"


def _is_plain(part: str) -> bool:
    """One step down, to a file of just this name."""
    if part in ("", ".", "..") or "\0" in part:
        return False
    if sys.platform != "win32":
        return True
    return set(part).isdisjoint(":\\") and part == part.rstrip(". ") and not PureWindowsPath(part).is_reserved()
