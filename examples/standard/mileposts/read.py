"""Knows the files, and offers their content to the rules."""

from dataclasses import dataclass

from mapcert.core.delivery import Claim, Delivery
from mapcert.core.run import Run
from mapcert.core.violation import Place
from mapcert.support.i18n import messages

_ = messages(__name__)

MARK = b"MILEPOSTS"


@dataclass(frozen=True)
class Line:
    place: Place
    text: bytes

    @property
    def position(self) -> int | None:
        return int(self.text) if self.text.isdigit() and len(self.text) < 10 else None


@dataclass(frozen=True)
class Road:
    posts: list[tuple[Place, int]]


def recognise(delivery: Delivery) -> Claim:
    return Claim(tuple(file for file in delivery.files if file.head(len(MARK)) == MARK))


def examine(run: Run) -> None:
    for file in run.delivery.files:
        run.options.limits.enforce("memory-file-size", file.size, file.name)
        texts = file.path.read_bytes().splitlines()[1:]
        lines = [Line(Place(file.name, line=number), text) for number, text in enumerate(texts, 2)]
        for line in lines:
            run.check(line)
        posts = [(line.place, line.position) for line in lines if line.position is not None]
        if len(posts) < len(lines):
            run.skip(Road, _("{file} has a line that cannot be read.", file=file.name))
        else:
            run.check(Road(posts))
