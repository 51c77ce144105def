"""Characters, names and ids."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Extent, NotApplicable, Outcome, Place, Violation
from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.characters import (
    GB,
    UNREADABLE,
    first_foreign,
    is_gb2312,
    is_gbk,
    shown,
    with_gb_marks,
)
from mapcert.standards.qhs1048.read.model.containers import (
    Aspect,
    AttributeFile,
    BinaryAttributeFile,
    Container,
    Item,
    Table,
    TextCoordinateFile,
)
from mapcert.standards.qhs1048.readings import CHARACTER_SET
from mapcert.standards.qhs1048.rules import RULES
from mapcert.standards.qhs1048.schema import ID, NAME
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.RANGE)

_SCIENTIFIC = re.compile(r"[0-9](\.[0-9]+)?E\+[0-9]{2,3}", re.IGNORECASE)
_ENTITY_CLAUSES: dict[Form | None, str] = {Form.BINARY_COORDINATES: "5.3.1.4", Form.TEXT_COORDINATES: "5.3.2.6"}


@rule("text-encoding", clause="4.1", readings=[CHARACTER_SET])
def text_encoding(container: Container) -> Iterator[Outcome]:
    """Files, and the descriptions inside BorderCoordinate, are encoded in ASCII and GB 2312.

    Cure: Save the text as GB 2312 (ANSI on Chinese Windows), and count lengths and widths in those bytes.
    """
    yield from container.found[Aspect.ENCODING]
    yield from _scope(container, container.items)


@rule("text-characters", clause="4.1", readings=[CHARACTER_SET])
def text_characters(container: Container, run: Run) -> Iterator[Outcome]:
    """All text keeps to the characters of ASCII and GB 2312.

    Chinese Windows saves GBK, which also has traditional and rare characters that GB 2312 lacks.

    Cure: Replace the character with one that GB 2312 has.
    """
    limit = run.options.limits.string_length

    def are_sound(texts: list[str]) -> bool:
        whole = "".join(texts)
        return len(whole) <= limit and is_gb2312(whole)

    for text, at in _wordings(container, are_sound):
        if len(text) > limit:
            message = _("the text is longer than the limit string-length of {limit:,} characters", limit=limit)
            yield Violation(at(), message, actual=len(text))
        elif character := first_foreign(text if container.codec == GB else with_gb_marks(text)):
            extent = Extent(things=sum(not is_gb2312(each) for each in with_gb_marks(text)))
            yield Violation(at(), _foreign(shown(text), character), expected="GB 2312", actual=character, extent=extent)
    yield from _scope(container, container.items)


def _wordings(
    container: Container, are_sound: Callable[[list[str]], bool]
) -> Iterator[tuple[str, Callable[[], Place]]]:
    """Each text with its place, but for the entities whose texts are sound when taken together."""
    if isinstance(container, Table):
        for index, heading in enumerate(container.headings):
            yield heading, partial(container.heading_places.__getitem__, index)
    for item in container.items:
        texts, parts = item.texts(), item.shape.parts if item.shape else ()
        if not are_sound(texts + [part.description for part in parts]):
            yield from ((text, partial(item.at_text, index)) for index, text in enumerate(texts))
            yield from ((part.description, partial(part.locate, None)) for part in parts)


def _foreign(text: str, character: str) -> Text:
    if character == UNREADABLE:
        return _("“{text}” holds bytes that are no character; one may have been cut in half", text=text)
    named = f"{character} (U+{ord(character):04X})"
    if is_gbk(character):
        return _("“{text}” holds {character}, which is in GBK only, not in GB 2312", text=text, character=named)
    return _("“{text}” holds {character}, which is in neither ASCII nor GB 2312", text=text, character=named)


@rule("id-present", clause="4.2")
def id_present(container: Container) -> Iterator[Outcome]:
    """Every entity has an id, and it is intact.

    Cure: Give the entity an id. Keep ids out of spreadsheets, which turn long ones into numbers such as 4E+09.
    """
    clause = _ENTITY_CLAUSES.get(container.form)
    items = _having_ids(container)
    for item in items:
        id_ = (item.id or "").strip()
        if not id_:
            yield Violation(item.at(ID), _("{entity} has no id", entity=item.title), clause=clause)
        elif isinstance(container, Table) and _SCIENTIFIC.fullmatch(id_):
            message = _("a spreadsheet seems to have turned an id into the number {id}, losing digits", id=id_)
            yield Violation(item.at(ID), message, actual=id_)
    yield from _scope(container, items)


@rule("id-unique", clause="4.2")
def id_unique(container: Container) -> Iterator[Outcome]:
    """No two entities of a table or file share an id.

    In an attribute file for several coordinate files, each of them may have its own ids.

    Cure: Give each entity its own id. The pieces of one entity belong together, as its parts.
    """
    first: dict[tuple[str, str], Item] = {}
    scopes = container.id_scopes if isinstance(container, AttributeFile) else {}
    items = _having_ids(container)
    for item in items:
        id_ = (item.id or "").strip()
        if id_ and (earlier := first.setdefault((scopes.get(item, ""), id_), item)) is not item:
            message = _("the id {id} is used more than once", id=shown(id_))
            clause = _ENTITY_CLAUSES.get(container.form)
            yield Violation(item.at(ID), message, actual=id_, clause=clause, related=(earlier.at(ID),))
    yield from _scope(container, items)


@rule("name-present", clause="4.2", severity=Severity.WARNING)
def name_present(container: Container) -> Iterator[Outcome]:
    """Every entity has a name.

    Cure: Fill in the name.
    """
    items = [item for item in container.items if item.name is not None]
    for item in items:
        if not (item.name or "").strip():
            clause = _ENTITY_CLAUSES.get(container.form)
            yield Violation(item.at(NAME), _("{entity} has no name", entity=item.title), clause=clause)
    yield from _scope(container, items)


@rule("objid-ascii", clause="5.3.2.6")
def objid_ascii(file: TextCoordinateFile) -> Iterator[Outcome]:
    """In a text coordinate file, OBJID is ASCII.

    Cure: Use letters, digits and signs of ASCII only. The binary coordinate file also allows Chinese ids.
    """
    for entity in file.entities:
        if entity.id and not entity.id.isascii():
            message = _("the OBJID {id} is not all ASCII", id=shown(entity.id))
            yield Violation(entity.at(ID), message, expected="ASCII", actual=shown(entity.id))
    yield from _scope(file, file.entities)


@rule("field-names", clause="5.2")
def field_names(table: AttributeFile) -> Iterator[Outcome]:
    """Every field of an attribute file has a name of its own, which in the binary form is ASCII.

    Cure: Name the field, or rename it.
    """
    seen = set()
    for number, (heading, place) in enumerate(zip(table.headings, table.heading_places, strict=True), 1):
        if not heading.strip():
            yield Violation(place, _("field {number} has no name", number=number))
        elif heading.casefold() in seen:
            message = _("two fields are called {name}", name=shown(heading))
            yield Violation(place, message, actual=shown(heading))
        elif isinstance(table, BinaryAttributeFile) and not heading.isascii():
            message = _("the field name {name} is not all ASCII", name=shown(heading))
            yield Violation(place, message, expected="ASCII", actual=shown(heading), clause="5.2.1.1")
        seen.add(heading.casefold())
    if not table.headings:
        yield table.hidden


def _having_ids(container: Container) -> list[Item]:
    return [item for item in container.items if item.id is not None]


def _scope(container: Container, items: Sequence[Item]) -> Iterator[Outcome]:
    if not container.is_whole:
        yield container.hidden
    elif not items:
        yield NotApplicable()
