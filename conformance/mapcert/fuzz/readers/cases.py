"""The maps that a reader is given."""

import re
from collections.abc import Iterable, Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import count
from operator import eq
from pathlib import Path, PurePosixPath
from random import Random
from typing import Any

from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.fault import Evidence, Fault, Inapplicable
from mapcert.fuzz.bench import Bench, Files, files_of, size_of
from mapcert.fuzz.mutator import Mutator
from mapcert.fuzz.readers.program import Response
from mapcert.fuzz.readers.records import change_records
from mapcert.fuzz.readers.sweep import overfill, sweep
from mapcert.fuzz.report import Group
from mapcert.make.generation import examples
from mapcert.make.specimen import Specimen, sample, valid_specimens
from mapcert.support.encodings import read_bytes
from mapcert.support.errors import CannotRun, MachineFailed
from mapcert.support.i18n import messages

_ = messages(__name__)
FRESH_SAMPLES = 3
LARGE = 25
"""One valid map is so many times the size of the sample, to outgrow the arrays of a reader."""
GENERATED, GENERATED_TABLES = 60, 5
SMALLEST_SEEDS = 6
"""How many of the valid maps are mutated. Large ones only make runs slow."""
RECORD_MUTANTS = 0.25
_AFL_FOLDERS = ("queue", "crashes", "hangs")
_AFL_INPUT = re.compile(r"id[:_]\d")


@dataclass(frozen=True)
class Case:
    name: str
    files: Files
    origin: Files | None = None
    """The valid map that it was made of."""
    fault: Fault | None = None
    response: Response | None = None
    """What the reader answered, where it has run elsewhere."""


