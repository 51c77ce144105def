"""The map against the design tables."""

from collections.abc import Iterator
from dataclasses import replace

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.run import Run
from mapcert.core.violation import Extent, NotGiven, Outcome, Place, Undecided, Violation
from mapcert.intake.grids import Row
from mapcert.standards.vstr021 import readings
from mapcert.standards.vstr021.codes import CM_PER_METRE, MAX_POSITION
from mapcert.standards.vstr021.read import labels
from mapcert.standards.vstr021.read.design import cells
from mapcert.standards.vstr021.read.design.examination import Pairing
from mapcert.standards.vstr021.read.design.pairs import Designed, Stored, kinds_of
from mapcert.standards.vstr021.read.design.plan import ELEMENT, Plan, PlannedPoint, PlannedTrack
from mapcert.standards.vstr021.read.design.statements import statements
from mapcert.standards.vstr021.read.files.entries import Balise
from mapcert.standards.vstr021.read.files.geometry import MAIN_KINDS
from mapcert.standards.vstr021.read.model.station import Station
from mapcert.standards.vstr021.read.wording import metres
from mapcert.standards.vstr021.rules import RULES
from mapcert.standards.vstr021.rules.groups import NO_GROUP
from mapcert.support.i18n import Text, messages

_ = messages(__name__)

rule = RULES.topic(Topic.EVIDENCE)

KEY_KINDS = (labels.START, labels.END, labels.SWITCH, labels.BALISE, labels.SIGNAL, labels.JOINT)
ELEMENT_WORDS = ("车挡", "站台", "作业区", "翻车机", "取样机", "bufferstop", "platform")
"""The kinds of other data that 7.3 gives as examples."""
DEAD_END_WORDS = ("车挡", "土挡", "尽头", "bufferstop", "deadend")
_READINGS = (readings.DESIGN_UNIT, readings.DESIGN_TOLERANCE, readings.CHAINAGES)


def _first_row(plan: Plan) -> Row:
    return next(iter(plan.tracks.values())).row if plan.tracks else plan.points[0].row


@rule("design-stations", clause="9.1.1", severity=Severity.WARNING)
def design_stations(pairing: Pairing) -> Iterator[Outcome]:
    """Every row of the design tables belongs to a station, which has the same name in the map.

    A station of another name is paired by its number or its content. If stations are left over on both sides, or rows
    stand under no known header, the verdict stays open. Another number under the same name is an error.

    Cure: Write the station's name as in the map, or add a column 车站编号. Give every table its header.
    """
    for plan, place, name in pairing.renamed:
        message = _("the station is called {name}, but {planned} in the design tables", name=name, planned=plan.station)
        yield Violation(
            place, message, expected=plan.station, actual=name, related=(_first_row(plan).at(plan.station),)
        )
    for plan, place, number in pairing.renumbered:
        message = _(
            "the station's number is {number}, but {planned} in the design tables", number=number, planned=plan.number
        )
        related = (_first_row(plan).at(plan.station),)
        yield Violation(place, message, expected=plan.number, actual=number, severity=Severity.ERROR, related=related)
    unpaired = {plan: [number] for plan, number in pairing.halves}
    unpaired |= {plan: pairing.unlisted for plan in pairing.undelivered if pairing.unlisted and not plan.number}
    for plan, numbers in unpaired.items():
        reason = _(
            "station {planned} of the design tables and station {station} of the map are both left unpaired",
            planned=plan.station,
            station=", ".join(map(str, numbers[:5])),
        )
        yield from (Violation(_first_row(plan).at(plan.station), reason), Undecided(reason))
    for name, rows in pairing.strays.items():
        yield Undecided(
            _(
                "{count} rows of {file}, from row {row}, stand under no known header.",
                count=len(rows),
                file=name,
                row=rows[0],
            )
        )


