"""The cells of a table, for the fuzzers."""

from functools import partial

from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.tables.anatomy import as_csv, dissect_table

dissect = partial(dissect_table, SCHEMAS)
simplify = as_csv
