"""Valid deliveries of any shape. Every list may shrink to nothing and every choice to the plainest: one section."""

from hypothesis import strategies as st

from mapcert.make.generation import with_details
from mapcert.standards.camet04010.codes import STRAIGHT, WAYS, BaliseBit, SignalBit
from mapcert.standards.camet04010.make import drafts
from mapcert.standards.camet04010.make.generators import plans
from mapcert.standards.camet04010.make.generators.laying import lay_out
from mapcert.standards.camet04010.make.numbering import KINDS

_U8, _U16, _U32 = (st.integers(0, 2**bits - 1) for bits in (8, 16, 32))
_BYTE = st.integers(1, 255)
_INDEX = st.integers(0, 255)
_PLACE = st.integers(1, 899)
_WAY = st.sampled_from(WAYS)
_SELDOM = st.sampled_from([False, False, False, True])
_SEQUENCE = st.sampled_from([0x55, 0xCC, 0xAA, 0x11, 0x22, 0x88, 0x33, 0x44])
_ROOM = 2**20
"""For the ids that follow the first."""
_FIRST_ID = st.sampled_from([1, *(2**bits - 2 for bits in (8, 15, 16, 24, 31)), 2**32 - _ROOM]) | st.integers(
    1, 2**32 - _ROOM
)
_NAME = st.text("站东西南北大街公园门桥湖ABZaz 09·（）㐀𠀀", min_size=1, max_size=12)


def _places(most: int) -> st.SearchStrategy[list[int]]:
    return st.lists(_PLACE, max_size=most, unique=True).map(sorted)


def _steps(values: st.SearchStrategy[int]) -> st.SearchStrategy[dict[int, int]]:
    return st.dictionaries(_PLACE, values, max_size=3)


_STATIONS = st.builds(
    plans.Station,
    sections=st.integers(1, 3),
    name=_NAME,
    side=st.sampled_from([drafts.LEFT, drafts.RIGHT, drafts.BOTH_SIDES]),
    dwells=st.tuples(st.integers(15, 1800), st.integers(15, 1800)),
    sequences=st.tuples(_SEQUENCE, _SEQUENCE),
    has_screen_doors=st.booleans(),
    buttons=st.integers(0, 2),
    stops=st.lists(st.integers(500, 3000), min_size=1, max_size=2, unique=True).map(sorted),
    destination=st.text("ABXZ19", max_size=1),
)
_SIGNALS = st.builds(
    plans.Signal,
    is_reverse=st.booleans(),
    properties=st.integers(1, sum(SignalBit)),
    setback=st.integers(0, 300),
    overlap=st.sampled_from([0, 0x55]),
    balises=st.sampled_from(["none", "main", "main and infill", "announcing"]),
    reference_points=st.lists(st.integers(500, 3000), max_size=2, unique=True).map(sorted),
)
_COLUMNS = st.builds(
    plans.Column,
    length=st.integers(6000, 150_000),
    slower=_steps(st.integers(0, 200)),
    slopes=_steps(st.integers(-60, 60)),
    vertical_radius=st.just(0) | st.integers(30_000, 2**25),
    radii=_steps(st.just(STRAIGHT) | st.integers(2500, 2**25)),
    covers=_steps(st.sampled_from([drafts.IN_TUNNEL, drafts.OPEN_AIR])),
    signals=st.lists(_SIGNALS, max_size=2, unique_by=lambda signal: signal.is_reverse),
    balises=st.dictionaries(_PLACE, st.just(int(BaliseBit.FIXED)) | st.integers(1, 15), max_size=3),
    shafts=_places(2),
    gates=_places(2),
    neutral_zones=_places(4),
    station=st.none() | _STATIONS,
    begins_area=st.booleans(),
    is_reported=_SELDOM,
)
_DEVICES = st.builds(
    plans.Devices,
    network=st.integers(1, 223),
    mask=st.integers(17, 24),
    port=st.integers(1, 65535),
    has_second_addresses=st.booleans(),
    has_mss=st.booleans(),
    has_dsu=st.booleans(),
    check_word=_U32,
    stack=st.builds(
        drafts.Stack,
        device_kind=st.just(0),
        sai_tsyn=_U32,
        sai_tdelta=_U32,
        sai_sequence_gap=st.integers(1, 65535),
        sai_ec_alarm=_U32,
        sai_ec_negative=_U32,
        sai_max_errors=_U32,
        sai_max_update_errors=_U32,
        masl_testab=_U32,
        ale_tcon=_U32,
        ale_tsn_check=st.integers(0, 1),
    ),
)
_HEADERS = st.builds(
    drafts.Line,
    id=_BYTE,
    version_x=_U8,
    version_y=_U8,
    version_z=_U16,
    top_speed=st.integers(45, 200),
    control_level=st.integers(1, 3),
    stop_window=_BYTE,
    atp_door_window=_BYTE,
    ato_door_window=_BYTE,
    rollback_distance=st.integers(1, 65534),
    rollback_speed=_BYTE,
)


def _lines(size: int) -> st.SearchStrategy[plans.Line]:
    track = st.integers(0, 1)
    branches = st.builds(plans.Branch, _INDEX, st.lists(_COLUMNS, min_size=1, max_size=2), _SELDOM, _SELDOM)
    return st.builds(
        plans.Line,
        header=_HEADERS,
        columns=st.lists(_COLUMNS, min_size=1, max_size=max(2, size // 3) if size > 1 else 1),
        is_double=st.booleans(),
        is_ring=_SELDOM,
        loops=st.lists(_WAY, max_size=1) | st.lists(_WAY, max_size=2, unique=True),
        operating_direction=st.sampled_from([drafts.SAME, drafts.OPPOSITE]),
        crossovers=st.lists(st.builds(plans.Crossover, _INDEX, st.tuples(track, track), _WAY), max_size=size // 6 + 1),
        branches=st.lists(branches, max_size=size // 12 + 1),
        turn_backs=st.lists(st.builds(plans.TurnBack, _INDEX, st.integers(1, 4), _WAY, st.booleans()), max_size=3),
        devices=st.none() | _DEVICES,
        balise_accuracy=_BYTE,
        balise_version=_U16,
    )


def generate(size: int) -> st.SearchStrategy[drafts.DeliveryDraft]:
    """Of up to `size` sections in all, with no finding."""
    lines = st.lists(_lines(size), min_size=1, max_size=1) | st.lists(_lines(size), min_size=1, max_size=3)
    first_ids = st.fixed_dictionaries(dict.fromkeys(KINDS, _FIRST_ID))
    deliveries = st.builds(plans.Delivery, lines, _SELDOM, first_ids, st.just(size))
    return with_details(deliveries).map(lambda drawn: lay_out(*drawn))
