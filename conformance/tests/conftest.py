import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

from tests.programs import require

# A failure is not shrunk, since each step may be a whole check, and CI would run out of time before it reported.
settings.register_profile(
    "seeded",
    derandomize=True,
    max_examples=25,
    deadline=None,
    database=None,
    phases=(Phase.explicit, Phase.generate),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def real_data():
    folder = os.environ.get("MAPCERT_REAL_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("MAPCERT_REAL_DATA does not name the folder of real public data")
    return Path(folder)


@pytest.fixture(scope="session")
def standard_texts(real_data):
    folder = real_data.resolve().parent / "standards"
    if not folder.is_dir():
        pytest.skip("the texts of the standards are not beside MAPCERT_REAL_DATA")
    return folder


@pytest.fixture(scope="module")
def browser():
    require("chromium")
    from tools.chromium import launched

    with launched() as browser:
        yield browser
