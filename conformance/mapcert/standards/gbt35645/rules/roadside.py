"""Toll plazas, cameras and warning signs (tables 41 to 47)."""

from collections.abc import Iterator

from mapcert.core.report import Severity
from mapcert.core.rule import Topic
from mapcert.core.violation import Outcome
from mapcert.standards.gbt35645 import readings
from mapcert.standards.gbt35645.rules import RULES
from mapcert.standards.gbt35645.rules.anchoring import anchored
from mapcert.standards.gbt35645.schema import code_list
from mapcert.support.i18n import Text, messages
from mapcert.tables.query.tables import Tables

_ = messages(__name__)
rule = RULES.topic(Topic.CONSISTENCY)

_LEVEL_CROSSING_SIGNS = "('12801', '12901', '13001', '13101', '13102', '13103')"


@RULES.topic(Topic.NETWORK)("toll-links-adjoin", clause="5.11.2")
def toll_links_adjoin(tables: Tables) -> Iterator[Outcome]:
    """A toll plaza lies between two links that meet at its entry node.

    Cure: Name as the exit link the one that continues from the entry node.
    """
    yield tables.violations(
        "toll_plaza",
        f"""SELECT t._id, t.entry_link, t.entry_node
           FROM toll_plaza t JOIN link e ON e.id = t.entry_link JOIN {anchored(tables)} x ON x.id = t.exit_link
           WHERE t.entry_node IN (e.start_node, e.end_node)
             AND (t.entry_node NOT IN (x.start_node, x.end_node) OR x.id = e.id)""",
        _("{object}: the exit link {value} does not continue the entry link {entry_link} at node {entry_node}"),
        column="exit_link",
    )


@rule("toll-lane-count", clause="5.11.2", also=["5.11.3"])
def toll_lane_count(tables: Tables) -> Iterator[Outcome]:
    """A toll plaza has as many rows in table 42 as it has lanes.

    A plaza with no rows at all, or with a total of 0, is taken as not surveyed.

    Cure: Add the missing lanes, or mend the total.
    """
    yield tables.violations(
        "toll_plaza",
        """SELECT t._id, count(*) AS expected, abs(expected - t.lanes) AS extent
           FROM toll_plaza t JOIN toll_lane l ON l.toll_plaza = t.id
           WHERE t.lanes > 0 GROUP BY t._id, t.lanes HAVING expected <> t.lanes""",
        _("{object} has a lane total of {value}, but table 42 lists {expected}"),
        column="lanes",
        complete=["toll_lane"],
    )


@rule("etc-excludes-other-payment", clause="5.11.3")
def etc_excludes_other_payment(tables: Tables) -> Iterator[Outcome]:
    """An ETC lane takes no other payment.

    Cure: Set the payment to 1 for an ETC lane, or clear bit 0.
    """
    yield tables.where(
        "toll_lane",
        "payment & 1 = 1 AND payment > 1",
        _("{object} has the payment mask {payment:08b}, which joins ETC (bit 0) with another way to pay"),
        column="payment",
    )


@rule("toll-fee-type-fits-plazas", clause="5.11.4")
def toll_fee_type_fits_plazas(tables: Tables) -> Iterator[Outcome]:
    """A fee by distance lies between two toll plazas, and a fixed fee names the same plaza twice.

    Cure: Set the type to 0 where the plazas differ, and to 1 where they are the same.
    """
    yield tables.where(
        "toll_fee",
        "(kind = 1) <> (entry_plaza = exit_plaza)",
        _("{object} is of type {value} (0 by distance, 1 fixed), but runs from plaza {entry_plaza} to {exit_plaza}"),
        column="kind",
        expected="1 - kind",
    )


@rule("camera-speed-fits-type", clause="5.13.2", readings=[readings.SPEED_UNIT])
def camera_speed_fits_type(tables: Tables) -> Iterator[Outcome]:
    """A speed camera's limit is at least 1, and other cameras have none.

    A limit on another camera has no effect, and is a warning.

    Cure: Give cameras of types 1 to 3 their limit, and leave it empty or 0 for the others.
    """
    yield tables.where(
        "camera",
        "kind IN (1, 2, 3) AND speed_limit = 0",
        _("{object} measures speed, but has the limit 0"),
        column="speed_limit",
    )
    yield tables.where(
        "camera",
        "kind NOT IN (1, 2, 3) AND speed_limit > 0",
        _("{object} has the speed limit {value}, but a camera of type {kind} does not measure speed"),
        column="speed_limit",
        severity=Severity.WARNING,
    )


@RULES.topic(Topic.RANGE)("sign-code", clause="D", also=["5.14.2", "C.3"], readings=[readings.SIGN_CODES])
def sign_code(tables: Tables) -> Iterator[Outcome]:
    """A sign's type is one of the codes of table D.1.

    Where table C.3 is delivered the signs refer to it, and a code of the supplier's own in it is a warning.

    Cure: Take the five-digit code from table D.1.
    """
    if "sign_category" in tables:
        yield tables.grammar("sign_category", "code", _judge_sign, severity=Severity.WARNING)
    else:
        yield tables.grammar("warning_sign", "sign_code", _judge_sign)


def _judge_sign(code: str) -> Text | None:
    return None if code in code_list("sign_codes") else _("table D.1 has no sign with the code {code}", code=code)


@rule("notice-distance-at-level-crossings", clause="5.14.2", severity=Severity.WARNING)
def notice_distance_at_level_crossings(tables: Tables) -> Iterator[Outcome]:
    """Only the signs of a railway crossing have a distance of advance notice.

    Cure: Set the distance to 0, or mend the sign's type.
    """
    yield tables.where(
        "warning_sign",
        f"notice_distance > 0 AND sign_code NOT IN {_LEVEL_CROSSING_SIGNS}",
        _("{object} gives {value} m of notice, but the sign {sign_code} is not one of a railway crossing"),
        column="notice_distance",
    )
