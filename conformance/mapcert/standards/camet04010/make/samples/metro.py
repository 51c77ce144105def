r"""A double-track metro line of any number of sections. Each station takes twelve, in five columns:

column    0       1       2       3       4
down   ------- ------- ======= ------- -------
                  /
up     ------- ------- ======= ------- -------
                                      \_______
"""

from random import Random

from mapcert.standards.camet04010.codes import STRAIGHT, WAYS, BaliseBit, SectionBit, SignalBit, TurnBackBit, Way
from mapcert.standards.camet04010.make import builder, drafts
from mapcert.standards.camet04010.make.builder import add_balise, add_section, add_signal, add_stop, add_turn_back
from mapcert.standards.camet04010.make.drafts import DeliveryDraft, Line, Section
from mapcert.support.errors import CannotRun
from mapcert.support.i18n import messages

_ = messages(__name__)

DEFAULT_SIZE = 12
MAX_SIZE = 0xFFFF
_COLUMNS = 5
_TAIL, _THROAT, _PLATFORM, _DEPARTURE, _INTERVAL = range(_COLUMNS)
_LENGTHS = ((18_000, 30_000), (6000, 9000), (13_000, 16_000), (20_000, 40_000), (30_000, 60_000))
_STATIONS_PER_AREA = 3
_MAX_AREAS = 200
_STATIONS_PER_TURN_BACK = 4

Column = list[Section]
"""The up section, then the down one. The last column of a line may lack that."""


def build(size: int, seed: int) -> DeliveryDraft:
    if size > MAX_SIZE:
        raise CannotRun(_("A line has at most {count:,} track sections.", count=MAX_SIZE))
    return DeliveryDraft([metro_line(1, size, seed)])


def metro_line(number: int, size: int, seed: int) -> Line:
    random = Random(seed)
    line = Line(id=number, version_z=random.randrange(1000), top_speed=random.choice((80, 100, 120)))
    columns = _lay_tracks(line, size, random)
    _shape(line, columns, random)
    for index, column in enumerate(columns):
        for section in column:
            _equip(line, section, index, random)
    _turn_backs(line, columns)
    _divide(line, columns)
    builder.end_tracks(line)
    return line


def _lay_tracks(line: Line, size: int, random: Random) -> list[Column]:
    columns: list[Column] = []
    while len(line.sections) < size:
        station, kind = divmod(len(columns), _COLUMNS)
        length = random.randrange(*_LENGTHS[kind], 100)
        column = [add_section(line, length, way) for way in WAYS[: size - len(line.sections)]]
        for left, right in zip(columns[-1] if columns else (), column, strict=False):
            builder.join(left, right)
        columns.append(column)
        if len(line.sections) == size:
            break
        if kind == _PLATFORM:
            crossover = _branch(line, columns[-2][0].length, Way.DOWN)
            builder.add_switch(columns[-3][0], Way.UP, crossover, 3 * station + 1)
            builder.add_switch(column[1], Way.DOWN, crossover, 3 * station + 2)
        elif kind == _INTERVAL:
            siding = _branch(line, 16_000, Way.UP)
            builder.add_switch(columns[-2][0], Way.UP, siding, 3 * station + 3)
            if station % _STATIONS_PER_TURN_BACK == 0:
                siding.properties |= SectionBit.UP_TRANSFER
                add_signal(line, siding, Way.UP, SignalBit.DEPOT_ENTRY)
    return columns


def _branch(line: Line, length: int, way: Way) -> Section:
    section = add_section(line, length, way)
    section.speed_limits[0].speed, section.curves[0].radius = 35, 20_000
    return section


def _shape(line: Line, columns: list[Column], random: Random) -> None:
    """Speeds, gradients, curves and tunnels, which are the same on both tracks."""
    slope = 0
    for index, column in enumerate(columns):
        length, is_open_line = column[0].length, index % _COLUMNS in (_TAIL, _DEPARTURE, _INTERVAL)
        places = [0, *sorted(random.sample(range(1000, length - 1000, 1000), 2))] if is_open_line else [0]
        radii = [random.choice((STRAIGHT, STRAIGHT, 35_000, 80_000)) if is_open_line else STRAIGHT for _at in places]
        speeds = [60 if not is_open_line else 65 if radius == 35_000 else line.top_speed for radius in radii]
        slopes = [slope := max(-30, min(30, slope + random.randint(-9, 9))) if is_open_line else 0 for _at in places]
        cover = drafts.OPEN_AIR if index // _COLUMNS % 7 == 6 else drafts.IN_TUNNEL
        for section in column:
            section.tunnels[0].cover = cover
            section.curves = [drafts.Curve(*piece) for piece in _pieces(places, radii, length)]
            section.speed_limits = [drafts.SpeedLimit(*piece) for piece in _pieces(places, speeds, length)]
            section.gradients = [drafts.Gradient(*piece) for piece in _pieces(places, slopes, length)]
            for piece in section.gradients[:-1]:
                piece.vertical_radius = 300_000


