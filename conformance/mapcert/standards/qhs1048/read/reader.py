"""Offers a delivery's containers, shapes, records and pairs to the rules."""

import gc
from collections import defaultdict
from collections.abc import Iterator

from mapcert.core.run import Run
from mapcert.standards.qhs1048.codes import Form
from mapcert.standards.qhs1048.read.files.delivery import decode
from mapcert.standards.qhs1048.read.model.containers import Container, CoordinateFile, DatabaseTable, Table
from mapcert.standards.qhs1048.read.model.feature import Feature
from mapcert.standards.qhs1048.read.model.pairing import Contents, Pair, pair_up
from mapcert.standards.qhs1048.read.model.shape import Shape, System
from mapcert.standards.qhs1048.read.picture import draw
from mapcert.standards.qhs1048.read.releases import changes_since
from mapcert.standards.qhs1048.readings import FILE_KEY
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

_FORM_NAMES = {
    Form.BORDER: _("BorderCoordinate value"),
    Form.BINARY_ATTRIBUTES: _("binary attribute file"),
    Form.TEXT_ATTRIBUTES: _("text attribute file"),
    Form.BINARY_COORDINATES: _("binary coordinate file"),
    Form.TEXT_COORDINATES: _("text coordinate file"),
    Form.SQLITE: _("SQLite database"),
    Form.CSV_EXPORT: _("table exported as CSV"),
}
_SYSTEM_NAMES = {
    System.DEGREES: _("degrees"),
    System.DMS: "DDDMMSS.SS",
    System.PLANE: _("plane"),
    System.ZONED_PLANE: _("plane, with the zone number"),
}


def examine(run: Run) -> None:
    # The model lives until the end, so collecting frees nothing, and costs more the larger the delivery is.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        _examine_delivery(run)
    finally:
        if was_collecting:
            gc.enable()


def _examine_delivery(run: Run) -> None:
    options = run.options
    containers = list(decode(run.delivery, options.profile, options.limits))
    contents = pair_up(containers, options.profile.option(run.standard.id, FILE_KEY))
    for done, container in enumerate(containers, 1):
        _examine_container(run, container)
        run.progress(_("Checking files and tables"), done, len(containers))
    run.check(contents)
    for pair in contents.pairs:
        run.check(pair)
    for feature in _features(contents):
        run.check(feature)
    if options.draw:
        draw(run.ledger.picture, containers)
    if options.previous:
        before = list(decode(options.previous, options.profile, options.limits))
        run.ledger.changes += changes_since(before, containers, options.max_findings)


def _examine_container(run: Run, container: Container) -> None:
    run.describe(container.file, _facts(container))
    run.check(container)
    for item in container.items:
        if item.shape:
            run.check(item.shape)
    if container.holds_shapes and not (container.is_whole and all(item.shape for item in container.items)):
        run.skip(Shape, container.hidden.reason)
    if not container.is_whole and not isinstance(container, CoordinateFile):
        run.skip(Feature if isinstance(container, Table) else (Feature, DatabaseTable), container.hidden.reason)


def _features(contents: Contents) -> Iterator[Feature]:
    pairs: dict[Table, list[Pair]] = defaultdict(list)
    for pair in contents.pairs:
        pairs[pair.attributes].append(pair)
    for table in contents.of_kind(Table):
        # Where both forms of a coordinate file are delivered, the record must agree with each.
        partners = pairs[table]
        is_on_plane = any(isinstance(pair.graphics, CoordinateFile) and pair.graphics.is_on_plane for pair in partners)
        for record in table.records:
            found = [pair.matches[record].shape for pair in partners if record in pair.matches]
            shapes = {shape.box: shape for shape in found if shape}
            for shape in shapes.values() or [record.shape]:
                yield Feature(record, shape, is_on_plane)


def _facts(container: Container) -> dict[Text, object]:
    facts: dict[Text, object] = {_("Form"): _FORM_NAMES[container.form]} if container.form else {}
    if isinstance(container, DatabaseTable):
        facts[_("Rows of {table}", table=container.name)] = len(container.items)
    elif container.items:
        facts[_("Entities")] = len(container.items)
    if isinstance(container, CoordinateFile) and container.system:
        facts[_("Coordinates")] = _SYSTEM_NAMES[container.system]
        facts |= {tag: f"{value:.12g}" for tag in ("TYPE", "LR", "SR") if (value := container.value(tag)) is not None}
    return facts
