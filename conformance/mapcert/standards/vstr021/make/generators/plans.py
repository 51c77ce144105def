"""A line as a list of stations, and a station as a list of features that follow each other along its main tracks."""

from collections.abc import Sequence
from dataclasses import dataclass

from mapcert.make.generation import Details
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.builder import flag_adjacent
from mapcert.standards.vstr021.make.samples.lines import SPACING
from mapcert.standards.vstr021.make.samples.site import Corridor, Site
from mapcert.standards.vstr021.read.checksums import Seal

KINDS = ("signal", "balises", "stub", "loop", "yard", "crossover", "scissors", "slip", "double slip")
APPROACH, TURNOUT = 200, 60
"""Metres of plain line before and between features, and over which a branch gains one spacing."""
_JOINTS_APART = 500
"""Centimetres."""


@dataclass(frozen=True, kw_only=True)
class Feature:
    kind: str
    is_up: bool
    """It belongs to the up line, where there is one."""
    is_backwards: bool
    length: int
    name: str
    signal_kind: int
    group_size: int
    packets: bytes | None
    """None for physical balises."""
    skipped: int
    """Pairs of track numbers left unused before each of its tracks."""
    entry_type: int


@dataclass(frozen=True, kw_only=True)
class StationPlan:
    name: str
    features: Sequence[Feature]
    versions: tuple[int, int]
    spacing: int
    """Metres between the record points of its main tracks."""

    @property
    def length(self) -> int:
        return 2 * APPROACH + sum(feature.length + APPROACH for feature in self.features)


@dataclass(frozen=True, kw_only=True)
class LinePlan:
    corridor: Corridor
    is_double: bool
    first_number: int
    stations: Sequence[StationPlan]
    seal: Seal


def lay_out(line: LinePlan, details: Details) -> drafts.DeliveryDraft:
    draft, start = drafts.DeliveryDraft([], seal=line.seal), 0
    for index, plan in enumerate(line.stations):
        number = line.first_number + index
        builder = _Builder(Site(number, plan.name, line.corridor, start), is_double=line.is_double)
        neighbours = (number - 1 if index else 0, number + 1 if index + 1 < len(line.stations) else 0)
        joints = details.sample(range(10, plan.length - 10, 7), details.count(50))
        station = builder.build(plan, neighbours, joints)
        for file in drafts.DeliveryDraft([station]).files():
            file.seal, (file.structure_version, file.data_version) = line.seal, plan.versions
        draft.stations.append(station)
        start += plan.length
    flag_adjacent([station.geometry for station in draft.stations if station.geometry])
    return draft


