"""Object names, which waivers and baselines hold."""

from collections import Counter
from collections.abc import Iterable, Iterator


def told_apart(names: Iterable[str], form: str = "{name} ({count})") -> Iterator[str]:
    """Numbers each name that has stood before, from 2."""
    seen: Counter[str] = Counter()
    for name in names:
        seen[name] += 1
        yield name if seen[name] == 1 else form.format(name=name, count=seen[name])
