import re
from typing import Any

from django.db.models import QuerySet

from cwrportal.api.inputs import any_of, moment, text
from cwrportal.api.paging import PageQuery
from works.registry.models import Claim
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
    "iswc": "work__iswc",
    "society_work_number": "work__number",
    "submitter_work_number": "submitter_work_number",
    "society": "account__society__code",
    "publisher": "account__publisher__code",
    "status": "status__in",
    "updated_since": "updated_at__gte",
}


def claims_like(query: dict[str, Any]) -> QuerySet[Claim]:
    wanted = {lookup: query[name] for name, lookup in _LOOKUPS.items() if name in query}
    if "iswc" in query or "society_work_number" in query:  # Their indexes start with the society.
        wanted["work__society__in"] = Account.objects.values("society")
    return matching(Claim.objects.filter(**wanted), query.get("search", ""))
