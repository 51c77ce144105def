"""Profiles: the readings that a user pins."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from mapcert.core.interface.registry import find_standard
from mapcert.core.reading import BadSetting, Reading, T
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

    def __post_init__(self) -> None:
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
        document = read_toml(path, version=PROFILE_VERSION)
        name = str(document.pop("name", path.name))
        return cls(document, name, path)

    def without(self, standard: str, reading: Reading[Any]) -> Self:
        section = {key: value for key, value in self.settings.get(standard, {}).items() if key != reading.name}
        return replace(self, settings={**self.settings, standard: section})

    def pins(self, standard: str, reading: Reading[Any]) -> bool:
        return reading.name in self.settings.get(standard, {})

    def option(self, standard: str, reading: Reading[T]) -> T:
        """The pinned option, else the default."""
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
