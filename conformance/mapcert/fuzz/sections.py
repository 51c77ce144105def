"""What a report says, in sections that the text and the HTML both show."""

from collections.abc import Iterator
from dataclasses import dataclass

from mapcert.core.interface.terrain import Property
from mapcert.core.picture import Figures
from mapcert.fuzz.report import (
    Failure,
    FieldScore,
    FuzzReport,
    GuidedResult,
    JourneyResult,
    Kind,
    MutationResult,
    Outcome,
    ReaderResult,
)
from mapcert.render.labels import series
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

OUTCOMES = {Outcome.PASSED: _("passed"), Outcome.FAILED: _("failed"), Outcome.INCONCLUSIVE: _("inconclusive")}
_LABELS: dict[str, Text] = {
    Kind.NON_CONFORMANT: _("non-conformant"),
    Kind.CHECKER_FAILED: _("bug in mapcert"),
    Kind.ACCEPTED_INVALID: _("invalid map accepted"),
    Kind.REJECTED_VALID: _("valid map rejected"),
    Kind.WRONG_VALUE: _("wrong value"),
    Kind.CRASH: _("crash"),
    Kind.HANG: _("hang"),
    Property.RETRACES: _("journey does not retrace"),
    Property.DISTANCE: _("distances disagree"),
    Property.ONE_VALUE: _("position without one value"),
    Property.ENDS: _("journey breaks off"),
}
GROUPS = {
    "valid": _("Valid maps"),
    "invalid": _("Invalid maps"),
    "sweep": _("Sweep of limits"),
    "generated": _("Generated maps"),
    "corpus": _("A fuzzer's corpus"),
    "mutants": _("Mutants"),
    "guided": _("Coverage-guided run"),
}
_PROOFS = {
    "design-table": _("The design tables (--design-table)"),
    "survey": _("A survey (--survey)"),
    "source": _("The source data, or an audited release (--previous)"),
}


@dataclass(frozen=True)
class Section:
    id: str
    title: Text
    sentences: tuple[Text, ...]
    tables: tuple[Figures, ...] = ()
    details: tuple[Figures, ...] = ()
    """Too long for a terminal."""


def label(failure: Failure) -> Text:
    return _LABELS[failure.property or failure.kind]


def reach(report: FuzzReport) -> Text | None:
    """How much of the work was done, to stand beside the verdict."""
    if not (result := report.mutation):
        return None
    total = result.tried + result.not_reached
    share = 100 * result.tried // max(total, 1)
    return _("{tried:,} of {total:,} mutants tried, {share}%", tried=result.tried, total=total, share=share)


def sections(report: FuzzReport) -> Iterator[Section]:
    if report.journeys:
        yield _journeys(report.journeys)
    if report.mutation:
        yield _mutation(report.mutation)
    if report.reader:
        yield _reader(report.reader)
    if report.guided:
        yield _guided(report.guided)
    if report.not_run:
        yield Section("not-run", _("Not run"), report.not_run)


def _journeys(result: JourneyResult) -> Section:
    sentence = _(
        "{journeys:,} journeys travelled {travelled:,} of the map's {legs:,} legs, and left each by every open turn.",
        journeys=result.journeys,
        travelled=result.legs_travelled,
        legs=result.legs,
    )
    return Section("journeys", _("Journeys"), (sentence,))


def _mutation(result: MutationResult) -> Section:
    rules, fields = result.rules, result.fields
    sentences = [
        _(
            "Faults: {caught:,} of {planted:,} were caught by their rule; {inapplicable:,} do not apply to this map.",
            **{name: sum(getattr(rule, name) for rule in rules) for name in ("caught", "planted", "inapplicable")},
        ),
        _(
            "Boundary values: of {tried:,}, {caught:,} gave an error, {warned:,} a warning and {passed:,} nothing.",
            **{name: sum(getattr(each, name) for each in fields) for name in ("tried", "caught", "warned", "passed")},
        ),
    ]
    if missed := [name for rule in rules for name in rule.missed]:
        sentences.append(_("Planted, and not caught by their rule: {names}", names=series(missed, 20)))
    if left := result.not_reached:
        sentences.append(
            _(
                "{count:,} mutants were not reached, and {fields:,} fields never tried. --seconds gives more time.",
                count=left,
                fields=sum(not each.tried for each in fields),
            )
        )
    headings = (_("Field"), _("In the standard"), _("Passed"), _("Largest wrong value that passed"))
    unguarded = sorted((each for each in fields if each.survivor), key=lambda each: -each.passed / each.tried)
    grave = Figures(
        _("Fields that a consumer acts on, and in which a wrong value passed every rule"),
        (*headings, _("What would show it")),
        tuple((*_unguarded(each), proof) for key, proof in _PROOFS.items() for each in unguarded if each.proof == key),
    )
    others = Figures(
        _("Other fields in which a wrong value passed"),
        headings,
        tuple(_unguarded(each) for each in unguarded if not each.proof),
    )
    if others.rows:
        sentences.append(
            _(
                "Names, versions and other fields that let a value pass: {count:,}. --html lists them.",
                count=len(others.rows),
            )
        )
    by_rule = Figures(
        _("Mutants by rule"),
        (_("Rule"), _("Faults planted"), _("Caught"), _("Inapplicable"), _("Not reached"), _("Boundary values caught")),
        tuple(
            (rule.rule, *map(str, (rule.planted, rule.caught, rule.inapplicable, rule.not_reached, rule.values_caught)))
            for rule in rules
        ),
    )
    shown, details = (grave,) * bool(grave.rows), (*(others,) * bool(others.rows), by_rule)
    return Section("mutation", _("Mutation"), tuple(sentences), shown, details)


def _unguarded(score: FieldScore) -> tuple[Text, ...]:
    survivor = score.survivor
    example = survivor and f"{survivor.file} @{survivor.offset:#06x}: {survivor.was or '∅'} → {survivor.value or '∅'}"
    return score.field, score.original_name or "", f"{score.passed}/{score.tried}", example or ""


def _reader(result: ReaderResult) -> Section:
    sentences: list[Text] = [
        _("The reader had to reject every map with an error.")
        if result.level == "full"
        else _("The reader had to reject faults of structure, range, offset and CRC. --level full asks for all.")
    ]
    if result.readings:
        sentences.append(_("The maps were written with {readings}.", readings=series(result.readings)))
    if result.fields_compared:
        names = series(result.fields_compared, 12)
        sentences.append(_("Values were compared for {names}.", names=names))
    else:
        sentences.append(_("Values were not compared."))
    table = Figures(
        _("Maps given to the reader"),
        (_("Group"), _("Maps"), _("To accept"), _("To reject"), _("Either"), _("Failed")),
        tuple(
            (
                GROUPS[each.group],
                *map(str, (each.run, each.to_accept, each.to_reject, each.run - each.to_accept - each.to_reject)),
                str(each.failed),
            )
            for each in result.cases
        ),
    )
    return Section("reader", _("Reader"), tuple(sentences), (table,))


def _guided(result: GuidedResult) -> Section:
    sentence = _(
        "{runs:,} runs in {seconds:.0f} s reached {edges:,} edges of the code; the seeds alone reach {start:,}.",
        runs=result.runs,
        seconds=result.seconds,
        edges=result.edges,
        start=result.edges_from_seeds,
    )
    return Section("guided", _("Coverage-guided run"), (sentence,))
