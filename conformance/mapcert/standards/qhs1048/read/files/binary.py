"""What the three binary forms share: parts, strings, and telling why the bytes stop making sense."""

from array import array
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple, Self

from kaitaistruct import ValidationFailedError

from mapcert.binary.layout import field_size, fields_of
from mapcert.binary.source import Source, Unparsable
from mapcert.core.violation import Place, Region, Violation
from mapcert.standards.qhs1048.codes import DOUBLE
from mapcert.standards.qhs1048.read.characters import GB, codec_of_strings
from mapcert.standards.qhs1048.read.files.glimpse import DESCRIPTION, numbers_of
from mapcert.standards.qhs1048.read.files.sizes import POINT_SIZES
from mapcert.standards.qhs1048.read.files.text import wrong_encoding
from mapcert.standards.qhs1048.read.model.containers import Aspect, Container
from mapcert.standards.qhs1048.read.model.shape import Locator, Numbers, Part, Titled
from mapcert.standards.qhs1048.read.parsers.qhs1048_attributes import Qhs1048Attributes
from mapcert.standards.qhs1048.read.parsers.qhs1048_coordinates import Qhs1048Coordinates
from mapcert.standards.qhs1048.read.parsers.qhs1048_types import Qhs1048Types
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

PartNode = Qhs1048Types.Part

_BOUNDED: dict[str, type] = {
    "counted_text": Qhs1048Types.CountedText,
    "part": PartNode,
    "header": Qhs1048Attributes.Header,
    "entity_head": Qhs1048Coordinates.EntityHead,
}
"""The types that have a `valid`, by their names in the specifications."""
_COUNTS = {
    "len_text": _("the length of a string"),
    "num_points": _("the number of points"),
    "len_description": _("the length of the description"),
    "num_fields": _("the number of fields"),
    "num_parts": _("the number of parts"),
}


def damage(source: Source, error: Unparsable, start: int, what: Text, object_: str | None = None) -> Violation:
    """The finding for a structure, beginning at `start`, that did not parse."""
    cause = error.__cause__
    if not isinstance(cause, ValidationFailedError):
        left = len(source.data) - start
        message = _("{what}: the data ends {left} bytes into it, before it is whole", what=what, left=left)
        return Violation(source.at_bytes(start, left, object=object_), message)
    type_, index = cause.src_path.removeprefix("/types/").split("/seq/")
    field = fields_of(_BOUNDED[type_])[int(index)].name
    count, size, end = _COUNTS[field], field_size(_BOUNDED[type_], field), cause.io.pos()
    place = source.at_bytes(end - size, size, object=object_, field=field)
    if hasattr(cause, "min"):
        message = _("{what}: {count} is {value}, which no sound data has", what=what, count=count, value=cause.actual)
        return Violation(place, message, actual=cause.actual)
    message = _(
        "{what}: {count} is {value}, but only {left} bytes follow; it is wrong, or the data is cut short",
        what=what,
        count=count,
        value=cause.actual,
        left=len(source.data) - end,
    )
    return Violation(place, message, expected=_("at most {limit}", limit=cause.max), actual=cause.actual)


def filled_length(data: bytes) -> int:
    """Up to a tail of zeros, which would pass for any number of empty structures."""
    return len(data.rstrip(b"\0"))


def padding(source: Source, start: int, object_: str | None = None) -> Violation:
    left = len(source.data) - start
    message = _("{left} zero bytes follow the end of the data", left=left)
    return Violation(source.at_bytes(start, left, object=object_), message)


def part_title(owner: Titled, number: int) -> Text:
    return _("{entity}, part {part}", entity=owner.title, part=number)


class StoredPart(NamedTuple):
    """What is kept of a skimmed part until the codec of its description is known."""

    start: int
    description: bytes
    numbers: Numbers

    @classmethod
    def of(cls, start: int, node: PartNode) -> Self:
        return cls(start, node.description, array("d", numbers_of(node)))

    def decoded(self, codec: str, locator: Locator) -> Part:
        return Part(self.description.decode(codec, "replace"), self.numbers, locator, self.start)


def in_part(holder: Place, source: Callable[[], Source], len_point: int, start: int, point: int | None) -> Place:
    """A point or the description of the part that the source has skimmed at `start`."""

    def region() -> Region:
        parsed = source()
        len_description = parsed.skimmed(start).len_description
        if point is None:
            return parsed.region(start + DESCRIPTION, len_description)
        return parsed.region(start + DESCRIPTION + len_description + point * len_point, len_point)

    numbers = "doubles" if len_point == POINT_SIZES[DOUBLE] else "floats"
    return replace(holder, field="description" if point is None else numbers, region=region)


def choose_codec(container: Container, source: Source, strings: Iterable[bytes], at: Callable[[], Place]) -> str:
    """The codec of all these strings, with a finding if it is not the standard's."""
    wide = [string for string in strings if not string.isascii()]
    codec = codec_of_strings(b"\n".join(wide)) if wide else GB
    if codec != GB:
        place = replace(at(), region=lambda: source.region(source.data.find(wide[0]), len(wide[0])))
        container.found[Aspect.ENCODING].append(wrong_encoding(place, codec))
    return codec