class Cases:
    def __init__(self, bench: Bench, seed: int, each: str | None = None) -> None:
        """`each` is the pattern of the files that are cases by themselves."""
        self._bench, self._standard, self._seed, self._each = bench, bench.standard, seed, each
        self._is_binary = self._standard.fuzzing.harness is not None

    def fixed(self) -> dict[Group, list[Case]]:
        """Those that every run is given in full."""
        if not self.valid:
            raise CannotRun(_("No file of this standard's samples matches --each."))
        groups: dict[Group, Iterable[Case]] = {
            "valid": self.valid,
            "invalid": self.invalid(),
            "sweep": self.sweep(),
            "generated": self.generated(),
        }
        return {group: listed for group, cases in groups.items() if (listed := list(cases))}

    @cached_property
    def seeds(self) -> list[Case]:
        """The ordinary sample, which has a little of everything, and the smallest other maps."""
        first, *others = self.valid
        return [first, *sorted(others, key=lambda case: size_of(case.files))[: SMALLEST_SEEDS - 1]]

    @cached_property
    def valid(self) -> list[Case]:
        seeds = range(FRESH_SAMPLES * self._seed + 1, FRESH_SAMPLES * (self._seed + 1) + 1)
        fresh = ((f"seed-{seed}", sample(self._standard, size=1, seed=seed)) for seed in seeds)
        specimens = [*valid_specimens(self._standard), *fresh]
        if self._is_binary and LARGE:
            specimens.append(("large", sample(self._standard, size=LARGE * self._standard.maker.default_size)))
        return [case for name, specimen in specimens for case in self._split(Case(name, self._written(specimen)))]

    def invalid(self) -> Iterator[Case]:
        ordinary = self._written(sample(self._standard))
        for fault in self._standard.faults:
            if fault.in_corpus and (specimen := sample(self._standard, fault=fault)).evidence == Evidence():
                yield from self._split(Case(fault.name, self._written(specimen), ordinary, fault))

    def sweep(self) -> Iterator[Case]:
        if not self._is_binary:
            return
        (_name, ordinary), *edge_cases = valid_specimens(self._standard)
        for changes, specimens in ((sweep, [("", ordinary)]), (overfill, edge_cases)):
            swept: set[str] = set()
            for label, specimen in specimens:
                files = self._written(specimen)
                for name, anatomy in self._bench.dissect(files).items():
                    if self._is_binary_file(name, files) and self._is_wanted(name):
                        for words, content in changes(files[name], anatomy, self._standard.fuzzing, swept):
                            case = Case(f"{label}/{name}, {words}".lstrip("/"), {**files, name: content}, files)
                            yield from (replace(each, name=case.name) for each in self._split(case))

    def generated(self) -> Iterator[Case]:
        for number, draft in enumerate(self._drafts, 1):
            yield from self._split(Case(f"generated map {number}", self._written(Specimen(self._standard, draft))))

    def mutants(self) -> Iterator[Case]:
        random = Random(self._seed)
        mutators = [
            (case, name, Mutator(anatomy))
            for case in self.seeds
            for name, anatomy in self._bench.dissect(case.files).items()
        ]
        # A file with more in it has more to go wrong.
        weights = [len(case.files[name]) ** 0.5 + 1 for case, name, _mutator in mutators]
        for number in count(1):
            if self._is_binary and random.random() < RECORD_MUTANTS:
                yield from self._with_other_records(number, random)
                continue
            [(case, name, mutator)] = random.choices(mutators, weights)
            content = mutator.mutate(case.files[name], random)
            yield Case(f"{case.name}, mutant {number}", {**case.files, name: content}, case.files)

    def kept_by_a_fuzzer(self, folder: Path) -> list[Case]:
        """A fuzzer's input is one file. It takes the place of the file of the sample that is most like it."""
        paths = sorted(path for path in folder.rglob("*") if path.is_file())
        # AFL++ keeps notes beside its inputs. A folder of libFuzzer's may be called crashes too.
        paths = [path for path in paths if path.parent.name in _AFL_FOLDERS and _AFL_INPUT.match(path.name)] or paths
        if not paths:
            raise CannotRun(_("{path} holds no file that a fuzzer has kept.", path=folder))
        harness = self._standard.fuzzing.harness
        name_of = harness(self._bench.options.profile).name_of if harness else lambda _data: None
        homes = [(case.files, name) for case in (*self.valid, *self.generated()) for name in case.files]
        kept = []
        for path in paths:
            self._bench.options.limits.enforce("memory-file-size", path.stat().st_size, str(path))
            content = read_bytes(path)
            name = name_of(content)
            namesakes = [home for home in homes if name in (None, home[1])] or [({}, name or "")]
            files, name = max(namesakes, key=lambda home: _likeness(home[0].get(home[1], b""), content))
            if self._is_wanted(name):
                kept.append(Case(path.relative_to(folder).as_posix(), {**files, name: content}))
        if not kept:
            raise CannotRun(_("No file in {path} is of a kind that matches --each.", path=folder))
        return kept

    @cached_property
    def _drafts(self) -> list[Any]:
        return examples(self._standard, GENERATED if self._is_binary else GENERATED_TABLES, self._seed)

    def _with_other_records(self, number: int, random: Random) -> Iterator[Case]:
        draft = deepcopy(random.choice(self._drafts))
        origin, words = self._written(Specimen(self._standard, draft)), change_records(draft, random)
        try:
            self._standard.fuzzing.relink(draft)
            files = self._written(Specimen(self._standard, draft))
        except (MachineFailed, MemoryError, OSError):
            raise
        except Exception:
            # The format cannot hold what the draft now says, such as more records than a count can count.
            return
        yield from self._split(Case(f"mutant {number}, {words}", files, origin)) if files else ()

    def _is_binary_file(self, name: str, files: Files) -> bool:
        path = self._bench.lay(files) / name
        return self._standard.fuzzing.root(DeliveredFile(name, path, len(files[name]))) is not None

    def _is_wanted(self, name: str) -> bool:
        return self._each is None or fnmatchcase(PurePosixPath(name).name, self._each)

    def smaller(self, case: Case) -> Iterator[Case]:
        """For a valid map the smaller valid ones, and else the same fault in the edge cases. The smallest first."""
        if case.origin is None:
            others = (each for each in (*self.valid, *self.generated()) if size_of(each.files) < size_of(case.files))
            yield from sorted(others, key=lambda each: size_of(each.files))
        builders = self._standard.maker.edge_cases
        sizes = {each.name.partition("/")[0]: size_of(each.files) for each in self.valid}
        for name in sorted(builders.keys() & sizes.keys(), key=lambda name: (sizes[name], name)):
            if case.fault and sizes[name] < size_of(case.files):
                draft = builders[name]()
                origin = self._written(Specimen(self._standard, draft))
                try:
                    case.fault.plant(draft)
                    yield from self._split(Case(case.name, self._written(Specimen(self._standard, draft)), origin))
                except (Inapplicable, CannotRun):
                    continue

    def _written(self, specimen: Specimen) -> Files:
        self._standard.fuzzing.simplify(specimen.draft)
        return files_of(specimen, self._bench.options.profile)

    def _split(self, case: Case) -> Iterator[Case]:
        if self._each is None:
            yield case
            return
        for name, content in case.files.items():
            origin = case.origin.get(name) if case.origin else None
            if self._is_wanted(name) and content != origin:
                yield Case(f"{case.name}/{name}", {name: content}, {name: origin} if origin else None, case.fault)


def _likeness(one: bytes, other: bytes) -> tuple[int, int]:
    """From both ends, since a byte that is added or dropped shifts all after it."""
    heads, tails = map(eq, one[:256], other[:256]), map(eq, one[:-257:-1], other[:-257:-1])
    return sum(heads) + sum(tails), -abs(len(one) - len(other))
