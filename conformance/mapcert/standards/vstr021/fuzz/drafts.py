"""Changes to a draft that certifying a reader needs."""

from mapcert.standards.vstr021.make.builder import link
from mapcert.standards.vstr021.make.drafts import DeliveryDraft
from mapcert.standards.vstr021.read.checksums import Seal


def simplify(draft: DeliveryDraft) -> None:
    for file in draft.files():
        file.seal = Seal() if file.seal == draft.seal else file.seal
    draft.seal = Seal()


def relink(draft: DeliveryDraft) -> None:
    for station in draft.stations:
        if station.objects and station.geometry:
            for index, record in enumerate(station.objects.records):
                record.key = str(index)
            station.objects.listing = None
            link(station.objects, station.geometry)
