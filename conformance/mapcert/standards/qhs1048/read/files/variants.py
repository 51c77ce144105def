"""The byte order and width that binary data seems to have, since no form states them."""

import math
from collections.abc import Iterable, Sequence

from mapcert.standards.qhs1048.codes import WIDTHS, Width
from mapcert.standards.qhs1048.read.files.glimpse import Glimpse
from mapcert.standards.qhs1048.read.files.sizes import HEAD_SIZE


def likely_coordinates(views: Sequence[Glimpse]) -> Glimpse:
    """By a vote of the header's length, its five codes and its two radii, since any of them may be wrong."""

    def votes(view: Glimpse) -> int:
        header = view.coordinate_header()
        codes = (code.value for code in (header.lola, header.deg, header.zone, header.alia, header.type))
        radii = (6e6 < radius.value < 7e6 for radius in (header.lr, header.sr))
        return sum(map(is_small, (header.len_header, *codes))) + sum(radii)

    return max(views, key=votes)


def likely_attributes(views: Sequence[Glimpse]) -> Glimpse:
    """The count of fields and the length of the first name are both small."""
    return max(views, key=lambda view: is_small(view.num_fields()) + is_small(view.len_first_name()))


def likely_border(views: Sequence[Glimpse]) -> tuple[Glimpse, Width] | None:
    """The byte order and width under which a border value's first point is a place on earth."""
    likelier_first = sorted(views, key=lambda view: not is_small(view.num_points()))
    for width in WIDTHS:
        for view in likelier_first:
            if view.len_description() < HEAD_SIZE and is_on_earth(view.point(width)):
                return view, width
    return None


def is_small(count: int) -> bool:
    """In the wrong byte order, such a count is huge."""
    return 0 < count < 2**16


def is_on_earth(point: Sequence[float]) -> bool:
    return any(point) and are_degrees(point)


def are_degrees(numbers: Iterable[float]) -> bool:
    """Bytes read in the wrong order or width make numbers that are huge or all but zero."""
    sizes = sorted(map(abs, filter(None, numbers)))
    return not sizes or (sizes[0] > 1e-9 and sizes[-1] <= 180 and not math.isnan(sum(sizes)))
