"""Maps that are sound in themselves, and that the design tables show to be wrong."""

from mapcert.core.interface.fault import Evidence, Inapplicable, first
from mapcert.intake.chainages import parse_chainage
from mapcert.make.sheets import as_csv
from mapcert.standards.camet04010.make.drafts import DeliveryDraft
from mapcert.standards.camet04010.make.faults import witness
from mapcert.standards.camet04010.make.samples.evidence import chainage, design_tables, first_track
from mapcert.standards.camet04010.rules.design import profiles, spots


def _with_other(draft: DeliveryDraft, table: str, column: int, step: int) -> Evidence:
    """The last row of a table, with a number raised or a chainage moved by some metres."""
    tables = design_tables(draft.lines[0])
    row = first(rows[-1] for name, rows in tables.items() if name == table)
    if (
        table in ("gradients", "curves")
        and (parse_chainage(str(row[3])) or 0) - (parse_chainage(str(row[2])) or 0) <= 100
    ):
        raise Inapplicable
    cell = row[column]
    row[column] = (
        cell + step if isinstance(cell, int | float) else chainage((parse_chainage(str(cell)) or 0) + 100 * step)
    )
    return Evidence(design_tables={f"{name}.csv": as_csv(tables[name]) for name in dict.fromkeys(("sections", table))})


@witness(profiles.design_sections)
def section_longer_in_the_design(draft: DeliveryDraft) -> Evidence:
    return _with_other(draft, "sections", 4, 2)


@witness(profiles.design_speeds)
def speed_limit_above_the_design(draft: DeliveryDraft) -> Evidence:
    first(section for section in draft.lines[0].sections[:1] if section.speed_limits[0].speed > 5)
    tables = design_tables(draft.lines[0])
    tables["speed-limits"][1][4] = draft.lines[0].sections[0].speed_limits[0].speed - 5
    return Evidence(design_tables={f"{name}.csv": as_csv(tables[name]) for name in ("sections", "speed-limits")})


@witness(profiles.design_gradients)
def gradient_steeper_in_the_design(draft: DeliveryDraft) -> Evidence:
    if len(first_track(draft.lines[0])[-1].gradients) == profiles.MOST_PIECES:
        raise Inapplicable
    return _with_other(draft, "gradients", 4, 2)


@witness(profiles.design_curves)
def curve_wider_in_the_design(draft: DeliveryDraft) -> Evidence:
    return _with_other(draft, "curves", 4, 50)


@witness(spots.design_stops)
def stop_point_a_metre_from_the_design(draft: DeliveryDraft) -> Evidence:
    return _with_other(draft, "stops", 3, -1)


@witness(spots.design_signals)
def signal_displaced_from_the_design(draft: DeliveryDraft) -> Evidence:
    return _with_other(draft, "signals", 3, -5)


@witness(spots.design_balises)
def balise_displaced_from_the_design(draft: DeliveryDraft) -> Evidence:
    return _with_other(draft, "balises", 3, -5)


@witness(profiles.design_placed, undecided=True)
def design_that_fits_nowhere(draft: DeliveryDraft) -> Evidence:
    return Evidence(
        design_tables={"speed-limits.csv": as_csv([["起点里程", "终点里程", "限速"], ["K7+001", "K7+020", 33]])}
    )
