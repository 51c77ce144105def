from pathlib import Path

from mapcert.tables.schemas import Schemas

SCHEMAS = Schemas("its0063", Path(__file__).parent / "schemas", clause="1", projected=True)
