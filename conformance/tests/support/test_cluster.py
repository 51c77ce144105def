"""A two-worker Dask cluster on loopback finds what the embedded run finds."""

import os
import signal

import pytest

from mapcert import CannotRun
from mapcert.core.interface.registry import find_standard, standards
from mapcert.fuzz.bench import read_files, write_files
from mapcert.fuzz.budget import Budget
from mapcert.make.specimen import sample
from mapcert.support import cluster
from mapcert.tables.containers import loading
from tests.checking import check
from tests.fuzz.running import report_of, written
from tools.corpus import CORPUS

distributed = pytest.importorskip("distributed")

KILL = getattr(signal, "SIGKILL", signal.SIGTERM)
REPEATABLE = ("--only", "check", "--only", "journeys", "--only", "mutation")


def loopback_cluster():
    """Dask serves HTTP even without a dashboard, on every interface unless it is told otherwise."""
    http = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    worker = {"cls": distributed.Nanny, "options": {"nthreads": 1, "host": "127.0.0.1", **http}}
    scheduler = {"cls": distributed.Scheduler, "options": {"host": "127.0.0.1", "port": 0, **http}}
    return distributed.SpecCluster(workers={0: worker, 1: worker}, scheduler=scheduler)


@pytest.fixture(scope="module")
def local():
    with loopback_cluster() as started:
        yield started


def outcome(report):
    return report.verdict, report.findings, report.rules, report.readings


def tasks_run(local):
    return sum(prefix.state_counts["memory"] for prefix in local.scheduler.task_prefixes.values())


def workers_of(local):
    """Their process ids, once one that an earlier test killed has been replaced."""
    with cluster.connected(local.scheduler_address) as client:
        client.wait_for_workers(2)
        return list(client.run(os.getpid).values())


def test_every_standard_gives_the_same_findings(local):
    for standard in standards():
        faults = [
            f for f in standard.faults if f.in_corpus and f.verdict == "non-conformant" and f.rule.topic != "evidence"
        ]
        for fault in (faults[0], faults[-1]):
            path = CORPUS / standard.id / "invalid" / fault.name
            assert outcome(check(path, scheduler=local.scheduler_address)) == outcome(check(path)), fault.name
    assert tasks_run(local)


@pytest.mark.parametrize(
    "case",
    [
        "gbt35645/invalid/crossing-without-a-node",
        "gbt35645/invalid/side-road-ends-on-the-middle-of-a-link",
        "gbt35645/invalid/link-delivered-twice",
        "gbt35645/invalid/road-that-no-other-joins",
        "gbt35645/invalid/one-way-streets-meet-head-on",
        "its0063/invalid/through-lane-not-connected",
        "its0063/invalid/links-end-on-two-nodes-at-one-place",
    ],
)
def test_whole_map_rules_see_across_provinces_that_different_workers_read(case, local, tmp_path, monkeypatch):
    """Rows take turns between two provinces, so that neighbours lie in different ones."""
    for name, data in read_files(CORPUS / case).items():
        header, *rows = data.splitlines(keepends=True)
        parts = {f"{province}/{name}": rows[turn::2] for turn, province in enumerate(("河北", "山西"))}
        write_files({path: header + b"".join(own) for path, own in parts.items() if own}, tmp_path)
    embedded, before = check(tmp_path), tasks_run(local)
    monkeypatch.setattr(loading, "TASK_BYTES", 1)
    assert outcome(check(tmp_path, scheduler=local.scheduler_address, jobs=4)) == outcome(embedded)
    assert tasks_run(local) - before >= len(list(tmp_path.rglob("*.csv")))
    rules = [finding.rule for finding in check(CORPUS / case).findings]
    assert [finding.rule for finding in embedded.findings] == rules != []


