"""Runs independent pieces of work on a Dask cluster whose workers see the same files."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from mapcert.core.errors import CannotRun
from mapcert.core.i18n import messages

_ = messages(__name__)

Item = TypeVar("Item")
Result = TypeVar("Result")

CONNECT_SECONDS = 10
DESERTED_SECONDS = 60
"""How long to wait while the cluster has no worker at all."""
POLL_SECONDS = 2


@contextmanager
def connected(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError as error:
        raise CannotRun(_("--scheduler needs Dask. Install it with: pip install 'mapcert[cluster]'")) from error
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise CannotRun(_("No Dask scheduler answers at {address}: {cause}", address=address, cause=error)) from error
    with client:
        yield client


def require_shared(client: Any, paths: Iterable[Path]) -> None:
    """A worker that lacks a file, or runs other rules, must stop the check and not change its findings."""
    try:
        answers = client.run(_inspect, list(paths))
    except ImportError as error:
        raise CannotRun(_("A worker of the cluster does not have mapcert installed.")) from error
    for worker, (theirs, missing) in answers.items():
        if theirs != version("mapcert"):
            raise CannotRun(
                _("The worker {worker} has another version of mapcert, {version}.", worker=worker, version=theirs)
            )
        if missing:
            raise CannotRun(
                _(
                    "The worker {worker} cannot see {path}. The delivery and TMPDIR must be on shared storage.",
                    worker=worker,
                    path=missing[0],
                )
            )


def _inspect(paths: Sequence[Path]) -> tuple[str, list[Path]]:
    return version("mapcert"), [path for path in paths if not path.exists()]


def map_on(client: Any, work: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
    """Dask runs a task again elsewhere if its worker dies, so `work` must bear being run twice."""
    futures = client.map(work, list(items), pure=False)[::-1]
    while futures:
        yield _result(client, futures.pop())


def _result(client: Any, future: Any) -> Any:
    from distributed import KilledWorker
    from distributed.client import FutureCancelledError

    last_seen = time.monotonic()
    while True:
        try:
            return future.result(timeout=POLL_SECONDS)
        except (KilledWorker, FutureCancelledError) as error:
            raise CannotRun(_("The cluster failed: {cause}", cause=error)) from error
        except TimeoutError as error:
            if client.nthreads():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > DESERTED_SECONDS:
                raise CannotRun(_("The cluster has no worker.")) from error
