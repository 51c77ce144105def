"""The words that the fuzzing commands' options take. They stand here so that a check need not load the fuzzers."""

from enum import StrEnum


class Part(StrEnum):
    CHECK = "check"
    JOURNEYS = "journeys"
    MUTATION = "mutation"
    GUIDED = "guided"


class Level(StrEnum):
    BASIC = "basic"
    FULL = "full"