@rule("design-tracks", clause="9.1.1", readings=_READINGS)
def design_tracks(designed: Designed, run: Run) -> Iterator[Outcome]:
    """The map has the tracks of the track table and no other, each with its length, kind and ends.

    Cure: Correct whichever of the map and the table is out of date.
    """
    station, plan = designed.station, designed.plan
    if not plan.tracks or station.geometry is None:
        reason = _("no track table, or no readable tracks, for station {station}", station=station.number)
        yield station.hidden(reason) if plan.tracks else NotGiven(reason)
        return
    tolerance = run.option(readings.DESIGN_TOLERANCE) * CM_PER_METRE
    for number, header in station.headers.items():
        if number not in plan.tracks:
            yield Violation(station.geometry.at(header), _("track {track} is not in the track table", track=number))
    for number, track in plan.tracks.items():
        listed, length = track.row.at(f"station {station.number} track {number}"), station.lengths.get(number)
        if number not in station.track_numbers:
            yield Violation(listed, _("track {track} of the track table is missing from the map", track=number))
            continue
        if length is None or track.length is None or station.topology is None:
            reason = _("the length or the ends of a track of station {station} are unknown", station=station.number)
            yield NotGiven(reason) if length and station.topology else station.hidden(reason)
        if length is None:
            continue
        header = station.headers[number]
        yield from _other_kind(track, header.kind, station.geometry.at(header, "kind"), listed)
        if (
            track.length is not None
            and designed.misfit(number, length, track.length, is_chainage=track.is_by_chainage) > tolerance
        ):
            message = _(
                "track {track} is {actual} long, but {expected} in the track table",
                track=number,
                actual=metres(length),
                expected=metres(track.length),
            )
            place = station.geometry.at(header, "end_position")
            yield Violation(place, message, expected=track.length, actual=length, unit="cm", related=(listed,))
        for side, kind, position in (("start", track.start, 0), ("end", track.end, length)):
            attribute, text = track.row[key := f"{side}_attribute"], track.row.plain(key)
            if not kind and text and not any(word in text for word in DEAD_END_WORDS):
                yield _not_understood(track.row, key)
            # The map has no record for a dead end, but a switch there denies it.
            elif (
                text
                and station.topology
                and _stands_at(station, kind or labels.SWITCH, number, position, tolerance) != bool(kind)
            ):
                message = _(
                    "the track table puts {attribute} at {position} of track {track}, where the map has none",
                    attribute=attribute,
                    position=metres(position),
                    track=number,
                )
                place = station.geometry.at(header, f"{side}_position")
                yield Violation(place, message, expected=attribute, related=(listed,))


def _other_kind(track: PlannedTrack, stored: int, place: Place, listed: Place) -> Iterator[Violation]:
    """A remark is free text, so it is an error only if it is the standard's word. A crossover may be a siding."""
    planned, key = cells.track_kind(track.row), "track_kind" if track.row.plain("track_kind") else "remark"
    text = track.row.plain(key)
    is_exact = planned is not None and (text.isdecimal() or text in cells.TRACK_KINDS[planned][:2])
    if planned is None:
        differs = text == "正线" and stored not in MAIN_KINDS
    else:
        differs = planned != stored and (is_exact or planned in MAIN_KINDS or stored in MAIN_KINDS)
    if differs:
        message = _(
            "track {track} is not of the kind {kind} that the track table gives",
            track=track.number,
            kind=track.row[key],
        )
        severity = None if is_exact or key == "track_kind" else Severity.WARNING
        yield Violation(place, message, expected=planned, actual=int(stored), severity=severity, related=(listed,))


def _stands_at(station: Station, kind: str, track: int, position: int, tolerance: float) -> bool:
    return any(
        on == track and abs(at - position) <= tolerance and labels.label_of(entry).kind == kind
        for entry, _track_field, on, _position_field, at in (station.objects.places if station.objects else ())
    )


