"""The BorderCoordinate value (4.3), which states neither its byte order nor the width of its numbers."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache, partial
from itertools import product
from typing import NamedTuple

from mapcert.binary.source import Source, Unparsable
from mapcert.core.violation import Place, Violation
from mapcert.standards.qhs1048.codes import BIG, BYTE_ORDERS, WIDTHS, ByteOrder, Form, Width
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
from mapcert.standards.qhs1048.read.files.sizes import POINT_SIZES
from mapcert.standards.qhs1048.read.files.variants import are_degrees, likely_border
from mapcert.standards.qhs1048.read.model.containers import Aspect, BorderFile, Container, Item, Variant
from mapcert.standards.qhs1048.read.model.shape import Shape, System, Titled
from mapcert.support.i18n import Text, messages

_ = messages(__name__)


class _Alone(NamedTuple):
    """The owner of a value that was saved as a file."""

    title: Text = _("the border")


@dataclass(slots=True)
class Attempt:
    order: ByteOrder
    width: Width
    source: Source
    parts: list[StoredPart] = field(default_factory=list)
    failure: Violation | None = None

    @property
    def is_in_degrees(self) -> bool:
        return all(are_degrees(part.numbers) for part in self.parts)

    @property
    def point_count(self) -> int:
        return sum(len(part.numbers) for part in self.parts) // 2


@dataclass(frozen=True)
class BorderDecoder:
    """Tries its own variant first."""

    order: ByteOrder
    width: Width

    def decode_file(self, name: str, data: bytes) -> BorderFile:
        file = BorderFile(file=name, form=Form.BORDER)
        file.entity = Item(locate=lambda _item, _column: file.place)
        file.entity.shape = self.decode(file, data, lambda: file.place, _Alone())
        return file

    def decode(
        self,
        container: Container,
        data: bytes,
        at: Callable[[], Place],
        owner: Titled,
        stated_points: int | None = None,
    ) -> Shape | None:
        attempt = self._best_attempt(container.file, data, owner, stated_points)
        if attempt.failure:
            inside = attempt.failure.place
            place = replace(at(), field=inside.field, region=inside.region)
            container.found[Aspect.BODY].append(replace(attempt.failure, place=place))
            return None
        container.byte_orders.append(Variant(attempt.order, at))
        container.widths.append(Variant(attempt.width, at))
        codec = choose_codec(container, attempt.source, [part.description for part in attempt.parts], at)
        locator = _PartLocator(at, data, attempt.order, attempt.width)
        return Shape(owner, [part.decoded(codec, locator) for part in attempt.parts], System.DEGREES)

    @cached_property
    def _variants(self) -> list[tuple[ByteOrder, Width]]:
        return list(dict.fromkeys([(self.order, self.width), *product(BYTE_ORDERS, WIDTHS)]))

    def _best_attempt(self, file: str, data: bytes, owner: Titled, stated_points: int | None) -> Attempt:
        """Two parts of floats can be as long as one of doubles, so using up the bytes does not settle it."""
        attempts = {}
        for order, width in self._variants:
            attempt = attempts[order, width] = _attempt(order, width, Source(file, data), owner)
            if not attempt.failure and attempt.is_in_degrees and stated_points in (None, attempt.point_count):
                return attempt
        whole = [attempt for attempt in attempts.values() if not attempt.failure]
        for attempt in whole:
            if attempt.is_in_degrees:
                return attempt
        if likely := likely_border(glimpses(data)):
            view, width = likely
            return attempts[view.order, width]
        return (whole or [*attempts.values()])[0]


def _attempt(order: ByteOrder, width: Width, source: Source, owner: Titled) -> Attempt:
    attempt = Attempt(order, width, source)
    filled = filled_length(source.data)
    while not attempt.failure and (source.cursor < len(source.data) or not attempt.parts):
        start, number = source.cursor, len(attempt.parts) + 1
        if attempt.parts and start >= filled:
            attempt.failure = padding(source, start)
            break
        try:
            node = source.skim(PartNode, start, order == BIG, POINT_SIZES[width])
        except Unparsable as error:
            attempt.failure = damage(source, error, start, part_title(owner, number))
            break
        attempt.parts.append(StoredPart.of(start, node))
        if not node.num_points:
            message = _("{what} has no points", what=part_title(owner, number))
            attempt.failure = Violation(source.at(start, "num_points"), message, actual=0)
    return attempt


@dataclass(slots=True)
class _PartLocator:
    at: Callable[[], Place]
    data: bytes
    order: ByteOrder
    width: Width

    def __call__(self, start: int, point: int | None) -> Place:
        source = partial(_parsed_again, self.data, self.order, self.width)
        return in_part(self.at(), source, POINT_SIZES[self.width], start, point)


@lru_cache(maxsize=1)
def _parsed_again(data: bytes, order: ByteOrder, width: Width) -> Source:
    """Keeping the source of every value would take more memory than its points."""
    return _attempt(order, width, Source("", data), _Alone()).source
