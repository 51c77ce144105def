"""Readings: named decisions on what a standard leaves open. Every setting of a profile is one."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from types import ModuleType
from typing import Any, Generic, Literal, TypeVar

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
    loosens: Callable[[T], bool] = lambda option: False
    """Whether an option lets maps pass that the default fails."""
    stated: bool = False
    """The default is the standard's own limit, so an option that loosens it is overruled."""


def statement(name: str, *, clause: str, title: Text, reason: Text) -> Reading[None]:
    """A reading with no alternative."""
    return Reading(name=name, clause=clause, title=title, reason=reason, default=None)


def choice(
    name: str,
    options: Sequence[str],
    *,
    clause: str,
    title: Text,
    reason: Text,
    lenient: Sequence[str] = (),
    stated: bool = False,
) -> Reading[str]:
    """One of several options, of which the first is the default. `lenient` are those that only check less."""

    def parse(value: object) -> str:
        if not isinstance(value, str) or value.strip().lower() not in options:
            raise BadSetting(_("one of {options}", options=", ".join(options)))
        return value.strip().lower()

    return Reading(
        name=name,
        clause=clause,
        title=title,
        reason=reason,
        default=options[0],
        parse=parse,
        options=tuple(options),
        loosens=lambda option: option in lenient,
        stated=stated,
    )


def tolerance(
    name: str,
    default: float,
    unit: str,
    *,
    clause: str,
    title: Text,
    reason: Text,
    looser: Literal["above", "below", "either"] = "above",
    stated: bool = False,
) -> Reading[float]:
    """`looser` says on which side of the default a value lets more pass."""

    def loosens(option: float) -> bool:
        return option != default and looser in ("either", "above" if option > default else "below")

    def parse(value: object) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value < math.inf:
            raise BadSetting(_("a number that is not negative"))
        return float(value)

    return Reading(
        name=name,
        clause=clause,
        title=title,
        reason=reason,
        default=default,
        parse=parse,
        unit=unit,
        loosens=loosens,
        stated=stated,
    )


def readings_in(module: ModuleType) -> list[Reading[Any]]:
    """Those that stand at module level, alone or in tuples."""
    groups = (value if isinstance(value, tuple) else (value,) for value in vars(module).values())
    return list(dict.fromkeys(value for group in groups for value in group if isinstance(value, Reading)))


def describe_option(reading: Reading[T], option: T) -> str | None:
    if option is None:
        return None
    if isinstance(option, tuple) and not hasattr(option, "_fields"):
        return ", ".join(map(str, option)) or None
    return f"{option:g} {reading.unit}".strip() if isinstance(option, float) else str(option) if option else None
