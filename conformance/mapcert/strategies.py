"""Hypothesis strategies for maps, for the tests of software that reads them.

@given(valid_maps("vstr021"))
def test_loads(map_):
    with map_.on_disk() as folder:
        my_loader.load(folder)
"""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import reject
from hypothesis import strategies as st

from mapcert.api import load_profile
from mapcert.core.interface.fault import Evidence, Inapplicable
from mapcert.core.interface.registry import find_rule, find_standard
from mapcert.core.interface.standard import Standard
from mapcert.core.profile import Profile
from mapcert.core.report import Verdict
from mapcert.fuzz.bench import files_of, write_files
from mapcert.make.specimen import Specimen, sample
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

__all__ = ["Map", "invalid_maps", "valid_maps"]

_ = messages(__name__)

_SEEDS = st.integers(0, 2**32 - 1)


@dataclass(frozen=True)
class Map:
    standard: str
    origin: str
    """The size and seed of `mapcert sample`, or an edge case, and any fault."""
    files: Mapping[str, bytes] = field(repr=False)
    """By their paths inside the delivery."""
    rule: str | None = None
    """The rule that an invalid map breaks. It may break others too."""

    @contextmanager
    def on_disk(self) -> Iterator[Path]:
        """A temporary folder that holds the files."""
        with TemporaryDirectory(prefix="mapcert-") as folder:
            write_files(self.files, Path(folder))
            yield Path(folder)


def valid_maps(
    standard: str, *, max_size: int | None = None, profile: Profile | str | os.PathLike[str] | None = None
) -> st.SearchStrategy[Map]:
    """Conformant maps: samples of any seed and up to `max_size`, which shrink to the smallest, and the edge cases."""
    chosen, settings = find_standard(standard), load_profile(profile)
    edge_cases = chosen.maker.edge_cases

    def ordinary(size: int, seed: int) -> Map:
        return Map(standard, f"size {size}, seed {seed}", files_of(sample(chosen, size=size, seed=seed), settings))

    def edge_case(name: str) -> Map:
        return Map(standard, name, files_of(Specimen(chosen, edge_cases[name]()), settings))

    return st.builds(ordinary, _sizes(chosen, max_size), _SEEDS) | st.sampled_from(list(edge_cases)).map(edge_case)


def invalid_maps(
    standard: str, *, rule: str | None = None, profile: Profile | str | os.PathLike[str] | None = None
) -> st.SearchStrategy[Map]:
    """Samples with one fault that gives an error, under `rule` if it is named. None needs a survey or the like."""
    chosen, settings = find_standard(standard), load_profile(profile)
    wanted = find_rule(rule)[1] if rule else None
    breaking = (each for each in chosen.faults if each.verdict is Verdict.NON_CONFORMANT)
    faults = {each.name: each for each in breaking if wanted in (None, each.rule)}
    if not faults:
        raise CannotRun(_("{standard} has no fault that gives an error under {rule}.", standard=standard, rule=rule))

    def planted(name: str, seed: int) -> Map:
        fault = faults[name]
        try:
            specimen = sample(chosen, seed=seed, fault=fault)
        except Inapplicable:
            reject()
        if specimen.evidence != Evidence():
            reject()
        return Map(standard, f"seed {seed}, fault {fault.name}", files_of(specimen, settings), fault.rule.id)

    return st.builds(planted, st.sampled_from(list(faults)), _SEEDS)


def _sizes(standard: Standard, most: int | None) -> st.SearchStrategy[int]:
    return st.integers(1, 2 * standard.maker.default_size if most is None else most)
