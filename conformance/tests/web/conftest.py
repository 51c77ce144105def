import os
import shutil
import sys
from types import SimpleNamespace

import pytest

from tools.corpus import CORPUS
from tools.serving import served

ENVIRONMENT = {**os.environ, "SOURCE_DATE_EPOCH": "1700000000", "LANGUAGE": "en"}
MAPCERT = [sys.executable, "-m", "mapcert"]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    scratch = tmp_path_factory.mktemp("scratch")
    with served(MAPCERT, ENVIRONMENT | {"TMPDIR": str(scratch)}, "--limit", "archive-depth=1") as address:
        yield SimpleNamespace(address=address, scratch=scratch)


@pytest.fixture
def faulty(tmp_path):
    return shutil.copytree(CORPUS / "vstr021" / "invalid" / "two-points-swapped", tmp_path / "交付 1")
