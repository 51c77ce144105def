"""The rules that every standard has: they find no fault in a map, and keep a verdict open until it is earned."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from mapcert.core.delivery import Unread
from mapcert.core.reading import BadSetting, Reading
from mapcert.core.rule import Clause, Rule, RuleSet, Topic
from mapcert.core.violation import NotApplicable, Outcome, Undecided
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

CLAUSE = Clause("1", _("Scope: the delivery as a whole"))


@dataclass(frozen=True, kw_only=True)
class Account:
    """What was given, and what became of it."""

    unread: Sequence[Unread]
    required: Sequence[str]
    """The kinds of evidence that the profile asks for."""
    given: Sequence[str]
    previous_doubts: Sequence[Text]


def required_evidence(options: Sequence[str]) -> Reading[tuple[str, ...]]:
    """The setting of a standard whose rules read the files of these options."""
    kinds = [option.removeprefix("--") for option in (*options, "--previous")]

    def parse(value: object) -> tuple[str, ...]:
        if not isinstance(value, list | tuple) or not all(kind in kinds for kind in value):
            raise BadSetting(_("a list of any of {options}", options=", ".join(kinds)))
        return tuple(dict.fromkeys(value))

    return Reading(
        name="required-evidence",
        clause=CLAUSE.id,
        title=_("Evidence that a contract requires"),
        reason=_(
            "A check without evidence has a narrower scope. If the profile lists a kind here ({kinds}), a check "
            "without it is inconclusive.",
            kinds=", ".join(kinds),
        ),
        default=(),
        parse=parse,
    )


def delivery_rules(standard: str) -> tuple[Rule, ...]:
    rules = RuleSet(standard, __name__)

    @rules.topic(Topic.CONSISTENCY)("all-read", clause=CLAUSE.id)
    def all_read(account: Account) -> Iterator[Outcome]:
        """Everything in the delivery that may be map data was read.

        Each file and table is read, or is known by its content to be something else, or keeps the verdict open.

        Cure: Do what the reason says. If the thing is no part of the map, list it under leave-out in a profile.
        """
        for each in account.unread:
            yield Undecided(each.sentence)

    @rules.topic(Topic.EVIDENCE)("evidence-given", clause=CLAUSE.id)
    def evidence_given(account: Account) -> Iterator[Outcome]:
        """The evidence that the profile requires was given.

        Cure: Give it with the option that the reason names.
        """
        for kind in account.required:
            if kind not in account.given:
                yield Undecided(_("The profile requires --{kind}, which was not given.", kind=kind))
        if not account.required:
            yield NotApplicable()

    @rules.topic(Topic.EVIDENCE)("previous-usable", clause=CLAUSE.id)
    def previous_usable(account: Account) -> Iterator[Outcome]:
        """The previous release can be read, and is a release of the same map.

        Cure: Give a sound copy of this map's last release with --previous, or leave the option out.
        """
        yield from map(Undecided, account.previous_doubts)
        if "previous" not in account.given:
            yield NotApplicable()

    return tuple(rules)
