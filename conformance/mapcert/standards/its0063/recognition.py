from functools import partial

from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.tables.recognition import recognise_tables

recognise = partial(recognise_tables, SCHEMAS)
