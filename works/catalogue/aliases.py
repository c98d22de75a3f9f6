"""One party under several numbers, as when a file from another system numbers it in its own way.

The IPI name number says that they are one, so an agreement of any of them is an agreement of all.
"""

from collections import defaultdict
from collections.abc import Iterable

from django.db.models import Q, QuerySet

from works.catalogue.models import CatalogueParty
from works.db.bulk import batches


def with_aliases(publisher_id: int, wanted: Q) -> QuerySet[CatalogueParty]:
    """Only those with an IPI name number. A writer and a publisher never share one."""
    rows = CatalogueParty.objects.filter(publisher=publisher_id)
    numbers = set(rows.filter(wanted).values_list("ipi_name_number", flat=True)) - {""}
    return rows.filter(ipi_name_number__in=numbers)


def aliases_of(publisher_id: int, numbers: Iterable[str]) -> dict[str, list[str]]:
    """For each of these party numbers, all that the party goes by, that one among them."""
    found = {number: [number] for number in numbers}
    for batch in batches(list(found)):
        same: dict[tuple[str, str], list[str]] = defaultdict(list)
        rows = with_aliases(publisher_id, Q(number__in=batch)).order_by("pk")
        for number, kind, ipi in rows.values_list("number", "kind", "ipi_name_number"):
            same[kind, ipi].append(number)
        found |= {number: group for group in same.values() for number in group if number in found}
    return found
