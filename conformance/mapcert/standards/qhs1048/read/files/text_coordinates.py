"""The text coordinate file (5.3.2)."""

import re
from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, pairwise

from mapcert.core.violation import Extent, Place, Value, Violation
from mapcert.standards.qhs1048.codes import TAGS, TEXT_KEYS, Form, tag_named
from mapcert.standards.qhs1048.read.characters import shown
from mapcert.standards.qhs1048.read.files.text import decode_lines, note_encoding
from mapcert.standards.qhs1048.read.model.containers import Aspect, Item, Parameter, TextCoordinateFile
from mapcert.standards.qhs1048.read.model.shape import Part, Point, Shape
from mapcert.standards.qhs1048.schema import ID, as_int, parse_number
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_KEYED = re.compile(r"([A-Za-z][A-Za-z0-9_]*)[ \t]*([:：])(.*)", re.DOTALL)
_ENTITY_KEYS = ("NAME", "OBJID", "NSEG", "NP", "ND")


@dataclass(slots=True)
class _Line:
    number: int
    text: str
    key: str | None = None
    value: str = ""


class _Broken(Exception):
    """The rest of an entity cannot be trusted; the finding is already made."""


def decode_text_coordinates(name: str, data: bytes) -> TextCoordinateFile:
    codec, line_end, texts = decode_lines(data)
    file = TextCoordinateFile(file=name, form=Form.TEXT_COORDINATES, codec=codec, line_end=line_end)
    note_encoding(file, texts)
    lines, head, mark = _keyed_lines(file, texts), [], None
    for line in lines:
        if line.text.upper() == "DATA" or line.key in ("DATA", *_ENTITY_KEYS):
            mark = line
            break
        head.append(line)
    _header(file, [line for line in head if line.text], is_cut=mark is None)
    if mark is None:
        file.fault(Aspect.DATA_MARK, Place(name, line=len(texts)), _("the file ends without the line DATA"))
        file.lose(Aspect.BODY, Aspect.COUNTS, Aspect.RECORD_END)
        return file
    if mark.text != "DATA":
        message = _("the line DATA must stand between the header and the first entity")
        file.fault(Aspect.DATA_MARK, Place(name, line=mark.number), message, expected="DATA", actual=shown(mark.text))
    is_cut, has_entities = bool(texts[-1].strip(" \t")), False
    unparted: list[Violation] = []
    blocks = _blocks(name, chain([mark] * (mark.key in _ENTITY_KEYS), lines), unparted)
    for block, following in pairwise(chain(blocks, [[]])):
        _Block(file, block).decode(is_cut=is_cut and not following)
        has_entities = True
    file.found[Aspect.BODY][:0] = unparted
    if is_cut:
        message = _("the last line has no line end; the file may be cut short")
        file.fault(Aspect.RECORD_END, Place(name, line=len(texts)), message)
        file.lose(Aspect.BODY, Aspect.COUNTS)
    elif not has_entities:
        file.fault(Aspect.BODY, Place(name, line=mark.number), _("no entity follows the header"))
        file.lose()
    elif file.entities and file.entities[-1].shape is None:
        # The file may have been cut at a line end.
        file.lose()
    return file


def _keyed_lines(file: TextCoordinateFile, texts: list[str]) -> Iterator[_Line]:
    miswritten = []
    for number, text in enumerate(texts, 1):
        line = _Line(number, text.strip(" \t"))
        if match := _KEYED.fullmatch(line.text):
            line.key, line.value = match[1].upper(), match[3].strip(" \t")
            if match[2] != ":" or match[1] != line.key:
                miswritten.append(line)
        yield line
    if miswritten:
        first = miswritten[0]
        message = _(
            "a keyword must be in capitals and followed by a single-byte colon (lines like this one: {count})",
            count=len(miswritten),
        )
        place = Place(file.file, line=first.number)
        file.fault(
            Aspect.COLON,
            place,
            message,
            expected=f"{first.key}:",
            actual=shown(first.text),
            extent=Extent(things=len(miswritten)),
        )


def _header(file: TextCoordinateFile, lines: list[_Line], *, is_cut: bool) -> None:
    seen: dict[str, Place] = {}
    strays = []
    for line in lines:
        tag = tag_named(line.key or "")
        if tag is None:
            strays.append(line)
            continue
        place, value = Place(file.file, object=f"header {tag}", line=line.number), parse_number(line.value)
        if seen.setdefault(tag, place) is not place:
            file.fault(Aspect.HEADER, place, _("the header states {key} twice", key=line.key))
        elif value is not None:
            file.parameters[tag] = Parameter(line.key or tag, value, place)
        elif not is_cut:
            message = _(
                "the header gives {key} as “{value}”, which is no number", key=line.key, value=shown(line.value)
            )
            file.fault(Aspect.HEADER, place, message, actual=shown(line.value))
    missing = ", ".join(TEXT_KEYS.get(tag, tag) for tag in TAGS if tag not in seen)
    if is_cut:
        file.lose(Aspect.HEADER)
    elif strays:
        message = _("“{text}” is no parameter of the header", text=shown(strays[0].text))
        place = Place(file.file, line=strays[0].number)
        file.fault(
            Aspect.HEADER,
            place,
            message,
            expected=missing or None,
            actual=shown(strays[0].text),
            extent=Extent(things=len(strays)),
        )
    elif missing:
        place = Place(file.file, line=lines[-1].number if lines else 1)
        file.fault(Aspect.HEADER, place, _("the header lacks {keys}", keys=missing), actual=missing)


