"""A class of entities and how it is to be delivered. Samples and generated maps are both laid out from these."""

import math
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from mapcert.standards.qhs1048.codes import TAGS, ByteOrder, Width
from mapcert.standards.qhs1048.make.drafts import Entity, Field
from mapcert.standards.qhs1048.read.model.shape import Point

Value = str | int | float

FORMS = ("binary-files", "comma-separated-files", "fixed-width-files", "database", "exports", "border-values")
FILE_FORMS = FORMS[:3]
EXTENT = ("RectLeftX", "RectRightX", "RectTopY", "RectBottomY", "CenterX", "CenterY")

_MAJOR, _MINOR = 6378137.0, 6356752.314140356
CGCS2000_DEGREES: Mapping[str, float] = dict.fromkeys(TAGS, 0.0) | {
    "LOLA": 1,
    "DEG": 1,
    "LR": _MAJOR,
    "SR": _MINOR,
    "E1": 0.00669438002290,
    "E2": 0.00673949677548,
    "ELR": _MAJOR,
    "ESR": _MINOR,
    "CLO": 117.0,
}


@dataclass
class Layer:
    name: str
    form: str
    entities: Sequence[Entity]
    """In degrees."""
    values: Mapping[str, Mapping[str, Value]] = field(default_factory=dict)
    """By an entity's id and then by column: what differs from the usual values."""
    own_fields: Sequence[Field] = ()
    """Further attributes, with a value for each entity."""
    header: Mapping[str, float] = field(default_factory=dict)
    """What differs from degrees on CGCS2000. The coordinates are converted as it says."""
    header_order: Sequence[str] = TAGS
    """Of the text form."""
    omitted: Sequence[str] = ()
    """Fields that the attribute file does without."""
    attributes_stem: str | None = "{name}"
    """None for no attribute file."""
    byte_order: ByteOrder | None = None
    width: Width | None = None
    length_counts_itself: bool = True
    line_end: str = "\r\n"

    @property
    def parameters(self) -> dict[str, float]:
        return {**CGCS2000_DEGREES, **self.header}


def stored(point: Point, header: Mapping[str, float]) -> Point:
    """On a plane it is only roughly projected, in the even metres that a float holds."""
    if header["LOLA"]:
        return point if header["DEG"] else (_to_dms(point[0]), _to_dms(point[1]))
    zone = (header["CLO"] % 360 + 3) // 6
    east = 1e6 * zone * header["ZONE"] + 500_000 * header["ALIA"] + 2.0 * round((point[0] - header["CLO"]) * 43_500)
    x, y = struct.unpack("2f", struct.pack("2f", east, 2.0 * round(point[1] * 55_400)))
    return x, y


def _to_dms(degrees: float) -> float:
    whole, hundredths = divmod(round(abs(degrees) * 360_000), 360_000)
    minutes, hundredths = divmod(hundredths, 6_000)
    return math.copysign((whole * 1_000_000 + minutes * 10_000 + hundredths) / 100, degrees)
