"""Tunes the garbage collector. A program that calls `mapcert.check` keeps its settings."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_keeps_models = False


def collect_less_often() -> None:
    """Parsers make millions of small linked objects, and the default threshold spends an eighth of a check on them."""
    gc.set_threshold(20_000, 2, 2)
    # What is loaded by now stays to the end, so no collection need look at it.
    gc.freeze()


def keep_models() -> None:
    """For a process that ends after one check. Freeing the model of a large map takes a fifth of the time."""
    global _keeps_models
    _keeps_models = True


@contextmanager
def not_collecting() -> Iterator[None]:
    """While a model lives, collecting frees nothing, and costs more the larger the model is."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if _keeps_models:
            gc.freeze()
        if was_collecting:
            gc.enable()
