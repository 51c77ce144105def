"""Property tests on generated maps: seeded and short in CI, and random for as long as asked through tox."""

import os
import time
from functools import wraps

import pytest
from hypothesis import Phase, given, settings

GRADES = ("note", "warning", "error")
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


def grade(report, rule=None):
    """The place in GRADES of the gravest finding, of one rule or of all; -1 without any."""
    return max((GRADES.index(each.severity) for each in report.findings if rule in (None, each.rule)), default=-1)
