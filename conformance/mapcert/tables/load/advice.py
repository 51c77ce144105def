"""Guesses which tables a supplier's own names stand for, and writes the profile that would say so."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher
from functools import lru_cache

from mapcert.core.delivery import Delivery
from mapcert.core.interface.standard import Advice
from mapcert.core.profile import Profile
from mapcert.support.i18n import Text, messages
from mapcert.support.limits import Limits
from mapcert.tables.containers import Layer
from mapcert.tables.load.naming import SPATIAL_HEADINGS, folded
from mapcert.tables.load.recognition import list_contents
from mapcert.tables.schema.model import GEOMETRY, Column, Table
from mapcert.tables.schema.schemas import Schemas

_ = messages(__name__)

MAX_LAYERS = 30
ALIKE = 0.75
_HEIGHTS = re.compile(rb"[(\[] *\d+\.\d+[ ,]+\d+\.\d+(?: +|, *)-?[\d.]+ *[,)\]]")
_CUSTOMARY = {
    "start_node": r"(s|f|from|start|begin)node(id|pid)?|source|起(点|始)(结点|节点)?(id|号|编号)?",
    "end_node": r"(e|t|to|end)node(id|pid)?|target|终(点|止)(结点|节点)?(id|号|编号)?",
    "mesh": r"(map|mesh|tile)(id|no)?|图幅(号|编号)?",
    "id": r"p?id|编号",
    "function_class": r"funcclass|fc",
    "lanes": r"lanenum|车道数",
    GEOMETRY: r"(the)?geom(etry)?|wkt|shape|坐标|几何",
}
"""What navigation data commonly calls a column, by its English name here."""
_CUSTOMARY_LAYERS = {"link": r"R(?![A-Z_])|(?i:road|edge)|道路|路段", "node": r"N(?![A-Z_])|(?i:node)|[节结]点"}


@dataclass(frozen=True)
class _Guess:
    table: Table
    columns: dict[str, Column]
    """By heading."""
    score: float


def advise(schemas: Schemas, delivery: Delivery, profile: Profile) -> Advice | None:
    contents = list_contents(schemas, delivery, profile, Limits())
    found = [each.layer for each in contents.matches] + [each.layer for each in contents.strays]
    # A table that is split by mesh is shown once.
    groups: dict[tuple[str, ...], list[Layer]] = {}
    for layer in found:
        if len(layer.columns) + layer.has_geometry > 1 and not layer.is_prose:
            groups.setdefault(layer.columns, []).append(layer)
    shown = list(groups.values())[:MAX_LAYERS]
    if not shown:
        return None
    lines: list[Text] = [_("These layers and headings were found:")]
    for first, *others in shown:
        more = _(" (and {count} more like it)", count=len(others)) if others else ""
        lines.append(_("  {layer}{more}: {names}", layer=first.label, more=more, names=", ".join(first.columns)))
    guesses = [(layers, guess) for layers in shown if (guess := _best_guess(schemas, layers[0]))]
    if guesses:
        lines.append(
            _(
                "The profile below is a guess. Mend it, save it and give it with --profile. For a guess under another "
                "standard, add --standard."
            )
        )
        lines.append(f"[{schemas.standard}.aliases]")
        aliases = {alias: meant for layers, guess in guesses for alias, meant in _aliases(layers, guess)}
        lines += [f"{json.dumps(alias, ensure_ascii=False)} = {json.dumps(meant)}" for alias, meant in aliases.items()]
    return Advice(sum(guess.score for _layers, guess in guesses) / len(shown), lines)


def _aliases(layers: Sequence[Layer], guess: _Guess) -> Iterator[tuple[str, str]]:
    names = sorted({layer.name for layer in layers})
    for name in names if len(names) <= MAX_LAYERS else dict.fromkeys(re.sub(r"\d+", "*", name) for name in names):
        # A dot would begin a heading, and a bracket a set of characters.
        yield re.sub(r"[.\[]", "?", name), guess.table.id
    for heading, column in guess.columns.items():
        if folded(heading) not in (*map(folded, column.names), *SPATIAL_HEADINGS):
            yield f"{guess.table.id}.{heading}", column.id


def _best_guess(schemas: Schemas, layer: Layer) -> _Guess | None:
    guess = max((_guess(layer, table) for table in schemas), key=lambda guess: guess.score)
    if guess.table.geometry and guess.table.geometry.z != _shows_heights(layer):
        # Little else tells the two road standards apart.
        guess = replace(guess, score=0.8 * guess.score)
    return guess if guess.score >= 0.3 and len(guess.columns) + layer.has_geometry > 1 else None


def _shows_heights(layer: Layer) -> bool:
    if shp := layer.part(".shp"):
        return shp.head(33)[32:] in (b"\x0b", b"\x0d", b"\x0f")
    return bool(_HEIGHTS.search(layer.file.head(1 << 16)))


def _guess(layer: Layer, table: Table) -> _Guess:
    pairs = [
        (_likeness(name, table, column), name, column) for name in layer.columns for column in table.columns.values()
    ]
    columns: dict[str, Column] = {}
    total = float(layer.has_geometry and bool(table.geometry))
    for likeness, heading, column in sorted(pairs, key=lambda pair: -pair[0]):
        if likeness >= ALIKE and heading not in columns and column not in columns.values():
            columns[heading] = column
            total += likeness
    customary = table.id in _CUSTOMARY_LAYERS and re.match(_CUSTOMARY_LAYERS[table.id], layer.name)
    by_name = max(bool(customary), *(_ratio(_bare(layer.name), _bare(name)) for name in table.names))
    explained = total / (len(layer.columns) + layer.has_geometry)
    return _Guess(table, columns, 0.55 * explained + 0.15 * total / len(table.columns) + 0.3 * by_name**2)


def _likeness(heading: str, table: Table, column: Column) -> float:
    bare = _bare(heading)
    if bare in map(_bare, column.names):
        return 1
    if re.fullmatch(_CUSTOMARY.get(column.id, "(?!)"), bare):
        return 0.95
    if re.fullmatch(f"{_bare(table.id) if column.id == 'id' else _bare(column.id)}(p?id|no)", bare):
        return 0.97
    return 0.9 * max(_ratio(bare, _bare(name)) for name in column.names)


@lru_cache(4096)
def _bare(name: str) -> str:
    return re.sub(r"[-_]", "", folded(name))[:64]


@lru_cache(1 << 16)
def _ratio(first: str, second: str) -> float:
    matcher = SequenceMatcher(None, first, second)
    return matcher.ratio() if matcher.real_quick_ratio() > 0.5 and matcher.quick_ratio() > 0.5 else 0
