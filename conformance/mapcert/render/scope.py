"""What a report leaves out, and its findings by rule: the same for every renderer."""

from collections import defaultdict
from dataclasses import dataclass

from mapcert.core.report import ClauseResult, Coverage, Finding, Report, RuleResult, Status


@dataclass(frozen=True)
class Gap:
    """Rules that one reason kept from being checked, wholly or in part."""

    reason: str
    undecided: bool
    rules: tuple[RuleResult, ...]


def gaps(report: Report) -> list[Gap]:
    """Those with undecided rules first, then the widest."""
    by_reason: dict[str, list[RuleResult]] = defaultdict(list)
    for rule in report.rules:
        for reason in rule.not_checked:
            by_reason[reason].append(rule)
    found = (Gap(reason, all(rule.undecided for rule in rules), tuple(rules)) for reason, rules in by_reason.items())
    return sorted(found, key=lambda gap: (not gap.undecided, -len(gap.rules)))


def open_clauses(report: Report) -> list[ClauseResult]:
    """Clauses with requirements that no rule decided. One whose evidence was given and used is not among them."""
    with_evidence = {
        rule.id
        for rule in report.rules
        if rule.topic == "evidence" and rule.status in (Status.PASSED, Status.FAILED) and not rule.not_checked
    }

    def settled(clause: ClauseResult) -> bool:
        evidenced = clause.coverage is Coverage.OUTSIDE_EVIDENCE and not with_evidence.isdisjoint(clause.rules)
        return evidenced and clause.status is not Status.NOT_CHECKED

    return [clause for clause in report.clauses if clause.reason and not settled(clause)]


def findings_by_rule(report: Report) -> dict[str, list[Finding]]:
    grouped: dict[str, list[Finding]] = {rule.id: [] for rule in report.rules}
    for finding in report.findings:
        grouped[finding.rule].append(finding)
    return grouped


def rules_with_findings(report: Report) -> list[RuleResult]:
    """The gravest first, and in the standard's order within that."""

    def gravity(rule: RuleResult) -> tuple[int, bool]:
        gravest = min(rule.counts, key=lambda severity: severity.rank)
        return gravest.rank, not rule.open_counts.get(gravest)

    return sorted((rule for rule in report.rules if rule.count), key=gravity)
