"""The binary coordinate file (5.3.1)."""

from dataclasses import dataclass, field, replace
from functools import partial

from mapcert.binary.layout import field_size, fields_of
from mapcert.binary.source import Source, Unparsable
from mapcert.core.violation import Place, Violation
from mapcert.standards.qhs1048.codes import BIG, DOUBLE, FLOAT, TAGS, Form, tag_named
from mapcert.standards.qhs1048.read.characters import codec_of_strings
from mapcert.standards.qhs1048.read.files.binary import (
    PartNode,
    StoredPart,
    choose_codec,
    damage,
    filled_length,
    in_part,
    padding,
    part_title,
)
from mapcert.standards.qhs1048.read.files.glimpse import glimpses
from mapcert.standards.qhs1048.read.files.sizes import HEADER_LENGTHS, HEADER_SIZE, POINT_SIZES
from mapcert.standards.qhs1048.read.files.variants import likely_coordinates
from mapcert.standards.qhs1048.read.model.containers import Aspect, BinaryCoordinateFile, Item, Parameter, Variant
from mapcert.standards.qhs1048.read.model.shape import Shape
from mapcert.standards.qhs1048.read.parsers.qhs1048_coordinates import Qhs1048Coordinates
from mapcert.standards.qhs1048.schema import ID, NAME
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_Header = Qhs1048Coordinates.Header
_Head = Qhs1048Coordinates.EntityHead

_BODY_ASPECTS = (Aspect.BODY, Aspect.ELEMENT_SIZE, Aspect.CLOSING_SPACE)
_LABELS = {NAME: "name", ID: "identifier"}
_MAX_WRONG_TAGS = 2
"""With more, the header has shifted, and its values cannot be trusted."""


@dataclass(slots=True)
class _Entity:
    start: int
    name: bytes
    identifier: bytes
    len_point: int = 0
    parts: list[StoredPart] = field(default_factory=list)
    is_sound: bool = True


def decode_binary_coordinates(name: str, data: bytes) -> BinaryCoordinateFile:
    return _Decoder(name, data).decode()


