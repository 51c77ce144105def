"""The declared versions, and what differs on Windows."""

import sys
import tomllib
from unittest.mock import Mock

import pytest
from packaging.requirements import Requirement

from mapcert.core.options import Options
from mapcert.support import workers
from mapcert.support.shell import command
from tools.generated import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
REQUIRED = list(map(Requirement, (*PROJECT["dependencies"], *EXTRAS["fuzz"], *EXTRAS["cluster"])))


def versions(name):
    lines = (ROOT / "constraints" / name).read_text(encoding="utf-8").splitlines()
    return dict(line.split("==") for line in lines if not line.startswith("#"))


def test_the_lowest_versions_tested_are_the_lowest_allowed():
    bounds = {each.name: spec.version for each in REQUIRED for spec in each.specifier if spec.operator == ">="}
    assert versions("lowest.txt") == bounds
    assert {each.name for each in REQUIRED if versions("ci.txt")[each.name] in each.specifier} == bounds.keys()


@pytest.mark.parametrize(
    ("system", "machine", "wanted"), [("linux", "x86_64", True), ("linux", "aarch64", False), ("win32", "AMD64", False)]
)
def test_atheris_is_asked_for_only_where_it_has_a_wheel(system, machine, wanted):
    [atheris] = map(Requirement, EXTRAS["fuzz"])
    platform = {"sys_platform": system, "platform_machine": machine, "python_version": "3.11"}
    assert atheris.marker.evaluate(platform) is wanted


@pytest.mark.parametrize(("system", "jobs", "count"), [("win32", 61, 61), ("win32", 62, 61), ("linux", 62, 62)])
def test_windows_gets_no_more_workers_than_it_can_wait_for(monkeypatch, system, jobs, count):
    monkeypatch.setattr(sys, "platform", system)
    monkeypatch.setattr(workers, "ProcessPoolExecutor", lambda size, *_rest: Mock(size=size))
    with workers.keep_workers(Options(jobs=jobs)) as kept:
        assert kept.pool.size == count


@pytest.mark.parametrize(
    ("system", "line"),
    [
        ("win32", r'''check D:\地图\a "my map\\" "R&D" ""'''),
        ("linux", r"""check 'D:\地图\a' 'my map\' 'R&D' ''"""),
    ],
)
def test_a_command_is_quoted_for_the_systems_shell(monkeypatch, system, line):
    monkeypatch.setattr(sys, "platform", system)
    assert command(["check", "D:\\地图\\a", "my map\\", "R&D", ""]) == line
