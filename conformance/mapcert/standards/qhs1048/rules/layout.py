"""The layout of each form. The decoders meet these faults as they read; the rules here own them."""

from collections.abc import Iterator

from mapcert.core.rule import Topic
from mapcert.core.violation import NotApplicable, Outcome
from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.model.containers import (
    Aspect,
    BinaryAttributeFile,
    BinaryCoordinateFile,
    CommaSeparatedFile,
    Container,
    Database,
    DatabaseTable,
    FixedWidthFile,
    TextCoordinateFile,
)
from mapcert.standards.qhs1048.readings import BINARY_HEADER, CONTAINERS, TEXT_HEADER
from mapcert.standards.qhs1048.rules import RULES

rule = RULES.topic(Topic.STRUCTURE)


@rule("known-form", clause="5.1")
def known_form(container: Container) -> Iterator[Outcome]:
    """Each file is in one of the standard's forms.

    Cure: Export the file again, or take it out of the delivery if it is no map data.
    """
    if container.form is None:
        yield from container.found[Aspect.FORM]


@rule("database-readable", clause="4.2", readings=[CONTAINERS])
def database_readable(database: Database) -> Iterator[Outcome]:
    """An SQLite database or a workbook is whole and can be read.

    Cure: Close the program that writes the file, then copy or export it again.
    """
    yield from database.found[Aspect.BODY]


@rule("export-rows", clause="4.2", readings=[CONTAINERS])
def export_rows(table: DatabaseTable) -> Iterator[Outcome]:
    """Each row of a table in CSV or a workbook has one value for each column.

    Cure: Export the table again, with quotes around values that hold the separator, such as NamePosition.
    """
    yield from table.found[Aspect.FORM]
    if table.form is Form.SQLITE or not table.records:
        yield NotApplicable()


@rule("border-layout", clause="4.3.2", also=["4.3.1"])
def border_layout(container: Container) -> Iterator[Outcome]:
    """The counts and lengths in a BorderCoordinate value account for exactly its bytes.

    The value is one or more parts. Each is a count of points, the length of a description, the description and the
    points.

    Cure: Write each part's count and length from what is really stored, and nothing after the last point.
    """
    is_graphics = isinstance(container, DatabaseTable) and container.is_graphics
    yield from container.found[Aspect.BODY] if is_graphics or container.form is Form.BORDER else [NotApplicable()]
    if is_graphics and not container.is_whole:
        yield container.hidden
    elif not (container.widths or container.found[Aspect.BODY]):
        yield NotApplicable()


@rule("attribute-header", clause="5.2.1.1")
def attribute_header(file: BinaryAttributeFile) -> Iterator[Outcome]:
    """A binary attribute file begins with the number of its fields, then each field's name and kind.

    Cure: State at least one field, each name's true length, and a kind of 8 (double), 4 (integer) or 0 (string).
    """
    yield from file.found[Aspect.HEADER]


@rule("attribute-records", clause="5.2.1.2")
def attribute_records(file: BinaryAttributeFile) -> Iterator[Outcome]:
    """One or more whole records fill the rest of a binary attribute file.

    Cure: Write one value for each field, each string after its length in bytes, and nothing after the last record.
    """
    yield from file.found[Aspect.BODY]


@rule("fixed-width", clause="5.2.2.1")
def fixed_width(file: FixedWidthFile) -> Iterator[Outcome]:
    """In a fixed-width file, each column is as wide as its longest value or title, with one space between columns.

    Cure: Pad every value with spaces, in the last column too, and count a Chinese character as two bytes.
    """
    yield from file.found[Aspect.BODY]


@rule("comma-separated", clause="5.2.2.2")
def comma_separated(file: CommaSeparatedFile) -> Iterator[Outcome]:
    """In a comma-separated file, a line of titles is followed by lines with one value for each.

    Cure: Separate values with single-byte commas and keep commas out of them, or use another form of attribute file.
    """
    yield from file.found[Aspect.BODY]


