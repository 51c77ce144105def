"""One value at a time: type, length, precision, codes, ranges and bits."""

import math
import re
from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.support.i18n import Text, messages
from mapcert.tables.load.stored import StoredTable
from mapcert.tables.query.hits import Record
from mapcert.tables.query.tables import Tables
from mapcert.tables.rules.declaration import Declaration, can_have, flawed
from mapcert.tables.schema.description import spans
from mapcert.tables.schema.flaws import Flaw, bounds, whole_digits
from mapcert.tables.schema.model import Column

_ = messages(__name__)


@Declaration(
    name="value-required", clause="clause", topic=Topic.RANGE, concerns=can_have(Flaw.EMPTY, Flaw.UNWISELY_EMPTY)
)
def value_required(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """Keys, geometry and other required values are not empty.

    Cure: Fill in the value, or delete the row.
    """
    yield flawed(tables, stored, Flaw.EMPTY, _("{object}: {column} is empty"))
    yield flawed(tables, stored, Flaw.UNWISELY_EMPTY, _("{object}: {column} names nothing"), Severity.WARNING)


@Declaration(
    name="value-type", clause="clause", topic=Topic.RANGE, concerns=can_have(Flaw.TYPE), readings=["as_written"]
)
def value_type(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A value of an integer or decimal column is such a number.

    An integer may be written 12.0.

    Cure: Write the number in plain half-width digits. Export from the database itself: a spreadsheet rewrites numbers.
    """
    yield flawed(tables, stored, Flaw.TYPE, _not_a_number)


def _not_a_number(row: Record) -> Text:
    text = row["value"]
    if re.fullmatch(r"[+-]?[0-9.]+[eE][+-]?[0-9]+", text) and row["_column"].kind == "integer":
        return _(
            "{object}: {column} is {value}, not an integer; a spreadsheet writes long numbers so, and loses digits"
        )
    if not text.isascii() and re.fullmatch(r"[\d.．+＋－-]+", text):
        return _("{object}: {column} is {value}; write it in half-width characters")
    if row["_column"].kind == "integer":
        return _("{object}: {column} is “{value}”, which is not an integer")
    return _("{object}: {column} is “{value}”, which is not a number")


@Declaration(name="value-length", clause="clause", topic=Topic.RANGE, concerns=can_have(Flaw.LENGTH))
def value_length(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A value has no more characters or digits than its column allows.

    Cure: Shorten the value.
    """

    def wording(row: Record) -> Text:
        column: Column = row["_column"]
        if column.kind == "text":
            return _("{object}: {column} is longer than {limit} characters", limit=column.length)
        return _("{object}: {column} is {value}; its whole part may have {limit} digits", limit=whole_digits(column))

    yield flawed(tables, stored, Flaw.LENGTH, wording)


@Declaration(name="value-precision", clause="clause", topic=Topic.RANGE, concerns=can_have(Flaw.PRECISION))
def value_precision(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A decimal has no more digits after the point than its column allows.

    Closing zeros do not count.

    Cure: Round the value.
    """

    def wording(row: Record) -> Text:
        return _("{object}: {column} is {value}; it may have {limit} decimals", limit=row["_column"].scale)

    yield flawed(tables, stored, Flaw.PRECISION, wording)


@Declaration(name="value-code", clause="clause", topic=Topic.RANGE, concerns=can_have(Flaw.CODE))
def value_code(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A coded value is one of its column's codes.

    Cure: Use one of the codes that the message lists.
    """

    def wording(row: Record) -> Text:
        column: Column = row["_column"]
        if column.separators:
            return _(
                "{object}: {column} is “{value}”, not a list of the codes {codes} split by one of {separators}",
                codes=spans(column.codes),
                separators=" ".join(column.separators),
            )
        return _("{object}: {column} is {value}, which is not among the codes {codes}", codes=spans(column.codes))

    yield flawed(tables, stored, Flaw.CODE, wording)


@Declaration(name="value-range", clause="clause", topic=Topic.RANGE, concerns=can_have(Flaw.RANGE))
def value_range(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A number lies within its column's range.

    Cure: Correct the value, and check its unit.
    """

    def wording(row: Record) -> Text:
        low, high = bounds(row["_column"])
        if high == math.inf:
            return _("{object}: {column} is {value}; it must be at least {low}", low=low)
        return _("{object}: {column} is {value}; it must be from {low} to {high}", low=low, high=high)

    yield flawed(tables, stored, Flaw.RANGE, wording)


@Declaration(name="value-bits", clause="clause", topic=Topic.RANGE, concerns=can_have(Flaw.BITS))
def value_bits(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A bit mask sets no reserved bit, and none beyond its width.

    Cure: Clear the bit. Write a mask as a decimal number, not as a row of noughts and ones.
    """

    def wording(row: Record) -> Text:
        return _("{object}: {column} is {value}; it may set only bits {bits}", bits=spans(row["_column"].bits))

    yield flawed(tables, stored, Flaw.BITS, wording)


@Declaration(name="value-pattern", clause="clause", topic=Topic.RANGE, concerns=can_have(Flaw.PATTERN))
def value_pattern(tables: Tables, stored: StoredTable) -> Iterator[Outcome]:
    """A value has the form that its column prescribes.

    Cure: Correct the value. Store codes that may begin with 0 as text, and keep them out of spreadsheets.
    """

    def wording(row: Record) -> Text:
        pattern = row["_column"].pattern
        if row["value"].isdigit() and any(re.fullmatch(pattern, "0" * zeros + row["value"]) for zeros in (1, 2, 3)):
            return _("{object}: {column} is {value}, which is too short; it may have lost a leading zero")
        return _("{object}: {column} is “{value}”, which does not have the form {pattern}", pattern=pattern)

    yield flawed(tables, stored, Flaw.PATTERN, wording)
