"""Journeys on each standard's maps, with the rules switched off."""

import pytest

from mapcert.api import opened
from mapcert.core.interface.registry import find_standard, standards
from mapcert.core.options import Options
from mapcert.core.profile import Profile
from mapcert.core.report import Verdict
from mapcert.fuzz.properties import Traveller
from mapcert.make.specimen import sample, valid_specimens
from mapcert.support.errors import CannotRun
from tests.fuzz.running import replayed, report_of, written

PLANTED = [
    ("vstr021", "link-skips-an-object", "retraces"),
    ("vstr021", "links-run-in-a-loop", "distance"),
    ("vstr021", "link-past-the-end", "ends"),
    ("vstr021", "neighbour-not-named-back", "retraces"),
    ("vstr021", "station-shifted", "one-value"),
    ("camet04010", "link-unanswered", "retraces"),
    ("camet04010", "switch-left-out-at-its-toe", "retraces"),
    ("camet04010", "border-link-unanswered", "retraces"),
    ("camet04010", "link-to-nowhere", "ends"),
    ("camet04010", "gap-between-speed-limits", "one-value"),
    ("camet04010", "gradients-run-past-the-end", "distance"),
    ("qhs1048", "fill-group-without-an-area", "ends"),
    ("qhs1048", "closed-outline-left-open", "ends"),
    ("qhs1048", "sixty-minutes", "one-value"),
    ("gbt35645", "link-listed-under-another-node", "ends"),
    ("gbt35645", "via-link-elsewhere", "ends"),
    ("gbt35645", "link-stops-short-of-its-node", "one-value"),
    ("gbt35645", "length-in-kilometres", "distance"),
    ("its0063", "connection-to-a-far-lane", "one-value"),
    ("its0063", "connection-backwards", "one-value"),
    ("its0063", "node-off-its-link", "retraces"),
]


def breaches(specimen, folder):
    """Of every turn on the map."""
    specimen.write(folder)
    with opened([folder], specimen.standard.id, Options()) as (standard, delivery):
        traveller = Traveller(standard.fuzzing.terrain(delivery, Profile()))
    turns = [(key, exit_) for key in traveller.terrain.starts for exit_ in traveller.open_exits(key)]
    journeys = [*turns, *((key,) for key in traveller.terrain.starts)]
    return [str(breach.reason) for breach in map(traveller.breach, journeys) if breach]


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_no_journey_fails_on_a_conformant_map(standard, tmp_path):
    """Maps with warnings are conformant too."""
    specimens = dict(valid_specimens(standard))
    for fault in standard.faults:
        if fault.in_corpus and fault.verdict is Verdict.CONFORMANT:
            specimens[fault.name] = sample(standard, fault=fault)
    found = {name: breaches(specimen, tmp_path / name) for name, specimen in specimens.items()}
    assert {name: reasons for name, reasons in found.items() if reasons} == {}


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_the_sample_is_travelled_whole(standard, tmp_path):
    report = report_of("fuzz", written(tmp_path, standard.id), "--only", "journeys", "--seconds", 600)
    assert report["verdict"] == "passed"
    assert report["journeys"]["legs_travelled"] == report["journeys"]["legs"] > 0


@pytest.mark.parametrize(("standard", "fault", "broken"), PLANTED)
def test_journeys_alone_find_a_planted_fault(standard, fault, broken, tmp_path, monkeypatch):
    monkeypatch.setattr("mapcert.core.run.Run.check", lambda *_: pytest.fail("a rule ran"))
    report = report_of("fuzz", written(tmp_path, standard, fault), "--only", "journeys", "--seconds", 600)
    assert report["verdict"] == "failed"
    failure = next(each for each in report["failures"] if each["property"] == broken)
    assert len(failure["details"]) <= 1
    assert replayed(failure["replay"])["failures"] == [failure]


def test_a_replayed_journey_passes_once_the_map_is_mended(tmp_path):
    [failure, *_] = report_of("fuzz", written(tmp_path, "vstr021", "link-skips-an-object"), "--only", "journeys")[
        "failures"
    ]
    written(tmp_path, "vstr021")
    assert replayed(failure["replay"])["verdict"] == "passed"


@pytest.mark.parametrize("standard", standards(), ids=lambda standard: standard.id)
def test_a_broken_map_raises_nothing_but_cannot_run(standard, tmp_path):
    found, known = [], {name for id_, name, _broken in PLANTED if id_ == standard.id}
    faults = [fault for fault in standard.faults if fault.in_corpus]
    for fault in {*faults[::6], *(fault for fault in faults if fault.name in known)}:
        try:
            found += breaches(sample(standard, fault=fault), tmp_path / fault.name)
        except CannotRun:
            continue
    assert found


def test_a_link_with_two_speed_limits(tmp_path):
    """No rule of GB/T 35645 forbids it, but a navigator could show only one."""
    specimen = sample(find_standard("gbt35645"), size=1)
    link = specimen.draft.first("link", lambda row: row["direction"] == 1)["id"]
    specimen.draft.tables["link_speed"] = [{"link": link, "kind": 1, "forward_limit": 600}]
    assert breaches(specimen, tmp_path / "one") == []
    in_rain = specimen.draft.add("link_speed", link=link, kind=1, forward_limit=400, occasion=1)
    assert breaches(specimen, tmp_path / "rain") == []
    in_rain["occasion"] = 0
    assert "at 0.00 m it has more than one speed limit" in breaches(specimen, tmp_path / "two")
