"""Runs independent pieces of work here, in other processes or on a cluster."""

import multiprocessing
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from functools import cached_property
from pathlib import Path
from typing import Any, Protocol

from mapcert.support import cluster
from mapcert.support.cluster import Item, Result
from mapcert.support.collector import collect_less_often
from mapcert.support.errors import MachineFailed
from mapcert.support.i18n import messages
from mapcert.support.threads import usable_cores

_ = messages(__name__)

MAX_BATCHES = 64
MOST_UNASKED = 8
MAX_WINDOWS_WORKERS = 61
"""Windows cannot wait for more processes at once."""


class Settings(Protocol):
    @property
    def jobs(self) -> int | None: ...

    @property
    def scheduler(self) -> str | None: ...

    @property
    def has_workers(self) -> bool: ...


class _Workers:
    """Started on first use, and stopped with the stack."""

    def __init__(self, options: Settings, stack: ExitStack) -> None:
        self.options, self._stack = options, stack

    @cached_property
    def client(self) -> Any:
        return self._stack.enter_context(cluster.connected(self.options.scheduler or ""))

    @cached_property
    def pool(self) -> ProcessPoolExecutor:
        context = multiprocessing.get_context("fork" if _may_fork() else "spawn")
        pool = ProcessPoolExecutor(self.count(), context, _prepare_worker)
        self._stack.callback(pool.shutdown, cancel_futures=True)
        return pool

    def count(self) -> int:
        """Of processes. That of a cluster may change at any time."""
        if self.options.scheduler:
            return cluster.count_workers(self.client)
        jobs = self.options.jobs or 1
        return min(jobs, MAX_WINDOWS_WORKERS) if sys.platform == "win32" else jobs

    def submit(self, work: Callable[[Item], Result], item: Item, turn: int) -> Callable[[], Result]:
        if self.options.scheduler:
            return cluster.submit(self.client, work, item, turn)
        return self.pool.submit(work, item).result


def spare_workers() -> int:
    """How many to start unasked: none but this process where the system lets no two share a lock."""
    try:
        multiprocessing.get_context("fork" if _may_fork() else "spawn").Lock()
    except (ImportError, OSError):
        return 1
    return min(usable_cores(), MOST_UNASKED)


def _may_fork() -> bool:
    """A forked worker need not import the libraries again. But it can deadlock if any other thread runs."""
    threads = Path("/proc/self/task")
    return sys.platform == "linux" and threads.is_dir() and len(list(threads.iterdir())) == 1


def _prepare_worker() -> None:
    # Ctrl-C reaches the workers too, and each would print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    collect_less_often()


_kept: ContextVar[_Workers | None] = ContextVar("workers", default=None)


@contextmanager
def keep_workers(options: Settings, shared: Iterable[Path] = ()) -> Iterator[_Workers]:
    """Lets every `map_in_order` inside use the same workers. Those of a cluster must see the `shared` paths."""
    kept = _kept.get()
    if kept and (kept.options.jobs, kept.options.scheduler) == (options.jobs, options.scheduler):
        yield kept
        return
    with ExitStack() as stack:
        workers = _Workers(options, stack)
        stack.callback(_kept.reset, _kept.set(workers))
        if options.scheduler:
            cluster.require_shared(workers.client, shared)
        yield workers


def batches(items: Sequence[Item]) -> list[Sequence[Item]]:
    """The split ignores the number of workers, so that no result can depend on it."""
    size = -(-len(items) // MAX_BATCHES) or 1
    return [items[start : start + size] for start in range(0, len(items), size)]


def map_in_order(work: Callable[[Item], Result], items: Sequence[Item], options: Settings) -> Iterator[Result]:
    if not options.scheduler and len(items) <= 1:
        return map(work, items)
    return stream_in_order(work, items, options, ahead=len(items))


def stream_in_order(
    work: Callable[[Item], Result], items: Iterable[Item], options: Settings, ahead: int = 2
) -> Iterator[Result]:
    """Draws only `ahead` items for each worker before their results are asked for, so `items` may end at any time."""
    if not options.has_workers:
        yield from map(work, items)
        return
    pending: deque[Callable[[], Result]] = deque()
    with keep_workers(options) as workers:
        try:
            for turn, item in enumerate(items):
                pending.append(workers.submit(work, item, turn))
                while len(pending) >= ahead and len(pending) >= ahead * workers.count():
                    yield pending.popleft()()
            while pending:
                yield pending.popleft()()
        except BrokenExecutor as error:
            raise MachineFailed(
                _("A worker process died, most likely for lack of memory. Try fewer --jobs.")
            ) from error
