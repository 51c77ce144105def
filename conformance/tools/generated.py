"""Keeps committed files equal to what generates them."""

import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def synchronise(files: Mapping[Path, bytes], *, existing: Iterable[Path], environment: str) -> None:
    """With `--write`, makes the tree hold `files` and nothing else of `existing`. Otherwise fails on a difference."""
    stale = [path for path in existing if path not in files]
    changed = [path for path, content in files.items() if not path.is_file() or path.read_bytes() != content]
    if "--write" in sys.argv:
        for path in stale:
            path.unlink()
        for path in changed:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(files[path])
    elif stale or changed:
        names = "".join(f"  {path.relative_to(ROOT)}\n" for path in sorted([*stale, *changed])[:20])
        sys.exit(f"Out of date:\n{names}Run: tox -e {environment} -- --write")
    print(f"{len(files)} generated files are current.")
