"""Several lines together, and a line against its previous release."""

from collections.abc import Hashable, Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome, Place, Violation
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.read.files.tables import LINE, SECTIONS, Table
from mapcert.standards.camet04010.read.model.lines import LineMap, Network
from mapcert.standards.camet04010.read.model.records import Ats, Balise, Ci, Dsu, Numbered, Section, Zc
from mapcert.standards.camet04010.read.model.topology import linked
from mapcert.standards.camet04010.read.releases import Release, version
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.links import links_of, unanswered
from mapcert.support.i18n import messages

_ = messages(__name__)

rule = RULES.topic(Topic.NETWORK)


def _scope(network: Network, table: Table) -> Iterator[Outcome]:
    """Says which lines a comparison could not take in."""
    if len(network.lines) == 1:
        yield NotApplicable()
    for line in network.lines:
        if not line.has(table):
            yield line.hidden(table)
        elif line.unseen(table):
            yield line.beyond(table)


@rule("line-unique", clause="5.2.1", readings=[readings.UNIQUENESS])
def line_unique(network: Network) -> Iterator[Outcome]:
    """No two maps of a delivery are for the same line.

    Cure: Give each line its own number. To compare two releases of one line, use --previous.
    """
    yield from _scope(network, LINE)
    for line in network.lines:
        if line.has(LINE) and (first := network.by_number[line.number]) is not line:
            problem = _("{file} is a map of the same line", file=first.name)
            yield line.header.violation("id", problem, actual=line.number, related=first.header.at("id"))


def _unique_in_network(network: Network, kind: type[Numbered]) -> Iterator[Outcome]:
    yield from _scope(network, kind.table)
    seen: dict[Hashable, Numbered] = {}
    for line in network.by_number.values():
        for record in line.all(kind):
            first = seen.setdefault(record.key, record)
            if first.line is not line and record.node.id:
                problem = _("the map of line {line} has a record with the same id", line=first.line.number)
                yield record.violation("id", problem, related=first.at("id"))


@rule("section-unique-in-network", clause="5.3.1", readings=[readings.UNIQUENESS])
def section_unique_in_network(network: Network) -> Iterator[Outcome]:
    """No two lines have a section with the same id.

    Cure: Agree on a range of ids for each line, and renumber.
    """
    return _unique_in_network(network, Section)


@rule("zc-unique-in-network", clause="5.8", readings=[readings.UNIQUENESS])
def zc_unique_in_network(network: Network) -> Iterator[Outcome]:
    """No two lines have a ZC with the same id.

    Cure: Agree on a range of ids for each line, and renumber.
    """
    return _unique_in_network(network, Zc)


@rule("dsu-unique-in-network", clause="5.12", readings=[readings.UNIQUENESS])
def dsu_unique_in_network(network: Network) -> Iterator[Outcome]:
    """No two lines have a DSU with the same id.

    Cure: Agree on a range of ids for each line, and renumber.
    """
    return _unique_in_network(network, Dsu)


@rule("balise-unique-in-network", clause="5.2.3", readings=[readings.UNIQUENESS])
def balise_unique_in_network(network: Network) -> Iterator[Outcome]:
    """A balise is in one map only: that of the line it stands on.

    Cure: Remove it from the map of the line that only manages it, or renumber it.
    """
    return _unique_in_network(network, Balise)


@rule("device-ids-at-border", clause="5.3.2", severity=Severity.WARNING, readings=[readings.UNIQUENESS])
def device_ids_at_border(network: Network) -> Iterator[Outcome]:
    """Connecting lines do not give two CIs, or two ATSs, the same id.

    A section names its devices by id alone, so a train at the border could not tell them apart.

    Cure: Agree on a range of ids for each line, and renumber.
    """
    kinds: tuple[type[Ci | Ats], ...] = (Ci, Ats)
    for kind in kinds:
        yield from _scope(network, kind.table)
        for line in network.by_number.values():
            for other in (other for other in line.neighbours if other.number < line.number):
                for device in line.distinct(kind):
                    if device.key and (first := other.find(kind, device.key)):
                        problem = _("the map of line {line} has a record with the same id", line=other.number)
                        yield device.violation("id", problem, related=first.at("id"))


