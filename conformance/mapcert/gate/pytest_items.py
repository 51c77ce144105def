"""A report as pytest's items, one for each rule."""

# pytest 6 has no type for its configuration.
from __future__ import annotations

import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import pytest

from mapcert.api import checked, load_profile, machine_failures
from mapcert.core.options import Options
from mapcert.core.report import Report, Severity
from mapcert.core.runner import summarise
from mapcert.gate.exemptions import load_exemptions
from mapcert.render.cases import Case, cases
from mapcert.render.escaping import printable
from mapcert.render.text import idle_waivers
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import locale_language, speaking


class DeliveryTests:
    # First, so that -k and -m select among these items too.
    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, session: pytest.Session, items: list[pytest.Item]) -> None:
        for path in session.config.getoption("mapcert"):
            name = f"mapcert[{path}]"
            delivery = DeliveryCollector.from_parent(session, name=name, nodeid=name)
            delivery.report = _check(path, session.config)
            items += session.genitems(delivery)


class DeliveryCollector(pytest.Collector):
    report: Report

    def collect(self) -> Iterator[RuleItem]:
        with speaking(self.report.language):
            for line in (*map(printable, self.report.qualifications), *idle_waivers(self.report)):
                warnings.warn(line, stacklevel=1)
        for case in cases(self.report):
            yield RuleItem.from_parent(self, name=case.name, case=case)


class RuleItem(pytest.Item):
    def __init__(self, *, case: Case, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.case = case
        if case.outcome == "skipped":
            self.add_marker(pytest.mark.skip(reason=case.summary))

    def runtest(self) -> None:
        if self.case.outcome != "passed":
            pytest.fail("\n".join((self.case.summary, *self.case.details)), pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.config.rootpath, 0, self.name


def _check(path: str, config: pytest.Config) -> Report:
    def file(option: str) -> Path | None:
        value = config.getoption(f"mapcert_{option}")
        return Path(value) if value else None

    language = config.getoption("mapcert_lang") or locale_language()
    try:
        with speaking(language), machine_failures():
            options = Options(
                profile=load_profile(file("profile")),
                language=language,
                surveys=tuple(map(Path, config.getoption("mapcert_survey") or ())),
                survey_kind=config.getoption("mapcert_survey_kind"),
                design_tables=tuple(map(Path, config.getoption("mapcert_design_table") or ())),
                exemptions=load_exemptions(file("baseline"), file("waivers")),
            )
            with checked([path], config.getoption("mapcert_standard"), options, file("previous")) as run:
                return replace(summarise(run), fail_on=Severity(config.getoption("mapcert_fail_on")))
    except CannotRun as error:
        raise pytest.UsageError(f"mapcert: {error}") from None
