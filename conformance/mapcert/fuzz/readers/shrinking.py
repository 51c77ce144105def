"""Makes a map that a reader fails on smaller, while it still fails in the same way."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from pathlib import PurePosixPath

from mapcert.fuzz.bench import Bench, Files
from mapcert.fuzz.budget import Budget
from mapcert.fuzz.readers.cases import Case


def shrink(
    case: Case, alternatives: Iterable[Case], fails: Callable[[Files], bool], bench: Bench, budget: Budget
) -> Files:
    """Tries the same fault in smaller maps, then drops files, then cuts runs of bytes and redoes the checksums."""

    def first_failing(candidates: Iterable[Files]) -> Files | None:
        for candidate in candidates:
            if budget.is_spent:
                break
            budget.spend()
            if fails(candidate):
                return candidate
        return None

    files = first_failing(other.files for other in alternatives) or case.files
    while fewer := first_failing(_without_files(files)):
        files = fewer
    for name, anatomy in bench.dissect(files).items():
        step = len(files[name]) // 2
        while step and not budget.is_spent:
            if shorter := first_failing(_without_bytes(files, name, step, anatomy.seal)):
                files = shorter
            else:
                step //= 2
    return files


def _without_files(files: Files) -> Iterator[Files]:
    """Files that share a stem belong together, so they go together before they go one by one."""
    namesakes = [set(names) for _stem, names in groupby(files, lambda name: PurePosixPath(name).stem)]
    for dropped in (*(names for names in namesakes if len(names) > 1), *({name} for name in files)):
        if len(dropped) < len(files):
            yield {name: content for name, content in files.items() if name not in dropped}


def _without_bytes(files: Files, name: str, step: int, seal: Callable[[bytes], bytes]) -> Iterator[Files]:
    content = files[name]
    for start in reversed(range(0, len(content), step)):
        shorter = seal(content[:start] + content[start + step :])
        if len(shorter) < len(content):
            yield {**files, name: shorter}
