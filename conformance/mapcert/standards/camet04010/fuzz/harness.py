"""What the C mutator is told of the tables."""

from importlib.resources import files

from mapcert.binary.fields import fields_under
from mapcert.core.interface.anatomy import Harness
from mapcert.core.profile import Profile
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.read.files.tables import COUNTED, LINE, TABLES, parse


def harness(profile: Profile) -> Harness:
    wide = readings.CRC32[profile.option(readings.SECTION, readings.CRC32_VARIANT)]
    narrow = readings.CRC16[profile.option(readings.SECTION, readings.CRC16_VARIANT)]
    counts = {table.name.upper(): LINE.spans[table.count_field] for table in COUNTED}
    return Harness(
        records={
            table.name: list(fields_under(parse(table.structure, bytes(table.record_size)), 0, "big"))
            for table in TABLES
        },
        walker=files(__package__).joinpath("walker.c").read_text("utf-8"),
        constants={
            "IS_BIG_ENDIAN": 1,
            "WIDE_CRC": wide.in_c("big"),
            "NARROW_CRC": narrow.in_c("big"),
            "TABLES": ", ".join(f"{{&{name}, {at.start}, {at.stop - at.start}}}" for name, at in counts.items()),
        },
    )