@rule("design-key-points", clause="9.1.1", readings=_READINGS)
def design_key_points(designed: Designed, run: Run) -> Iterator[Outcome]:
    """The map has the key points of the key-point table and no other, each in its place and as its row describes it.

    A kind of which the table lists none is taken as left out of it, and is not checked.

    Cure: Correct whichever of the map and the table is out of date.
    """
    station, plan = designed.station, designed.plan
    if not plan.points or station.objects is None or station.objects.gaps:
        reason = _("no key-point table, or no readable objects, for station {station}", station=station.number)
        yield station.hidden(reason) if plan.points else NotGiven(reason)
        return
    listed = {stored for _point, stored in designed.pairs}
    found_kinds = {point.row.plain("kind") for point, stored in designed.pairs if stored}
    for point, stored in designed.pairs:
        row = point.row.at(f"station {station.number} {point.kind} {point.name}")
        name, kind = f"{point.row['kind']} {point.row['name']}".strip(), point.row.plain("kind")
        if stored:
            yield from _displacement(designed, stored, point, row, run)
            yield from _differences(designed, stored, point, row)
        elif point.kind != ELEMENT or kind in found_kinds or any(word in kind for word in ELEMENT_WORDS):
            yield Violation(row, _("{name} of the key-point table is missing from the map", name=name))
        else:
            yield _not_understood(point.row, "kind")
    kinds = {kind for point in plan.points for kind in kinds_of(point)}
    types = {stored.type for stored in listed if stored and stored.label.kind == ELEMENT}
    for each in designed.stored:
        if each in listed or not each.is_key_point:
            continue
        if each.type in types if each.label.kind == ELEMENT else each.label.kind in kinds:
            yield Violation(each.place, _("{object} is not in the key-point table", object=each.title))
        elif each.label.kind in KEY_KINDS:
            yield NotGiven(
                _("the key-point table of station {station} leaves out a whole kind", station=station.number)
            )


def _not_understood(row: Row, key: str) -> Undecided:
    return Undecided(str(row.refusal(key, _("{text} is not understood, so it was not compared", text=row[key]))))


def _displacement(designed: Designed, stored: Stored, point: PlannedPoint, row: Place, run: Run) -> Iterator[Outcome]:
    def stand(track: int, position: int | None) -> Text:
        return _("track {track}, {position}", track=track, position="–" if position is None else metres(position))

    tolerance = run.option(readings.DESIGN_TOLERANCE)
    if isinstance(stored.entry, Balise):
        # The map holds only the first of a physical group, which the others stand near.
        tolerance += (point.group[1] - stored.entry.body.group_index) * NO_GROUP * run.option(readings.BALISE_SPACING)
    if point.position is None and point.row.plain("chainage") and stored.stands[0][1] is not None:
        yield Undecided(_("{file} gives a chainage, but no track table gives its track's", file=point.row.file))
    if designed.gap(stored, point) > tolerance * CM_PER_METRE:
        actual = next((each for each in stored.stands if each[0] == point.track), stored.stands[0])
        expected = stand(point.track, point.position)
        message = _(
            "{object} is displaced: the map has it at {actual}, the key-point table at {expected}",
            object=stored.title,
            actual=stand(*actual),
            expected=expected,
        )
        extent = Extent(min(designed.gap(stored, point), MAX_POSITION))
        yield Violation(stored.place, message, expected=expected, actual=stand(*actual), related=(row,), extent=extent)


def _differences(designed: Designed, stored: Stored, point: PlannedPoint, row: Place) -> Iterator[Outcome]:
    if point.type is None and point.kind in (labels.SIGNAL, labels.BALISE) and point.row.plain("type"):
        yield _not_understood(point.row, "type")
    elif point.type is not None and point.type != stored.type:
        message = _(
            "{object} is not of the type {type} that the key-point table gives",
            object=stored.title,
            type=point.row["type"],
        )
        yield Violation(stored.place, message, expected=point.type, actual=int(stored.type or 0), related=(row,))
    for key, field, planned, actual in statements(designed, stored, point):
        if planned is None:
            yield _not_understood(point.row, key)
        elif planned != actual:
            message = _(
                "{object} does not agree with {column} in the key-point table, which is {text}",
                object=stored.title,
                column=point.row.headings[key],
                text=point.row[key][:40],
            )
            yield Violation(
                replace(stored.place, field=field), message, expected=planned, actual=actual, related=(row,)
            )
