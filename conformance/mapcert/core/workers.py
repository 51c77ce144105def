"""Runs independent pieces of work here or in other processes."""

import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import TypeVar

from mapcert.core.errors import CannotRun
from mapcert.core.i18n import messages
from mapcert.core.options import Options

_ = messages(__name__)

Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_BATCHES = 64


def batches(items: Sequence[Item]) -> list[Sequence[Item]]:
    """The split ignores the number of workers, so that no result can depend on it."""
    size = -(-len(items) // MAX_BATCHES) or 1
    return [items[start : start + size] for start in range(0, len(items), size)]


def map_in_order(work: Callable[[Item], Result], items: Sequence[Item], options: Options) -> Iterator[Result]:
    workers = min(options.jobs or 1, len(items))
    if workers <= 1:
        yield from map(work, items)
        return
    # Forking a process that runs threads can deadlock, and Windows cannot fork at all.
    pool = ProcessPoolExecutor(workers, mp_context=multiprocessing.get_context("spawn"))
    try:
        yield from pool.map(work, items)
    except BrokenExecutor as error:
        raise CannotRun(_("A worker process died, most likely for lack of memory. Try fewer --jobs.")) from error
    finally:
        pool.shutdown(cancel_futures=True)
