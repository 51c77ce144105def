"""Valid drafts of any standard, as a Hypothesis strategy."""

from random import Random
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir

from mapcert.core.interface.standard import Standard

Plan = TypeVar("Plan")


def drafts(standard: Standard, max_size: int | None = None) -> st.SearchStrategy[Any]:
    maker = standard.maker
    most = 2 * maker.default_size if max_size is None else max_size
    if maker.generate:
        return maker.generate(most)
    return st.builds(maker.build, st.integers(1, most), st.integers(0, 2**32 - 1))


def examples(standard: Standard, count: int, seed: int) -> list[Any]:
    """Generated drafts, of which the plainest is the first."""
    drawn: list[Any] = []

    @hypothesis.seed(seed)
    @settings(
        max_examples=count,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        derandomize=False,
    )
    @given(drafts(standard))
    def collect(draft: Any) -> None:
        drawn.append(draft)

    # Hypothesis would leave its caches in the current folder, which may be a delivery.
    with TemporaryDirectory(prefix="mapcert-") as folder:
        set_hypothesis_home_dir(folder)
        try:
            collect()
        finally:
            set_hypothesis_home_dir(None)
    return drawn


class Details(Random):
    """Scatters small objects over a map. By default there are none."""

    def __init__(self, density: int = 0, key: str = "") -> None:
        super().__init__(key)
        self._density = density

    def __repr__(self) -> str:
        return f"Details({self._density})"

    def count(self, most: int) -> int:
        """How many to put at one place: none at density 0, one at density 1, and up to `most` from 32 on."""
        return self._density and self.randint(1, min(most, max(1, most * self._density // 32)))


def with_details(plans: st.SearchStrategy[Plan]) -> st.SearchStrategy[tuple[Plan, Details]]:
    """The details depend on the whole plan.

    Hypothesis follows each new example with near copies, which would otherwise be the same map but for one value.
    """
    # A byte is seldom 0, and what is drawn first is seldom left at its plainest.
    return st.builds(lambda byte, plan: (plan, Details(byte[0], repr(plan))), st.binary(min_size=1, max_size=1), plans)
