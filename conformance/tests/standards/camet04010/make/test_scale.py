import subprocess
import sys

import pytest

from mapcert.standards.camet04010.make.writer import encode
from tests.standards.camet04010.judging import metro

MEASURED = """
import mapcert, resource, sys
report = mapcert.check(sys.argv[1])
print(report.verdict, len(report.findings), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="ru_maxrss is in kilobytes on Linux only")
def test_a_line_of_2000_sections_is_checked_in_under_1_gb(tmp_path):
    (tmp_path / "line.bin").write_bytes(encode(metro(2000)))
    command = [sys.executable, "-c", MEASURED, tmp_path / "line.bin"]
    verdict, findings, kilobytes = subprocess.check_output(command, text=True).split()
    assert (verdict, findings) == ("conformant", "0")
    assert int(kilobytes) < 1_000_000