class _Decoder:
    def __init__(self, name: str, data: bytes) -> None:
        self.file = BinaryCoordinateFile(file=name, form=Form.BINARY_COORDINATES)
        self.source = Source(name, data)
        self.order = likely_coordinates(glimpses(data)).order
        self.is_big_endian = self.order == BIG
        self.wrong_sizes: list[Violation] = []
        self.locate = partial(_locate_label, self.source)

    def decode(self) -> BinaryCoordinateFile:
        file = self.file
        start = self._header()
        if start is None:
            file.lose(*_BODY_ASPECTS)
            return file
        entities = self._entities(start)
        file.fold(Aspect.ELEMENT_SIZE, self.wrong_sizes, len(entities))
        strings = [text for entity in entities for text in (entity.name, entity.identifier)]
        strings += [part.description for entity in entities for part in entity.parts]
        file.codec = choose_codec(file, self.source, strings, lambda: file.place)
        file.entities = [self._decoded(entity) for entity in entities]
        return file

    def _header(self) -> int | None:
        """Where the entities begin, if that can be told."""
        file, source = self.file, self.source
        try:
            header = source.parse(_Header, 0, self.is_big_endian)
        except Unparsable as error:
            file.found[Aspect.HEADER_LENGTH].append(damage(source, error, 0, _("the header")))
            file.lose(Aspect.HEADER)
            return None
        end = source.cursor
        if not self._parameters(header):
            file.lose(Aspect.HEADER_LENGTH)
            return None
        place = source.at(header, "len_header")
        file.byte_orders.append(Variant(self.order, lambda: place))
        stated = file.header_length = header.len_header
        if stated in HEADER_LENGTHS:
            return end
        message = _(
            "the header gives its length as {length} bytes, but its parameters take {size}",
            length=stated,
            size=HEADER_SIZE,
        )
        file.fault(Aspect.HEADER_LENGTH, place, message, expected=end, actual=stated)
        own = field_size(_Header, "len_header")
        return next((start for start in (end, stated, stated + own) if start >= end and self._is_entity(start)), end)

    def _parameters(self, header: _Header) -> bool:
        values = (getattr(header, field.name) for field in fields_of(_Header))
        entries = [value for value in values if isinstance(value, _Header.Code | _Header.Real)]
        spellings = [entry.tag.decode("latin-1") for entry in entries]
        tags = [tag_named(spelling) for spelling in spellings]
        wrong = [index for index, tag in enumerate(tags) if tag != TAGS[index]]
        is_reordered = set(tags) == set(TAGS)
        is_usable = is_reordered or len(wrong) <= _MAX_WRONG_TAGS
        for index in wrong if is_usable and not is_reordered else wrong[:1]:
            found = entries[index].tag.rstrip(b" \0").decode("ascii", "backslashreplace")
            message = _("the header has the tag “{found}” where {tag} belongs", found=found, tag=TAGS[index])
            place = self.source.at(entries[index], "tag", object=f"header {TAGS[index]}")
            self.file.fault(Aspect.HEADER, place, message, expected=TAGS[index], actual=found)
        for index, entry in enumerate(entries if is_usable else ()):
            tag = (tags[index] if is_reordered else None) or TAGS[index]
            place = self.source.at(entry, "value", object=f"header {tag}")
            self.file.parameters[tag] = Parameter(spellings[index], entry.value, place)
        return is_usable

    def _entities(self, start: int) -> list[_Entity]:
        file, source = self.file, self.source
        filled = filled_length(source.data)
        entities: list[_Entity] = []
        if start == len(source.data):
            file.fault(Aspect.BODY, source.at_bytes(start, 0), _("no entity follows the header"))
            file.lose()
        while file.is_whole and start < len(source.data):
            if start >= filled:
                file.found[Aspect.BODY].append(padding(source, start))
                break
            what = _("the entity stored as number {number}", number=len(entities) + 1)
            try:
                head = source.skim(_Head, start, self.is_big_endian)
            except Unparsable as error:
                file.found[Aspect.BODY].append(damage(source, error, start, what))
                file.lose(*_BODY_ASPECTS)
                break
            if not (head.name.text or head.identifier.text):
                message = _("{what} has neither a name nor an id; these bytes are probably no entity", what=what)
                file.fault(Aspect.BODY, source.at(start), message)
                file.lose(*_BODY_ASPECTS)
                break
            entities.append(self._entity(start, head))
            start = source.cursor
        return entities

    def _entity(self, start: int, head: _Head) -> _Entity:
        file, source = self.file, self.source
        entity = _Entity(start, head.name.text, head.identifier.text)
        size = self._point_size(entity, head)
        if size is None:
            file.lose(*_BODY_ASPECTS)
            return replace(entity, is_sound=False)
        entity.len_point = size
        if not head.num_parts:
            message = _("{what} has no parts", what=self._named(entity).title)
            self._empty(entity, source.at(start, "num_parts"), message)
        for number in range(1, head.num_parts + 1):
            start = source.cursor
            try:
                part = source.skim(PartNode, start, self.is_big_endian, size)
            except Unparsable as error:
                named = self._named(entity)
                file.found[Aspect.BODY].append(damage(source, error, start, part_title(named, number), named.object))
                file.lose(*_BODY_ASPECTS)
                return replace(entity, is_sound=False)
            entity.parts.append(StoredPart.of(start, part))
            if not part.num_points:
                message = _("{what} has no points", what=part_title(self._named(entity), number))
                self._empty(entity, source.at(start, "num_points"), message)
        return entity

    def _empty(self, entity: _Entity, place: Place, message: Text) -> None:
        if entity.is_sound:
            self.file.fault(Aspect.BODY, replace(place, object=self._named(entity).object), message, actual=0)
        entity.is_sound = False

    def _point_size(self, entity: _Entity, head: _Head) -> int | None:
        """Where N4 is wrong, the size under which the next entity follows."""
        lola = self.file.value("LOLA")
        sizes = [size for size, code in ((POINT_SIZES[DOUBLE], 1), (POINT_SIZES[FLOAT], 0)) if lola != 1 - code]
        if head.len_point in sizes:
            return head.len_point
        named = self._named(entity)
        message = _(
            "{entity} gives the size of a point as {size} bytes; it is 16 for geographic and 8 for plane coordinates",
            entity=named.title,
            size=head.len_point,
        )
        place = self.source.at(entity.start, "len_point", object=named.object)
        self.wrong_sizes.append(Violation(place, message, expected=sizes[0], actual=head.len_point))
        return next((size for size in (*sizes, *POINT_SIZES.values()) if self._fits(head, size)), None)

    def _fits(self, head: _Head, size: int) -> bool:
        probe = Source(self.source.name, self.source.data)
        probe.cursor = self.source.cursor
        try:
            for _part in range(head.num_parts):
                if not probe.parse(PartNode, probe.cursor, self.is_big_endian, size).num_points:
                    return False
        except Unparsable:
            return False
        return probe.cursor == len(probe.data) or self._is_entity(probe.cursor)

    def _is_entity(self, start: int) -> bool:
        try:
            head = Source("", self.source.data).parse(_Head, start, self.is_big_endian)
        except Unparsable:
            return False
        return bool(head.name.text and head.identifier.text and head.num_parts)

    def _named(self, entity: _Entity, codec: str | None = None) -> Item:
        """Until the file's codec is known, in the one that suits its own labels."""
        codec = codec or codec_of_strings(entity.name + entity.identifier)
        # A zero in place of the closing space has its own finding, and is no part of the text.
        texts = (str(label, codec, "replace") for label in (entity.name, entity.identifier))
        name, id_ = (text[:-1] if text.endswith((" ", "\0")) else text for text in texts)
        return Item(id=id_, name=name, locate=self.locate, start=entity.start)

    def _decoded(self, entity: _Entity) -> Item:
        file = self.file
        item = self._named(entity, file.codec)
        for column, label in ((NAME, entity.name), (ID, entity.identifier)):
            if not label.endswith(b" "):
                what = _("name") if column == NAME else _("id")
                message = _("{entity}: the {what} does not end in a space", entity=item.title, what=what)
                file.fault(Aspect.CLOSING_SPACE, item.at(column), message)
        if entity.is_sound:
            locator = _PartLocator(self.source, item, entity.len_point)
            item.shape = Shape(item, [part.decoded(file.codec, locator) for part in entity.parts], file.system)
        return item


def _locate_label(source: Source, item: Item, column: str) -> Place:
    return source.at(item.start, _LABELS[column])


@dataclass(slots=True)
class _PartLocator:
    source: Source
    item: Item
    len_point: int

    def __call__(self, start: int, point: int | None) -> Place:
        holder = Place(self.source.name, object=self.item.object)
        return in_part(holder, lambda: self.source, self.len_point, start, point)
