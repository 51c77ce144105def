"""Gives a Python function the manners of a reader program: `python -m THIS module:function PATH`."""

import pkgutil
import sys
import traceback
from collections.abc import Callable
from pathlib import Path

CRASHED = 70

Function = Callable[[str], object]


def load(name: str) -> Function:
    function: Function = pkgutil.resolve_name(name)
    if not callable(function):
        raise TypeError(f"{name} is not a function")
    return function


def accepts(function: Function, path: Path) -> bool:
    """A reader rejects by raising ValueError or by returning False. Any other exception is a crash."""
    try:
        return function(str(path)) is not False
    except ValueError:
        return False


def main(name: str, path: str | None = None) -> int:
    """Without a path, the function is only imported."""
    try:
        function = load(name)
        return 0 if path is None or accepts(function, Path(path)) else 1
    except Exception:
        traceback.print_exc()
        return CRASHED


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
