"""A station's objects together with the tracks that they stand on."""

from dataclasses import dataclass

from mapcert.standards.vstr021.read.files.extras import ExtrasFile
from mapcert.standards.vstr021.read.files.objects import ObjectsFile
from mapcert.standards.vstr021.read.model.station import Station


@dataclass(frozen=True)
class PlacedObjects:
    station: Station
    file: ObjectsFile


@dataclass(frozen=True)
class PlacedExtras:
    station: Station
    file: ExtrasFile
