"""What the C mutator is told of the three file types."""

from importlib.resources import files

from mapcert.binary.fields import fixed_fields
from mapcert.core.interface.anatomy import Harness
from mapcert.core.profile import Profile
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import BYTE_ORDERS, VARIANTS
from mapcert.standards.vstr021.read.parsers.vstr021_extras import Vstr021Extras
from mapcert.standards.vstr021.read.parsers.vstr021_geometry import Vstr021Geometry
from mapcert.standards.vstr021.read.parsers.vstr021_header import Vstr021Header
from mapcert.standards.vstr021.read.parsers.vstr021_objects import Vstr021Objects

_RECORDS: dict[str, type] = {
    "header": Vstr021Header,
    "geometry_directory": Vstr021Geometry.Directory,
    "track": Vstr021Geometry.Track,
    "point": Vstr021Geometry.Point,
    "objects_directory": Vstr021Objects.Directory,
    "boundary_entry": Vstr021Objects.BoundaryEntry,
    "section": Vstr021Objects.Section,
    "record": Vstr021Objects.Record,
    "boundary": Vstr021Objects.Boundary,
    "track_switch": Vstr021Objects.TrackSwitch,
    "balise": Vstr021Objects.Balise,
    "signal": Vstr021Objects.Signal,
    "joint": Vstr021Objects.Joint,
    "station_track": Vstr021Objects.StationTrack,
    "element": Vstr021Extras.Element,
}


def harness(profile: Profile) -> Harness:
    variant, order = (
        profile.option(readings.SECTION, each) for each in (readings.CRC_VARIANT, readings.CRC_BYTE_ORDER)
    )
    return Harness(
        records={name: fixed_fields(structure, "little") for name, structure in _RECORDS.items()},
        walker=files(__package__).joinpath("walker.c").read_text("utf-8"),
        constants={"IS_BIG_ENDIAN": 0, "FILE_CRC": VARIANTS[variant].in_c(BYTE_ORDERS[order])},
        name_of=_name_of,
    )


def _name_of(data: bytes) -> str | None:
    is_named = len(data) >= 7 and data[0] in (1, 2, 3)
    return f"{int.from_bytes(data[5:7], 'little')}.{data[0]}" if is_named else None
