"""Valid drafts of any standard, as a Hypothesis strategy."""

from typing import Any

from hypothesis import strategies as st

from mapcert.core.interface.standard import Standard


def drafts(standard: Standard, max_size: int | None = None) -> st.SearchStrategy[Any]:
    maker = standard.maker
    most = 2 * maker.default_size if max_size is None else max_size
    if maker.generate:
        return maker.generate(most)
    return st.builds(maker.build, st.integers(1, most), st.integers(0, 2**32 - 1))
