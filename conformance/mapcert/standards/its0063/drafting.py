from functools import partial

from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.tables.drafting import load_draft

load = partial(load_draft, SCHEMAS)
