"""Tunes the garbage collector of mapcert's own processes. A program that calls `mapcert.check` keeps its settings."""

import gc


def collect_less_often() -> None:
    """Parsers make millions of small linked objects, and the default threshold spends an eighth of a check on them."""
    gc.set_threshold(20_000, 2, 2)
    # What is loaded by now stays to the end, so no collection need look at it.
    gc.freeze()
