"""The `mapcert` command."""

import gc
import os
import signal
import sys
from collections.abc import Callable
from functools import partial

from mapcert.api import machine_failures
from mapcert.cli.console import language_of, prepare_streams, tell
from mapcert.cli.supervision import run_supervised
from mapcert.support.collector import collect_less_often, keep_models
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages, speaking
from mapcert.support.threads import is_memory_capped

_ = messages(__name__)


def main() -> None:
    prepare_streams()
    collect_less_often()
    if sys.argv[1:2] == ["check"]:
        keep_models()
    # mapcert has no large matrices, and OpenBLAS's threads would spin on the cores that --jobs is for.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Unwind as for Ctrl-C, so that scratch files go too.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with speaking(language_of(sys.argv)):
        _guarded(partial(run_supervised, partial(_guarded, _run)) if is_memory_capped() else _run)


def _run() -> None:
    from mapcert.cli.app import app

    app(prog_name="mapcert")


def _guarded(command: Callable[[], None]) -> None:
    """Python exits with 1 on an exception, and that code is kept for findings."""
    try:
        with machine_failures():
            command()
    except KeyboardInterrupt:
        sys.exit(130)
    except CannotRun as error:
        for line in (f"mapcert: {error}", *error.advice):
            tell(line)
        sys.exit(2)
    except Exception as error:
        if os.environ.get("MAPCERT_DEBUG"):
            raise
        tell(_("mapcert itself failed; please report it: {error}", error=repr(error)))
        sys.exit(2)
    finally:
        # Spares the interpreter's last collection, which takes a tenth of a short run.
        gc.freeze()
