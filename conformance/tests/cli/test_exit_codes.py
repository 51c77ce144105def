"""Exit code 1 means a finding, whatever state the machine is in."""

import os
import subprocess
import sys

import pytest

from tests.checking import mapcert
from tools.corpus import CORPUS

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full and Linux's limits")

GOOD, BAD = CORPUS / "camet04010/valid/minimal", CORPUS / "camet04010/invalid/link-to-nowhere"


@pytest.mark.parametrize(
    ("redirection", "delivery", "code"),
    [
        ("2>&-", GOOD, 0),
        ("2>/dev/full", GOOD, 0),
        ("2>/dev/full", BAD, 1),
        ("2>/dev/full", CORPUS / "missing", 2),
        (">&-", GOOD, 0),
        (">/dev/full", GOOD, 2),
    ],
)
def test_a_stream_that_is_closed_or_full(redirection, delivery, code, tmp_path):
    command = [sys.executable, "-m", "mapcert", "check", delivery, "--html", tmp_path / "report.html"]
    done = subprocess.run(["sh", "-c", f'"$@" {redirection}', "sh", *command], capture_output=True)
    assert (done.returncode, b"Traceback" in done.stderr) == (code, False)


def under_cap(megabytes, delivery, scratch):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 10**6, megabytes * 10**6))

    return mapcert("check", delivery, preexec_fn=cap, env={"TMPDIR": os.fspath(scratch)}, timeout=300)


@pytest.mark.parametrize("megabytes", [300, 500, 750, 1500])
def test_a_good_table_map_passes_or_cannot_run_under_a_cap_on_memory(megabytes, tmp_path):
    done = under_cap(megabytes, CORPUS / "its0063/valid/sample", tmp_path)
    assert done.returncode == 0 or (done.returncode, "memory" in done.stderr) == (2, True), done.stderr
    assert list(tmp_path.iterdir()) == []


def test_a_finding_still_gives_1_under_a_cap(tmp_path):
    assert under_cap(1500, BAD, tmp_path).returncode == 1
