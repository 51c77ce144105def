"""Checks as tests want them: a bug in a rule raises, and does not become an inconclusive verdict."""

import os
import subprocess
import sys

from mapcert.api import checked, load_profile
from mapcert.core.options import Options
from mapcert.core.runner import summarise


def check(*paths, standard=None, profile=None, previous=None, surveys=(), design_tables=(), jobs=1, **options):
    """On one core unless asked, since the tests themselves fill the others."""
    options = Options(
        jobs=jobs,
        profile=load_profile(profile),
        surveys=tuple(surveys),
        design_tables=tuple(design_tables),
        reraise=True,
        **options,
    )
    with checked(paths, standard, options, previous) as run:
        return summarise(run)


def check_specimen(specimen, folder, **options):
    specimen.write(folder / "map")
    return check(folder / "map", **specimen.write_evidence(folder / "evidence"), **options)


def errors(report):
    return [finding for finding in report.findings if finding.severity == "error"]


def findings_of(report, rule):
    return [finding for finding in report.findings if finding.rule == f"{report.standard}.{rule}"]


def result_of(report, rule):
    return next(result for result in report.rules if result.id == f"{report.standard}.{rule}")


def mapcert(*arguments, env=None, **settings):
    """Runs the command in a process of its own."""
    environment = os.environ | {"LANGUAGE": "en", "PYTHONIOENCODING": "utf-8"} | (env or {})
    command = [sys.executable, "-m", "mapcert", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=environment, **{"encoding": "utf-8"} | settings)
