"""What the C mutator is told of the three binary forms."""

from importlib.resources import files

from mapcert.binary.crc import ByteOrder
from mapcert.binary.fields import fixed_fields
from mapcert.core.interface.anatomy import Harness
from mapcert.core.profile import Profile
from mapcert.standards.qhs1048.codes import BIG, DOUBLE, FLOAT, LITTLE
from mapcert.standards.qhs1048.make.drafts import DeliveryDraft
from mapcert.standards.qhs1048.read.parsers.qhs1048_attributes import Qhs1048Attributes
from mapcert.standards.qhs1048.read.parsers.qhs1048_coordinates import Qhs1048Coordinates
from mapcert.standards.qhs1048.read.parsers.qhs1048_types import Qhs1048Types
from mapcert.standards.qhs1048.readings import BYTE_ORDER, COORDINATE_WIDTH, SECTION

_RECORDS: dict[str, type] = {
    "header": Qhs1048Coordinates.Header,
    "code": Qhs1048Coordinates.Header.Code,
    "real": Qhs1048Coordinates.Header.Real,
    "entity_head": Qhs1048Coordinates.EntityHead,
    "attributes_header": Qhs1048Attributes.Header,
    "field": Qhs1048Attributes.Field,
    "counted_text": Qhs1048Types.CountedText,
    "part": Qhs1048Types.Part,
    "integer": Qhs1048Types.Integer,
}


def harness(profile: Profile) -> Harness:
    order: ByteOrder = "big" if profile.option(SECTION, BYTE_ORDER) == BIG else "little"
    records = {name: fixed_fields(structure, order) for name, structure in _RECORDS.items()}
    is_float = profile.option(SECTION, COORDINATE_WIDTH) == FLOAT
    return Harness(
        records=records | {"value": fixed_fields(Qhs1048Attributes.Value, order)[:1]},
        walker=files(__package__).joinpath("walker.c").read_text("utf-8"),
        constants={"IS_BIG_ENDIAN": int(order == "big"), "POINT_SIZE": 8 if is_float else 16},
    )


def simplify(draft: DeliveryDraft) -> None:
    draft.byte_order, draft.width = LITTLE, DOUBLE
