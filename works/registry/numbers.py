"""A society's work numbers. That of a merged Work goes on naming the Work that absorbed it."""

from collections.abc import Iterable

from django_scopes import scopes_disabled

from works.db.bulk import batches
from works.registry.models import Work
from works.tenants.models import Society


def _survivor(work_id: int, merged_into: int | None) -> int:
    while merged_into:
        work_id = merged_into
        merged_into = Work.objects.values_list("merged_into", flat=True).get(pk=work_id)
    return work_id


def works_numbered(society_id: int, numbers: Iterable[str]) -> dict[str, int]:
    return {
        number: _survivor(pk, merged_into)
        for batch in batches(numbers)
        for number, pk, merged_into in Work.objects.filter(
            society=society_id, number__in=batch
        ).values_list("number", "pk", "merged_into")
    }


def survivors_of(number: str) -> list[int]:
    """The Works that absorbed one with this number, in any society. For narrowing scoped claims."""
    with scopes_disabled():
        merged = Work.objects.filter(
            society__in=Society.objects.all(), number=number, merged_into__isnull=False
        )
        return [_survivor(*each) for each in merged.values_list("pk", "merged_into")]
