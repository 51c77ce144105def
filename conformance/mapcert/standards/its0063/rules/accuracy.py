"""The map against surveyed control points."""

from collections.abc import Iterator

import numpy as np

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Confined, NotGiven, Outcome, Place, Undecided, Violation
from mapcert.standards.its0063 import readings
from mapcert.standards.its0063.read.survey.comparison import Comparison, Pairs
from mapcert.standards.its0063.rules.citing import rules_on
from mapcert.support.i18n import Text, messages
from mapcert.tables.spatial.plane import Array, largest

_ = messages(__name__)
rule = rules_on(Topic.EVIDENCE)


def _at_points(survey: Comparison, name: str, which: Array, message: Text, **values: Array) -> Iterator[Outcome]:
    """A finding on the object of each of these control points."""
    points, objects = [survey.points[index] for index in which], [survey.objects[index] for index in which]
    if not points:
        return
    columns = {
        "_id": [each.row for each in objects],
        "surveyed": [each.table.id for each in objects],
        "source": [f"{point.path.name}:{point.line}" for point in points],
        "x": survey.positions[which, 0],
        "y": survey.positions[which, 1],
    }
    survey.tables.store(name, columns | values)
    for table in dict.fromkeys(each.table.id for each in objects):
        yield survey.tables.hits(table, f"FROM {name} WHERE surveyed = '{table}'", message, column="geometry")


@rule("control-point-known", clause="3.4", severity=Severity.WARNING)
def control_point_known(survey: Comparison) -> Iterator[Outcome]:
    """Every control point names an object of the map.

    If none does, the verdict is at best inconclusive.

    Cure: Write the table and the key, as in “HAD_POLE 12”, or add the object to the map.
    """
    for point in survey.unknown:
        name = f"{point.table} {point.object}".strip()
        place = Place(point.path.name, object=name, line=point.line, position=(point.longitude, point.latitude))
        yield Violation(place, _("the map has no object {name}, so this control point was not used", name=name))


@rule("absolute-accuracy", clause="3.4", readings=[readings.CONTROL_POINTS])
def absolute_accuracy(survey: Comparison) -> Iterator[Outcome]:
    """The map lies within 1 m of every control point.

    Needs `--survey`.

    Cure: Survey the object again. If all points are off alike, the map and the survey differ in their datum.
    """
    if not survey.points:
        yield Undecided(_("No control point could be compared with the map."))
        return
    which = np.flatnonzero(survey.errors.round(3) > survey.tables.run.option(readings.ABSOLUTE_ERROR))
    east, north, up = survey.offsets[which].T
    yield from _at_points(
        survey,
        "absolute_error",
        which,
        _("{object} is {actual} m off the control point {source}: {plan:.2f} m in plan, {up:.2f} m in height"),
        actual=survey.errors[which].round(3),
        plan=np.hypot(east, north),
        up=np.nan_to_num(np.abs(up)),
    )
    if left_out := len(survey.unknown) + len(survey.hidden):
        yield Confined(_("Control points without a sound object in the map: {count}.", count=left_out))
    if flat := int(np.isnan(survey.offsets[:, 2]).sum()):
        yield NotGiven(_("Control points compared in plan only, for want of a height: {count}.", count=flat))


@rule("relative-accuracy", clause="3.5", readings=[readings.CONTROL_POINTS])
def relative_accuracy(survey: Comparison) -> Iterator[Outcome]:
    """Distances between control points are right to 0.1 m in 100 m.

    Needs `--survey`. Of two points that disagree, the one that disagrees with more others is reported.

    Cure: Survey the object again, or adjust the map in that area.
    """
    limit = survey.tables.run.option(readings.RELATIVE_ERROR)
    compared, failing = 0, []
    for pairs in survey.pairs():
        compared += len(pairs.first)
        failing.append([values[pairs.per_base_length.round(3) > limit] for values in pairs])
    if not compared:
        yield NotGiven(
            _("No two usable control points lie near each other on points, poles or faces, or abreast on lines.")
        )
        return
    pairs = Pairs(*map(np.concatenate, zip(*failing, strict=True)))
    # An error is less than the absolute limit, and only decides between equal counts.
    guilt = np.bincount(np.append(pairs.first, pairs.second), minlength=len(survey.points)) * 1e6 + survey.errors
    blamed = np.where(guilt[pairs.first] > guilt[pairs.second], pairs.first, pairs.second)
    worst = largest(pairs.per_base_length, blamed)
    partners = [survey.points[index] for index in (pairs.first + pairs.second - blamed)[worst]]
    yield from _at_points(
        survey,
        "relative_error",
        blamed[worst],
        _("{object}: the {distance:.1f} m between the control points {source} and {partner} are off by {actual} m"),
        actual=np.abs(pairs.error[worst]).round(3),
        distance=pairs.distance[worst],
        partner=np.array([f"{point.path.name}:{point.line}" for point in partners]),
    )
