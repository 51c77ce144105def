"""Readings: named decisions on what a standard leaves open. Every setting of a profile is one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Any, Generic, TypeVar

from mapcert.support.i18n import Text, messages

_ = messages(__name__)

T = TypeVar("T")


class BadSetting(Exception):
    """A profile's value does not fit its reading; the argument says what would."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Reading(Generic[T]):
    name: str
    """Its key in the standard's section of a profile."""
    clause: str
    title: Text
    reason: Text
    default: T
    parse: Callable[[object], T] | None = None
    """From a TOML value, raising BadSetting. None where there is nothing to choose."""
    options: tuple[str, ...] = ()
    unit: str = ""


def statement(name: str, *, clause: str, title: Text, reason: Text) -> Reading[None]:
    """A reading with no alternative."""
    return Reading(name=name, clause=clause, title=title, reason=reason, default=None)


def choice(name: str, options: Sequence[str], *, clause: str, title: Text, reason: Text) -> Reading[str]:
    """One of several options, of which the first is the default."""

    def parse(value: object) -> str:
        if not isinstance(value, str) or value.strip().lower() not in options:
            raise BadSetting(_("one of {options}", options=", ".join(options)))
        return value.strip().lower()

    return Reading(
        name=name, clause=clause, title=title, reason=reason, default=options[0], parse=parse, options=tuple(options)
    )


def tolerance(name: str, default: float, unit: str, *, clause: str, title: Text, reason: Text) -> Reading[float]:
    def parse(value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < math.inf:
            raise BadSetting(_("a number that is not negative"))
        return float(value)

    return Reading(name=name, clause=clause, title=title, reason=reason, default=default, parse=parse, unit=unit)


def readings_in(module: ModuleType) -> list[Reading[Any]]:
    """Those that stand at module level, alone or in tuples."""
    groups = (value if isinstance(value, tuple) else (value,) for value in vars(module).values())
    return list(dict.fromkeys(value for group in groups for value in group if isinstance(value, Reading)))


def describe_option(reading: Reading[T], option: T) -> str | None:
    if option is None:
        return None
    return f"{option:g} {reading.unit}".strip() if isinstance(option, float) else str(option) if option else None
