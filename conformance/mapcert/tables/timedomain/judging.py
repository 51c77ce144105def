"""Holds a parsed time domain against a dialect."""

import re
from collections.abc import Iterator

from lark import ParseTree, Token, Tree

from mapcert.core.report import Severity
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits
from mapcert.tables.timedomain.dialects import Dialect
from mapcert.tables.timedomain.problem import Flaw, Problem, point_at
from mapcert.tables.timedomain.symbols import Symbol, duration_flaws, ends_before_start, point_flaws
from mapcert.tables.timedomain.syntax import parse

_ = messages(__name__)


def judge(text: str, dialect: Dialect, max_depth: int = Limits.bracket_depth) -> Problem | None:
    """The first error, else the first warning. The empty string means "always", and is sound."""
    if not text:
        return None
    tree = parse(text, max_depth)
    flaws = [tree] if isinstance(tree, Flaw) else [*_flaws(tree, dialect), *_lapses(text, tree, dialect)]
    worst = min(flaws, key=lambda flaw: (flaw.severity is not Severity.ERROR, flaw.index), default=None)
    return point_at(text, worst) if worst else None


def _flaws(root: ParseTree, dialect: Dialect) -> Iterator[Flaw]:
    fuzzy: list[Symbol] = []
    for node in root.iter_subtrees():
        if node.data in ("point", "bare", "suffix"):
            symbols = _symbols(node)
            fuzzy += [symbol for symbol in symbols if symbol.unit == "z"]
            yield from point_flaws(symbols, dialect)
            if node.data != "point" and not _is_fuzzy_time(node) and root.children != [node]:
                yield Flaw(_start(node), _("a point in time needs round brackets"))
        elif node.data == "period":
            yield from _period_flaws(_branches(node), dialect)
        elif node.data == "until" and not dialect.backwards:
            yield Flaw(_start(node), _("the operator - needs a time domain on its left"))
        elif node.data == "keyword" and (word := str(node.children[-1])) not in dialect.keywords:
            yield Flaw(_start(node), _("{word} is a keyword that the standard does not have", word=word[:20]))
    if dialect.single_fuzzy_time:
        fuzzy.sort(key=lambda symbol: symbol.index)
        for other in (symbol for symbol in fuzzy if symbol.value != fuzzy[0].value):
            yield Flaw(other.index, _("{second} is a second fuzzy time beside {first}", second=other, first=fuzzy[0]))


def _period_flaws(parts: list[ParseTree], dialect: Dialect) -> Iterator[Flaw]:
    first, last = parts[0], parts[-1]
    if last.data == "point":
        if ends_before_start(_symbols(first), _symbols(last)):
            yield Flaw(_start(last), _("the period ends before it starts"))
    elif not dialect.durations:
        yield Flaw(_start(last), _("the standard has no durations; give the end, as in [(h7)(h9)]"))
    elif first is last:
        yield Flaw(_start(last), _("a duration needs a start before it, as in (h9)"))
    else:
        yield from duration_flaws(_symbols(last))


def _lapses(text: str, root: ParseTree, dialect: Dialect) -> Iterator[Flaw]:
    """Forms whose meaning is plain, though the standard does not give them."""
    if " " in text:
        yield Flaw(text.index(" "), _("a time domain holds no spaces"), dialect.lapses["space"])
    if year := re.search("(?<![A-Z])Y[0-9]", text):
        yield Flaw(year.start(), _("the year's letter is a small y"), dialect.lapses["capital-year"])
    operands = _branches(root)
    if len(operands) == 1 and operands[0].data == "bare":
        yield Flaw(0, _("a point in time needs round brackets"), dialect.lapses["bare-point"])
    if dialect.brackets_required:
        for period in (operand for operand in operands if operand.data == "period"):
            yield Flaw(_start(period), _("a period needs square brackets"), Severity.WARNING)
        for node in root.iter_subtrees():
            if node.data in ("bare", "suffix"):
                yield Flaw(_start(node), _("a point in time needs round brackets"))


def _is_fuzzy_time(node: ParseTree) -> bool:
    """Table A.8 of GB/T 35645 narrows a time domain with a z that stands outside any bracket."""
    return [symbol.unit for symbol in _symbols(node)] == ["z"]


def _branches(node: ParseTree) -> list[ParseTree]:
    return [child for child in node.children if isinstance(child, Tree)]


def _symbols(node: ParseTree) -> list[Symbol]:
    symbols = []
    for branch in _branches(node):
        *sign, unit, digits = branch.children
        symbols.append(Symbol(_start(unit), str(unit).replace("Y", "y"), str(digits), negative=bool(sign)))
    return symbols


def _start(node: ParseTree | Token) -> int:
    while isinstance(node, Tree):
        node = node.children[0]
    return node.start_pos or 0