def test_a_worker_killed_midway_changes_nothing(local, tmp_path):
    specimen = sample(find_standard("vstr021"), size=40)
    for station in specimen.draft.stations:
        station.geometry.tracks[0].points[3].adjacent = 0
    specimen.write(tmp_path)
    alive = workers_of(local)

    def kill_one(_task, done, _total):
        if done >= 3 and len(alive) == 2:
            os.kill(alive.pop(), KILL)

    report = check(tmp_path, scheduler=local.scheduler_address, progress=kill_one)
    assert (len(alive), len(report.findings)) == (1, 40)
    assert outcome(report) == outcome(check(tmp_path))


def test_storage_that_workers_cannot_see_stops_the_check(local, tmp_path):
    with cluster.connected(local.scheduler_address) as client:
        client.wait_for_workers(2)
        with pytest.raises(CannotRun, match="shared storage"):
            cluster.require_shared(client, [tmp_path / "elsewhere"])


def test_a_worker_of_another_version_stops_the_check(local, monkeypatch):
    monkeypatch.setattr(cluster, "mapcert_version", lambda: "0.0.0")
    with pytest.raises(CannotRun, match="another version"):
        check(CORPUS / "vstr021" / "valid" / "minimal", scheduler=local.scheduler_address)


def test_a_scheduler_that_goes_away_is_named():
    with loopback_cluster() as doomed, pytest.raises(CannotRun, match="cluster"):
        check(
            CORPUS / "vstr021" / "valid" / "sample",
            scheduler=doomed.scheduler_address,
            progress=lambda *_step: doomed.close(),
        )


def test_an_address_that_is_none_is_exit_2():
    with pytest.raises(CannotRun, match="No Dask scheduler"):
        check(CORPUS / "vstr021" / "valid" / "minimal", scheduler="nonsense://")


def campaign(*arguments):
    """Its report, without what a clock decides."""
    report = report_of("fuzz", *arguments, "--seconds", 3600)
    del report["created"], report["mutation"]["seconds"]
    return report


def embedded(*arguments):
    """Hypothesis draws on the constants of a checkout's loaded modules, so a first campaign must load them all."""
    campaign(*arguments)
    return campaign(*arguments)


@pytest.mark.parametrize(("standard", "runs"), [("vstr021", 60), ("its0063", 4)])
@pytest.mark.long
def test_a_campaign_gives_the_same_report_and_its_mutants_run_on_the_workers(standard, runs, local, tmp_path):
    arguments = (written(tmp_path / "map", standard, size=1), *REPEATABLE, "--runs", runs)
    expected, before = embedded(*arguments), tasks_run(local)
    report = campaign(*arguments, "--scheduler", local.scheduler_address)
    assert tasks_run(local) - before >= runs
    assert report == expected


def test_a_worker_killed_during_a_campaign_changes_nothing(local, tmp_path, monkeypatch):
    arguments = (written(tmp_path / "map", "vstr021", "signal-kind-unknown", size=1), *REPEATABLE, "--runs", 60)
    expected, spend, alive = embedded(*arguments), Budget.spend, workers_of(local)

    def kill_one(budget, runs=1):
        if str(budget.task) == "Mutation" and budget.used == 10 and len(alive) == 2:
            os.kill(alive.pop(), KILL)
        spend(budget, runs)

    monkeypatch.setattr(Budget, "spend", kill_one)
    assert campaign(*arguments, "--scheduler", local.scheduler_address) == expected
    assert (len(alive), expected["verdict"]) == (1, "failed")


def test_each_worker_makes_its_share_of_the_guided_runs(local):
    pytest.importorskip("atheris")
    workers_of(local)
    before, arguments = tasks_run(local), ("--only", "guided", "--runs", 40, "--seconds", 3600)
    report = report_of("fuzz", CORPUS / "vstr021/valid/minimal", *arguments, "--scheduler", local.scheduler_address)
    assert (report["verdict"], tasks_run(local) - before) == ("passed", 2)
    # Each worker also runs the empty input and the map itself.
    assert report["guided"]["runs"] == 2 * (20 + 2)