def _blocks(file: str, lines: Iterable[_Line], unparted: list[Violation]) -> Iterator[list[_Line]]:
    """The lines of each entity. One begins at NAME, or at OBJID where that is lost."""
    block: list[_Line] = []
    for line in lines:
        if not line.text:
            continue
        follows_blank = bool(block) and line.number > block[-1].number + 1
        is_past_head = len(block) > 2
        if block and (line.key == "NAME" or (line.key == "OBJID" and is_past_head and follows_blank)):
            if not follows_blank:
                message = _("a blank line must stand between two entities")
                unparted.append(Violation(Place(file, object=f"entity {line.value}", line=line.number), message))
            yield block
            block = []
        elif follows_blank and line.key not in _ENTITY_KEYS and _point(line) is None:
            yield block
            block = []
        block.append(line)
    if block:
        yield block


def _point(line: _Line) -> Point | None:
    first, _comma, second = line.text.partition(",")
    x, y = parse_number(first), parse_number(second)
    return None if x is None or y is None else (x, y)


@lru_cache(maxsize=64)
def _label_locator(file: str, name_line: int, id_line: int) -> Callable[[Item, str], Place]:
    """The lines count from the entity's first, so that nearly all entities share one."""

    def locate(item: Item, column: str) -> Place:
        key, line = ("OBJID", id_line) if column == ID else ("NAME", name_line)
        return Place(file, field=key, line=item.start + line)

    return locate


@dataclass(slots=True)
class _PartLocator:
    file: str
    item: Item

    def __call__(self, description_line: int, point: int | None) -> Place:
        if point is None:
            return Place(self.file, object=self.item.object, field="ND", line=description_line)
        return Place(self.file, object=self.item.object, line=description_line + 1 + point)


class _Block:
    def __init__(self, file: TextCoordinateFile, lines: list[_Line]) -> None:
        self.file = file
        self.lines = lines
        self.next = 0
        labels = {line.key: line for line in reversed(lines[:3])}
        name, id_, start = labels.get("NAME"), labels.get("OBJID"), lines[0].number
        self.item = Item(
            id=id_.value if id_ else None,
            name=name.value if name else None,
            locate=_label_locator(file.file, name.number - start if name else 0, id_.number - start if id_ else 0),
            start=start,
        )
        self.locator = _PartLocator(file.file, self.item)

    def decode(self, *, is_cut: bool) -> None:
        """What is wrong with an entity that the file's end cuts is the fault of the cut."""
        if is_cut and len(self.lines) < 3:
            return
        if self.item.id is None:
            self.file.lose()
        if self.item.id is not None or self.item.name is not None:
            self.file.entities.append(self.item)
        if is_cut:
            return
        with suppress(_Broken):
            self.item.shape = Shape(self.item, self._parts(), self.file.system)

    def _parts(self) -> list[Part]:
        self._take("NAME")
        self._take("OBJID")
        stated = self._take("NSEG")
        parts = []
        while self.next < len(self.lines):
            parts.append(self._part())
        self._count(stated, len(parts), _("parts"))
        return parts

    def _part(self) -> Part:
        stated, description = self._take("NP"), self._take("ND")
        numbers: list[float] = []
        while self.next < len(self.lines) and self.lines[self.next].key != "NP":
            line = self._advance()
            point = _point(line)
            if point is None:
                problem = _("“{text}” is not two numbers with a single-byte comma between them", text=shown(line.text))
                raise self._broken(Aspect.BODY, line, problem, actual=shown(line.text))
            numbers += point
        self._count(stated, len(numbers) // 2, _("points"))
        return Part(description.value, array("d", numbers), self.locator, description.number)

    def _take(self, key: str) -> _Line:
        if self.next == len(self.lines):
            raise self._broken(Aspect.BODY, self.lines[-1], _("a line {key}: must follow here", key=key), expected=key)
        line = self._advance()
        if line.key != key:
            problem = _("a line {key}: belongs here, not “{text}”", key=key, text=shown(line.text))
            raise self._broken(Aspect.BODY, line, problem, expected=key, actual=shown(line.text))
        return line

    def _advance(self) -> _Line:
        line = self.lines[self.next]
        if self.next and line.number != self.lines[self.next - 1].number + 1:
            blank = _Line(line.number - 1, "")
            raise self._broken(Aspect.BODY, blank, _("a blank line stands inside the entity"))
        self.next += 1
        return line

    def _count(self, line: _Line, found: int, what: Text) -> None:
        if not found or line.value.lstrip("+0") != str(found):
            problem = _(
                "{key} must be above 0 and equal the number of {what} that follow, {found}, but is “{value}”",
                key=line.key,
                what=what,
                found=found,
                value=shown(line.value),
            )
            extent = Extent(abs((as_int(line.value) or 0) - found))
            raise self._broken(
                Aspect.COUNTS, line, problem, expected=found or None, actual=shown(line.value), extent=extent
            )

    def _broken(
        self,
        aspect: Aspect,
        line: _Line,
        problem: Text,
        *,
        expected: Value = None,
        actual: Value = None,
        extent: Extent | None = None,
    ) -> _Broken:
        place = Place(self.file.file, object=self.item.object, field=line.key, line=line.number)
        message = _("{entity}: {problem}", entity=self.item.title, problem=problem)
        self.file.fault(aspect, place, message, expected=expected, actual=actual, extent=extent)
        self.file.found[Aspect.COUNTS if aspect is Aspect.BODY else Aspect.BODY].append(self.file.spoilt)
        return _Broken()
