"""A platform that runs along several sections, and the ids and codes that stand for one place."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Extent, NotApplicable, Outcome, Violation
from mapcert.standards.camet04010 import readings
from mapcert.standards.camet04010.codes import WAYS, Way
from mapcert.standards.camet04010.read.files.tables import CametMap
from mapcert.standards.camet04010.read.model.layout import Layout, Track
from mapcert.standards.camet04010.read.model.lines import LineMap
from mapcert.standards.camet04010.read.model.records import Section, platforms_of
from mapcert.standards.camet04010.read.model.topology import Heading
from mapcert.standards.camet04010.rules import RULES
from mapcert.standards.camet04010.rules.along.turning import turns_back_outside_an_area
from mapcert.standards.camet04010.rules.vocabulary import LABELS, metres
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.CONSISTENCY)

_WIDEST_STATION = 60_000
_SHORTEST_TRAIN = 2000
_WIDEST_SPREAD = 12_000
"""Between the stop points of the shortest and the longest train."""

Run = list[Heading]
"""The sections along one platform, in the order of their track."""


def platform_runs(line: LineMap) -> list[Run]:
    sections = {platform.section for platform in line.derived(platforms_of)}
    runs: list[Run] = []
    for track in line.derived(Layout).tracks if sections else ():
        first, before = len(runs), None
        for heading in track.headings:
            if heading[0] in sections and before and _are_at_one_station(before, heading):
                runs[-1].append(heading)
            elif heading[0] in sections:
                runs.append([heading])
            before = heading if heading[0] in sections else None
        start = track.headings[0]
        if (
            track.is_ring
            and len(runs) > first + 1
            and before
            and start[0] in sections
            and _are_at_one_station(before, start)
        ):
            runs[first][:0] = runs.pop()
    return runs


def _are_at_one_station(one: Heading, other: Heading) -> bool:
    """Round a balloon loop, a train comes to the station's other platform."""
    is_namesake = one[0].station_name == other[0].station_name and one[1] is other[1]
    return is_namesake or bool(one[0].platform_ids & other[0].platform_ids)


def _sides(heading: Heading) -> list[tuple[str, int, int, bool]]:
    """Left and right along the track: the fields' prefix, the platform, the screen door, and if doors open."""
    section, way = heading
    fields = section.node.platform
    sides = [
        ("left", fields.left_id, fields.left_screen_door, bool(fields.door_side & CametMap.DoorSide.left)),
        ("right", fields.right_id, fields.right_screen_door, bool(fields.door_side & CametMap.DoorSide.right)),
    ]
    return sides if section.ordinary_way is way else sides[::-1]


def _disagreement(before: Heading, after: Heading) -> tuple[str, Text, Severity] | None:
    """The gravest between two adjoining sections of a station, with the field of the second that holds it."""
    mine, theirs, other = _sides(after), _sides(before), before[0].label
    for (prefix, platform, *_rest), (_prefix, same, *_others), (_far, across, *_more) in zip(
        mine, theirs, theirs[::-1], strict=True
    ):
        if platform and platform == across != same:
            problem = _(
                "platform {number} lies on the other side of the track than on {other}", number=platform, other=other
            )
            return f"{prefix}_id", problem, Severity.ERROR
    shared = [(side, their) for side, their in zip(mine, theirs, strict=True) if side[1] and side[1] == their[1]]
    if [side[3] for side in mine] != [side[3] for side in theirs]:
        is_contradiction = any(side[3] != their[3] for side, their in shared)
        problem = _("its doors open on another side than on {other}, along the same platform", other=other)
        return "door_side", problem, Severity.ERROR if is_contradiction else Severity.WARNING
    for (prefix, _platform, screen_door, _opens), their in shared:
        if screen_door != their[2]:
            problem = _("its screen door is not that of {other}, along the same platform", other=other)
            return f"{prefix}_screen_door", problem, Severity.WARNING
    is_alike = (after[0].ordinary_way is after[1]) == (before[0].ordinary_way is before[1])
    for way in WAYS if shared else ():
        their_way = way if after[1] is before[1] else way.opposite
        for name in ("door_sequence", "dwell")[not is_alike :]:
            field = f"{way.prefix}_{name}"
            if getattr(after[0].node.platform, field) != getattr(before[0].node.platform, f"{their_way.prefix}_{name}"):
                problem = _("{field} is not that of {other}, along the same platform", field=LABELS[field], other=other)
                return field, problem, Severity.WARNING if name == "dwell" else Severity.ERROR
    return None


