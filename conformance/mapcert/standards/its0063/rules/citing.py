"""Lets a rule's outcomes cite the rule's own clauses.

The engine cites the clause that holds the table, such as 5.3.6. This standard states its demands in other clauses of
the same section, such as 5.3.4.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import wraps
from typing import Any

from mapcert.core.reading import Reading
from mapcert.core.report import Severity
from mapcert.core.rule import Rule, Topic
from mapcert.core.violation import NotApplicable, NotChecked, Outcome, ViolationSet
from mapcert.standards.its0063.rules import RULES

Check = Callable[..., Iterable[Outcome]]


def rules_on(topic: Topic) -> Callable[..., Callable[[Check], Rule]]:
    def rule(
        name: str,
        *,
        clause: str,
        also: Sequence[str] = (),
        severity: Severity = Severity.ERROR,
        readings: Sequence[Reading[Any]] = (),
    ) -> Callable[[Check], Rule]:
        def register(check: Check) -> Rule:
            @wraps(check)
            def citing(subject: object) -> Iterator[Outcome]:
                return (_citing(outcome, (clause, *also)) for outcome in check(subject))

            return RULES.topic(topic)(name, clause=clause, also=also, severity=severity, readings=readings)(citing)

        return register

    return rule


def _citing(outcome: Outcome, clauses: Sequence[str]) -> Outcome:
    """Where the rule has no one clause in the table's section, the outcome answers for all of them."""
    if not isinstance(outcome, ViolationSet | NotChecked | NotApplicable) or outcome.clause is None:
        return outcome
    section = outcome.clause.split(".")[:2]
    near = [clause for clause in clauses if clause.split(".")[:2] == section]
    clause = near[0] if len(near) == 1 else None
    if isinstance(outcome, ViolationSet):
        outcome.clause = clause
        return outcome
    return replace(outcome, clause=clause)
