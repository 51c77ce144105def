from importlib.metadata import EntryPoint

import pytest

from mapcert.core import registry


@pytest.fixture
def toy_standard(monkeypatch):
    point = EntryPoint("toy", "tests.tables.toy:STANDARD", "mapcert.standards")
    monkeypatch.setattr(registry, "entry_points", lambda group: [point])
    registry.standards.cache_clear()
    yield
    registry.standards.cache_clear()
