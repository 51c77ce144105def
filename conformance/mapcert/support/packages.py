"""What Python's import system would let slip: modules in deeper folders, and docstrings under `-OO`."""

import ast
import importlib
import inspect
from collections.abc import Callable
from functools import cache
from pathlib import Path


def import_all(package: str) -> None:
    """Imports every module below a package. Unlike pkgutil, this also enters a folder without `__init__.py`."""
    for folder in map(Path, getattr(importlib.import_module(package), "__path__", ())):
        modules = (path.relative_to(folder).with_suffix("").parts for path in folder.rglob("*.py"))
        for parts in sorted(modules):
            # An editor's lock and backup files have a dot in their names.
            if not any("." in part for part in parts):
                importlib.import_module(".".join((package, *parts)).removesuffix(".__init__"))


def docstring_of(function: Callable[..., object]) -> str:
    """From the source, where PYTHONOPTIMIZE=2 has dropped it."""
    if function.__doc__ is not None:
        return function.__doc__
    code = inspect.unwrap(function).__code__
    return _docstrings(inspect.getsourcefile(inspect.unwrap(function))).get(code.co_firstlineno, "")


@cache
def _docstrings(source: str | None) -> dict[int, str]:
    """By the line on which a function starts, with its decorators."""
    nodes = ast.walk(ast.parse(Path(source).read_bytes())) if source else ()
    return {
        (node.decorator_list[0] if node.decorator_list else node).lineno: ast.get_docstring(node) or ""
        for node in nodes
        if isinstance(node, ast.FunctionDef)
    }
