"""Writes the C mutator, the dictionary, the seeds and the example target of a standard."""

import re
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from jinja2 import Environment, PackageLoader

from mapcert.binary.fields import BytesField, FloatField, IntegerField
from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.anatomy import Field, Harness
from mapcert.core.interface.standard import Standard
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.fuzz.bench import Bench
from mapcert.fuzz.readers.cases import Cases
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages
from mapcert.support.versions import mapcert_version

_ = messages(__name__)
_LARGEST_SEED = 50_000
"""Bytes. Larger ones only make runs slow."""
_MOST_WORDS = 60


class _Kind(NamedTuple):
    name: str
    type: str
    length: int
    bits: int
    shift: int
    is_big_endian: bool
    limits: tuple[int, ...]


def harness_of(standard: Standard, profile: Profile) -> Harness:
    if standard.fuzzing.harness is None:
        raise CannotRun(_("{standard} has no binary format to fuzz.", standard=standard.designation))
    return standard.fuzzing.harness(profile)


def harness_files(standard: Standard, profile: Profile, seed: int) -> dict[str, bytes]:
    harness, kinds, records = harness_of(standard, profile), dict[_Kind, int](), {}
    for name, fields in harness.records.items():
        places = [(kinds.setdefault(_kind(standard, field), len(kinds)), field.offset) for field in fields]
        records[name] = (max(field.offset + field.length for field in fields), places)
    context = {
        "id": standard.id,
        "designation": standard.designation,
        "version": mapcert_version(),
        "_": _,
        "kinds": kinds,
        "records": records,
        "constants": harness.constants,
        "walker": harness.walker,
    }
    templates = Environment(loader=PackageLoader(__package__), trim_blocks=True, keep_trailing_newline=True)
    files = {
        name: templates.get_template(f"{name}.j2").render(context).encode()
        for name in ("mutator.c", "target.c", "README.md")
    }
    seeds, words = {}, dict.fromkeys(word for kind in kinds for word in _limits_as_stored(kind))
    for name, content, fields in _seeds(standard, profile, seed):
        seeds[f"seeds/{name}"] = content
        texts = (field.value.rstrip(b"\0") for field in fields if isinstance(field, BytesField))
        words |= dict.fromkeys(filter(None, texts)) if len(words) < _MOST_WORDS else {}
    lines = ('"' + "".join(f"\\x{byte:02x}" for byte in word[:64]) + '"\n' for word in words)
    return files | {f"{standard.id}.dict": "".join(lines).encode()} | seeds


def _kind(standard: Standard, field: Field) -> _Kind:
    limits = tuple(standard.fuzzing.limits_of(field.name))
    if isinstance(field, IntegerField):
        type_ = "OFFSET_FIELD" if ".ofs_" in field.name else "INTEGER_FIELD"
        return _Kind(field.name, type_, field.length, field.bits, field.shift, field.order == "big", limits)
    if isinstance(field, FloatField):
        return _Kind(field.name, "FLOAT_FIELD", field.length, 8 * field.length, 0, field.order == "big", ())
    return _Kind(field.name, "BYTES_FIELD", field.length, 0, 0, False, ())


def _limits_as_stored(kind: _Kind) -> Iterator[bytes]:
    for limit in kind.limits if kind.bits == 8 * kind.length else ():
        yield (limit % 2**kind.bits).to_bytes(kind.length, "big" if kind.is_big_endian else "little")


def _seeds(standard: Standard, profile: Profile, seed: int) -> Iterator[tuple[str, bytes, list[Field]]]:
    """The binary files of the valid maps, but for those in a variant that the profile does not name."""
    with TemporaryDirectory(prefix="mapcert-") as scratch:
        bench, known = Bench(standard, Options(profile=profile), Path(scratch, "map")), set()
        cases = Cases(bench, seed)
        for case in (*cases.valid, *cases.generated()):
            report = bench.judge(case.files).report
            for name, anatomy in bench.dissect(case.files).items() if report and not bench.is_foreign(report) else ():
                content = case.files[name]
                is_binary = standard.fuzzing.root(DeliveredFile(name, bench.folder / name, len(content)))
                if is_binary and len(content) <= _LARGEST_SEED and content not in known:
                    known.add(content)
                    yield re.sub(r"[^A-Za-z0-9.]+", "-", f"{case.name}-{name}"), content, list(anatomy.fields)
