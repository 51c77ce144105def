"""Valid deliveries of many shapes, as a strategy. They shrink station by station, and feature by feature."""

import math
import string

from hypothesis import strategies as st

from mapcert.make.generation import with_details
from mapcert.standards.vstr021.codes import BYTE_ORDERS, VARIANTS
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.generators.plans import KINDS, Feature, LinePlan, StationPlan, lay_out
from mapcert.standards.vstr021.make.samples.site import Corridor
from mapcert.standards.vstr021.read.checksums import Seal

_WORDS = st.integers(1, 0xFFFF) | st.sampled_from((255, 256, 2**15 - 1, 2**15, 0xFFFF))
_CHINESE = "北京南新丰镇临潼东喆"
_FEATURES = st.builds(
    Feature,
    kind=st.sampled_from(KINDS),
    is_up=st.booleans(),
    is_backwards=st.booleans(),
    length=st.integers(400, 900),
    name=st.text(string.ascii_uppercase + "-/", max_size=7),
    signal_kind=st.integers(drafts.HOME, drafts.SHUNTING),
    group_size=st.integers(1, 8),
    packets=st.none() | st.binary(max_size=90),
    skipped=st.integers(0, 7),
    entry_type=st.integers(0, 255),
)
_STATIONS = st.builds(
    StationPlan,
    name=st.text(_CHINESE, min_size=1, max_size=8) | st.text(string.ascii_letters, min_size=1, max_size=16),
    features=st.lists(_FEATURES, max_size=5),
    versions=st.tuples(_WORDS, _WORDS),
    spacing=st.integers(40, 190).map(lambda metres: 230 - metres),
)
_CORRIDORS = st.builds(
    Corridor,
    longitude=st.floats(74, 134) | st.floats(-170, 170),
    latitude=st.floats(18, 53) | st.floats(-60, 60),
    sway=st.integers(0, 300),
    phase=st.floats(0, math.tau),
    bearing=st.integers(0, 359),
)


def generate(max_size: int) -> st.SearchStrategy[drafts.DeliveryDraft]:
    most = min(max_size, 20)
    plans = st.builds(
        LinePlan,
        corridor=_CORRIDORS,
        is_double=st.booleans(),
        first_number=_WORDS.map(lambda number: min(number, 0x10000 - most)),
        stations=st.lists(_STATIONS, min_size=1, max_size=most),
        seal=st.builds(Seal, st.sampled_from(list(VARIANTS)), st.sampled_from(list(BYTE_ORDERS))),
    )
    return with_details(plans).map(lambda drawn: lay_out(*drawn))
