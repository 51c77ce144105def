"""What holds for every standard."""

import pytest

from mapcert.core.interface.registry import standards
from mapcert.core.report import Coverage
from mapcert.make.specimen import sample
from tests.checking import check_specimen

each_standard = pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)


@each_standard
def test_every_rule_is_documented(standard):
    assert [rule.id for rule in standard.rules if not str(rule.title) or not str(rule.cure)] == []


@each_standard
def test_every_rule_has_a_witness(standard):
    """The rules that every standard has find no fault in a map, and are tested with the core."""
    witnessed = {fault.rule.id for fault in standard.faults}
    assert [rule.id for rule in standard.checker.rules if rule.id not in witnessed] == []


@each_standard
def test_every_clause_is_accounted_for(standard):
    listed = [clause.id for clause in standard.clauses]
    assert len(listed) == len(set(listed))
    assert {clause for rule in standard.rules for clause in (rule.clause, *rule.also)} <= set(listed)
    for clause in standard.clauses:
        assert standard.rules_of(clause) if clause.coverage is Coverage.RULES else clause.reason, clause.id


@each_standard
def test_rules_rely_only_on_declared_readings(standard):
    assert {reading.name for rule in standard.rules for reading in rule.readings} <= {
        reading.name for reading in standard.readings
    }


@each_standard
@pytest.mark.parametrize("seed", range(3))
def test_ordinary_samples_have_no_error_or_warning(standard, seed, tmp_path):
    report = check_specimen(sample(standard, seed=seed), tmp_path)
    assert [finding for finding in report.findings if finding.severity != "note"] == []
