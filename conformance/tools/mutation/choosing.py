"""Picks the tests that are relevant to a change, the likeliest to notice it first."""

import ast
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from tools.mutation.changes import Change


@dataclass(frozen=True, eq=False)
class Trace:
    test: str
    seconds: float
    rules: frozenset[str]
    lines: dict[str, frozenset[int]]

    @property
    def function(self) -> str:
        return self.test.partition("[")[0]


def read_traces(folder: Path) -> list[Trace]:
    entries = (json.loads(line) for path in folder.glob("*.jsonl") for line in path.read_bytes().splitlines())
    traces = [
        Trace(
            each["test"], each["seconds"], frozenset(each["rules"]), {k: frozenset(v) for k, v in each["lines"].items()}
        )
        for each in entries
    ]
    return sorted(traces, key=lambda trace: trace.test)


def relevant(change: Change, source: str, traces: list[Trace], seconds: float) -> list[str]:
    """Of the tests that run the line, or for a constant its module, as many as take this long.

    They take turns: those in which a rule of the changed function speaks, those in which one of its module does, those
    that run rare lines of the module, and the whole valid maps.
    """
    file = change.file.rpartition("conformance/")[2]
    span, own_rules, all_rules = _surroundings(source, change.line)
    reaching = [trace for trace in traces if trace.lines.get(file, frozenset()) & span]
    standard = re.search(r"standards/(\w+)/", file)
    reaching = reaching or [trace for trace in traces if standard and standard[1] in trace.test]
    runs: dict[int, int] = defaultdict(int)
    for trace in reaching:
        for line in trace.lines.get(file, ()):
            runs[line] += 1

    def rarity(trace: Trace) -> float:
        return sum((1 + 9 * (line in span)) / runs[line] for line in trace.lines.get(file, ())) / (trace.seconds + 0.2)

    def about(rules: set[str]) -> list[Trace]:
        """With the other cases of a test function, which hold the side of a limit on which nothing is found."""
        speaking = sorted((trace for trace in reaching if trace.rules & rules), key=lambda trace: trace.seconds)
        functions = {trace.function for trace in speaking if "test_corpus" not in trace.test}
        return [*speaking, *(trace for trace in reaching if trace.function in functions)]

    valid = [trace for trace in reaching if "/valid/" in trace.test]
    chosen: dict[str, float] = {}
    for trace in _in_turn(about(own_rules), about(all_rules), sorted(reaching, key=rarity, reverse=True), valid):
        if sum(chosen.values()) > seconds:
            break
        chosen[trace.test] = trace.seconds
    # A fixture's lines count for its first test alone. The others run none, and only look at what it has found.
    files = {test.partition("::")[0] for test in chosen}
    onlookers = (trace for trace in traces if not any(trace.lines.values()))
    return [*chosen, *(trace.test for trace in onlookers if trace.test.partition("::")[0] in files)]


def _surroundings(source: str, line: int) -> tuple[set[int], set[str], set[str]]:
    """The lines of the changed statement, the rules of its function, and those of its module."""
    tree = ast.parse(source)
    around = [n for n in ast.walk(tree) if isinstance(n, ast.stmt) and n.lineno <= line <= (n.end_lineno or line)]
    functions = [node for node in around if isinstance(node, ast.FunctionDef)]
    inner = around[-1] if functions else tree.body[-1]
    span = set(range(inner.lineno if functions else 1, (inner.end_lineno or line) + 1))
    return span, {rule for function in functions for rule in _rules_in(function)}, set(_rules_in(tree))


def _rules_in(tree: ast.AST) -> Iterator[str]:
    for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        for call in (each for each in function.decorator_list if isinstance(each, ast.Call)):
            for argument in (*call.args[:1], *(each.value for each in call.keywords if each.arg == "name")):
                if isinstance(argument, ast.Constant):
                    yield str(argument.value)


def _in_turn(*lists: list[Trace]) -> Iterator[Trace]:
    for index in range(max(map(len, lists))):
        yield from (each[index] for each in lists if index < len(each))
