import pytest

from tests.standards.gbt35645.cases import Cases


@pytest.fixture
def cases(tmp_path):
    return Cases(tmp_path)
