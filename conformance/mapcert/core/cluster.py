"""Runs independent pieces of work on a Dask cluster whose workers see the same files."""

import logging
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from mapcert.core.errors import MachineFailed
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
        raise MachineFailed(_("--scheduler needs Dask. Install it with: pip install 'mapcert[cluster]'")) from error
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise MachineFailed(
            _("No Dask scheduler answers at {address}: {cause}", address=address, cause=error)
        ) from error
    with client:
        yield client


def require_shared(client: Any, paths: Iterable[Path]) -> None:
    """A worker that lacks a file, or runs other rules, must stop the check and not change its findings."""
    try:
        answers = client.run(_inspect, list(paths))
    except ImportError as error:
        raise MachineFailed(_("A worker of the cluster does not have mapcert installed.")) from error
    for worker, (theirs, missing) in answers.items():
        if theirs != version("mapcert"):
            raise MachineFailed(
                _("The worker {worker} has another version of mapcert, {version}.", worker=worker, version=theirs)
            )
        if missing:
            raise MachineFailed(
                _(
                    "The worker {worker} cannot see {path}. The delivery and TMPDIR must be on shared storage.",
                    worker=worker,
                    path=missing[0],
                )
            )


def _inspect(paths: Sequence[Path]) -> tuple[str, list[Path]]:
    return version("mapcert"), [path for path in paths if not path.exists()]


def submit(client: Any, work: Callable[[Item], Result], item: Item, turn: int) -> Callable[[], Result]:
    """Gives what waits for the result. Dask runs a task again if its worker dies, so `work` must bear that."""
    return partial(_result, client, client.submit(work, item, pure=False, priority=-turn))


def _result(client: Any, future: Any) -> Any:
    from distributed import KilledWorker
    from distributed.client import FutureCancelledError

    last_seen = time.monotonic()
    while True:
        try:
            return future.result(timeout=POLL_SECONDS)
        except (KilledWorker, FutureCancelledError) as error:
            raise MachineFailed(_("The cluster failed: {cause}", cause=error)) from error
        except TimeoutError as error:
            if client.nthreads():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > DESERTED_SECONDS:
                raise MachineFailed(_("The cluster has no worker.")) from error
