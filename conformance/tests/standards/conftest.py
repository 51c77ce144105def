import pytest

from tests.tables.independence import watch


@pytest.fixture(autouse=True)
def independent_rules(monkeypatch):
    watch(monkeypatch)
