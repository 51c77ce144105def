"""The BorderCoordinate value (4.3), which states neither its byte order nor the width of its numbers."""

from dataclasses import dataclass, field, replace
from itertools import product

from mapcert.binary.source import Source, Unparsable
from mapcert.core.violation import Place, Violation
from mapcert.standards.qhs1048.codes import BIG, BYTE_ORDERS, WIDTHS, ByteOrder, Form, Width
from mapcert.standards.qhs1048.read.files.binary import (
    PartNode,
    choose_codec,
    damage,
    decode_part,
    filled_length,
    padding,
)
from mapcert.standards.qhs1048.read.files.glimpse import glimpses, numbers_of
from mapcert.standards.qhs1048.read.files.sizes import POINT_SIZES
from mapcert.standards.qhs1048.read.files.variants import are_degrees, likely_border
from mapcert.standards.qhs1048.read.model.containers import Aspect, BorderFile, Container, Item, Variant
from mapcert.standards.qhs1048.read.model.shape import Shape, System
from mapcert.support.i18n import Text, messages

_ = messages(__name__)


@dataclass
class Attempt:
    order: ByteOrder
    width: Width
    source: Source
    nodes: list[PartNode] = field(default_factory=list)
    failure: Violation | None = None

    @property
    def is_in_degrees(self) -> bool:
        return all(are_degrees(numbers_of(node)) for node in self.nodes)

    @property
    def point_count(self) -> int:
        return sum(node.num_points for node in self.nodes)


@dataclass(frozen=True)
class BorderDecoder:
    """Tries its own variant first."""

    order: ByteOrder
    width: Width

    def decode_file(self, name: str, data: bytes) -> BorderFile:
        file = BorderFile(file=name, form=Form.BORDER)
        file.entity = Item(locate=lambda _column: file.place)
        file.entity.shape = self.decode(file, data, file.place, _("the border"))
        return file

    def decode(
        self, container: Container, data: bytes, place: Place, title: Text, stated_points: int | None = None
    ) -> Shape | None:
        attempt = self._best_attempt(container.file, data, title, stated_points)
        source = attempt.source
        if attempt.failure:
            inside = attempt.failure.place
            at = replace(place, field=inside.field, region=inside.region)
            container.found[Aspect.BODY].append(replace(attempt.failure, place=at))
            return None
        container.byte_orders.append(Variant(attempt.order, place))
        container.widths.append(Variant(attempt.width, place))
        codec = choose_codec(container, source, (node.description for node in attempt.nodes), place)
        return Shape(title, [decode_part(source, node, codec, place) for node in attempt.nodes], System.DEGREES)

    def _best_attempt(self, file: str, data: bytes, title: Text, stated_points: int | None) -> Attempt:
        """Two parts of floats can be as long as one of doubles, so using up the bytes does not settle it."""
        variants = dict.fromkeys([(self.order, self.width), *product(BYTE_ORDERS, WIDTHS)])
        attempts = {}
        for order, width in variants:
            attempt = attempts[order, width] = _attempt(order, width, Source(file, data), title)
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


def _attempt(order: ByteOrder, width: Width, source: Source, title: Text) -> Attempt:
    attempt = Attempt(order, width, source)
    filled = filled_length(source.data)
    while not attempt.failure and (source.cursor < len(source.data) or not attempt.nodes):
        start = source.cursor
        what = _("{entity}, part {part}", entity=title, part=len(attempt.nodes) + 1)
        if attempt.nodes and start >= filled:
            attempt.failure = padding(source, start)
            break
        try:
            node = source.parse(PartNode, start, order == BIG, POINT_SIZES[width])
        except Unparsable as error:
            attempt.failure = damage(source, error, start, what)
            break
        attempt.nodes.append(node)
        if not node.num_points:
            attempt.failure = Violation(source.at(node, "num_points"), _("{what} has no points", what=what), actual=0)
    return attempt
