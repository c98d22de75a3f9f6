from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db.models import Count, Max, QuerySet
from django.utils.translation import gettext_lazy as _

from ingest.iswc_requests.eligibility import obstacles, outside_its_remit
from ingest.iswc_requests.models import IswcOrder, OrderedWork
from works.catalogue.models import CatalogueWork
from works.catalogue.models.entries import LACKS_AN_ISWC
from works.catalogue.selectors import catalogue_works, current_works
from works.domain.iswc import Obstacle, societies_of
from works.domain.iswc_errors import Error, Fault
from works.domain.societies import society_name
from works.tenants.models import Account
from works.tenants.selectors import accounts

ELIGIBILITY = {
    "eligible": _("Eligible"),
    "not_eligible": _("Not eligible"),
    Obstacle.UNIDENTIFIED.value: _("IPI number missing or wrong"),
    Obstacle.NO_SOURCE.value: _("Source missing"),
    Obstacle.PUBLIC_DOMAIN.value: _("Public domain"),
    Obstacle.NO_SOCIETY.value: _("No society"),
}
_NO_AGENCY = Fault(
    Error.NOT_ELIGIBLE,
    "No creator, original publisher or administrator has a society, so no agency can allocate.",
    "Add their societies.",
)


def orders() -> QuerySet[IswcOrder]:
    return IswcOrder.objects.select_related("job", "by", "submission")


def counts_of(some: Iterable[IswcOrder]) -> dict[int, Counter[str]]:
    """Each order's works by state, in one query."""
    counts = {each.pk: Counter[str]() for each in some}
    items = OrderedWork.objects.filter(order__in=list(counts)).values_list("order", "state")
    for pk, state, count in items.annotate(Count("pk")):
        counts[pk][state] = count
    return counts


def hosted_agencies() -> list[Account]:
    """The accounts through which the publisher may ask."""
    return [
        e for e in accounts() if e.may_request_iswcs and e.standing == Account.Standing.APPROVED
    ]


def works_lacking() -> QuerySet[CatalogueWork]:
    return catalogue_works().filter(iswc="")


def with_eligibility(only: str) -> QuerySet[CatalogueWork]:
    """Of the works that lack an ISWC. `only` is one of ELIGIBILITY."""
    clear = ["", Obstacle.NO_SOCIETY.value] if hosted_agencies() else [""]
    barring = [each.value for each in Obstacle if each.value not in clear]
    wanted = {"eligible": clear, "not_eligible": barring}.get(only, [only] * (only in barring))
    return catalogue_works().filter(LACKS_AN_ISWC, iswc_obstacle__in=wanted)


class Prospect(NamedTuple):
    row: CatalogueWork
    obstacles: list[Fault]
    societies: list[str]  # The codes of those whose remit it is in.
    last_asked: OrderedWork | None

    @property
    def society_names(self) -> list[str]:
        return list(map(society_name, self.societies))


def prospects_of(rows: Sequence[CatalogueWork]) -> list[Prospect]:
    """In a fixed number of queries."""
    asked = OrderedWork.objects.filter(work__in=rows).exclude(state=OrderedWork.State.LEFT_OUT)
    latest = asked.values("work").annotate(last=Max("pk")).values("last")
    items = {
        e.work_id: e for e in OrderedWork.objects.filter(pk__in=latest).select_related("order")
    }
    has_hosted, found = bool(hosted_agencies()), []
    for row, work in zip(rows, current_works(rows), strict=True):
        faults, societies = obstacles(work), societies_of(work)
        if not faults and (fault := outside_its_remit(work, next(iter(societies), ""))):
            if fault.error is not Error.NOT_ELIGIBLE:
                faults = [fault]
            elif not societies and not has_hosted:
                faults = [_NO_AGENCY]
        found.append(Prospect(row, faults, societies, items.get(row.pk)))
    return found
