"""The standard's tables, as the files in this folder declare them."""

from pathlib import Path

from mapcert.tables.schema.schemas import Schemas

SCHEMAS = Schemas("its0063", Path(__file__).parent, clause="1", projected=True)
