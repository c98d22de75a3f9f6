import re
from typing import Any

from django.db.models import QuerySet
from django_scopes import scopes_disabled

from cwrportal.api.inputs import any_of, moment, text
from cwrportal.api.paging import PageQuery
from works.registry.models import Claim, Work
from works.registry.search import matching
from works.tenants.models import Account


class WorkQuery(PageQuery):
    search = text("Words from titles, names or numbers, whatever their case and accents.")
    iswc = text("With or without its punctuation.")
    society_work_number = text("The whole number.")
    submitter_work_number = text("The whole number.")
    society = text("A society's code.")
    publisher = text("A publisher's code.")
    status = any_of(Claim.Status.values, "The claim's status.")
    updated_since = moment("The claim changed at or after this time.")

    def validate_iswc(self, iswc: str) -> str:
        return re.sub(r"[-. ]", "", iswc.upper())


_LOOKUPS = {
    "submitter_work_number": "submitter_work_number",
    "society": "account__society__code",
    "publisher": "account__publisher__code",
    "status": "status__in",
    "updated_since": "updated_at__gte",
}
_OF_THE_WORK = {"iswc": "iswc", "society_work_number": "number"}


def _work_ids(named: dict[str, str]) -> list[int]:
    """Found first and by society, which is how the indexes of these numbers begin."""
    societies = set(Account.objects.values_list("society", flat=True).distinct())
    with scopes_disabled():  # The ids only narrow the tenant's own claims.
        return list(
            Work.objects.filter(society__in=societies, **named).values_list("pk", flat=True)
        )


def claims_like(query: dict[str, Any]) -> QuerySet[Claim]:
    wanted = {lookup: query[name] for name, lookup in _LOOKUPS.items() if name in query}
    if named := {field: query[name] for name, field in _OF_THE_WORK.items() if name in query}:
        wanted["work__in"] = _work_ids(named)
    return matching(Claim.objects.filter(**wanted), query.get("search", ""))
