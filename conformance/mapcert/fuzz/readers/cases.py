"""The maps that a reader is given."""

from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cached_property
from itertools import count
from pathlib import PurePosixPath
from random import Random

from mapcert.core.interface.fault import Evidence, Fault, Inapplicable
from mapcert.fuzz.bench import Bench, Files, files_of, size_of
from mapcert.fuzz.mutator import Mutator
from mapcert.fuzz.readers.request import Request
from mapcert.make.specimen import Specimen, sample, valid_specimens
from mapcert.support.errors import CannotRun

FRESH_SAMPLES = 3
SMALLEST_SEEDS = 6
"""How many of the valid maps are mutated. Large ones only make runs slow."""


@dataclass(frozen=True)
class Case:
    name: str
    files: Files
    origin: Files | None = None
    """The valid map that it was made of."""
    fault: Fault | None = None


class Cases:
    def __init__(self, request: Request, bench: Bench) -> None:
        self._bench, self._standard, self._seed = bench, request.standard, request.seed
        self._each = request.pattern

    @cached_property
    def valid(self) -> list[Case]:
        seeds = range(FRESH_SAMPLES * self._seed + 1, FRESH_SAMPLES * (self._seed + 1) + 1)
        fresh = ((f"seed-{seed}", sample(self._standard, size=1, seed=seed)) for seed in seeds)
        specimens = (*valid_specimens(self._standard), *fresh)
        return [case for name, specimen in specimens for case in self._split(Case(name, self._written(specimen)))]

    def invalid(self) -> Iterator[Case]:
        ordinary = self._written(sample(self._standard))
        for fault in self._standard.faults:
            if fault.in_corpus and (specimen := sample(self._standard, fault=fault)).evidence == Evidence():
                yield from self._split(Case(fault.name, self._written(specimen), ordinary, fault))

    def mutants(self, seeds: list[Case]) -> Iterator[Case]:
        random = Random(self._seed)
        mutators = [
            (case, name, Mutator(anatomy))
            for case in seeds
            for name, anatomy in self._bench.dissect(case.files).items()
        ]
        # A file with more in it has more to go wrong.
        weights = [len(case.files[name]) ** 0.5 + 1 for case, name, _mutator in mutators]
        for number in count(1):
            [(case, name, mutator)] = random.choices(mutators, weights)
            content = mutator.mutate(case.files[name], random)
            yield Case(f"{case.name}, mutant {number}", {**case.files, name: content}, case.files)

    def smaller(self, case: Case) -> Iterator[Case]:
        """The same fault in the edge cases, smallest first."""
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
            if fnmatchcase(PurePosixPath(name).name, self._each) and content != origin:
                yield Case(f"{case.name}/{name}", {name: content}, {name: origin} if origin else None, case.fault)