@rule("platform-agrees", clause="5.3.13", readings=[readings.UNLISTED_IDS])
def platform_agrees(layout: Layout) -> Iterator[Outcome]:
    """The sections along one platform agree on its side, its doors and their sequence.

    Another screen door or dwell time gives a warning. Left and right are as seen in each section's ordinary direction.

    Cure: Give all sections of the platform the same ordinary direction and the same platform fields.
    """
    runs = [run for run in layout.line.derived(platform_runs) if len(run) > 1]
    if not runs:
        yield NotApplicable()
    for run in runs:
        known = [
            each for each in run if each[0].ordinary_way is not None and each[0].node.platform.door_side in (1, 2, 3)
        ]
        if len(known) < len(run):
            yield layout.line.confined
        found = [(before, after) for before, after in pairwise(known) if _disagreement(before, after)]
        rest_agrees = len(known) > 2 and not _disagreement(known[1], known[2])
        if found and found[0][0] is known[0] and rest_agrees and _disagreement(known[1], known[0]):
            found[0] = found[0][::-1]
        blamed: set[Section] = set()
        for before, after in found:
            if before[0] not in blamed and (fault := _disagreement(before, after)):
                blamed.add(after[0])
                field, problem, severity = fault
                actual, related = int(getattr(after[0].node.platform, field)), before[0].at("platform")
                yield after[0].violation(
                    ("platform", field), problem, actual=actual, severity=severity, related=related
                )


def _service_stops(run: Run, along: bool) -> list[tuple[int, Section, Way, int]]:
    """Those for trains along the run, or against it: how much platform lies behind each, and its place."""
    stops, behind = [], 0
    for section, way in run if along else ((section, way.opposite) for section, way in reversed(run)):
        if section.stop_kind(way) in (CametMap.StopKind.service, CametMap.StopKind.both):
            points = (offset for offset in section.stop_points(way) if offset <= section.length)
            stops += [(behind + section.to_end(way.opposite, offset), section, way, offset) for offset in points]
        behind += section.length
    return sorted(stops, key=lambda stop: stop[0])


def _misplaced_stop(stops: list[tuple[int, Section, Way, int]], length: int) -> Iterator[Violation]:
    behind, section, way, offset = stops[0]
    if behind < _SHORTEST_TRAIN <= length - behind:
        problem = _(
            "a train at its {way} stop point has only {length} m of platform beside it",
            way=way.label,
            length=metres(behind),
        )
    elif len(stops) > 2 or (stops[-1][1] is not section and stops[-1][0] - behind > _WIDEST_SPREAD):
        problem = _(
            "its platform has {count} service stop points going {way}, spread over {length} m",
            count=len(stops),
            way=way.label,
            length=metres(stops[-1][0] - behind),
        )
    else:
        return
    yield section.violation(
        ("stop_points", 2 * way + section.stop_points(way).index(offset)), problem, actual=offset, unit="cm"
    )


@rule("platform-stop", clause="5.3.10", also=["5.3.11"], severity=Severity.WARNING, readings=[readings.STOP_PLACEMENT])
def platform_stop(layout: Layout) -> Iterator[Outcome]:
    """A platform has a service stop point in its ordinary direction, at which a train stands beside it.

    Where trains turn back, one in either direction will do.

    Cure: Give the platform one stop point for each length of train, measured from the section's left end.
    """
    runs = layout.line.derived(platform_runs)
    if not runs:
        yield NotApplicable()
    for run in runs:
        section, way = run[0]
        ordinary, length = section.ordinary_way is way, sum(each.length for each, _way in run)
        stops = {along: _service_stops(run, along) for along in (True, False)}
        for found in filter(None, stops.values()):
            yield from _misplaced_stop(found, length)
        may_turn = any(
            each.id in layout.areas or not all(each.links) or each.ordinary_way is None for each, _way in run
        )
        if stops[ordinary] or (may_turn and stops[not ordinary]):
            continue
        if any(_has_faulty_stop(layout, each, way) for each, _way in run for way in WAYS):
            yield layout.line.confined
        else:
            last = run[-1 if ordinary else 0][0]
            yield last.violation("stop_points", _("its platform has no service stop point in the ordinary direction"))


