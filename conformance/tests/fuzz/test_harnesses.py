"""The harnesses for mapcert itself: their seeds, and the worker that runs them."""

import pkgutil

import pytest

from mapcert.fuzz.bench import write_files
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.guided import explore
from mapcert.fuzz.job import Job
from tools.harnesses import SEEDS, harnesses
from tools.javascript import differences


@pytest.mark.parametrize("harness", harnesses().values(), ids=lambda harness: harness.name)
def test_inputs_that_found_bugs_are_handled(harness, tmp_path):
    """`tox -e fuzz` runs all seeds; here are a few, and all that once raised."""
    maps, target = harness.maps(), pkgutil.resolve_name(harness.target)(harness.job(tmp_path))
    seeds = [*harness.seeds()[:2], *harness.seeds("mended-*")]
    assert seeds
    for number, seed in enumerate(seeds):
        folder = tmp_path / str(number) / seed.map
        assert seed.file in maps[seed.map]
        write_files({**maps[seed.map], seed.file: seed.content}, folder)
        target(folder, seed.file)


def test_no_seeds_are_without_a_harness():
    assert {folder.name for folder in SEEDS.iterdir()} == set(harnesses())


@pytest.mark.parametrize(
    ("deed", "cause"),
    [
        ("raise KeyError(7)", "KeyError in parse"),
        ("os.abort()", "the process died"),
        ("time.sleep(600)", "no answer within 1 s"),
    ],
)
def test_the_worker_reports_what_went_wrong_and_on_which_input(deed, cause, tmp_path, monkeypatch):
    pytest.importorskip("atheris")
    (tmp_path / "fragile.py").write_text(
        "import os, time\n"
        "def make(job):\n"
        "    def parse(folder, name):\n"
        f"        if (folder / name).read_bytes() != b'sound': {deed}\n"
        "    return parse\n"
    )
    monkeypatch.chdir(tmp_path)
    job = Job(folder=tmp_path / "job", target="fragile:make")
    [crash] = explore(job, {"only": {"file": b"sound"}}, Budget(runs=20), 0, 1).crashes
    assert cause in str(crash.cause)
    assert (crash.variation.map, crash.variation.file) == ("only", "file")
    assert crash.variation.content != b"sound"


def test_the_javascript_check_tells_values_apart():
    ours = {"points": [{"x": -2, "y": 1e21}], "crc": 7}
    assert list(differences(ours, {"points": [{"x": -2, "y": 10**21}], "crc": 7})) == []
    assert [line.split(":")[0] for line in differences(ours, {"points": [{"x": 254, "y": 1e21}]})] == [
        ".crc",
        ".points[0].x",
    ]
