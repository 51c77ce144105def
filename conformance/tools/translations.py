"""Holds each locale/zh.po against the source that it serves.

`python -m tools.translations FOLDER` drops the unused entries of the catalogues under FOLDER, and adds the
missing ones, empty, to be filled in.
"""

import ast
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import read_po, write_po

from mapcert.core.rule import split_docstring
from mapcert.support.i18n import catalogue_path
from tools.generated import ROOT

PACKAGE = ROOT / "conformance" / "mapcert"


def needed_templates() -> dict[Path, list[str]]:
    """By catalogue: arguments of `_()` in Python and in templates, and the parts of rules' docstrings."""
    needed: dict[Path, dict[str, None]] = defaultdict(dict)
    for source in sorted([*PACKAGE.rglob("*.py"), *PACKAGE.rglob("*.j2")]):
        text = source.read_text(encoding="utf-8")
        catalogue = catalogue_path(source, "zh")
        if catalogue:
            needed[catalogue] |= dict.fromkeys(_in_python(text) if source.suffix == ".py" else _in_jinja(text))
    return {catalogue: list(templates) for catalogue, templates in needed.items()}


def translations(catalogue: Path) -> dict[str, str]:
    with catalogue.open("rb") as stream:
        return {str(message.id): str(message.string) for message in read_po(stream) if message.id}


def _in_python(text: str) -> Iterator[str]:
    nodes = [node for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Call | ast.FunctionDef)]
    for node in sorted(nodes, key=lambda node: (node.lineno, node.col_offset)):
        if isinstance(node, ast.FunctionDef):
            if any(_is_rule_decorator(decorator) for decorator in node.decorator_list):
                yield from filter(None, split_docstring(ast.get_docstring(node) or ""))
        elif isinstance(node.func, ast.Name) and node.func.id == "_":
            yield ast.literal_eval(node.args[0])


def _is_rule_decorator(decorator: ast.expr) -> bool:
    return isinstance(decorator, ast.Call) and any(keyword.arg == "clause" for keyword in decorator.keywords)


def _in_jinja(text: str) -> Iterator[str]:
    for literal in re.findall(r"""\b_\(\s*("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')""", text):
        yield ast.literal_eval(literal)


def _update(catalogue: Path, templates: list[str]) -> None:
    known = translations(catalogue)
    updated = Catalog(locale="zh", fuzzy=False)
    for template in templates:
        updated.add(template, known.get(template, "")).flags.clear()
    with catalogue.open("wb") as stream:
        stream.write(b'msgid ""\nmsgstr "Content-Type: text/plain; charset=utf-8\\n"\n\n')
        write_po(stream, updated, width=0, omit_header=True, no_location=True)
    print(f"{catalogue.relative_to(ROOT)}: {sum(not known.get(template) for template in templates)} to translate")


if __name__ == "__main__":
    for path, wanted in needed_templates().items():
        if path.is_relative_to(Path(sys.argv[1]).resolve()):
            _update(path, wanted)
