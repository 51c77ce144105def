from dataclasses import replace

import pytest

from mapcert.core.interface.registry import find_standard
from mapcert.fuzz.readers import cases, certification


@pytest.fixture
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(certification, "SHRINK_RUNS", 8)


@pytest.fixture
def narrowed(monkeypatch):
    """Leaves a standard only these faults and edge cases, and no sweep, since every map costs a process."""

    def narrow(id_, faults=(), edge_cases=("minimal",)):
        standard = find_standard(id_)
        kept = {name: standard.maker.edge_cases[name] for name in edge_cases}
        monkeypatch.setitem(vars(standard), "faults", tuple(each for each in standard.faults if each.name in faults))
        monkeypatch.setattr(standard, "maker", replace(standard.maker, edge_cases=kept))
        for setting in ("FRESH_SAMPLES", "LARGE", "RECORD_MUTANTS"):
            monkeypatch.setattr(cases, setting, 0)
        for group in ("sweep", "generated"):
            monkeypatch.setattr(cases.Cases, group, lambda self: ())

    return narrow
