"""What sending needs of a catalogue's rows. Model instances would cost several times as much."""

from collections.abc import Iterable
from typing import NamedTuple

from works.catalogue.models import CatalogueWork
from works.db.lookups import value_in


class Entry(NamedTuple):
    pk: int
    number: str
    title: str
    digest: str
    version_id: int
    is_removed: bool
    outdated_by: str
    chains_are_derived: bool


def entries(ids: Iterable[int]) -> list[Entry]:
    """In order of id."""
    rows = CatalogueWork.objects.filter(value_in("pk", ids)).order_by("pk")
    return list(map(Entry._make, rows.values_list(*Entry._fields)))
