"""Makes one mutant of a map, by its name, and checks it."""

from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from mapcert.api import load_profile
from mapcert.core.interface.anatomy import Field, Value
from mapcert.core.interface.fault import Evidence, Fault, Inapplicable
from mapcert.core.report import Severity
from mapcert.fuzz.bench import Bench, CheckerFailed, Files, files_of
from mapcert.make.specimen import Specimen
from mapcert.support.errors import CannotRun, MachineFailed, did_you_mean
from mapcert.support.i18n import messages

_ = messages(__name__)

FAULT, VALUE = "fault:", "value:"
"""How the two kinds of mutant begin their names."""


@dataclass(frozen=True)
class Edit:
    """One boundary value in one field."""

    file: int
    index: int
    rank: int
    field: Field
    value: Value

    @property
    def name(self) -> str:
        return f"{VALUE}{self.file}.{self.index}.{self.rank}"


@dataclass(frozen=True)
class Effect:
    new: dict[str, Severity]
    """The rules that found something in the mutant that the map itself lacks."""
    undecided: frozenset[str]
    is_rejected: bool


@dataclass(frozen=True)
class Crash:
    cause: str
    files: Files


Attempt = Effect | Crash | None
"""None if the map has nothing to plant the fault in."""


class Mutants:
    """They are held against the map as mapcert writes it out again, so that the map's own findings do not count."""

    def __init__(self, bench: Bench, draft: Any) -> None:
        self.bench = bench
        self._draft = draft
        self.files = files_of(Specimen(bench.standard, draft), bench.options.profile)
        self.names = list(self.files)
        self.anatomies = bench.dissect(self.files)
        self._before = bench.judge(self.files)

    def attempt(self, name: str) -> Attempt:
        try:
            trial = self.trial(name)
        except CheckerFailed as crash:
            return Crash(str(crash), crash.files)
        return trial[1] if trial else None

    def trial(self, name: str) -> tuple[Files, Effect] | None:
        if name.startswith(FAULT):
            faults = {FAULT + fault.name: fault for fault in self.bench.standard.faults}
            if name not in faults:
                raise CannotRun(_("There is no fault {name}.{hint}", name=name, hint=did_you_mean(name, faults)))
            return self._plant(faults[name])
        try:
            file, index, rank = map(int, name.removeprefix(VALUE).split("."))
            changed = self.names[file]
            field = self.anatomies[changed].fields[index]
            value = field.wrong_values()[rank]
        except (ValueError, IndexError):
            return None
        return self._try(self.files | {changed: self.anatomies[changed].seal(field.put(self.files[changed], value))})

    def _plant(self, fault: Fault) -> tuple[Files, Effect] | None:
        standard, profile = self.bench.standard, self.bench.options.profile
        draft = deepcopy(self._draft)
        with TemporaryDirectory(prefix="mapcert-") as folder:
            try:
                specimen = Specimen(standard, draft, fault.plant(draft) or Evidence())
                files = files_of(specimen, profile)
                evidence = specimen.write_evidence(Path(folder), profile)
            except (MachineFailed, MemoryError, OSError):
                raise
            except (Inapplicable, CannotRun):
                return None
            except Exception as error:
                raise CheckerFailed(self.files, RuntimeError(f"planting {fault.name}: {error!r}")) from error
            if "profile" in evidence:
                evidence["profile"] = load_profile(evidence["profile"])
            return self._try(files, **evidence)

    def _try(self, files: Files, **evidence: Any) -> tuple[Files, Effect]:
        judgement = self.bench.judge(files, **evidence)
        new, report = judgement.new_since(self._before), judgement.report
        undecided = frozenset(rule.id for rule in report.rules if rule.undecided) if report else frozenset()
        return files, Effect(new, undecided, report is None or Severity.ERROR in new.values())
