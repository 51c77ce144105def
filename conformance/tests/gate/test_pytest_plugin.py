import os
import subprocess
import sys
from xml.etree import ElementTree

from mapcert.core.interface.registry import find_standard
from tests.gate.test_exemptions import WAIVER


def pytest_in(folder, *arguments):
    """The exit code, the output, and how each test ended."""
    command = [sys.executable, "-m", "pytest", "-p", "mapcert.gate.pytest_plugin", "--junitxml=out.xml", *arguments]
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "LANGUAGE": "en"}
    result = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    tests = ElementTree.parse(folder / "out.xml").iter("testcase")
    return result.returncode, result.stdout + result.stderr, {t.get("name"): t[0].tag if len(t) else "" for t in tests}


def test_each_rule_is_one_test(maps, tmp_path):
    code, output, tests = pytest_in(tmp_path, "--mapcert", maps.bad)
    assert list(tests) == [rule.id for rule in find_standard("vstr021").rules]
    assert (code, [name for name, end in tests.items() if end == "failure"]) == (1, ["vstr021.signal-attributes"])
    assert tests["vstr021.data-version"] == "skipped"
    assert "101.2 @0x" in output and "Cure:" in output


def test_waivers_and_selection_apply(maps, tmp_path):
    (tmp_path / "waivers.toml").write_text(WAIVER, "utf-8")
    code, _, tests = pytest_in(tmp_path, "--mapcert", maps.worse, "--mapcert-waivers=waivers.toml", "-k", "signal-attr")
    assert (code, tests) == (0, {"vstr021.signal-attributes": ""})


def test_an_undecided_rule_does_not_pass(maps, tmp_path):
    code, _, tests = pytest_in(tmp_path, "--mapcert", maps.unsealed)
    assert (code, tests["vstr021.crc"]) == (1, "failure")


def test_a_path_that_is_no_map_is_a_usage_error(tmp_path):
    code, output, _ = pytest_in(tmp_path, "--mapcert", "absent")
    assert (code, "mapcert: There is no file or folder absent." in output) == (4, True)
