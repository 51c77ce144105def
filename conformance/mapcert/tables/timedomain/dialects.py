"""The two dialects. They share one grammar, and differ in the symbols and forms that they allow."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mapcert.core.report import Severity


@dataclass(frozen=True, kw_only=True)
class Dialect:
    order: str
    """The units of a point in time, in the order in which they may stand."""
    years: range
    durations: bool
    """`{h4}` after a start."""
    backwards: bool
    """A minus sign before a unit, a duration or a lone start."""
    keywords: frozenset[str] = frozenset()
    """Words that may stand in square brackets, as in `[Z]`; with a minus sign too."""
    single_fuzzy_time: bool
    brackets_required: bool
    lapses: Mapping[str, Severity] = field(hash=False)
    """How grave it is to write a `space`, a `capital-year`, or a `bare-point` without its round brackets."""


GBT = Dialect(
    # A.2 stores the weekday after the time of day, and table A.3 before it.
    order="yMdthmstz",
    years=range(1000, 10000),
    durations=False,
    backwards=False,
    keywords=frozenset({"Z"}),
    single_fuzzy_time=True,
    brackets_required=False,
    # The appendix forbids or never defines these, and prints each in its own examples.
    lapses=dict.fromkeys(("space", "capital-year", "bare-point"), Severity.WARNING),
)

GDF = Dialect(
    order="yMwdtflhmsz",
    years=range(10000),
    durations=True,
    backwards=True,
    single_fuzzy_time=False,
    brackets_required=True,
    # T/ITS 0063 lists the characters that may be used.
    lapses=dict.fromkeys(("space", "capital-year", "bare-point"), Severity.ERROR),
)
