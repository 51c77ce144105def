"""The small changes that can be made to a module: to its Python, and to the SQL in its strings."""

import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.plugins import get_operator

# Each comparison is moved over its boundary or turned round. Cosmic Ray's other replacements mostly just crash.
_PYTHON = [
    *(f"ReplaceComparisonOperator_{pair}" for pair in ("Lt_LtE", "LtE_Lt", "Gt_GtE", "GtE_Gt", "Eq_NotEq", "NotEq_Eq")),
    *(f"ReplaceBinaryOperator_{pair}" for pair in ("Add_Sub", "Sub_Add", "Mul_Div", "Div_Mul")),
    *("ReplaceAndWithOr", "ReplaceOrWithAnd", "ReplaceTrueWithFalse", "ReplaceFalseWithTrue"),
    *("ReplaceUnaryOperator_Delete_Not", "ReplaceContinueWithBreak", "NumberReplacer"),
]
_PAIRS = {"<": "<=", ">": ">=", "=": "<>", "AND": "OR", "+": "-", "ANTI": "SEMI", "least": "greatest", "min": "max"}
_SQL = _PAIRS | {new: old for old, new in _PAIRS.items()} | {"NOT": "", "LEFT": "", "bool_and": "bool_or"}
_SQL_TOKEN = re.compile(
    r"(?<= )(?:<>|<=|>=|[<>=+-]|AND|OR|NOT|ANTI|SEMI|LEFT)(?= )|\b(?:least|greatest|min|max|bool_and)(?=\()"
    r"|(?<=[ (])\d+(?![\w.])"
)
_IS_SQL = re.compile(r"\b(SELECT|FROM|WHERE|JOIN|AND|OR|IN|IS|NULL|CASE|BETWEEN)\b|^[^ ]+ (<>|<=|>=|[<>=]) ")


@dataclass(frozen=True)
class Change:
    file: str
    line: int
    start: int
    """In characters, as is the end."""
    end: int
    new: str
    is_sql: bool = False

    def applied(self, source: str) -> str:
        return source[: self.start] + self.new + source[self.end :]


def changes_in(file: str, source: str) -> Iterator[Change]:
    starts = [0, *(match.end() for match in re.finditer("\n", source))]
    operators = [get_operator(f"core/{name}")() for name in _PYTHON]

    def offset(position: tuple[int, int]) -> int:
        return starts[position[0] - 1] + position[1]

    for node in ast_nodes(parso.parse(source)):  # type: ignore[no-untyped-call, unused-ignore]
        if _is_prose(node):
            continue
        start, end = offset(node.start_pos), offset(node.end_pos)
        if node.type in ("string", "fstring_string") and _IS_SQL.search(_whole_string(node)):
            for token in _SQL_TOKEN.finditer(node.value):
                new = str(int(token[0]) + 1) if token[0].isdigit() else _SQL[token[0]]
                line = node.start_pos[0] + node.value.count("\n", 0, token.start())
                yield Change(file, line, start + token.start(), start + token.end(), new, is_sql=True)
        for operator in operators:
            for index, (position, _end) in enumerate(operator.mutation_positions(node)):
                yield Change(file, position[0], start, end, _mutated(operator, node, index))


def _mutated(operator: Any, node: Any, index: int) -> str:
    """Operators change their node in place, and so are given a copy that has no parent but the original's."""
    copy = deepcopy(node, {id(node.parent): node.parent})
    return str(operator.mutate(copy, index).get_code(include_prefix=False))


def _whole_string(node: Any) -> str:
    return str(node.parent.get_code(include_prefix=False) if node.type == "fstring_string" else node.value)


def _is_prose(node: Any) -> bool:
    """Docstrings, and the wording of messages."""
    if node.type == "string" and node.parent.type == "simple_stmt":
        return True
    if node.type in ("string", "fstring_string"):
        call = node.search_ancestor("trailer")
        return bool(call) and getattr(call.get_previous_sibling(), "value", "") == "_"
    return False
