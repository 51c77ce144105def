from functools import partial

from mapcert.standards.gbt35645.schema import SCHEMAS
from mapcert.tables.writing import write_draft

write = partial(write_draft, SCHEMAS)
