"""A rule cannot vanish, nor lose its words."""

import importlib
import json
from pathlib import Path

import pytest

from mapcert.core.interface.registry import standards
from tests.checking import mapcert
from tools.generated import ROOT

RULE = '''
from {package} import RULES
from mapcert.core.rule import Topic

@RULES.topic(Topic.RANGE)("{name}", clause="1")
def check(subject: int):
    """A title."""
'''


def package_with(folder, monkeypatch, package, modules):
    (folder / package).mkdir()
    (folder / package / "__init__.py").write_text(
        "from mapcert.core.rule import RuleSet\nRULES = RuleSet('toy', __name__)"
    )
    for module in modules:
        (path := folder / f"{module}.py").parent.mkdir(parents=True, exist_ok=True)
        path.write_text(RULE.format(package=package, name=path.stem))
    monkeypatch.syspath_prepend(folder)
    return importlib.import_module(package).RULES


def test_rules_are_found_at_any_depth_even_in_a_folder_that_is_no_package(tmp_path, monkeypatch):
    rules = package_with(tmp_path, monkeypatch, "deep_rules", ["deep_rules/top", "deep_rules/a/b/low"])
    rules.complete()
    assert sorted(rule.id for rule in rules) == ["toy.low", "toy.top"]


def test_a_rule_that_no_check_would_load_is_refused(tmp_path, monkeypatch):
    package_with(tmp_path, monkeypatch, "few_rules", ["stray_rule"]).complete()
    with pytest.raises(ValueError, match=r"no check would run toy\.stray_rule"):
        importlib.import_module("stray_rule")


def test_every_released_rule_id_is_still_there():
    released = (Path(__file__).parents[1] / "stored" / "rule-ids.txt").read_text().split()
    assert set(released) - {rule.id for standard in standards() for rule in standard.rules} == set()


def test_rules_keep_their_words_where_python_drops_docstrings():
    def words(*arguments, optimise):
        return mapcert(*arguments, env={"PYTHONOPTIMIZE": optimise, "SOURCE_DATE_EPOCH": "0"}).stdout

    assert words("rules", optimise="2") == words("rules", optimise="0")
    check = ("check", ROOT / "corpus/gbt35645/invalid/area-in-hectares", "--format", "json", "--lang", "zh")
    report = words(*check, optimise="2")
    assert report == words(*check, optimise="0")
    assert all(rule["title"] and rule["cure"] for rule in json.loads(report)["rules"])
