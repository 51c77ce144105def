"""Profiles: the readings that a user pins."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, Self

from mapcert.core.interface.registry import find_standard
from mapcert.core.reading import BadSetting, Reading, T
from mapcert.core.report import Input
from mapcert.support.encodings import read_bytes
from mapcert.support.errors import CannotRun, did_you_mean
from mapcert.support.i18n import messages
from mapcert.support.toml_file import read_toml

_ = messages(__name__)

PROFILE_VERSION = 1


@dataclass(frozen=True)
class Profile:
    """Settings by standard id and reading: `Profile({"vstr021": {"crc-variant": "crc31-reflected"}})`."""

    settings: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    name: str | None = None
    path: Path | None = None
    leave_out: Sequence[str] = ()
    """Patterns of the files, folders and tables that are not to be checked."""
    source: Input | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.leave_out, list | tuple) or not all(isinstance(each, str) for each in self.leave_out):
            raise CannotRun(_('The profile\'s leave-out must be a list of names, such as ["notes.xlsx", "old/*"].'))
        for standard, section in self.settings.items():
            if not isinstance(section, Mapping):
                raise CannotRun(
                    _("The profile's key {key} must stand in a standard's section, such as [vstr021].", key=standard)
                )
            readings = {reading.name: reading for reading in find_standard(standard).readings if reading.parse}
            for key in section:
                if key not in readings:
                    raise CannotRun(
                        _(
                            "The profile sets {key}, which is no setting of {standard}.{hint}",
                            key=key,
                            standard=standard,
                            hint=did_you_mean(key, readings),
                        )
                    )
                self.option(standard, readings[key])

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        path = Path(path)
        data = read_bytes(path)
        document = read_toml(path, data, version=PROFILE_VERSION)
        name, leave_out = str(document.pop("name", "")).strip(), document.pop("leave-out", ())
        name = name if any(map(str.isalnum, name)) else path.name
        return cls(document, name, path, leave_out, Input.of(path.name, data, "profile"))

    @property
    def label(self) -> str | None:
        """What a report calls it. None only if there is no profile."""
        return self.name or (str(_("unnamed")) if self.leave_out or any(self.settings.values()) else None)

    def leaves_out(self, name: str) -> bool:
        """A pattern names a file, a table in it or a folder above it, with or without the leading folders."""
        path = f"/{name.casefold()}"
        for pattern in self.leave_out:
            # Brackets are common in file names, and are no wildcard here.
            tail = pattern.replace("\\", "/").removeprefix("./").strip("/").casefold().replace("[", "[[]")
            if tail and any(fnmatchcase(path, f"*/{tail}{end}") for end in ("", "/*", ":*")):
                return True
        return False

    def without(self, standard: str, reading: Reading[Any]) -> Self:
        section = {key: value for key, value in self.settings.get(standard, {}).items() if key != reading.name}
        return replace(self, settings={**self.settings, standard: section})

    def pins(self, standard: str, reading: Reading[Any]) -> bool:
        return reading.name in self.settings.get(standard, {})

    def option(self, standard: str, reading: Reading[T]) -> T:
        """The pinned option, unless it would widen a limit of the standard; else the default."""
        option = self.asked(standard, reading)
        return reading.default if reading.stated and reading.loosens(option) else option

    def asked(self, standard: str, reading: Reading[T]) -> T:
        if reading.parse is None or not self.pins(standard, reading):
            return reading.default
        value = self.settings[standard][reading.name]
        try:
            return reading.parse(value)
        except BadSetting as error:
            raise CannotRun(
                _(
                    "The profile sets {key} to {value}; it must be {allowed}.",
                    key=f"{standard}.{reading.name}",
                    value=repr(value),
                    allowed=error.args[0],
                )
            ) from error
