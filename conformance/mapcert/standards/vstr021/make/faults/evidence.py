"""Maps that are sound in themselves, and that a survey or a design table shows to be wrong."""

import numpy as np

from mapcert.core.interface.fault import Evidence, Inapplicable, first
from mapcert.make.sheets import as_csv
from mapcert.standards.vstr021.codes import CM_PER_METRE
from mapcert.standards.vstr021.make import drafts
from mapcert.standards.vstr021.make.drafts import DeliveryDraft, Signal
from mapcert.standards.vstr021.make.faults import witness
from mapcert.standards.vstr021.make.faults.picking import home_of, record_of, track_of
from mapcert.standards.vstr021.make.samples.evidence import (
    key_point_table,
    nmea,
    points_along,
    survey_csv,
    track_table,
)
from mapcert.standards.vstr021.rules import design, surveys
from mapcert.support.geodesy import Floats, ellipsoid


def _run(draft: DeliveryDraft, spacing: float, *, aside: float = 0) -> Floats:
    """Twenty fixes along the first straight-sided track that is long enough, `aside` metres to its left."""
    track = track_of(
        draft, lambda t: t.length > 25 * spacing * CM_PER_METRE and not any(p.heading_change for p in t.points)
    )
    home_of(draft, track)
    x, y = points_along(track, np.arange(1, 22) * spacing).T
    headings = ellipsoid().inv(x[:-1], y[:-1], x[1:], y[1:])[0]
    return np.column_stack(ellipsoid().fwd(x[:-1], y[:-1], headings - 90, np.full(len(headings), aside))[:2])


@witness(surveys.survey_deviation)
def run_beside_the_track(draft: DeliveryDraft) -> Evidence:
    return Evidence(surveys={"run.nmea": nmea(_run(draft, 10, aside=2.3))})


@witness(surveys.survey_continuous)
def run_changes_track_without_a_switch(draft: DeliveryDraft) -> Evidence:
    down = track_of(draft, lambda track: track.kind == drafts.DOWN_MAIN and track.length > 100_000)
    up = first(track for track in home_of(draft, down)[0].tracks if track.kind == drafts.UP_MAIN)
    points = np.concatenate((points_along(down, range(5, 305, 5)), points_along(up, range(305, 605, 5))))
    switches = (each for each in home_of(draft, down)[1].records if isinstance(each, drafts.Switch))
    if ellipsoid().inv(*points[59], *points[60])[2] > 15 or any(
        s.toe_track == down.number and s.toe_position < 70_000 for s in switches
    ):
        raise Inapplicable
    return Evidence(surveys={"run.csv": survey_csv(points)})


@witness(surveys.survey_key_points)
def signal_stands_elsewhere(draft: DeliveryDraft) -> Evidence:
    signal = record_of(draft, Signal, lambda signal: signal.position > 200 and signal.name)
    track = home_of(draft, signal)[0].track(signal.track)
    points = points_along(track, [signal.position / CM_PER_METRE - 1.7] * 3)
    return Evidence(surveys={"static.csv": survey_csv(points, f"信号机{signal.name}")})


@witness(surveys.survey_accuracy)
def samples_beside_the_track(draft: DeliveryDraft) -> Evidence:
    return Evidence(surveys={"samples.csv": survey_csv(_run(draft, 2.5, aside=0.6))}, survey_kind="production")


@witness(surveys.survey_spacing)
def samples_too_far_apart(draft: DeliveryDraft) -> Evidence:
    return Evidence(surveys={"samples.csv": survey_csv(_run(draft, 3.2))}, survey_kind="production")


@witness(surveys.survey_beidou)
def run_by_gps_alone(draft: DeliveryDraft) -> Evidence:
    return Evidence(surveys={"run.nmea": nmea(_run(draft, 10), talker="GP")})


@witness(surveys.survey_left_out)
def sentence_with_a_bad_checksum(draft: DeliveryDraft) -> Evidence:
    return Evidence(surveys={"run.nmea": nmea(_run(draft, 10)).replace(b",18,", b",19,", 1)})


@witness(surveys.survey_usable, undecided=True)
def run_of_another_line(draft: DeliveryDraft) -> Evidence:
    return Evidence(surveys={"run.csv": survey_csv(_run(draft, 10, aside=500_000))})


@witness(design.design_stations)
def station_misnamed_in_the_table(draft: DeliveryDraft) -> Evidence:
    home_of(draft, track_of(draft))
    rows = track_table(DeliveryDraft(draft.stations[:1]))
    for row in rows[3:]:
        row[1] = f"{row[1]}东"
    return Evidence(design_tables={"tracks.csv": as_csv(rows)})


@witness(design.design_tracks)
def track_missing_from_the_table(draft: DeliveryDraft) -> Evidence:
    home_of(draft, track_of(draft))
    rows = track_table(draft)
    rows[3][3] = first(number for number in range(255, 0, -1) if all(row[3] != number for row in rows[3:]))
    return Evidence(design_tables={"tracks.csv": as_csv(rows)})


@witness(design.design_key_points)
def signal_displaced_from_the_table(draft: DeliveryDraft) -> Evidence:
    rows = key_point_table(DeliveryDraft(draft.stations[:1]))
    row = first(row for row in rows if row[2:3] == ["信号机"])
    row[6] = int(str(row[6])) + 1000
    return Evidence(design_tables={"key-points.csv": as_csv(rows)})
