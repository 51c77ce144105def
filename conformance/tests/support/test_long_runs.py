"""Progress, and a machine that gives out."""

import errno
import os
import subprocess
import sys
from contextlib import suppress

import pytest

from mapcert import CannotRun, check
from mapcert.core.delivery import Delivery
from mapcert.core.interface.registry import find_standard
from mapcert.core.options import Options
from mapcert.core.run import Run
from mapcert.standards.vstr021.read import reader
from mapcert.support.workers import map_in_order, stream_in_order
from tools.corpus import CORPUS

STATIONS = CORPUS / "vstr021" / "valid" / "sample"


def shown_on_a_terminal(**environment):
    ours, theirs = pytest.importorskip("pty").openpty()
    settings = os.environ | {"LANGUAGE": "en", "TERM": "xterm", "COLUMNS": "100", "CI": ""} | environment
    command = [sys.executable, "-m", "mapcert", "check", STATIONS, "--jobs", "2"]
    shown = b""
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs, env=settings) as process:
        os.close(theirs)
        with suppress(OSError):
            while more := os.read(ours, 4096):
                shown += more
    os.close(ours)
    assert process.returncode == 0
    return shown.decode()


def test_a_terminal_shows_progress_and_the_time_left_but_not_in_ci():
    shown = shown_on_a_terminal()
    assert all(part in shown for part in ("Stations", "Adjacent tracks", "100%", "0:00:00"))
    assert shown_on_a_terminal(CI="true") == ""


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (MemoryError(), "ran out of memory"),
        (RuntimeError("can't start new thread"), "ran out of memory"),
        (RuntimeError("std::bad_alloc"), "ran out of memory"),
        (ImportError("lib.so: failed to map segment from shared object"), "ran out of memory"),
        (OSError(errno.ENOSPC, "No space left on device"), "is full"),
    ],
)
@pytest.mark.parametrize("step", ["reading", "recognition"])
def test_a_machine_that_gives_out_ends_in_no_verdict(step, error, cause, monkeypatch):
    def fail(*_arguments):
        raise error

    monkeypatch.setattr(f"{reader.__name__}.read_station" if step == "reading" else "mapcert.api.recognise", fail)
    with pytest.raises(CannotRun, match=cause):
        check(STATIONS)


def test_a_worker_that_dies_ends_in_no_verdict():
    with pytest.raises(CannotRun, match="worker process died"):
        list(map_in_order(os._exit, [1, 1], Options(jobs=2)))


def test_a_stream_keeps_its_order_and_draws_only_two_items_for_each_worker_ahead():
    items = iter(range(-20, 0))
    results = stream_in_order(abs, items, Options(jobs=2))
    assert (next(results), next(items)) == (20, -16)
    assert list(results) == [19, 18, 17, *range(15, 0, -1)]


def process_of(_run, _part):
    return os.getpid()


@pytest.mark.parametrize(
    ("options", "worth", "has_workers"),
    [
        ({"may_start_workers": True}, 3, True),
        ({"may_start_workers": True}, 4, False),
        ({"may_start_workers": True, "jobs": 1}, 3, False),
        ({}, 3, False),
    ],
)
def test_many_parts_go_to_workers_unasked_only_where_that_is_allowed(
    options, worth, has_workers, tmp_path, monkeypatch
):
    monkeypatch.setattr("mapcert.core.run.WORTH_WORKERS", worth)
    monkeypatch.setattr("mapcert.support.workers.usable_cores", lambda: 2)
    run = Run(find_standard("vstr021"), Delivery(()), Options(**options), tmp_path)
    assert (os.getpid() not in run.map(process_of, range(3), "")) == has_workers
