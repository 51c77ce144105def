"""The laws of a verdict, on generated maps."""

from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from hypothesis import strategies as st

from mapcert.standards.its0063.make.faults.picking import marking_of, moved, plain_lanes, points_of, shift_right
from mapcert.standards.its0063.make.generators import generate
from mapcert.standards.its0063.make.generators.expressways import Leg, expressways, lay_out
from mapcert.standards.its0063.schema import SCHEMAS
from mapcert.tables.make import wkt
from mapcert.tables.make.variation import renumber
from tests.laws import GRADES, grade, law
from tests.standards.its0063.roads import check_draft, reverse, summary

PLANS = expressways(4)
# With a plain link, a plain joint and a ramp, whatever else it has.
FULL_PLANS = PLANS.map(lambda plan: replace(plan, lanes=2, legs=(Leg(), Leg(), Leg(change="leaves"), *plan.legs[:2])))
SHUFFLERS = st.randoms(use_true_random=True)


def judged(draft):
    with TemporaryDirectory() as folder:
        return check_draft(draft, Path(folder))


@law(12, draft=generate(2))
def test_a_generated_map_has_no_finding(draft):
    report = judged(draft)
    assert (report.verdict, summary(report)) == ("conformant", [])


@law(6, plan=PLANS)
def test_without_heights_it_has_no_error(plan):
    draft = lay_out(plan)
    for table in ("pole", "traffic_sign", "traffic_sign_relation"):
        draft.tables.pop(table, None)
    for row in (row for rows in draft.tables.values() for row in rows if "geometry" in row):
        flat, is_area = [point[:2] for point in points_of(row)], row["geometry"].startswith("POLYGON")
        row["geometry"] = wkt.area(flat) if is_area else wkt.line(flat) if flat[1:] else wkt.point(*flat[0])
    report = judged(draft)
    assert report.verdict == "conformant", summary(report)


@law(6, plan=PLANS, shuffler=SHUFFLERS)
def test_order_ids_digitising_direction_and_noise_change_nothing(plan, shuffler):
    draft = lay_out(plan)
    for lane in draft["lane"]:
        if shuffler.random() < 0.5:
            reverse(lane)
            lane["direction"] = 3
    for row in (*draft["lane"], *draft["marking"], *draft.tables.get("facility", ())):
        noisy = [moved(point, *(shuffler.uniform(-0.03, 0.03) for _ in range(3))) for point in points_of(row)]
        row["geometry"] = wkt.line(noisy)
    for rows in draft.tables.values():
        shuffler.shuffle(rows)
    renumber(SCHEMAS, draft, 2**16 - 3)
    draft.container = "gpkg"
    assert summary(judged(draft)) == []


@law(6, plan=FULL_PLANS, sizes=st.lists(st.floats(0, 200), min_size=2, max_size=2), upwards=st.booleans())
def test_a_marking_farther_off_is_never_milder(plan, sizes, upwards):
    def displaced(metres):
        draft = lay_out(plan)
        marking = marking_of(draft, plain_lanes(draft, "connectivity")[-1], "right")
        if upwards:
            marking["geometry"] = wkt.line([moved(point, 0, 0, metres) for point in points_of(marking)])
        else:
            shift_right(marking, metres)
        return grade(judged(draft))

    near, far = map(displaced, sorted(sizes))
    assert near <= far
    assert max(sizes) < 12 or far == GRADES.index("error")
