"""Runs the two commands in this process, which spares the tests its start-up."""

import json
import shlex
import sys

from typer.testing import CliRunner

from mapcert.core.interface.registry import find_standard
from mapcert.make.specimen import sample
from tools.generated import ROOT

READERS = ROOT / "examples" / "readers"


def invoke(*arguments):
    from mapcert.cli.app import app

    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def report_of(*arguments):
    result = invoke(*arguments, "--format", "json")
    report = json.loads(result.stdout)
    assert result.exit_code == report["exit_code"]
    return report


def replayed(command):
    return report_of(*shlex.split(command)[1:])


def written(folder, standard, fault=None, **settings):
    chosen = find_standard(standard)
    planted = fault and next(each for each in chosen.faults if each.name == fault)
    sample(chosen, fault=planted, **settings).write(folder)
    return folder


def python_command(*words):
    return shlex.join([sys.executable, "-S", *map(str, words)]) + " {}"


def certified(standard, command, *options, runs=1):
    return report_of("certify-reader", standard, "--command", command, "--runs", runs, "--seconds", 3600, *options)


def scores(report):
    return {score["group"]: score for score in report["reader"]["cases"]}
