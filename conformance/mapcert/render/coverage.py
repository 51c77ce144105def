"""The table of clauses, each with its rules and how they ended for it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mapcert.core.report import ClauseResult, Coverage, Report, RuleResult, Severity, Status
from mapcert.render.labels import COVERAGES, STATUSES
from mapcert.render.room import Allowance, shares
from mapcert.render.scope import open_clauses
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

WIDESPREAD = 4
"""A rule that serves more clauses than this is spelt out under its own, and folded up under the others."""

Badge = tuple[str, Text]
"""A tone and a word."""

_TONES = {Status.PASSED: "good", Status.FAILED: "bad", Status.NOT_CHECKED: "open", Status.NOT_APPLICABLE: "plain"}
_WARNED: Badge = "warn", _("with warnings")
_UNDECIDED: Badge = "open", _("undecided")


@dataclass(frozen=True)
class RuleRow:
    rule: RuleResult
    badge: Badge
    reason: str | None
    """Why it is not checked, where the reason is sure to be about this clause."""


@dataclass(frozen=True)
class ClauseRows:
    clause: ClauseResult
    badge: Badge
    reason: str | None
    spelt_out: list[RuleRow]
    named: dict[Badge, list[RuleResult]]
    omitted: int


def clause_rows(report: Report, room: Allowance) -> Iterator[ClauseRows]:
    rules = {rule.id: rule for rule in report.rules}
    spread = Counter(id_ for clause in report.clauses for id_ in clause.rules)
    still_open = {clause.id for clause in open_clauses(report)}
    clauses = report.clauses[: room(4000)]
    for clause, grant in zip(clauses, shares([len(each.rules) for each in clauses], room(16_000)), strict=True):
        statuses = {id_: clause.rule_statuses.get(id_, rules[id_].status) for id_ in clause.rules}
        spelt_out, named = [], defaultdict(list)
        for rule in map(rules.__getitem__, clause.rules[:grant]):
            if spread[rule.id] > WIDESPREAD and rule.clause != clause.id:
                named[_badge(statuses[rule.id], [rule])].append(rule)
            else:
                # Under its own clause, a widespread rule stands for itself as a whole.
                status = rule.status if spread[rule.id] > WIDESPREAD else statuses[rule.id]
                explained = rule.not_checked and status is rule.status and spread[rule.id] <= WIDESPREAD
                spelt_out.append(RuleRow(rule, _badge(status, [rule]), rule.not_checked[0] if explained else None))
        deciding = [rules[id_] for id_, status in statuses.items() if status is clause.status]
        badge = _badge(clause.status, deciding)
        if clause.coverage is not Coverage.RULES and not clause.rules:
            badge = "open", COVERAGES[clause.coverage]
        elif Status.PASSED in statuses.values() and badge[1] in (STATUSES[Status.PASSED], STATUSES[Status.NOT_CHECKED]):
            badge = ("open", _("checked in part")) if clause.id in still_open or badge[0] == "open" else badge
        reason = clause.reason if clause.id in still_open else None
        yield ClauseRows(clause, badge, reason, spelt_out, named, len(clause.rules) - grant)


def standings(report: Report) -> dict[Badge, int]:
    """How many rules ended in each way. Those with warnings alone stand apart, since they leave a map conformant."""
    counts = Counter(_badge(rule.status, [rule]) for rule in report.rules)
    passed, failed, not_checked, not_applicable = ((tone, STATUSES[status]) for status, tone in _TONES.items())
    order = (passed, failed, _WARNED, _UNDECIDED, not_checked, not_applicable)
    return {badge: counts[badge] for badge in order if counts[badge] or badge not in (_WARNED, _UNDECIDED)}


def _badge(status: Status, rules: Sequence[RuleResult]) -> Badge:
    if status is Status.FAILED and not any(rule.counts.get(Severity.ERROR) for rule in rules):
        return _WARNED
    if status is Status.NOT_CHECKED and any(rule.undecided for rule in rules):
        return _UNDECIDED
    return _TONES[status], STATUSES[status]
