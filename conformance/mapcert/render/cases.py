"""A report as test cases, one for each rule. They all pass or skip exactly when the exit code is 0."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from mapcert.core.report import Finding, Report, RuleResult, Status, Verdict
from mapcert.render.escaping import printable
from mapcert.render.labels import STATUSES, counted, series
from mapcert.render.scope import findings_by_rule
from mapcert.render.text import finding_lines
from mapcert.support.i18n import Text, messages, speaking

_ = messages(__name__)

Outcome = Literal["passed", "failure", "error", "skipped"]

NOTHING_CHECKED = _("No rule could be checked, so nothing is known of this map.")


@dataclass(frozen=True)
class Case:
    name: str
    clause: str
    outcome: Outcome
    summary: str
    details: tuple[str, ...] = ()


def cases(report: Report) -> list[Case]:
    with speaking(report.language):
        findings = findings_by_rule(report)
        found = [_case(rule, findings[rule.id], report.fail_on) for rule in report.rules]
        if report.verdict is Verdict.INCONCLUSIVE and not any(rule.undecided for rule in report.rules):
            found.append(Case("verdict", "", "error", str(NOTHING_CHECKED)))
        return found


def _case(rule: RuleResult, findings: Sequence[Finding], fail_on: str) -> Case:
    details: list[Text] = [*finding_lines(rule, findings)]
    details += [_("Not checked: {reason}", reason=reason) for reason in rule.not_checked]
    if findings:
        details.append(_("Cure: {cure}", cure=rule.cure))
    outcome, summary = _outcome(rule, fail_on)
    return Case(rule.id, rule.clause, outcome, printable(str(summary)), tuple(printable(str(d)) for d in details))


def _outcome(rule: RuleResult, fail_on: str) -> tuple[Outcome, Text]:
    if rule.failing(fail_on):
        counts = series(counted(severity, count) for severity, count in rule.open_counts.items())
        return "failure", _("{counts} against the rule: {title}", counts=counts, title=rule.title)
    if rule.undecided:
        return "error", _("Undecided: {reason}", reason=series(rule.not_checked, 3))
    if rule.not_checked:
        return "skipped", _("Not checked: {reason}", reason=series(rule.not_checked, 3))
    if rule.status is Status.NOT_APPLICABLE:
        return "skipped", STATUSES[rule.status]
    return "passed", rule.title
