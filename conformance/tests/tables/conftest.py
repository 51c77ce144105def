from importlib.metadata import EntryPoint

import pytest

from mapcert.core.interface import registry


@pytest.fixture
def toy_standard(monkeypatch):
    point = EntryPoint("toy", "tests.tables.toy:STANDARD", "mapcert.standards")
    monkeypatch.setattr(registry, "_entry_points", lambda: {"toy": point})
