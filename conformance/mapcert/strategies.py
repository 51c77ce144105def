"""Hypothesis strategies for maps, for the tests of software that reads them.

@given(valid_maps("vstr021"))
def test_loads(map_):
    with map_.on_disk() as folder:
        my_loader.load(folder)
"""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hypothesis import reject
from hypothesis import strategies as st

from mapcert.api import load_profile
from mapcert.core.interface.fault import Evidence, Inapplicable
from mapcert.core.interface.registry import find_rule, find_standard
from mapcert.core.profile import Profile
from mapcert.core.report import Verdict
from mapcert.fuzz.bench import files_of, write_files
from mapcert.make.generation import drafts
from mapcert.make.specimen import Specimen, sample
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

__all__ = ["Map", "invalid_maps", "valid_maps"]

_ = messages(__name__)


@dataclass(frozen=True)
class Map:
    standard: str
    origin: str
    """Whether it was generated or is an edge case, and any fault."""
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
    """Conformant maps of any shape up to `max_size`, which shrink object by object, and the edge cases."""
    chosen, settings = find_standard(standard), load_profile(profile)
    edge_cases = chosen.maker.edge_cases

    def generated(draft: Any) -> Map:
        return Map(standard, "generated", files_of(Specimen(chosen, draft), settings))

    def edge_case(name: str) -> Map:
        return Map(standard, name, files_of(Specimen(chosen, edge_cases[name]()), settings))

    return drafts(chosen, max_size).map(generated) | st.sampled_from(list(edge_cases)).map(edge_case)


def invalid_maps(
    standard: str, *, rule: str | None = None, profile: Profile | str | os.PathLike[str] | None = None
) -> st.SearchStrategy[Map]:
    """Maps with one fault that gives an error, under `rule` if it is named. None needs a survey or the like."""
    chosen, settings = find_standard(standard), load_profile(profile)
    wanted = find_rule(rule)[1] if rule else None
    breaking = (each for each in chosen.faults if each.verdict is Verdict.NON_CONFORMANT)
    faults = {each.name: each for each in breaking if wanted in (None, each.rule)}
    if not faults:
        raise CannotRun(_("{standard} has no fault that gives an error under {rule}.", standard=standard, rule=rule))

    def planted(name: str, draft: Any) -> Map:
        fault = faults[name]
        specimen = None
        if not fault.sample:
            with suppress(Inapplicable):
                specimen = Specimen(chosen, draft, fault.plant(draft) or Evidence())
        # A fault that needs a rare object would otherwise hardly ever be drawn.
        origin, specimen = ("generated", specimen) if specimen else ("sample", sample(chosen, fault=fault))
        if specimen.evidence != Evidence():
            reject()
        return Map(standard, f"{origin}, fault {fault.name}", files_of(specimen, settings), fault.rule.id)

    return st.builds(planted, st.sampled_from(list(faults)), drafts(chosen))
