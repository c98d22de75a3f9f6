"""The claims for a page of works."""

from collections.abc import Iterable

from works.db.planner import looked_up
from works.registry import selectors
from works.registry.models import Claim


def claims_by_work(work_ids: Iterable[int]) -> dict[int, list[Claim]]:
    """The works in the order given, each with the claims that the tenant may see, oldest first."""
    found: dict[int, list[Claim]] = {pk: [] for pk in work_ids}
    for claim in looked_up(selectors.claims(), work__in=list(found)).order_by("pk"):
        found[claim.work_id].append(claim)
    return found
