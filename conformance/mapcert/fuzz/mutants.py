"""Makes one mutant of a map, by its name, and checks it."""

import pickle
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from mapcert.api import load_profile
from mapcert.core.interface.anatomy import Field, Value
from mapcert.core.interface.fault import Evidence, Fault, Inapplicable
from mapcert.core.run import FATAL
from mapcert.fuzz.bench import Bench, CheckerFailed, Effect, Files, Judgement, files_of
from mapcert.fuzz.probe import Probe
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
class Crash:
    cause: str
    files: Files


Attempt = Effect | Crash | None
"""None if the map has nothing to plant the fault in."""


class Mutants:
    """They are held against the map as mapcert writes it out again, so that the map's own findings do not count."""

    def __init__(self, bench: Bench, draft: Any) -> None:
        self.bench = bench
        self._draft = pickle.dumps(draft)
        self.files = files_of(Specimen(bench.standard, draft), bench.options.profile)
        self.names = list(self.files)
        self.anatomies = bench.dissect(self.files)
        self._faults = {FAULT + fault.name: fault for fault in bench.standard.faults}

    def attempt(self, name: str) -> Attempt:
        """By the quick path, whose effect ends at the first error."""
        try:
            trial = self.trial(name, self._probe)
        except CheckerFailed as crash:
            return Crash(str(crash), crash.files)
        return trial[1] if trial else None

    def trial(self, name: str, probe: Probe | None = None) -> tuple[Files, Effect] | None:
        if name.startswith(FAULT):
            if name not in self._faults:
                hint = did_you_mean(name, self._faults)
                raise CannotRun(_("There is no fault {name}.{hint}", name=name, hint=hint))
            return self._plant(self._faults[name], probe)
        try:
            file, index, rank = map(int, name.removeprefix(VALUE).split("."))
            changed = self.names[file]
            field = self.anatomies[changed].fields[index]
            value = field.wrong_values()[rank]
        except (ValueError, IndexError):
            return None
        files = self.files | {changed: self.anatomies[changed].seal(field.put(self.files[changed], value))}
        return files, (probe and probe.effect(files, field)) or self._checked(files, probe)

    @cached_property
    def _probe(self) -> Probe:
        try:
            return Probe(self.bench, self.files)
        except FATAL:
            raise
        except Exception as error:
            raise CheckerFailed(self.files, error) from error

    @cached_property
    def _before(self) -> Judgement:
        return self.bench.judge(self.files)

    def _plant(self, fault: Fault, probe: Probe | None) -> tuple[Files, Effect] | None:
        standard, profile = self.bench.standard, self.bench.options.profile
        # Several times faster than deepcopy.
        draft = pickle.loads(self._draft)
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
            quick = probe.effect(files, until=fault.rule) if probe and not evidence and not fault.undecided else None
            return files, quick or self._checked(files, probe, **evidence)

    def _checked(self, files: Files, probe: Probe | None, **evidence: Any) -> Effect:
        before = probe.before if probe else self._before
        return self.bench.judge(files, **evidence).since(before)
