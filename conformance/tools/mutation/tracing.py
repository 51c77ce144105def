"""A pytest plug-in. It notes, for each test, the lines that it runs, the rules that speak in it, and its time."""

import json
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import coverage
import pytest

from mapcert.core.run import Run

FOLDER = "MAPCERT_TRACES"
_speaking: set[str] = set()
_record = Run._record


def _listening(run: Run, rule: Any, outcomes: Any) -> None:
    _record(run, rule, outcomes)
    if run.tally(rule).fingerprints or run.tally(rule).reasons:
        _speaking.add(rule.id.partition(".")[2])


@pytest.hookimpl(wrapper=True)
def pytest_runtest_protocol(item: pytest.Item) -> Iterator[None]:
    Run._record = _listening  # type: ignore[assignment]
    _speaking.clear()
    tracer = coverage.Coverage(
        data_file=None, include=["*/mapcert/standards/*", "*/mapcert/tables/*"], config_file=False
    )
    start = time.process_time()
    with tracer.collect():
        result = yield
    data = tracer.get_data()
    lines = {Path(file).as_posix().rpartition("conformance/")[2]: data.lines(file) for file in data.measured_files()}
    trace = {"test": item.nodeid, "seconds": time.process_time() - start, "rules": list(_speaking), "lines": lines}
    with Path(os.environ[FOLDER], f"{os.getpid()}.jsonl").open("a", encoding="utf-8") as stream:
        stream.write(json.dumps(trace) + "\n")
    return result
