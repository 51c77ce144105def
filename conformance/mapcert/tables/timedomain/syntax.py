"""The grammar of both dialects together, so that a form of the other dialect gets a message of its own."""

import re
import unicodedata
from functools import cache

from lark import Lark, ParseTree, UnexpectedCharacters, UnexpectedToken

from mapcert.support.i18n import Text, messages
from mapcert.tables.timedomain.problem import Flaw

_ = messages(__name__)

GRAMMAR = r"""
start: _expression
_expression: _operand (("*" | "+" | "-") _operand)*
_operand: group | period | bare
group: "[" (_expression | keyword | until) "]" suffix?
keyword: "-"? KEYWORD
until: "-" point
period: point (point | duration)? | duration
point: "(" symbol+ ")"
duration: ("{" | BACKWARDS) symbol+ "}"
symbol: "-"? UNIT NUMBER
bare: unsigned+
suffix: unsigned
unsigned: UNIT NUMBER -> symbol

KEYWORD.2: /[A-Z]{2,}|Z/
BACKWARDS.2: "-{"
UNIT: /[yYMwdtflhmsz]/
NUMBER: /[0-9]+/
%ignore " "
"""

_CLOSERS = {"RSQB": "]", "RPAR": ")", "RBRACE": "}"}


@cache
def _parser() -> Lark:
    return Lark(GRAMMAR, parser="lalr", lexer="basic", keep_all_tokens=True, maybe_placeholders=False)


def parse(text: str, max_depth: int) -> ParseTree | Flaw:
    depth = 0
    for bracket in re.finditer(r"[\[\]]", text):
        depth += 1 if bracket[0] == "[" else -1
        if depth > max_depth:
            cause = _("brackets are nested more than {limit} deep (the limit bracket-depth)", limit=max_depth)
            return Flaw(bracket.start(), cause)
    try:
        return _parser().parse(text)
    except UnexpectedCharacters as error:
        index = error.pos_in_stream or 0
        return Flaw(index, _foreign(text[index]))
    except UnexpectedToken as error:
        accepted = set(error.accepts or error.expected)
        if error.token.type == "$END":
            return Flaw(len(text), _("the time domain ends where {wanted} must follow", wanted=_wanted(accepted)))
        if error.token == "]" and "$END" in accepted:
            return Flaw(error.token.start_pos, _("this ] closes no ["))
        cause = _("{found} stands where {wanted} must", found=error.token[:20], wanted=_wanted(accepted))
        return Flaw(error.token.start_pos, cause)


def _foreign(character: str) -> Text:
    half_width = unicodedata.normalize("NFKC", character).translate(str.maketrans("【】", "[]"))
    if len(half_width) == 1 and half_width != character and "!" <= half_width <= "~":
        return _("{found} is full-width; write the half-width {half_width}", found=character, half_width=half_width)
    shown = character if character.isprintable() else f"U+{ord(character):04X}"
    return _("{found} is not used in time domains", found=shown)


def _wanted(accepted: set[str]) -> Text:
    closer = next((character for name, character in _CLOSERS.items() if name in accepted), None)
    if "NUMBER" in accepted:
        return _("a number")
    if "STAR" in accepted:
        return _("an operator (*, + or -) or ]") if closer else _("an operator (*, + or -)")
    if closer:
        return _("a time symbol or {closer}", closer=closer) if "UNIT" in accepted else closer
    if "LPAR" in accepted:
        return _("[ or (")
    return _("a time symbol, such as h9,")
