"""Measures how much generated maps differ from each other, for docs/supplier/fuzzing.md."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis.internal.conjecture import providers

from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.anatomy import Field, Value
from mapcert.core.interface.registry import standards
from mapcert.core.interface.standard import Standard
from mapcert.core.profile import Profile
from mapcert.fuzz.bench import files_of, write_files
from mapcert.make.specimen import sample
from mapcert.strategies import Map, valid_maps

MAPS = 100
_FIXED = ("tag", "filler", "start_position")
"""The endings of the fields for which their standard allows one value."""


@dataclass(frozen=True)
class Variety:
    shapes: int
    """A shape is how many values a map has of each field."""
    fields: int
    """Those of the sample and of the generated maps."""
    constant: list[str]
    """The fields that hold the same values in all maps that have them."""

    @property
    def share(self) -> float:
        return 1 - len(self.constant) / self.fields


def same_draws() -> AbstractContextManager[object]:
    """Hypothesis also draws the constants of the modules that are loaded, which depend on what has run before."""
    return patch.object(providers, "_get_local_constants", getattr(providers, "Constants", None), create=True)


def measure(standard: Standard, start: int = 0) -> Variety:
    known = _fields(standard, files_of(sample(standard), Profile()))
    shapes: set[frozenset[tuple[str, int]]] = set()
    values: dict[str, set[frozenset[Value]]] = {field.name: set() for field in known}

    @seed(start)
    @settings(
        max_examples=MAPS, phases=[Phase.generate], database=None, deadline=None, suppress_health_check=[*HealthCheck]
    )
    @given(valid_maps(standard.id))
    def count(map_: Map) -> None:
        fields, own = _fields(standard, map_.files), defaultdict(set)
        shapes.add(frozenset(Counter(field.name for field in fields).items()))
        for field in fields:
            own[field.name].add(field.value)
        for name, held in own.items():
            values.setdefault(name, set()).add(frozenset(held))

    with same_draws():
        count()
    return Variety(len(shapes), len(values), sorted(name for name, held in values.items() if len(held) < 2))


def _fields(standard: Standard, files: Mapping[str, bytes]) -> list[Field]:
    fuzzing = standard.fuzzing
    with TemporaryDirectory() as name:
        write_files(files, Path(name))
        paths = filter(Path.is_file, Path(name).rglob("*"))
        parts = (fuzzing.dissect(DeliveredFile(path.name, path, path.stat().st_size), Profile()) for path in paths)
        return [field for part in parts for field in part.fields if not field.name.endswith(_FIXED)]


def main() -> None:
    for standard in standards():
        found = measure(standard)
        print(f"{standard.id}: {found.shapes} shapes; {found.share:.0%} of {found.fields} fields vary")
        print(f"  constant: {', '.join(found.constant)}")


if __name__ == "__main__":
    main()