@rule("lines-mutual", clause="5.2.1")
def lines_mutual(network: Network) -> Iterator[Outcome]:
    """Connecting lines name each other.

    Cure: List each of the two lines in the other's line record.
    """
    yield from _scope(network, LINE)
    for line in network.by_number.values():
        for other in line.neighbours:
            if line.number not in other.connecting:
                problem = _(
                    "line {number} names it as a connecting line, but it does not name that line", number=line.number
                )
                yield other.header.violation(
                    "connecting_lines", problem, actual=line.number, related=line.header.at("connecting_lines")
                )


@rule("border-links", clause="5.3.6", readings=[readings.OUTSIDE_IDS])
def border_links(network: Network) -> Iterator[Outcome]:
    """A link across a line border leads to a connecting line, and is answered from there.

    Cure: Agree on the border with the other line's supplier, and name each other's section and line.
    """
    yield from _scope(network, SECTIONS)
    for line in network.by_number.values():
        for section in line.distinct(Section):
            for link in links_of(section):
                target = linked(section, link.number)
                if target is None or target.line is line:
                    continue
                if target.line.number not in line.connecting and line.number not in target.line.connecting:
                    problem = _(
                        "{link} is {other} of line {line}, which is not named as a connecting line",
                        link=link.label,
                        other=target.label,
                        line=target.line.number,
                    )
                    yield section.violation(link.path, problem, actual=link.number)
                else:
                    yield from unanswered(section, link, target)


@rule("crc-uniform", clause="4.2.4", readings=[readings.CRC32_VARIANT, readings.CRC16_VARIANT])
def crc_uniform(network: Network) -> Iterator[Outcome]:
    """All maps of a delivery use the same CRC variants.

    A train that crosses from line to line checks every map with one algorithm.

    Cure: Agree on the variants, and pin them in a profile.
    """
    if len(network.lines) == 1:
        yield NotApplicable()
    yield from (line.hidden(LINE) for line in network.unnumbered)
    for width in (32, 16):
        found = [(line, s.variant.name) for line in network.lines if (s := line.frame.prevailing_scheme(width))]
        for line, variant in found[1:]:
            first, usual = found[0]
            if variant != usual:
                message = _(
                    "the file uses the CRC variant {variant}, but {other} uses {usual}",
                    variant=variant,
                    other=first.name,
                    usual=usual,
                )
                related = (_first_crc(first, width),)
                yield Violation(_first_crc(line, width), message, expected=usual, actual=variant, related=related)


def _first_crc(line: LineMap, width: int) -> Place:
    block = next(block for block in line.frame.filled if 8 * block.table.crc_size == width)
    return line.at_bytes(block.crc_offset, block.table.crc_size, "file", "crc")


@RULES.topic(Topic.EVIDENCE)("version-follows-data", clause="5.2.1", severity=Severity.WARNING)
def version_follows_data(release: Release) -> Iterator[Outcome]:
    """Changed data has a new map version.

    The standard leaves the numbering to the project, but trains and wayside devices tell maps apart by it.

    Cure: Raise the map version.
    """
    changes, shown = release.changes, version(release.line)
    if shown == version(release.previous) and (changes.added or changes.removed or changes.changed):
        problem = _(
            "the version is still {version}, though objects differ from the previous release: "
            "{added} added, {removed} removed, {changed} changed",
            version=shown,
            added=changes.added,
            removed=changes.removed,
            changed=changes.changed,
        )
        yield release.line.header.violation(
            "version_z", problem, actual=shown, extent=Extent(things=changes.added + changes.removed + changes.changed)
        )
