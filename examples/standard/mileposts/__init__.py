"""A made-up standard for lists of mileposts."""

from collections.abc import Iterable
from typing import Any

from mapcert.core.delivery import Claim, Delivery
from mapcert.core.interface.standard import Checker, Maker, Standard
from mapcert.core.profile import Profile
from mapcert.core.reading import Reading, readings_in
from mapcert.support.i18n import messages

_ = messages(__name__)


class Mileposts(Standard):
    def recognise(self, delivery: Delivery, profile: Profile, asked: bool) -> Claim:
        from mileposts import read

        return read.recognise(delivery)

    def load_readings(self) -> Iterable[Reading[Any]]:
        from mileposts import readings

        return readings_in(readings)

    def load_checker(self) -> Checker:
        from mileposts import clauses, read, rules

        return Checker(examine=read.examine, rules=rules.RULES, clauses=clauses.CLAUSES)

    def load_maker(self) -> Maker[Any]:
        from mileposts import make

        return Maker[make.Draft](
            build=make.build,
            default_size=5,
            edge_cases={"a-kilometre-apart": lambda: ["0", "1000"]},
            write=make.write,
            load=make.load,
            faults=make.FAULTS,
        )


STANDARD = Mileposts("mileposts", "Mileposts 1", _("Lists of mileposts"))
