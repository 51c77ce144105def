"""The operating and the ordinary direction, which a train that runs straight on keeps."""

from collections.abc import Callable, Iterator
from itertools import groupby, pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import Way
from mapcert.standards.camet04010.read.model.layout import Layout, Track
from mapcert.standards.camet04010.read.model.records import Section
from mapcert.standards.camet04010.read.model.topology import Heading
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.vocabulary import hexadecimal
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)

_LONGEST_CROSSOVER = 30_000

Direction = Callable[[Section], Way | None]


def _is_at_a_switch(before: Heading, after: Heading) -> bool:
    return bool(before[0].reverse_legs[before[1]] or after[0].reverse_legs[after[1].opposite])


def _loops(layout: Layout, track: Track) -> int:
    """How often the track turns over on the map. Each time lets a direction turn over once, anywhere on it."""
    inside = sum(before[1] is not after[1] for before, after in pairwise(track.headings))
    steps = ((way, step) for section, way in track.ends for step in layout.steps[section][way])
    return inside + sum(step.after is not way for way, step in steps)


def _against_their_track(track: Track, direction: Direction, spare: int) -> Iterator[tuple[list[Section], Section]]:
    """The stretches that run against most of their track, each with a section beside it. `spare` turns are in order."""
    known = [heading for heading in track.headings if direction(heading[0]) is not None]
    stretches = [list(run) for _with, run in groupby(known, key=lambda heading: direction(heading[0]) is heading[1])]
    on_plain_track = sum(not _is_at_a_switch(before[-1], after[0]) for before, after in pairwise(stretches))
    if on_plain_track <= spare and len(stretches) - 1 <= max(spare, not track.is_ring):
        return

    def weight(parity: int) -> tuple[int, int]:
        sections = [section for stretch in stretches[parity::2] for section, _way in stretch]
        return len(sections), -min(section.id for section in sections)

    for index in range(min((0, 1), key=weight), len(stretches), 2):
        beside = stretches[index - 1][-1] if index else stretches[1][0]
        yield [section for section, _way in stretches[index]], beside[0]


def _crossovers_that_turn(layout: Layout) -> Iterator[tuple[list[Section], Section]]:
    """Without a loop, nothing explains why a train should change its operating direction by changing track."""
    for track in layout.tracks:
        if track.length <= _LONGEST_CROSSOVER and track.ends:
            toes = [step.target for end in track.ends if (step := layout.toe_beyond(*end))]
            own = {section.operating_up for section, _way in track.headings}
            if len(toes) == 2 and len(own) == 1 and None not in own and all(toe.line is layout.line for toe in toes):
                for toe in [toe for toe in toes if toe.operating_up not in (*own, None)][:1]:
                    yield [section for section, _way in track.headings], toe


@rule("operating-direction-runs-on", clause="5.3.4", severity=Severity.WARNING, readings=[readings.DIRECTION_CHANGES])
def operating_direction_runs_on(layout: Layout) -> Iterator[Outcome]:
    """The operating direction turns over only where a switch or a balloon loop explains it.

    A train reports this direction to its ZC.

    Cure: Give all sections of the track the same M_DIR_REF.
    """
    if len(layout.sections) < 2:
        yield NotApplicable()
    ways = {section.operating_up for section in layout.sections}
    if None in ways:
        yield layout.line.confined
    if len(ways - {None}) < 2 and not layout.turns_over:
        return
    found = [
        stretch
        for track in layout.tracks
        for stretch in _against_their_track(track, lambda section: section.operating_up, _loops(layout, track))
    ]
    for sections, beside in found or (() if layout.turns_over else _crossovers_that_turn(layout)):
        first = min(sections, key=lambda section: section.id)
        problem = _(
            "for {count} section(s) the operating direction (M_DIR_REF) runs against that of {other}, though no "
            "balloon loop lies between",
            count=len(sections),
            other=beside.label,
        )
        yield first.violation(
            "operating_direction",
            problem,
            actual=hexadecimal(first.node.operating_direction),
            related=beside.at("operating_direction"),
            extent=Extent(things=len(sections)),
        )


@rule("ordinary-direction-runs-on", clause="5.3.5.2", severity=Severity.WARNING, readings=[readings.DIRECTION_CHANGES])
def ordinary_direction_runs_on(layout: Layout) -> Iterator[Outcome]:
    """The ordinary direction turns over only where a switch or a balloon loop explains it.

    Elsewhere trains would meet head on. Links that cross from the up track to the down track look like this too.

    Cure: Correct the property, or the links if they join two different tracks.
    """
    if len(layout.sections) < 2:
        yield NotApplicable()
    if any(section.ordinary_way is None for section in layout.sections):
        yield layout.line.confined
    for track in layout.tracks:
        if len(track.headings) < 2:
            continue
        toes = [step.target for end in track.ends if (step := layout.toe_beyond(*end))]
        # A way from one track to the other may take the direction of each in turn, and a siding needs not its switch's.
        is_stub = len(toes) == 1 and len(track.headings) <= 3
        spare = max(_loops(layout, track), len(toes) == 2 or is_stub)
        for sections, beside in _against_their_track(track, lambda section: section.ordinary_way, spare):
            problem = _(
                "for {count} section(s) the ordinary direction runs against that of {other} on the same track",
                count=len(sections),
                other=beside.label,
            )
            first, extent = min(sections, key=lambda section: section.id), Extent(things=len(sections))
            yield first.violation("properties", problem, related=beside.at("properties"), extent=extent)
