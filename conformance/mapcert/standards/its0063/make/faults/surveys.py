"""Surveys that the map does not meet."""

from collections.abc import Sequence

from mapcert.core.interface.fault import Evidence
from mapcert.standards.its0063.make.builder.alignment import Position
from mapcert.standards.its0063.make.faults import witness
from mapcert.standards.its0063.make.faults.picking import keep, moved, points_of, unused_id
from mapcert.standards.its0063.rules import accuracy
from mapcert.tables.make.drafts import TablesDraft


def _survey(points: Sequence[tuple[str, Position]]) -> Evidence:
    rows = (f"{name},{x:.9f},{y:.9f},{f'{z[0]:.3f}' if z else ''}\n" for name, (x, y, *z) in points)
    return Evidence(surveys={"survey.csv": "".join(["object,longitude,latitude,height\n", *rows]).encode()})


def _pole_feet(draft: TablesDraft) -> list[tuple[str, Position]]:
    keep(draft, "pole")
    return [(f"HAD_POLE {pole['id']}", points_of(pole)[0]) for pole in draft["pole"][:10]]


@witness(accuracy.control_point_known)
def surveyed_pole_not_in_the_map(draft: TablesDraft) -> Evidence:
    feet = _pole_feet(draft)
    return _survey([*feet, (f"HAD_POLE {unused_id(draft, 'pole')}", moved(feet[0][1], 50, 0))])


@witness(accuracy.absolute_accuracy)
def pole_off_its_control_point(draft: TablesDraft) -> Evidence:
    (name, foot), *rest = _pole_feet(draft)
    return _survey([(name, moved(foot, 0.9, 1.2)), *rest])


@witness(accuracy.relative_accuracy)
def pole_shorter_than_surveyed(draft: TablesDraft) -> Evidence:
    (name, foot), *_ = _pole_feet(draft)
    return _survey([(name, foot), (name, moved(points_of(draft["pole"][0])[-1], 0, 0, up=0.4))])
