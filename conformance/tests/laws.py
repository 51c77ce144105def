"""Property tests on generated maps: seeded and short in CI, and random for as long as asked through tox."""

import os
import time
from functools import wraps

import pytest
from hypothesis import Phase, given, settings

SECONDS = float(os.environ.get("MAPCERT_LAW_SECONDS", "0"))
"""How long each law goes on drawing new maps, if at all."""


def law(examples, **strategies):
    """As `given`, for a test that `tox -e laws` runs. It takes its strategies by name."""

    def decorate(test):
        # A failure is shrunk only in the long form, since each step is a whole check.
        phases = tuple(Phase) if SECONDS else (Phase.explicit, Phase.generate)
        once = settings(max_examples=examples, derandomize=not SECONDS, phases=phases)(given(**strategies)(test))

        @wraps(once)
        def repeated(*arguments, **named):
            end = time.monotonic() + SECONDS
            while time.monotonic() < end:
                once(*arguments, **named)

        return pytest.mark.laws(repeated if SECONDS else once)

    return decorate
