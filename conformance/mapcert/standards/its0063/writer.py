from functools import partial

from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.tables.writing import write_draft

write = partial(write_draft, SCHEMAS)
