"""`pytest --mapcert PATH`. Every pytest run loads this module, so it imports nothing of mapcert until asked."""

# pytest 6 has neither of the types below.
from __future__ import annotations

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("mapcert", "checking digital maps").addoption
    add("--mapcert", action="append", metavar="PATH", help="a delivery: one test for each rule; repeatable")
    add("--mapcert-standard", metavar="ID", help="the standard; recognised from the delivery if left out")
    add("--mapcert-profile", metavar="FILE", help="a TOML profile that pins readings")
    add("--mapcert-previous", metavar="PATH", help="the previous release")
    add("--mapcert-survey", action="append", metavar="FILE", help="survey data; repeatable")
    add("--mapcert-survey-kind", metavar="field|production", help="which tolerances the survey must meet")
    add("--mapcert-design-table", action="append", metavar="FILE", help="a track or key-point table; repeatable")
    add("--mapcert-baseline", metavar="FILE", help="an earlier JSON report: only new findings fail")
    add("--mapcert-waivers", metavar="FILE", help="a TOML file of waived findings")
    add("--mapcert-fail-on", choices=("error", "warning"), default="error", help="the mildest finding that fails")
    add("--mapcert-lang", choices=("en", "zh"), help="the language of findings; the locale's if left out")


def pytest_configure(config: pytest.Config) -> None:
    if config.getoption("mapcert"):
        from mapcert.gate.pytest_items import DeliveryTests

        config.pluginmanager.register(DeliveryTests())