def _has_faulty_stop(layout: Layout, section: Section, way: Way) -> bool:
    kind, points = section.stop_kind(way), section.stop_points(way)
    is_faulty = bool(kind) != bool(points) or kind > CametMap.StopKind.both or max(points, default=0) > section.length
    return is_faulty or turns_back_outside_an_area(layout, section, way)


def _apart(layout: Layout, groups: list[list[Section]], most: int) -> Iterator[tuple[Section, Section]]:
    """The groups of sections that cannot be at one place with an earlier one, each with that one."""
    on_track: dict[tuple[Track, Way], Section] = {}
    groups = sorted(groups, key=lambda group: min(section.id for section in group))
    for index, group in enumerate(groups):
        section, first = min(group, key=lambda each: each.id), min(groups[0], key=lambda each: each.id)
        earlier = on_track.setdefault(layout.on_track[section], section)
        if earlier is not section:
            yield section, earlier
        elif index and (index >= most or _gap(layout, group, groups[0]) > _WIDEST_STATION):
            yield section, first


def _gap(layout: Layout, one: list[Section], other: list[Section]) -> int:
    """Along the line, as far as that is known."""
    sites = layout.sites
    if one[0] not in sites or other[0] not in sites or sites[one[0]].part is not sites[other[0]].part:
        return 0
    starts = [min(sites[section].left for section in group) for group in (one, other)]
    ends = [max(sites[section].left + section.length for section in group) for group in (one, other)]
    return max(starts) - min(ends)


@rule(
    "platform-in-one-place",
    clause="5.3.5.4",
    also=["5.3.13"],
    severity=Severity.WARNING,
    readings=[readings.UNLISTED_IDS],
)
def platform_in_one_place(layout: Layout) -> Iterator[Outcome]:
    """A platform's id, and a station's name, stand for one place.

    An island platform lies along two tracks.

    Cure: Give each platform its own id, and the platform property to every section along it.
    """
    by_id: dict[int, list[Section]] = defaultdict(list)
    by_name: dict[bytes, list[list[Section]]] = defaultdict(list)
    for run in layout.line.derived(platform_runs):
        by_name[run[0][0].station_name].append([section for section, _way in run])
        for section, _way in run:
            for number in section.platform_ids:
                by_id[number].append(section)
    if not by_name:
        yield NotApplicable()
    if layout.has_faulty_links:
        yield layout.line.masked
        return
    reported = set()
    for number, sections in by_id.items():
        for section, other in _apart(layout, layout.groups(sections), 2) if len(sections) > 1 else ():
            if section.station_name == other.station_name:
                reported.add(section.station_name)
                field = "left_id" if section.node.platform.left_id == number else "right_id"
                problem = _(
                    "platform {number} is also on {other}, which is another place", number=number, other=other.label
                )
                yield section.violation(("platform", field), problem, actual=number, related=other.at("platform"))
    for name, groups in by_name.items():
        if len(groups) > 1 and name.strip() and name not in reported:
            for section, other in _apart(layout, groups, len(groups)):
                problem = _("its station name is also that of {other}, which is another place", other=other.label)
                yield section.violation(("platform", "station_name"), problem, related=other.at("platform"))


@rule("destination-unique", clause="5.3.1", severity=Severity.WARNING, readings=[readings.TEXT_FIELDS])
def destination_unique(layout: Layout) -> Iterator[Outcome]:
    """A destination code stands for one place on the line.

    Adjoining sections may share one.

    Cure: Give each platform and turn-back track its own code.
    """
    holders: dict[bytes, list[Section]] = defaultdict(list)
    for section in layout.sections:
        if (code := section.node.destination.strip(b"\0 ")).strip(b"0"):
            holders[code].append(section)
    if not holders:
        yield NotApplicable()
    for code, sections in holders.items():
        groups = layout.groups(sorted(sections, key=lambda each: each.id)) if len(sections) > 1 else []
        for group in groups[1:]:
            shown, first = code.decode("ascii", "replace"), groups[0][0]
            problem = _("its destination code {code} is also that of {other}", code=shown, other=first.label)
            extent = Extent(things=len(group))
            yield group[0].violation(
                "destination", problem, actual=shown, related=first.at("destination"), extent=extent
            )
