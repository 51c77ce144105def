"""`mapcert certify-reader`: feeds a reader valid maps, invalid ones and mutants."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from mapcert.core.options import Progress
from mapcert.fuzz import guided
from mapcert.fuzz.bench import CheckerFailed, Files, read_files
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.failures import checker_failure
from mapcert.fuzz.job import Job
from mapcert.fuzz.keeping import Keeper
from mapcert.fuzz.readers.cases import Case, Cases
from mapcert.fuzz.readers.examiner import Duty, Examiner, Mistake
from mapcert.fuzz.readers.exchange import Results
from mapcert.fuzz.readers.request import Request
from mapcert.fuzz.readers.shrinking import shrink
from mapcert.fuzz.readers.values import listing
from mapcert.fuzz.report import CaseScore, Failure, FuzzReport, Group, GuidedResult, Kind, ReaderResult
from mapcert.fuzz.sections import GROUPS
from mapcert.fuzz.targets import READER
from mapcert.support.encodings import read_text
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import Text, messages
from mapcert.support.shell import command

_ = messages(__name__)

MAX_HANGS = 3
MAX_MISTAKES = 20
SHRINK_RUNS = 60
MAP = "map"
"""The folder of a saved failure that holds the map."""
OWED = "owed.txt"
"""The file that names the fields which the reader has printed for other maps."""


class Certification:
    def __init__(self, request: Request, keeper: Keeper, scratch: Path, progress: Progress | None = None) -> None:
        self.request, self.keeper, self.scratch, self.progress = request, keeper, scratch, progress
        self.examiner = Examiner(request, scratch)
        self.cases = Cases(self.examiner.bench, request.seed, request.pattern)
        self._scores: dict[str, CaseScore] = {}
        self._firsts: dict[Mistake, Case] = {}
        self._counts: Counter[Mistake] = Counter()
        self._on_valid_maps: set[Mistake] = set()
        self._omitting: dict[str, Case] = {}
        """For each field, the first accepted map for which the reader did not print it."""
        self._own_failures: dict[str, Failure] = {}
        self._not_run: list[Text] = []
        self._undecided = False
        self._guided: GuidedResult | None = None

    def run(self, seconds: float, runs: int | None, corpora: Sequence[Path] = ()) -> FuzzReport:
        """The fixed cases and the corpora are always all run. `seconds` bounds the mutants, and again the shrinking."""
        fixed, kept = self.cases.fixed(), [case for each in corpora for case in self.cases.kept_by_a_fuzzer(each)]
        self._feed_whole({"corpus": kept, **fixed} if kept else fixed)
        is_guided = self.request.function is not None and guided.has_atheris()
        share = seconds / 2 if is_guided else seconds
        self._feed("mutants", self.cases.mutants(), Budget(_("Mutants"), share, runs))
        if self._has_seen_enough:
            self._not_run.append(_("The run stopped early, after too many failures or hangs."))
        elif is_guided:
            self._explore(self.cases.seeds, share, runs)
        elif self.request.function:
            self._not_run.append(guided.NO_ATHERIS)
        self._settle_values()
        self._require_a_valid_map()
        return self._report(self._shrunk(Budget(_("Shrinking"), seconds, progress=self.progress)))

    def judge(self, results: Results) -> FuzzReport:
        """Of a reader that has run elsewhere, so that nothing can be shrunk."""
        self._feed_whole(results.groups())
        if self._has_seen_enough:
            self._not_run.append(_("The run stopped early, after too many failures or hangs."))
        if missing := results.missing:
            self._not_run.append(
                _("Cases without a result: {count:,}, such as {case}.", count=len(missing), case=missing[0])
            )
            self._undecided = True
        self._settle_values()
        self._require_a_valid_map()
        return self._report(
            [self._failure(each, case, self._keep(each, case.files)) for each, case in self._firsts.items()]
        )

    def replay(self, saved: Path) -> FuzzReport:
        files = read_files(saved / MAP)
        if not files:
            raise CannotRun(_("{path} holds no saved failure.", path=saved))
        self.examiner.owed.update(read_text(saved / OWED).splitlines() if (saved / OWED).is_file() else ())
        self._feed("mutants", [Case(saved.name, files)], Budget())
        self._not_run.append(_("Only one saved map was replayed."))
        return self._report([self._failure(mistake, case, saved) for mistake, case in self._firsts.items()])

    @property
    def _has_seen_enough(self) -> bool:
        hangs = sum(count for mistake, count in self._counts.items() if mistake.kind is Kind.HANG)
        return hangs >= MAX_HANGS or len(self._firsts) >= MAX_MISTAKES

    def _feed_whole(self, groups: Mapping[Group, Sequence[Case]]) -> None:
        for group, cases in groups.items():
            self._feed(group, cases, Budget(GROUPS[group], runs=len(cases)))

    def _feed(self, group: Group, cases: Iterable[Case], budget: Budget) -> None:
        score = self._scores.setdefault(group, CaseScore(group=group))
        budget.progress = self.progress
        for case in cases:
            if budget.is_spent or self._has_seen_enough:
                break
            duty, mistake = self._examine(case)
            budget.spend()
            score.run += 1
            score.to_accept += duty is Duty.ACCEPT
            score.to_reject += duty is Duty.REJECT
            score.failed += self._note(case, duty, mistake)
            self._omitting = dict.fromkeys(self.examiner.omitted, case) | self._omitting

    def _note(self, case: Case, duty: Duty, mistake: Mistake | None) -> bool:
        if mistake:
            self._counts[mistake] += 1
            if self._firsts.setdefault(mistake, case) is case and duty is Duty.ACCEPT:
                self._on_valid_maps.add(mistake)
        return mistake is not None

    def _settle_values(self) -> None:
        """A map may have come before the one that showed a field to be owed."""
        owing = {case.name: case for name, case in self._omitting.items() if name in self.examiner.owed}
        for case in owing.values():
            if (result := self._examine(case))[1] not in self._firsts:
                self._note(case, *result)
        if self.request.compares_values and not self.examiner.owed:
            self._not_run.append(_("No value was compared: the reader printed none that agreed."))
            self._undecided = True

    def _require_a_valid_map(self) -> None:
        """Or a reader that rejects everything would pass."""
        if not self._firsts and not any(score.to_accept for score in self._scores.values()):
            self._not_run.append(_("The reader had to accept no map. With --each, such a file may not stand alone."))
            self._undecided = True

    def _examine(self, case: Case) -> tuple[Duty, Mistake | None]:
        try:
            return self.examiner.examine(case.files, case.response)
        except CheckerFailed as crash:
            if str(crash) not in self._own_failures:
                settings = ["--standard", self.examiner.bench.standard.id]
                self._own_failures[str(crash)] = checker_failure(str(crash), case.files, self.keeper, settings)
            return Duty.EITHER, None

    def _explore(self, seeds: Sequence[Case], seconds: float, runs: int | None) -> None:
        """The reader runs alone, for speed. What crashed it, and what reached new code, is then examined."""
        bench, maps = self.examiner.bench, {str(number): case.files for number, case in enumerate(seeds)}
        job = Job(
            folder=self.scratch / "guided",
            target=READER,
            standard=bench.standard.id,
            settings=bench.options.profile.settings,
            reader=self.request.function,
            each=self.request.pattern is not None,
        )
        budget = Budget(_("Coverage-guided run"), seconds / 2, runs, self.progress)
        found = guided.explore(job, maps, budget, self.request.seed, 4 * self.request.timeout)
        self._guided = found.result
        crashes = [crash.variation for crash in found.crashes]
        cases = [
            Case(f"guided mutant {number}", {**maps[each.map], each.file: each.content}, maps[each.map])
            for number, each in enumerate([*crashes, *found.corpus], 1)
            if each.map in maps
        ]
        self._feed("guided", cases[: len(crashes)], Budget())
        if self._scores["guided"].failed < len(crashes):
            causes = "; ".join(str(crash.cause) for crash in found.crashes)
            self._not_run.append(
                _("In-process, the reader failed in ways that one map alone does not repeat: {causes}", causes=causes)
            )
            self._undecided = True
        self._feed("guided", cases[len(crashes) :], Budget(_("Mutants"), seconds / 2, runs))

    def _shrunk(self, whole: Budget) -> list[Failure]:
        failures = []
        for done, (mistake, case) in enumerate(self._firsts.items()):
            latest = [mistake]

            def fails(files: Files, latest: list[Mistake] = latest) -> bool:
                duty, again = self._examine(Case("", files))
                if (
                    again is not None
                    and again == latest[0]
                    and (duty is Duty.ACCEPT or again not in self._on_valid_maps)
                ):
                    latest[0] = again
                    return True
                return False

            budget = Budget(seconds=(whole.seconds - whole.elapsed) / (len(self._firsts) - done), runs=SHRINK_RUNS)
            files = shrink(case, self.cases.smaller(case), fails, self.examiner.bench, budget)
            failures.append(self._failure(latest[0], case, self._keep(latest[0], files)))
            whole.spend()
        return failures

    def _keep(self, mistake: Mistake, files: Files) -> Path:
        kept = {f"{MAP}/{name}": content for name, content in files.items()}
        if mistake.kind is Kind.WRONG_VALUE:
            kept["values.txt"] = listing(self.examiner.bench.dissect(files))
            kept[OWED] = "".join(f"{name}\n" for name in sorted(self.examiner.owed)).encode()
        if mistake.crash_report:
            kept["crash.txt"] = mistake.crash_report.encode()
        return self.keeper.keep(mistake.kind, kept)

    def _failure(self, mistake: Mistake, case: Case, saved: Path) -> Failure:
        replay = () if self.request.results else ("--replay", saved)
        return Failure(
            kind=mistake.kind,
            message=_("{case}: {mistake}", case=case.name, mistake=mistake.message),
            rule=mistake.cause if mistake.kind is Kind.ACCEPTED_INVALID else None,
            details=mistake.details,
            count=self._counts[mistake],
            saved=str(saved),
            crash_report=mistake.crash_report,
            replay=command(["mapcert", "certify-reader", *self.request.arguments(), *replay]),
        )

    def _report(self, failures: Sequence[Failure]) -> FuzzReport:
        examiner, standard = self.examiner, self.examiner.bench.standard
        return FuzzReport(
            command="certify-reader",
            standard=standard.id,
            standard_designation=standard.designation,
            subject=self.request.command or self.request.function or str(self.request.results),
            profile=examiner.bench.options.profile.name,
            seed=self.request.seed,
            failures=(*failures, *self._own_failures.values()),
            not_run=tuple(self._not_run),
            undecided=self._undecided,
            guided=self._guided,
            reader=ReaderResult(
                level=self.request.level,
                cases=tuple(self._scores.values()),
                readings=tuple(sorted(examiner.readings)),
                fields_compared=tuple(sorted(examiner.owed)),
            ),
        )
