"""The descriptions of a shape's parts (4.3.3 and 4.3.4)."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome, Value, Violation
from mapcert.standards.qhs1048.read.characters import is_chinese, shown
from mapcert.standards.qhs1048.read.model.description import (
    COLOUR,
    DIRECTION,
    DIRECTIONS,
    FILL,
    KEYWORDS,
    LINE_TYPES,
    TYPE,
    Description,
    whole_numbers,
)
from mapcert.standards.qhs1048.read.model.shape import Shape
from mapcert.standards.qhs1048.readings import DESCRIPTION_SPACES, LINE_TYPE_LIST
from mapcert.standards.qhs1048.rules import RULES
from mapcert.support.errors import did_you_mean
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.RANGE)


def about_part(
    shape: Shape,
    index: int,
    problem: Text,
    *,
    point: int | None = None,
    expected: Value = None,
    actual: Value = None,
    severity: Severity | None = None,
    extent: Extent | None = None,
) -> Violation:
    place = replace(shape.parts[index].locate(point), position=shape.position(index, point or 0))
    message = _("{entity}, part {part}: {problem}", entity=shape.title, part=index + 1, problem=problem)
    return Violation(place, message, expected=expected, actual=actual, severity=severity, extent=extent)


@rule("description-syntax", clause="4.3.3", readings=[DESCRIPTION_SPACES])
def description_syntax(shape: Shape) -> Iterator[Outcome]:
    """A description is pairs of a keyword and a value, with single-byte colons and semicolons.

    Cure: Write it like 类型:正断层;方向:负, without full-width separators, spaces or a semicolon at the end.
    """
    for index, part in enumerate(shape.parts):
        text = part.description
        if wide := next((mark for mark in "：；" if mark in text), None):
            problem = _("the description has the full-width separator {mark}", mark=wide)
            yield about_part(shape, index, problem, expected=":" if wide == "：" else ";", actual=wide)
        elif part.parsed.malformed:
            item = shown(part.parsed.malformed[0])
            problem = _("“{item}” in the description is not one keyword, a colon and a value", item=item)
            yield about_part(shape, index, problem, actual=item)
        elif text.endswith(";") or any(map(str.isspace, text)):
            problem = _("the description has a space, or a semicolon at its end")
            yield about_part(shape, index, problem, actual=shown(text), severity=Severity.WARNING)
    yield from _unless_described(shape)


@rule("description-keyword", clause="4.3.4")
def description_keyword(shape: Shape) -> Iterator[Outcome]:
    """A description uses the keywords 类型, 方向, 颜色 and 填充方式, each at most once.

    Cure: Correct or remove the keyword.
    """
    for index, part in enumerate(shape.parts):
        seen = set()
        for keyword, _value in part.parsed.pairs:
            if keyword not in KEYWORDS:
                hint = did_you_mean(shown(keyword), KEYWORDS)
                problem = _("“{keyword}” is no keyword.{hint}", keyword=shown(keyword), hint=hint)
                yield about_part(shape, index, problem, expected=", ".join(KEYWORDS), actual=shown(keyword))
            elif keyword in seen:
                yield about_part(shape, index, _("{keyword} is given twice", keyword=keyword), actual=keyword)
            seen.add(keyword)
    yield from _unless_described(shape)


@rule("description-value", clause="4.3.4", readings=[LINE_TYPE_LIST])
def description_value(shape: Shape) -> Iterator[Outcome]:
    """Each keyword of a description has a value that table 5 allows.

    Cure: Give 类型 a listed line type, 方向 正 or 负, 颜色 three numbers such as 255,0,0, and 填充方式 two such as 3,1.
    """
    for index, part in enumerate(shape.parts):
        for keyword, value in part.parsed.pairs:
            if expected := _expected(keyword, value):
                problem = _(
                    "{keyword} is “{value}”, not {expected}", keyword=keyword, value=shown(value), expected=expected
                )
                # The illegible value of table 5 is Chinese, like every value (4.3.3, note 1).
                severity = Severity.WARNING if keyword == TYPE and is_chinese(value) else None
                yield about_part(shape, index, problem, expected=expected, actual=shown(value), severity=severity)
    yield from _unless_described(shape)


@lru_cache(maxsize=1024)
def _expected(keyword: str, value: str) -> Text | None:
    """What the value should be, if it is not."""
    allowed = {TYPE: LINE_TYPES, DIRECTION: DIRECTIONS}.get(keyword)
    if allowed and value not in allowed:
        return _("one of {values}", values=", ".join(allowed))
    if keyword == COLOUR and not (len(levels := whole_numbers(value)) == 3 and max(levels) <= 255):
        return _("three numbers from 0 to 255, with single-byte commas")
    if keyword == FILL and Description(((keyword, value),), ()).fill is None:
        return _("n,k with k from 1 to n, and a single-byte comma")
    return None


def _unless_described(shape: Shape) -> Iterator[Outcome]:
    if not any(part.description for part in shape.parts):
        yield NotApplicable()
