"""A two-worker Dask cluster on loopback finds what the embedded run finds."""

import os
import signal

import pytest

from mapcert import CannotRun
from mapcert.core import cluster
from mapcert.core.registry import find_standard, standards
from mapcert.core.specimen import sample
from tests.checking import check
from tools.corpus import CORPUS

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def local():
    settings = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(**settings, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as started:
        yield started


def outcome(report):
    return report.verdict, report.findings, report.rules, report.readings


def tasks_run(local):
    return sum(prefix.state_counts["memory"] for prefix in local.scheduler.task_prefixes.values())


def test_every_standard_gives_the_same_findings(local):
    for standard in standards():
        faults = [
            f for f in standard.faults if f.in_corpus and f.verdict == "non-conformant" and f.rule.topic != "evidence"
        ]
        for fault in (faults[0], faults[-1]):
            path = CORPUS / standard.id / "invalid" / fault.name
            assert outcome(check(path, scheduler=local.scheduler_address)) == outcome(check(path)), fault.name
    assert tasks_run(local)


def test_a_worker_killed_midway_changes_nothing(local, tmp_path):
    specimen = sample(find_standard("vstr021"), size=40)
    for station in specimen.draft.stations:
        station.geometry.tracks[0].points[3].adjacent = 0
    specimen.write(tmp_path)
    alive = [worker.pid for worker in local.workers.values()]

    def kill_one(_task, done, _total):
        if done >= 3 and len(alive) == 2:
            os.kill(alive.pop(), getattr(signal, "SIGKILL", signal.SIGTERM))

    report = check(tmp_path, scheduler=local.scheduler_address, progress=kill_one)
    assert (len(alive), len(report.findings)) == (1, 40)
    assert outcome(report) == outcome(check(tmp_path))


def test_storage_that_workers_cannot_see_stops_the_check(local, tmp_path):
    with cluster.connected(local.scheduler_address) as client:
        client.wait_for_workers(2)
        with pytest.raises(CannotRun, match="shared storage"):
            cluster.require_shared(client, [tmp_path / "elsewhere"])


def test_an_address_that_is_none_is_exit_2():
    with pytest.raises(CannotRun, match="No Dask scheduler"):
        check(CORPUS / "vstr021" / "valid" / "minimal", scheduler="nonsense://")
