"""The symbols of a point in time and of a duration: their order, and their values against the calendar."""

import calendar
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mapcert.support.i18n import Text, messages
from mapcert.tables.timedomain.dialects import Dialect
from mapcert.tables.timedomain.problem import Flaw

_ = messages(__name__)

_NAMES = {
    "y": _("the year"),
    "M": _("the month"),
    "w": _("the week"),
    "d": _("the day"),
    "t": _("the weekday"),
    "h": _("the hour"),
    "m": _("the minute"),
    "s": _("the second"),
    "z": _("the fuzzy time"),
}
_VALUES = {
    "M": range(1, 13),
    "w": range(1, 54),
    "d": range(1, 32),
    "t": range(1, 9),
    "h": range(24),
    "m": range(60),
    "s": range(60),
    "z": range(50),
}
# GDF has no t in a duration, but the example in T/ITS 0063 ends its days with {t6}.
_DURATION_ORDER = "yMwdthmsz"
_DURATION_VALUES = dict.fromkeys("yMwdhms", range(100)) | {"t": range(1, 9), "z": range(50, 100)}
_LEAP_YEAR = 2000


@dataclass(frozen=True, slots=True)
class Symbol:
    index: int
    unit: str
    digits: str
    negative: bool

    @property
    def value(self) -> int:
        """-1, which no unit allows, for more digits than the unit has."""
        return int(self.digits) if len(self.digits) <= (4 if self.unit == "y" else 2) else -1

    def __str__(self) -> str:
        return self.unit + self.digits[:10]


def point_flaws(symbols: Sequence[Symbol], dialect: Dialect) -> Iterator[Flaw]:
    yield from _order_flaws(symbols, dialect.order)
    values = _VALUES | {"y": dialect.years}
    known: dict[str, int] = {}
    for symbol in symbols:
        if symbol.negative and not (dialect.backwards and symbol.unit in "dhms"):
            yield Flaw(symbol.index - 1, _("{symbol} cannot be negative", symbol=symbol))
        elif symbol.unit not in values:
            if not re.fullmatch("[1-5][1-7]", symbol.digits):
                yield Flaw(symbol.index, _("{symbol} needs a week 1 to 5, then a weekday 1 to 7", symbol=symbol))
        elif symbol.value not in values[symbol.unit]:
            yield Flaw(symbol.index, _out_of_range(symbol, values[symbol.unit]))
        elif symbol.unit == "d" and not symbol.negative and symbol.value > (days := _days_of_month(known)):
            yield Flaw(symbol.index, _("that month has {days} days, and no {symbol}", days=days, symbol=symbol))
        else:
            known[symbol.unit] = symbol.value


def duration_flaws(symbols: Sequence[Symbol]) -> Iterator[Flaw]:
    yield from _order_flaws(symbols, _DURATION_ORDER)
    for symbol in symbols:
        allowed = _DURATION_VALUES.get(symbol.unit)
        if allowed and symbol.value not in allowed:
            cause = _(
                "in a duration, {unit} runs from {low} to {high}", unit=symbol.unit, low=allowed[0], high=allowed[-1]
            )
            yield Flaw(symbol.index, cause)


def ends_before_start(start: Sequence[Symbol], end: Sequence[Symbol]) -> bool:
    """Only dated periods can: one that recurs, such as 22:00 to 6:00, wraps around."""
    if any(symbol.negative for symbol in (*start, *end)):
        return False
    for unit, first, last in zip("yMdhms", start, end, strict=False):
        if not first.unit == last.unit == unit:
            break
        if first.value != last.value:
            return last.value < first.value
    return False


def _order_flaws(symbols: Sequence[Symbol], order: str) -> Iterator[Flaw]:
    place = -1
    for symbol in symbols:
        # Only weekdays may repeat.
        place = order.find(symbol.unit, max(place, 0) if symbol.unit == "t" else place + 1)
        if symbol.unit not in order:
            yield Flaw(symbol.index, _("the unit {unit} is not allowed here", unit=symbol.unit))
        elif place < 0:
            cause = _("{symbol} is repeated or out of order; units run {order}", symbol=symbol, order=" ".join(order))
            yield Flaw(symbol.index, cause)
        if place < 0:
            return


def _out_of_range(symbol: Symbol, allowed: range) -> Text:
    name = _NAMES[symbol.unit]
    return _("{name} {symbol} is outside {low} to {high}", name=name, symbol=symbol, low=allowed[0], high=allowed[-1])


def _days_of_month(known: dict[str, int]) -> int:
    # The Gregorian calendar repeats every 400 years, and Python's has no year 0.
    year = _LEAP_YEAR + known.get("y", 0) % 400
    return calendar.monthrange(year, known.get("M", 1))[1]