@rule("header-length", clause="5.3.1.2", also=["5.3.1.1"], readings=[BINARY_HEADER])
def header_length(file: BinaryCoordinateFile) -> Iterator[Outcome]:
    """The header of a binary coordinate file is whole, and states its own length.

    Cure: Write all 25 parameters, after the length 284.
    """
    yield from file.found[Aspect.HEADER_LENGTH]


@rule("header-tags", clause="5.3.1.2", readings=[BINARY_HEADER])
def header_tags(file: BinaryCoordinateFile) -> Iterator[Outcome]:
    """The header of a binary coordinate file has the tags of table 7, in their order.

    Cure: Write each tag in capitals, padded to 4 bytes, from LOLA to FROM.
    """
    yield from file.found[Aspect.HEADER]


@rule("entity-layout", clause="5.3.1.4", also=["5.3.1.1", "5.3.1.3"])
def entity_layout(file: BinaryCoordinateFile) -> Iterator[Outcome]:
    """One or more whole entities fill the rest of a binary coordinate file, each with parts and each part with points.

    Cure: Write every count and length from what is really stored, and nothing after the last point.
    """
    yield from file.found[Aspect.BODY]


@rule("element-size", clause="5.3.1.4")
def element_size(file: BinaryCoordinateFile) -> Iterator[Outcome]:
    """An entity's element size N4 suits the kind of coordinates that the header declares.

    Cure: Write pairs of doubles with N4 = 16 if LOLA is 1, and pairs of floats with N4 = 8 if it is 0.
    """
    yield from file.found[Aspect.ELEMENT_SIZE]


@rule("closing-space", clause="5.3.1.4")
def closing_space(file: BinaryCoordinateFile) -> Iterator[Outcome]:
    """In a binary coordinate file, each name and each id ends in a space.

    Cure: Add the byte 0x20, and count it in the length.
    """
    yield from file.found[Aspect.CLOSING_SPACE]


@rule("last-line-end", clause="5.3.2.2", also=["5.3.2.1"])
def last_line_end(file: TextCoordinateFile) -> Iterator[Outcome]:
    """Every line of a text coordinate file has a line end, the last one too.

    Without it, a file that was cut inside its last number would look whole.

    Cure: Make sure that the file is complete, then end its last line with CR, LF or both.
    """
    yield from file.found[Aspect.RECORD_END]


@rule("text-header", clause="5.3.2.3", readings=[TEXT_HEADER])
def text_header(file: TextCoordinateFile) -> Iterator[Outcome]:
    """The header of a text coordinate file states each parameter once, as a keyword and a number.

    Cure: Write one line such as LOLA: 1 for each of the 25 parameters, in any order.
    """
    yield from file.found[Aspect.HEADER]


@rule("data-mark", clause="5.3.2.4", also=["5.3.2.2"])
def data_mark(file: TextCoordinateFile) -> Iterator[Outcome]:
    """The line DATA ends the header of a text coordinate file.

    Cure: Put DATA alone on a line before the first entity.
    """
    yield from file.found[Aspect.DATA_MARK]


@rule("text-entity", clause="5.3.2.6", also=["5.3.2.5"])
def text_entity(file: TextCoordinateFile) -> Iterator[Outcome]:
    """A text coordinate file holds one or more entities: NAME, OBJID and NSEG, then NP, ND and the points of each part.

    Cure: Keep this order, write ND even if it is empty, one point on each line, and a blank line between entities.
    """
    yield from file.found[Aspect.BODY]


@rule("text-counts", clause="5.3.2.6")
def text_counts(file: TextCoordinateFile) -> Iterator[Outcome]:
    """NSEG and NP are above 0 and equal the number of parts and points that follow.

    Cure: Correct the count, or restore the lines that are missing.
    """
    yield from file.found[Aspect.COUNTS]


@rule("keyword-colon", clause="5.3.2.6")
def keyword_colon(file: TextCoordinateFile) -> Iterator[Outcome]:
    """The keywords of a text coordinate file are in capitals and end in a single-byte colon.

    Cure: Write NAME: with the colon of ASCII, not the full-width one.
    """
    yield from file.found[Aspect.COLON]
