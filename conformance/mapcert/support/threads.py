"""Work that overlaps within one process. DuckDB, Arrow, numpy and shapely let other threads run meanwhile."""

import os
import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from functools import partial
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def is_memory_capped() -> bool:
    """Under such a cap each thread's stack and heap count in full, used or not."""
    if sys.platform == "win32":
        return False
    import resource

    limits = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
    return any(resource.getrlimit(limit)[0] != resource.RLIM_INFINITY for limit in limits)


def drawn_ahead(items: Generator[Item, None, None], count: int) -> Generator[Item, None, None]:
    """Another thread draws up to `count` items before they are asked for. None of them may be None."""
    pool = ThreadPoolExecutor(1)
    draw = partial(pool.submit, partial(copy_context().run, lambda: next(items, None)))
    pending = deque(draw() for _item in range(count))
    try:
        while (item := pending.popleft().result()) is not None:
            pending.append(draw())
            yield item
    finally:
        pool.shutdown(cancel_futures=True)
        items.close()


@contextmanager
def side_by_side(
    work: Callable[[Item], Iterable[Result]], items: Sequence[Item], threads: int, stop: Callable[[], None]
) -> Iterator[Callable[[Item], Iterator[Result]]]:
    """Starts all the work, and gives a stand-in for it, which yields and raises what it did for an item.

    If the block fails, `stop` is to make the work that has begun end soon.
    """

    def gather(item: Item) -> None:
        for result in work(item):
            results[item].append(result)

    def replay(item: Item) -> Iterator[Result]:
        future = futures.pop(item)
        future.exception()
        yield from results.pop(item)
        future.result()

    results: dict[Item, list[Result]] = {item: [] for item in items}
    with ThreadPoolExecutor(threads) as pool:
        try:
            futures = {item: pool.submit(copy_context().run, gather, item) for item in items}
            yield replay
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            stop()
            raise
