"""Reads a delivery's files into lines and their records."""

from functools import partial

from mapcert.core.delivery import DeliveredFile, Delivery
from mapcert.core.options import Progress
from mapcert.standards.camet04010.read.files.framing import HEADER, Frame
from mapcert.standards.camet04010.read.files.tables import LINE, SECTIONS, parse
from mapcert.standards.camet04010.read.model.lines import LineMap, Network
from mapcert.standards.camet04010.read.model.records import RECORD_TYPES
from mapcert.support.i18n import messages
from mapcert.support.limits import Limits

_ = messages(__name__)

_PROGRESS_STEP = 500


def read_network(delivery: Delivery, limits: Limits | None = None, progress: Progress | None = None) -> Network:
    """Every file as far as it can be read. No content raises an error."""
    network, limits = Network(), limits or Limits()
    for file in delivery.files:
        limits.enforce("memory-file-size", file.size, file.name)
        line = LineMap(network, file.name, file.path.read_bytes())
        if LINE in line.frame.blocks and not _is_noise(line.frame):
            _read_tables(line, file, progress)
        network.lines.append(line)
    return network


def _is_noise(frame: Frame) -> bool:
    """Neither the length nor any CRC bears the line record out, so its values would be judged by chance."""
    return bool(frame.damage) and not any(map(frame.verifies, [HEADER, *frame.filled]))


def _read_tables(line: LineMap, file: DeliveredFile, progress: Progress | None) -> None:
    for table, block in line.frame.blocks.items():
        records = []
        for offset in block.offsets:
            data = line.frame.data[offset : offset + table.record_size]
            node = file.recall((table, data), partial(parse, table.structure, data))
            records.append(RECORD_TYPES[table](line, offset, node))
            if progress and table is SECTIONS and len(records) % _PROGRESS_STEP == 0:
                progress(_("Reading track sections"), len(records), block.count)
        line.add(table, records)
