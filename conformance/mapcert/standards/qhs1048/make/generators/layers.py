"""Layers: their entities, their values, and the form and header that they are delivered with."""

from dataclasses import replace

from hypothesis import strategies as st

from mapcert.standards.qhs1048.codes import INTEGER, REAL, STRING, TAGS
from mapcert.standards.qhs1048.make.drafts import Entity, Field
from mapcert.standards.qhs1048.make.generators.shapes import shapes
from mapcert.standards.qhs1048.make.samples.plans import FILE_FORMS, FORMS, Layer, Value
from mapcert.standards.qhs1048.read.model.shape import Point

_LAYER_NAMES = ("Trap", "Basin", "License", "README", "圈闭", "二维测线", "Well_2024")
_FORMS = ("border-values", *FORMS[:-1])
_ELLIPSOIDS = ((6378137.0, 298.257222101), (6378137.0, 298.257223563), (6378245.0, 298.3), (6378140.0, 298.257))

_ASCII = "ABKTWabx0126789-_"
_LETTERS = "ABKTW渤海中辽东凹陷构造井号区块Ⅱα"
_WORDS = st.builds(str.__add__, st.sampled_from(_LETTERS), st.text(_ASCII + _LETTERS + "（）·", max_size=10))
_NAMES = (
    _WORDS
    | st.builds("{} {}".format, _WORDS, _WORDS)
    | st.builds(str.ljust, _WORDS, st.integers(126, 260), st.sampled_from("a海"))
)
_IDS = st.integers(1, 99).map(str) | st.integers(0, 2**32).map(str) | st.text(_ASCII, min_size=1, max_size=24)
_EDGES = [2**bits + step for bits in (8, 15, 16, 24) for step in (-1, 0)]
_COUNTS = st.integers(0, 2**31 - 1) | st.sampled_from(_EDGES)
_INTEGERS = st.integers(-(2**31), 2**31 - 1) | st.sampled_from(_EDGES)
_REALS = st.integers(-(10**12), 10**12).map(lambda number: number / 1e4)
_OWN_VALUES: dict[int, st.SearchStrategy[Value]] = {STRING: st.just("") | _NAMES, INTEGER: _INTEGERS, REAL: _REALS}
_OWN_FIELDS = st.lists(
    st.builds(Field, st.sampled_from(("HORIZON", "Depth", "AREA_KM2", "x")), st.sampled_from(list(_OWN_VALUES))),
    max_size=3,
    unique_by=lambda field: field.name,
)
_STYLE: dict[str, st.SearchStrategy[Value]] = {
    "EdgeLineStyleID": _WORDS,
    "LineThickNess": st.integers(0, 400).map(lambda eighths: eighths / 8),
    "FillSymbolID": _WORDS,
    "FillColor": _INTEGERS,
    "Opacity": st.integers(0, 100),
    "Namesize": _COUNTS,
    "Namecolor": _INTEGERS,
    "Namefontstyle": st.sampled_from(("宋体", "黑体", "Times New Roman", "")),
    "Namefontescape": st.integers(-360, 360),
}
_OMITTED = st.lists(
    st.sampled_from(("LAYERNAME", "OBJID", "TYPEID", "GEOMETRYTYPE", "RECTTOPY", "CENTERX")), unique=True
)


@st.composite
def plans(draw: st.DrawFn, max_size: int) -> list[Layer]:
    """Up to five layers of up to `max_size` entities."""
    drawn = draw(st.lists(_layers(max_size), min_size=1, max_size=5))
    names = draw(st.permutations(_LAYER_NAMES))
    return [replace(layer, name=name) for layer, name in zip(drawn, names, strict=False)]


@st.composite
def _layers(draw: st.DrawFn, max_size: int) -> Layer:
    form = draw(st.sampled_from(_FORMS))
    # Away from the equator, so that no other unit looks like degrees.
    latitude = draw(st.integers(0, 80).map(lambda step: (step + 36) % 81 + 2)) * draw(st.sampled_from((1, -1)))
    longitude = draw(st.integers(0, 358).map(lambda step: (step + 299) % 359 - 179))
    origin = (longitude, latitude)
    own_fields = [] if form == "border-values" else draw(_OWN_FIELDS)
    columns: dict[str, st.SearchStrategy[Value]] = (
        {"TYPEID": _INTEGERS} if form in FILE_FORMS else {} if form == "border-values" else _STYLE
    )
    values = st.fixed_dictionaries({**columns, **{field.name: _OWN_VALUES[field.kind] for field in own_fields}})
    entities = st.builds(Entity, id=_IDS, name=_NAMES, parts=shapes(origin, max_size))
    rows = draw(
        st.lists(st.tuples(entities, values), min_size=1, max_size=max_size, unique_by=lambda row: row[0].id.casefold())
    )
    layer = Layer(
        "", form, [entity for entity, _values in rows], {entity.id: each for entity, each in rows}, own_fields
    )
    if form not in FILE_FORMS:
        return layer
    return replace(
        layer,
        header=draw(_headers(origin)),
        header_order=TAGS if form == "binary-files" else draw(st.just(TAGS) | st.permutations(TAGS)),
        omitted=draw(_OMITTED),
        attributes_stem=draw(st.sampled_from((None, "{name}", "{name}", "{name}_attr", "属性/{name}"))),
        length_counts_itself=not draw(st.booleans()),
        line_end=draw(st.sampled_from(("\r\n", "\n", "\r"))),
    )


@st.composite
def _headers(draw: st.DrawFn, origin: Point) -> dict[str, float]:
    major, inverse = draw(st.sampled_from(_ELLIPSOIDS))
    minor = major * (1 - 1 / inverse)
    power = draw(st.sampled_from((2, 1)))
    lola, deg = draw(st.sampled_from(((1, 1), (1, 0), (0, 1), (0, 0))))
    repeats = not draw(st.booleans())
    return {
        "LOLA": lola,
        "DEG": deg,
        "ZONE": draw(st.integers(0, 1)),
        "ALIA": draw(st.integers(0, 1)),
        "TYPE": draw(_COUNTS),
        "LR": major,
        "SR": minor,
        "E1": 1 - (minor / major) ** power,
        "E2": (major / minor) ** power - 1,
        "ELR": major * repeats,
        "ESR": minor * repeats,
        "CLO": origin[0] // 6 * 6 + 3,
        **{tag: float(draw(st.integers(-90, 90))) for tag in ("CUT1", "CUT2", "CLA")},
        **{tag: draw(_REALS) for tag in ("PAR1", "PAR2", "PAR3", "PAR4", "PAR5", "CLF", "CLS", "ANGL", "AREA", "FROM")},
    }
