"""Fails unless ksy/, compiled to JavaScript, decodes every binary file of the corpus as the Python parsers do."""

import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mapcert.binary.source import Source, Unparsable
from mapcert.core.delivery import DeliveredFile
from mapcert.core.interface.registry import find_standard
from tools.generated import ROOT
from tools.parsers import compile_to, node, specifications

_NON_FINITE = {"nan": "NaN", "inf": "Infinity", "-inf": "-Infinity"}


def differences(ours: Any, theirs: Any, path: str = "") -> Iterator[str]:
    if isinstance(ours, dict) and isinstance(theirs, dict):
        for name in sorted(ours.keys() | theirs.keys()):
            yield from differences(ours.get(name), theirs.get(name), f"{path}.{name}")
    elif isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        for index, pair in enumerate(zip(ours, theirs, strict=True)):
            yield from differences(*pair, f"{path}[{index}]")
    # JavaScript writes a large float without a point, and JSON then takes it for a whole number.
    elif ours != (float(theirs) if isinstance(ours, float) and isinstance(theirs, int) else theirs):
        yield f"{path or 'the file'}: {ours!r:.60} in Python, {theirs!r:.60} in JavaScript"


def _plain(value: Any) -> Any:
    """Fields and instances, under names that both languages spell alike."""
    if isinstance(value, bytes):
        return value.hex()
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, int | float):
        return value if math.isfinite(value) else _NON_FINITE[str(value)]
    names = [*vars(value), *(name for name, member in vars(type(value)).items() if isinstance(member, property))]
    members = ((name, getattr(value, name)) for name in names if not name.startswith("_"))
    return {name.replace("_", ""): _plain(member) for name, member in members if member is not None}


def _in_python(path: Path, parser: type, parameters: tuple[object, ...]) -> Any:
    try:
        return _plain(Source(path.name, path.read_bytes()).parse(parser, 0, *parameters))
    except (Unparsable, ZeroDivisionError):
        return None


def _compare(folder: Path) -> int:
    root_of = find_standard(folder.name).fuzzing.root
    paths = sorted(path for path in (ROOT / "corpus" / folder.name).rglob("*") if path.is_file())
    # Most faults leave most files alone.
    distinct = {path.read_bytes(): path for path in paths}.values()
    roots = {path: root for path in distinct if (root := root_of(DeliveredFile(path.name, path, path.stat().st_size)))}
    request = {
        "sources": compile_to("javascript", specifications(folder)),
        "files": [(str(path), parser.__name__, parameters) for path, (parser, parameters) in roots.items()],
    }
    wrong = refused = 0
    for (path, root), theirs in zip(roots.items(), node(Path(__file__).with_name("decode.js"), request), strict=True):
        ours = _in_python(path, *root)
        difference = next(differences(ours, theirs), None)
        if ours is None and "valid" in path.relative_to(ROOT).parts:
            difference = difference or "the file is valid, and neither parser reads it"
        if difference:
            print(f"{path.relative_to(ROOT)}  {difference}")
        wrong += difference is not None
        refused += ours is None and theirs is None
    print(f"{folder.name}: {len(roots)} distinct files; {refused} damaged ones stop both parsers; {wrong} differ.")
    return wrong if roots else 1


def main() -> None:
    sys.exit(bool(sum(_compare(folder) for folder in sorted((ROOT / "ksy").iterdir()) if folder.is_dir())))


if __name__ == "__main__":
    main()
