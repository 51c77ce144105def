"""Checks cases of the corpus, importing only what a user's check does. Reads JSON, and prints JSON."""

import json
import sys
from pathlib import Path

from mapcert.api import checked, load_profile
from mapcert.core.options import Options
from mapcert.core.runner import summarise


def judge(case):
    words = case.get("arguments", [])
    pairs = list(zip(words[::2], words[1::2], strict=True))
    given = dict(pairs)
    options = Options(
        profile=load_profile(given.get("--profile")),
        surveys=tuple(Path(value) for name, value in pairs if name == "--survey"),
        survey_kind=given.get("--survey-kind"),
        design_tables=tuple(Path(value) for name, value in pairs if name == "--design-table"),
        draw=True,
        reraise=True,
    )
    with checked([case["path"]], None, options, given.get("--previous")) as run:
        report = summarise(run)
    found = {rule.id: [*rule.counts, *["undecided"] * rule.undecided] for rule in report.rules}
    return {"standard": report.standard, "verdict": report.verdict, "found": found.get(case.get("rule"))}


if __name__ == "__main__":
    results = {case["path"]: judge(case) for case in json.load(sys.stdin)}
    json.dump({"results": results, "modules": list(sys.modules)}, sys.stdout)
