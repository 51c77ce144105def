"""What the three binary forms share: parts, strings, and telling why the bytes stop making sense."""

from collections.abc import Iterable
from dataclasses import replace

from kaitaistruct import ValidationFailedError

from mapcert.binary.layout import field_size, fields_of
from mapcert.binary.source import Source, Unparsable
from mapcert.core.violation import Place, Region, Violation
from mapcert.standards.qhs1048.read.characters import GB, codec_of_strings
from mapcert.standards.qhs1048.read.files.glimpse import DESCRIPTION, numbers_of
from mapcert.standards.qhs1048.read.files.text import wrong_encoding
from mapcert.standards.qhs1048.read.model.containers import Aspect, Container
from mapcert.standards.qhs1048.read.model.shape import Part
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


def decode_part(source: Source, node: PartNode, codec: str, place: Place) -> Part:
    """`place` names what holds the part."""
    array = "floats" if node.doubles is None else "doubles"

    def locate(point: int | None) -> Place:
        def region() -> Region:
            start = source.offset_of(node) + DESCRIPTION
            if point is None:
                return source.region(start, node.len_description)
            return source.region(start + node.len_description + point * node.len_point, node.len_point)

        return replace(place, field="description" if point is None else array, region=region)

    numbers = numbers_of(node)
    return Part(node.description.decode(codec, "replace"), list(zip(numbers[::2], numbers[1::2], strict=True)), locate)


def choose_codec(container: Container, source: Source, strings: Iterable[bytes], place: Place) -> str:
    """The codec of all these strings, with a finding if it is not the standard's."""
    wide = [string for string in strings if not string.isascii()]
    codec = codec_of_strings(b"\n".join(wide))
    if codec != GB:
        place = replace(place, region=lambda: source.region(source.data.find(wide[0]), len(wide[0])))
        container.found[Aspect.ENCODING].append(wrong_encoding(place, codec))
    return codec
