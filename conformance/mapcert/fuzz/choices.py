"""The words that the two commands' options take. Light enough for every start of the command line to import."""

from enum import StrEnum


class Part(StrEnum):
    CHECK = "check"
    JOURNEYS = "journeys"
    MUTATION = "mutation"
    GUIDED = "guided"


class Level(StrEnum):
    BASIC = "basic"
    FULL = "full"
