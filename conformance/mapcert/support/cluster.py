"""Runs independent pieces of work on a Dask cluster whose workers see the same files."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from mapcert.support.errors import MachineFailed
from mapcert.support.i18n import messages
from mapcert.support.versions import mapcert_version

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
        raise MachineFailed(_("--scheduler needs Dask. Install it with: pip install 'mapcert[cluster]'")) from error
    for logger in ("distributed", "distributed.client"):
        logging.getLogger(logger).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise MachineFailed(
            _("No Dask scheduler answers at {address}: {cause}", address=address, cause=error)
        ) from error
    with client:
        yield client


@contextmanager
def _failures(client: Any) -> Iterator[None]:
    """Once the scheduler is gone, Dask raises all kinds of errors. Those of the work itself pass."""
    from distributed import KilledWorker
    from distributed.client import FutureCancelledError
    from distributed.comm.core import CommClosedError

    try:
        yield
    except Exception as error:
        if isinstance(error, CommClosedError) or client.status != "running":
            raise MachineFailed(_("The connection to the cluster's scheduler was lost.")) from error
        if isinstance(error, KilledWorker | FutureCancelledError):
            raise MachineFailed(_("The cluster failed: {cause}", cause=error)) from error
        raise


def count_workers(client: Any) -> int:
    """Waits for one, if there is none."""
    start = time.monotonic()
    with _failures(client):
        while not (count := len(client.nthreads())):
            if time.monotonic() - start > DESERTED_SECONDS:
                raise MachineFailed(_("The cluster has no worker."))
            time.sleep(POLL_SECONDS / 10)
    return count


def require_shared(client: Any, paths: Iterable[Path]) -> None:
    """A worker that lacks mapcert or a file must stop the run before it begins."""
    count_workers(client)
    try:
        with _failures(client):
            answers = client.run(_missing, list(paths))
    except ImportError as error:
        raise MachineFailed(_("A worker of the cluster does not have mapcert installed.")) from error
    for worker, missing in answers.items():
        if missing:
            raise MachineFailed(
                _(
                    "The worker {worker} cannot see {path}. The delivery and TMPDIR must be on shared storage.",
                    worker=worker,
                    path=missing[0],
                )
            )


def _missing(paths: Sequence[Path]) -> list[Path]:
    return [path for path in paths if not path.exists()]


def submit(client: Any, work: Callable[[Item], Result], item: Item, turn: int) -> Callable[[], Result]:
    """Gives what waits for the result. Dask runs a task again if its worker dies, so `work` must bear that."""
    with _failures(client):
        future = client.submit(_with_version, work, item, pure=False, priority=-turn)
    return partial(_result, client, future)


def _with_version(work: Callable[[Item], Result], item: Item) -> tuple[str, Result]:
    """Every result says which rules made it, since a worker may join at any time."""
    return mapcert_version(), work(item)


def _result(client: Any, future: Any) -> Any:
    with _failures(client):
        while not future.done():
            try:
                future.exception(timeout=POLL_SECONDS)
            except TimeoutError:
                count_workers(client)
        theirs, result = future.result()
    if theirs != mapcert_version():
        raise MachineFailed(_("A worker of the cluster has another version of mapcert, {version}.", version=theirs))
    return result