class _Builder:
    def __init__(self, site: Site, *, is_double: bool) -> None:
        self._site = site
        self._mains = {1: drafts.DOWN_MAIN, 2: drafts.UP_MAIN} if is_double else {1: drafts.SINGLE_MAIN}
        self._last_track = 2
        self._elements: list[drafts.Element] = []

    def build(self, plan: StationPlan, neighbours: tuple[int, int], joints: Sequence[int]) -> drafts.Station:
        site = self._site
        for main, kind in self._mains.items():
            site.track(main, kind, [(0, _across(main)), (plan.length, _across(main))], plan.spacing)
            site.boundary(main, is_start=True, neighbour=neighbours[0])
            site.boundary(main, is_start=False, neighbour=neighbours[1])
        start = 2 * APPROACH
        for index, feature in enumerate(plan.features):
            self._add(feature, f"{index}{feature.name}", start)
            start += feature.length + APPROACH
        taken = [getattr(record, "position", 0) for record in site.objects.records]
        for index, along in enumerate(joints):
            main = 1 + index % len(self._mains)
            if all(abs(site.position(main, along) - position) > _JOINTS_APART for position in taken):
                site.joint(f"G{index}", main, along + 0.5)
        station = site.finish()
        if self._elements:
            elements = sorted(self._elements, key=lambda element: element.entry_type)
            station.extras = drafts.Extras(station=site.geometry.station, elements=list(elements))
        return station

    def _add(self, feature: Feature, name: str, start: int) -> None:
        main, end = max(self._mains) if feature.is_up else 1, start + feature.length
        if feature.kind == "signal":
            direction = drafts.UP if feature.is_backwards else drafts.DOWN
            if feature.signal_kind == drafts.SHUNTING and feature.is_up:
                direction = drafts.UNDIRECTED
            self._site.signal(f"S{name}"[:8], main, start, direction, feature.signal_kind)
        elif feature.kind == "balises":
            self._balises(feature, main, start, drafts.AGAINST if feature.is_backwards else drafts.ALONG)
        elif feature.kind in ("stub", "yard"):
            parent = main
            for depth in range(1 if feature.kind == "stub" else 3):
                parent = self._stub(feature, f"{depth}{name}", parent, main, (start, end), depth)
        elif feature.kind.endswith("slip"):
            self._slip(feature, start)
        elif feature.kind == "loop" or len(self._mains) == 1:
            self._loop(feature, name, main, start, end)
        else:
            for first in (1, 2) if feature.kind == "scissors" else (main,):
                number = self._new_track(feature, first)
                course = [(start, _across(first)), (start + TURNOUT, _across(3 - first))]
                self._site.track(number, drafts.OTHER, course, spacing=30)
                self._site.switch(first, number, at_start=True)
                self._site.switch(3 - first, number, at_start=False)

    def _new_track(self, feature: Feature, main: int) -> int:
        self._last_track += 2 * feature.skipped + 2 - (self._last_track - main) % 2
        return self._last_track

    def _balises(self, feature: Feature, track: int, along: float, orientation: int) -> int:
        kind = drafts.PHYSICAL if feature.packets is None else drafts.VIRTUAL
        return self._site.balise_group(track, along, feature.group_size, kind, orientation, feature.packets or b"")

    def _stub(self, feature: Feature, name: str, parent: int, main: int, ends: tuple[int, int], depth: int) -> int:
        number, step = self._new_track(feature, main), -1 if feature.is_backwards else 1
        root, tip = ends[::step]
        root += step * depth * (TURNOUT + 20)
        course = [(root, _across(main, depth)), (root + step * TURNOUT, _across(main, depth + 1))]
        self._site.track(number, drafts.SIDING, [*course, (tip, course[-1][1])][::step])
        self._site.switch(parent, number, at_start=not feature.is_backwards)
        self._site.boundary(number, is_start=feature.is_backwards)
        position = self._site.position(number, tip)
        self._elements.append(
            drafts.Element(entry_type=feature.entry_type, name=f"CD{name}"[:8], position=position, track=number)
        )
        return number

    def _slip(self, feature: Feature, start: int) -> None:
        """A track crosses the last main track, from the first if there are two, and ends beyond it."""
        site, main = self._site, max(self._mains)
        diagonal, middle, across = self._new_track(feature, main), start + TURNOUT, _across(main)
        site.track(diagonal, drafts.OTHER, [(start, across + SPACING), (middle + TURNOUT, across - SPACING)], 15)
        if main > 1:
            site.switch(1, diagonal, at_start=True)
        else:
            site.boundary(diagonal, is_start=True)
        site.boundary(diagonal, is_start=False)
        reach = TURNOUT // 4
        ways = [(main, 0, diagonal, -SPACING / 4), (diagonal, SPACING / 4, main, 0)]
        for first, first_offset, last, last_offset in ways[: 1 + (feature.kind == "double slip")]:
            number = self._new_track(feature, main)
            course = [(middle - reach, across + first_offset), (middle + reach, across + last_offset)]
            site.track(number, drafts.OTHER, course, spacing=reach)
            site.switch(first, number, at_start=True)
            site.switch(last, number, at_start=False)

    def _loop(self, feature: Feature, name: str, main: int, start: int, end: int) -> None:
        site, number, inner, outer = self._site, self._new_track(feature, main), _across(main), _across(main, 1)
        site.track(
            number, drafts.SIDING, [(start, inner), (start + TURNOUT, outer), (end - TURNOUT, outer), (end, inner)]
        )
        name = name[:7]
        site.switch(main, number, at_start=True)
        site.switch(main, number, at_start=False)
        site.signal(f"S{name}", number, start + 80, drafts.UP, drafts.EXIT)
        site.signal(f"X{name}", number, end - 80, drafts.DOWN, drafts.EXIT)
        site.objects.records.append(
            drafts.StationTrack(
                key=f"station track {name}",
                name=f"{name}G",
                track=number,
                up_balise=self._balises(feature, number, start + 130, drafts.AGAINST),
                up_signal=f"S{name}",
                down_balise=self._balises(feature, number, end - 130, drafts.ALONG),
                down_signal=f"X{name}",
            )
        )


def _across(main: int, outwards: int = 0) -> float:
    return SPACING * outwards if main == 1 else -SPACING * (outwards + 1)
