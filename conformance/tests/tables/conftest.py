import pytest

from mapcert.core import registry


@pytest.fixture
def toy_standard(monkeypatch):
    from tests.tables.toy import STANDARD

    monkeypatch.setattr(registry, "standards", lambda: (STANDARD,))