def _pieces(places: list[int], values: list[int], length: int) -> list[tuple[int, int, int]]:
    return list(builder.pieces(list(zip(places, values, strict=True)), 0, length))


def _equip(line: Line, section: Section, index: int, random: Random) -> None:
    (station, kind), way = divmod(index, _COLUMNS), builder.ordinary_way(section)
    balises: list[tuple[int, int, int]] = [(section.length // 2, BaliseBit.FIXED, 0)]
    if kind != _THROAT:
        properties: int = SignalBit.STARTER if kind == _PLATFORM else SignalBit.BLOCK
        if section.going(way).switch:
            combined = SignalBit.STARTER | SignalBit.PROTECTING_STARTER if kind == _PLATFORM else 0
            properties = SignalBit.SWITCH_PROTECTION | combined
        signal = add_signal(line, section, way, properties)
        balises.append((builder.before_end(section, way, 400), way.of(BaliseBit.UP_MAIN), signal.id))
        if kind == _PLATFORM:
            side = drafts.BOTH_SIDES if way is Way.DOWN and station % 3 == 0 else drafts.LEFT
            platform = builder.add_platform(section, f"样例{station + 1}站", side)
            platform.up_dwell = platform.down_dwell = random.randrange(25, 60, 5)
            section.destination, signal.overlap = builder.destination_code(2 * station + way + 1), 0x55
            section.properties |= SectionBit.REPORTED_TO_CI
            balises.append((builder.before_end(section, way, 1500), way.of(BaliseBit.UP_PRECISE_STOP), 0))
        elif kind == _INTERVAL:
            section.going(way).reference_points = [builder.before_end(section, way, 2500)]
            section.air_shafts = [section.length // 3, 2 * section.length // 3]
            balises.append((builder.before_end(section, way, 12_000), way.of(BaliseBit.UP_INFILL), signal.id))
        elif kind == _DEPARTURE:
            section.flood_gates = [drafts.FloodGate(3000, section.id, 800)]
            section.neutral_zones = [drafts.NeutralZone(6000, 1400)]
    for balise in sorted(balises)[: builder.MAX_BALISES - len(line.balises)]:
        add_balise(line, section, *balise)


def _turn_backs(line: Line, columns: list[Column]) -> None:
    """At some stations, down trains cross to the up track behind the platform, and come back without a driver."""
    for first in range(0, len(columns) - _PLATFORM, _COLUMNS * _STATIONS_PER_TURN_BACK):
        tail, platforms = columns[first][0], columns[first + _PLATFORM]
        if not tail.up.switch:
            continue
        add_stop(tail, Way.DOWN, 2000, drafts.TURN_BACK_STOP)
        add_turn_back(line, [platforms[1]], int(TurnBackBit.DOWN_DEPARTURE))
        add_turn_back(line, [tail], TurnBackBit.DOWN_STOP | TurnBackBit.DOWN_CHANGE_ENDS | TurnBackBit.UP_DEPARTURE)
        add_turn_back(line, [platforms[0]], int(TurnBackBit.UP_STOP))
    if len(columns) > 2:
        add_stop(columns[-1][0], Way.UP, 600, drafts.TURN_BACK_STOP)
        add_turn_back(line, [columns[-2][0], columns[-1][0]], int(TurnBackBit.UP_CHANGE_ENDS))


def _divide(line: Line, columns: list[Column]) -> None:
    """Shares the line among its ZCs. The sections beside a boundary name the ZC beyond it."""
    areas = min(len(columns), _MAX_AREAS, max(2, len(columns) // (_COLUMNS * _STATIONS_PER_AREA)))
    builder.add_devices(line, areas)
    area_of = {section.id: index * areas // len(columns) for index, column in enumerate(columns) for section in column}
    for section in line.sections:
        builder.put_under(line, section, area_of.get(section.id, area_of.get(section.down.link, 0)))
    builder.hand_over([line])
