"""Offers a delivery's containers, shapes, records and pairs to the rules."""

from collections import defaultdict
from collections.abc import Iterator

from mapcert.core.run import Run
from mapcert.standards.qhs1048.codes import DATABASE_FORMS, Form
from mapcert.standards.qhs1048.read.files.delivery import decode
from mapcert.standards.qhs1048.read.model.containers import Container, CoordinateFile, DatabaseTable, Record, Table
from mapcert.standards.qhs1048.read.model.feature import Feature
from mapcert.standards.qhs1048.read.model.pairing import Contents, pair_up
from mapcert.standards.qhs1048.read.model.shape import Shape, System
from mapcert.standards.qhs1048.read.picture import draw
from mapcert.standards.qhs1048.read.releases import changes_since, doubts_about
from mapcert.standards.qhs1048.schema import BORDER
from mapcert.support.collector import not_collecting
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
    Form.WORKBOOK: _("workbook"),
}
_SYSTEM_NAMES = {
    System.DEGREES: _("degrees"),
    System.DMS: "DDDMMSS.SS",
    System.PLANE: _("plane"),
    System.ZONED_PLANE: _("plane, with the zone number"),
}


@not_collecting()
def examine(run: Run) -> None:
    options = run.options
    containers = list(decode(run.delivery, options.profile, options.limits))
    contents = pair_up(_without_left_out(run, containers), options.profile)
    containers = contents.containers
    for file in contents.strangers:
        what = _("it is a table, but nothing shows that it describes the entities delivered")
        run.unread(
            file.file,
            what,
            _("Give it its coordinate files under file-pairs in a profile, or list it under leave-out there."),
        )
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
        for doubt in doubts_about(before, containers):
            run.doubt_previous(doubt)


def _without_left_out(run: Run, containers: list[Container]) -> list[Container]:
    """Intake has left out whole files already."""
    tables = (each for each in containers if isinstance(each, DatabaseTable) and each.form in DATABASE_FORMS)
    names = {table: name for table in tables if run.options.profile.leaves_out(name := f"{table.file}:{table.name}")}
    run.ledger.left_out += names.values()
    return [container for container in containers if container not in names]


def _examine_container(run: Run, container: Container) -> None:
    run.describe(container.file, _facts(container))
    for part in container.unread:
        run.unread(part.name, part.what, part.remedy)
    run.check(container)
    for item in container.items:
        if item.shape:
            run.check(item.shape)
    if container.holds_shapes and not (container.is_whole and all(item.shape for item in container.items)):
        has_no_column = isinstance(container, Table) and BORDER not in container.indexes
        run.skip(Shape, container.spoilt if container.is_whole and not has_no_column else container.hidden)
    if not container.is_whole and not isinstance(container, CoordinateFile):
        run.skip(Feature if isinstance(container, Table) else (Feature, DatabaseTable), container.hidden)


def _features(contents: Contents) -> Iterator[Feature]:
    shapes: dict[Record, tuple[Shape, ...]] = defaultdict(tuple)
    on_plane: set[Record] = set()
    for pair in contents.pairs:
        if isinstance(pair.graphics, CoordinateFile) and pair.graphics.is_on_plane:
            on_plane.update(pair.records)
        for record, item in pair.matching.matches.items():
            if item.shape and record not in pair.matching.guessed:
                shapes[record] += (item.shape,)
    for table in contents.of_kind(Table):
        for record in table.records:
            # Where both forms of a coordinate file are delivered, the record must agree with each.
            found = shapes.get(record, ())
            if not found:
                yield Feature(record, record.shape, record in on_plane)
            for rank, shape in enumerate(found):
                if not any(_outline(shape) == _outline(each) for each in found[:rank]):
                    yield Feature(record, shape, record in on_plane)


def _outline(shape: Shape) -> object:
    """What a record can be held against."""
    return shape.box, [(len(part.points), part.points[0] == part.points[-1]) for part in shape.parts]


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
