"""Reads the design tables, offers each track's to the rules, and says how much of the map they cover."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from mapcert.core.picture import Figures
from mapcert.core.run import Run
from mapcert.core.violation import NotGiven
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.read.design.comparison import Designed
from mapcert.standards.camet04010.read.design.laying import give_way, lay, passed_over
from mapcert.standards.camet04010.read.design.plans import PROFILES, Plan, read_design
from mapcert.standards.camet04010.read.files.slots import CURVES, GRADIENTS, SPEED_LIMITS, Array
from mapcert.standards.camet04010.read.files.tables import SECTIONS
from mapcert.standards.camet04010.read.model.lines import LineMap, Network
from mapcert.standards.camet04010.read.model.records import Section
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

Pieces = Mapping[tuple[Section, Array], Sequence[tuple[float, float, float]]]
"""What the design gives a section, as offsets, lengths and values."""

TITLES = {SPEED_LIMITS: _("speed limits"), GRADIENTS: _("gradients"), CURVES: _("curves")}


@dataclass
class Account:
    """What became of the design tables."""

    doubts: list[Text]
    shares: dict[Array, float]
    """Of all track, that each kind of table was compared with."""


def examine_design(run: Run, network: Network) -> Pieces:
    if not run.options.design_tables:
        run.skip((Designed, Account), NotGiven(_("No design table was given (--design-table).")))
        return {}
    plans, doubts = read_design(
        run.options.design_tables, run.option(readings.DESIGN_COLUMNS), run.options.limits, network.by_number
    )
    if damaged := [line for line in network.lines if not line.has(SECTIONS)]:
        run.skip((Designed, Account), damaged[0].hidden(SECTIONS))
        return {}
    compared = []
    for plan in plans:
        lines = _lines_of(plan, network)
        if not lines and any(other.line in network.by_number for other in plans):
            run.skip(Designed, NotGiven(_("Line {line} of the design tables is not delivered.", line=plan.line)))
        elif designed := lay(plan, plans, lines):
            compared.append(designed)
        else:
            doubts.append(
                _(
                    "It is not clear where on the map the design of {track} lies. Add a table of sections with their "
                    "chainages; one row is enough.",
                    track=plan.track or _("the line"),
                )
            )
    give_way(compared)
    for designed in compared:
        run.check(designed)
        doubts += (
            _(
                "Rows that name no track could not be laid on the track of {section}. Name their track under 线别, or "
                "add a section of that track to the table of sections.",
                section=track.headings[0][0].label,
            )
            for track in passed_over(designed, compared)
        )
    pieces = _pieces(compared)
    whole = sum(section.length for line in network.lines for section in line.distinct(Section)) or 1
    shares = dict.fromkeys(PROFILES.values(), 0.0)
    for (section, array), own in pieces.items():
        shares[array] += min(sum(length for _offset, length, _value in own), section.length) / whole
    run.check(Account(doubts, shares))
    run.ledger.figures += _figures(compared, shares, whole)
    return pieces


def _lines_of(plan: Plan, network: Network) -> list[LineMap]:
    return [line for number, line in network.by_number.items() if plan.line in (None, number)]


def _pieces(compared: Sequence[Designed]) -> Pieces:
    pieces = defaultdict(list)
    for designed in compared:
        for array in designed.plan.profiles:
            for each in (each for each in designed.overlaps(array) if each.section not in designed.sidings):
                placed = designed.placement[each.section]
                offset = min(abs(each.start - placed.left), abs(each.end - placed.left))
                pieces[each.section, array].append((offset, each.end - each.start, each.planned))
    return {key: sorted(own) for key, own in pieces.items()}


def _figures(compared: Sequence[Designed], shares: Mapping[Array, float], whole: int) -> Iterator[Figures]:
    yield Figures(
        _("How much of the track was compared with the design"),
        (_("table"), _("compared (m)"), _("share")),
        tuple(
            (str(TITLES[array]), f"{share * whole / 100:.0f}", f"{int(100 * share + 1e-6)} %")
            for array, share in shares.items()
        ),
    )
    rows = []
    for designed in compared:
        first, last = (pick(designed.placement, key=designed.extent) for pick in (min, max))
        name = designed.plan.chain.name
        rows.append(
            (
                designed.plan.track or "–",
                first.number,
                name(designed.extent(first)[0]),
                last.number,
                name(designed.extent(last)[1]),
            )
        )
    headings = (_("track"), _("first section"), _("from"), _("last section"), _("to"))
    yield Figures(_("Where the design lies on the map"), headings, tuple(rows))
