"""Offers a delivery's lines, their records and the network to the rules."""

from mapcert.core.run import Run
from mapcert.core.violation import NotChecked
from mapcert.standards.camet04010.read import picture, releases
from mapcert.standards.camet04010.read.design.examination import examine_design
from mapcert.standards.camet04010.read.files.tables import LINE, SECTIONS, TABLES
from mapcert.standards.camet04010.read.model.layout import Layout
from mapcert.standards.camet04010.read.model.lines import LineMap, Network
from mapcert.standards.camet04010.read.model.loading import read_network
from mapcert.standards.camet04010.read.model.records import RECORD_TYPES, Platform, Section, platforms_of
from mapcert.standards.camet04010.read.seals import Seals, choose_schemes
from mapcert.support.collector import not_collecting
from mapcert.support.i18n import Text, messages

_ = messages(__name__)


@not_collecting()
def examine(run: Run) -> None:
    network = read_network(run.delivery, run.options.limits, run.options.progress)
    for done, line in enumerate(network.lines):
        run.progress(_("Checking lines"), done, len(network.lines))
        _examine_line(run, line)
    if network.by_number:
        run.check(network)
    else:
        run.skip(
            Network, NotChecked(_("No line record could be read."), files=tuple(line.name for line in network.lines))
        )
    releases.examine(run, network)
    designed = examine_design(run, network)
    if run.options.draw:
        picture.draw(network, designed, run.ledger)


def _examine_line(run: Run, line: LineMap) -> None:
    run.check(line)
    if LINE in line.frame.blocks:
        run.check(choose_schemes(run, line))
    else:
        run.skip(Seals, line.hidden(LINE))
    for table in TABLES:
        if line.has(table):
            for record in line.records[table]:
                run.check(record)
        else:
            run.skip(RECORD_TYPES[table], line.hidden(table))
    if not line.has(SECTIONS):
        run.skip((Platform, Layout), line.hidden(SECTIONS))
    elif line.records[SECTIONS]:
        run.check(line.derived(Layout))
    for platform in line.derived(platforms_of):
        run.check(platform)
    if line.has(LINE):
        facts: dict[Text, object] = {_("Line"): line.header.node.id, _("Map version"): releases.version(line)}
        if line.has(SECTIONS):
            facts[_("Track sections")] = len(line.records[SECTIONS])
            facts[_("Track length")] = f"{sum(section.length for section in line.distinct(Section)) / 100_000:.3f} km"
        run.describe(line.name, facts)
