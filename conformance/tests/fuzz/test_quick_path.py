"""The quick path of the mutation part, held against whole checks."""

from random import Random

import pytest

from mapcert.core.interface.registry import find_standard, standards
from mapcert.core.options import Options
from mapcert.core.report import Severity
from mapcert.fuzz.bench import Bench
from mapcert.fuzz.mutants import FAULT, VALUE, Mutants
from mapcert.fuzz.probe import Probe
from mapcert.make.specimen import sample
from mapcert.tables.load import stored
from tests.laws import SECONDS

COUNTS = {"gbt35645": 8, "its0063": 8}
"""A whole check of theirs takes seconds."""


def outcome(effect):
    return "caught" if effect.is_rejected else sorted(effect.new.items()), bool(
        effect.undecided and not effect.is_rejected
    )


@pytest.mark.laws
@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_the_quick_path_gives_what_a_whole_check_does(standard, tmp_path, monkeypatch):
    mutants = Mutants(Bench(standard, Options(jobs=1), tmp_path / "map"), sample(standard, size=1).draft)
    random, count = Random(None if SECONDS else 0), COUNTS.get(standard.id, 120) * max(1, round(SECONDS / 20))
    kinds = {
        field.name: (file, index, field)
        for file, each in enumerate(mutants.anatomies.values())
        for index, field in enumerate(each.fields)
    }
    chosen = random.choices([each for each in kinds.values() if each[2].wrong_values()], k=count)
    names = [f"{VALUE}{file}.{index}.{random.randrange(len(field.wrong_values()))}" for file, index, field in chosen]
    whole = {name: mutants.trial(name)[1] for name in names}
    judge, checks = Bench.judge, []
    monkeypatch.setattr(Bench, "judge", lambda *arguments, **more: checks.append(1) or judge(*arguments, **more))
    for name, expected in whole.items():
        quick = mutants.attempt(name)
        assert outcome(quick) == outcome(expected), name
        assert all(
            expected.new.get(rule) is Severity.ERROR for rule, each in quick.new.items() if each is Severity.ERROR
        )
    assert len(checks) <= count / 8
    for fault in random.sample(standard.faults, count // 4):
        quick, trial = mutants.attempt(FAULT + fault.name), mutants.trial(FAULT + fault.name)
        assert (quick and fault.rule.id in quick.new) == (trial and fault.rule.id in trial[1].new), fault.name


def test_columns_that_no_query_names_and_references_in_doubt_are_checked_again(tmp_path):
    """A table's name is read as `_table`. One key that is missing excuses one reference to nothing, and not two."""
    standard = find_standard("gbt35645")
    bench = Bench(standard, Options(jobs=1), tmp_path / "map")
    files = Mutants(bench, sample(standard).draft).files
    kept = ("same_link", "link", "admin_link", "admin_node")
    cells = {field.name: (file, field) for file, each in bench.dissect(files).items() for field in each.fields}
    files = {file: files[file] for name, (file, _field) in cells.items() if name.partition(".")[0] in kept}

    def changed(name, value):
        file, field = cells[name]
        return files | {file: field.put(files[file], value)}

    files = changed("admin_node.id", "")
    probe = Probe(bench, files)
    for name, value in (("same_link.table_name", "999"), ("admin_link.end_node", "0")):
        assert "gbt35645.reference-resolves" in probe.effect(changed(name, value), cells[name][1]).new, name


@pytest.mark.parametrize("small_rows", [stored.SMALL_ROWS, 0])
def test_a_changed_table_still_joins_the_derived_tables_that_are_kept(small_rows, tmp_path, monkeypatch):
    """A stated length is held against the sides that were measured before it changed."""
    monkeypatch.setattr(stored, "SMALL_ROWS", small_rows)
    standard = find_standard("its0063")
    bench = Bench(standard, Options(jobs=1), tmp_path / "map")
    mutants, file = Mutants(bench, sample(standard).draft), "HAD_InspectionStation.csv"
    field = next(each for each in mutants.anatomies[file].fields if each.name.endswith(".length"))
    probe = Probe(bench, {file: mutants.files[file]})
    effects = [probe.effect({file: field.put(mutants.files[file], value)}, field) for value in ("900", "5", "900")]
    assert ["its0063.stated-size-fits" in effect.new for effect in effects] == [True, False, True]
