"""The claims for a page of works."""

from collections.abc import Iterable

from django_scopes import scopes_disabled

from works.registry import selectors
from works.registry.models import Claim


def claims_by_work(work_ids: Iterable[int]) -> dict[int, list[Claim]]:
    """The works in the order given, each with the claims that the tenant may see, oldest first."""
    found: dict[int, list[Claim]] = {pk: [] for pk in work_ids}
    # Given the tenant and the works at once, SQLite walks all the tenant's claims.
    with scopes_disabled():
        of_anyone = Claim.objects.filter(work__in=list(found)).values("pk")
    for claim in selectors.claims().filter(pk__in=of_anyone).order_by("pk"):
        found[claim.work_id].append(claim)
    return found
