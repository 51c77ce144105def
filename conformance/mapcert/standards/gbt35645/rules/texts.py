"""Columns whose notes give their values a form."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES, setting
from mapcert.standards.gbt35645.schema import SCHEMAS, tables_tagged
from mapcert.support.i18n import Text, messages
from mapcert.tables import timedomain
from mapcert.tables.query.tables import Tables

_ = messages(__name__)

rule = RULES.topic(Topic.RANGE)


@rule(
    "time-domain",
    clause="A",
    also=SCHEMAS.clauses_of(*tables_tagged("time-domain")),
    readings=[readings.DURATIONS, readings.KEYWORDS],
)
def time_domain(tables: Tables) -> Iterator[Outcome]:
    """A time domain follows the grammar of appendix A, and its dates and times exist.

    Forms that the appendix rules out but prints in its own examples, such as a capital Y, are warnings.

    Cure: Mend the string at the marked character. A period is written like [(h7m30)(h9)], and periods are combined
    with +, * and -.
    """
    dialect = replace(timedomain.GBT, durations=setting(tables, readings.DURATIONS) == "allowed")
    if setting(tables, readings.KEYWORDS) == "allowed":
        dialect = replace(dialect, keywords=dialect.keywords | {"HLD", "VMS"})

    @cache
    def problem_in(text: str) -> timedomain.Problem | None:
        return timedomain.judge(text, dialect, tables.run.options.limits.bracket_depth)

    def judge(severity: Severity, text: str) -> Text | None:
        problem = problem_in(text)
        return problem.message if problem and problem.severity is severity else None

    for table, column in SCHEMAS.tagged("time-domain"):
        for severity in (Severity.ERROR, Severity.WARNING):
            yield tables.grammar(table.id, column.id, partial(judge, severity), severity=severity)


@rule("vehicle-mask", clause="B", also=SCHEMAS.clauses_of(*tables_tagged("vehicle-mask")))
def vehicle_mask(tables: Tables) -> Iterator[Outcome]:
    """A set of vehicle types uses only bits 0 to 28.

    Bits 29 to 31 are reserved, and the mask has no more than 32.

    Cure: Clear the bits above 28. Write the mask as a decimal number, such as 8192 for bit 13.
    """
    for table, column in SCHEMAS.tagged("vehicle-mask"):
        yield tables.where(
            table.id,
            f"{column.id} >> 29 <> 0",
            _("{object}: the vehicle mask {value} sets a bit above 28, which stands for no type of vehicle"),
            column=column.id,
        )


@rule("file-name-has-no-extension", clause="5.2.7", also=SCHEMAS.clauses_of(*tables_tagged("file-name")))
def file_name_has_no_extension(tables: Tables) -> Iterator[Outcome]:
    """Images and sound files are named without their extension.

    Cure: Remove the dot and the extension.
    """
    for table, column in SCHEMAS.tagged("file-name"):
        yield tables.where(
            table.id,
            rf"regexp_matches({column.id}, '\.[A-Za-z][A-Za-z0-9]{{2,3}}$')",
            _("{object}: the file name {value} ends in an extension"),
            column=column.id,
        )


@rule("image-code-length", clause="5.6.5", also=["5.6.6"])
def image_code_length(tables: Tables) -> Iterator[Outcome]:
    """The code of an image has the length of its kind.

    A view of a motorway exit or entrance has 8 characters, a view of an ordinary junction 9, and a signpost's
    background and arrow 11 each.

    Cure: Write the whole code, with any leading zeros, or mend the type of the view.
    """
    for table, column, characters in (
        ("guidance_view", "view_image", "8 + kind"),
        ("signpost", "arrow_image", "11"),
        ("signpost", "background_image", "11"),
    ):
        yield tables.violations(
            table,
            f"SELECT _id, {characters} AS characters FROM {table} WHERE len({column}) <> characters",
            _("{object}: the image code {value} must have {characters} characters"),
            column=column,
        )


@rule("keywords-are-pinyin", clause="6.1.3")
def keywords_are_pinyin(tables: Tables) -> Iterator[Outcome]:
    """A POI's keywords are pinyin, parted by half-width bars.

    Cure: Write the keywords in pinyin, with one | between each two.
    """
    yield tables.where(
        "poi_name",
        r"regexp_matches(keywords, '\p{Han}|[｜，、]|^\||\|\s*\||\|$')",
        _("{object}: the keywords {value} hold a Chinese character, a full-width separator or an empty keyword"),
        column="keywords",
    )


@rule("phone-number-form", clause="6.1.5", readings=[readings.PHONE_NUMBERS])
def phone_number_form(tables: Tables) -> Iterator[Outcome]:
    """A telephone number consists of half-width digits, and a landline's begins with its area code.

    Only a landline has an area code of its own.

    Cure: Write one number in each row, as in 010-12345678, and leave the area code empty for other contacts.
    """
    digits = "regexp_full_match(contact, '[0-9]+(-[0-9]+)*')"
    yield tables.where(
        "poi_contact",
        f"kind IN (1, 2, 3, 4, 11) AND NOT {digits}",
        _("{object}: the number {value} holds something other than half-width digits and hyphens between them"),
        column="contact",
    )
    yield tables.where(
        "poi_contact",
        f"kind = 1 AND {digits} AND NOT starts_with(ltrim(contact, '0'), ltrim(area_code, '0'))",
        _("{object}: the number {value} does not begin with its area code {area_code}"),
        column="contact",
    )
    yield tables.where(
        "poi_contact",
        "kind <> 1 AND area_code IS NOT NULL",
        _("{object} has the area code {value}, but is no landline (type 1)"),
        column="area_code",
    )


@rule("village-poi-type", clause="6.2.2", severity=Severity.WARNING)
def village_poi_type(tables: Tables) -> Iterator[Outcome]:
    """Every village has the POI type 周边.

    This is a warning, since a supplier may have a code for that word.

    Cure: Set the POI type to 周边.
    """
    yield tables.where(
        "village",
        "poi_type <> '周边'",
        _("{object} has the POI type {value} in place of 周边"),
        column="poi_type",
        expected="'周边'",
    )
