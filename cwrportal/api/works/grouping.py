"""From the claims that a tenant may see to their works."""

from collections.abc import Iterable

from django.db.models import Exists, OuterRef, QuerySet

from works.registry import selectors
from works.registry.models import Claim


def one_for_each_work(claims: QuerySet[Claim]) -> QuerySet[Claim]:
    """The earliest. Unlike DISTINCT, this lets the database stop once a page is full."""
    return claims.filter(~Exists(claims.filter(work=OuterRef("work"), pk__lt=OuterRef("pk"))))


def claims_by_work(work_ids: Iterable[int]) -> dict[int, list[Claim]]:
    """The works in the order given, and each one's claims oldest first."""
    found: dict[int, list[Claim]] = {pk: [] for pk in work_ids}
    for claim in selectors.claims().filter(work__in=list(found)).order_by("pk"):
        found[claim.work_id].append(claim)
    return found
