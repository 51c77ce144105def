import pytest

from tests.tables.independence import watch
from tools.variety import same_draws


@pytest.fixture(autouse=True)
def independent_rules(monkeypatch):
    watch(monkeypatch)


@pytest.fixture(autouse=True)
def seeded_alone():
    with same_draws():
        yield
