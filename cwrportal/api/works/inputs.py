import re
from typing import Any

from django.db.models import Q, QuerySet
from django_scopes import scopes_disabled
from rest_framework import serializers

from cwrportal.api.inputs import Input, a_code, a_day, a_reason, an_id, any_of, moment, text
from cwrportal.api.paging import PageQuery
from works.db.planner import where
from works.registry.models import Claim, Work
from works.registry.numbers import works_numbered
from works.registry.search import matching
from works.tenants.errors import Invalid
from works.tenants.models import Account


class WorkQuery(PageQuery):
    search = text("Words from titles, names or numbers, whatever their case and accents.")
    iswc = text("With or without its punctuation.")
    society_work_number = text("The whole number. That of a merged work finds the survivor.")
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
}
_OF_THE_WORK = {"iswc": "iswc", "society_work_number": "number"}


def _work_ids(iswc: str | None = None, number: str | None = None) -> list[int]:
    """Found first and by society, which is how the indexes of these numbers begin."""
    societies = set(Account.objects.values_list("society", flat=True).distinct())
    with scopes_disabled():  # The ids only narrow the tenant's own claims.
        if number is None:
            works = Work.objects.filter(society__in=societies)
        else:
            numbered = (works_numbered(each, [number.upper()]) for each in societies)
            works = Work.objects.filter(pk__in=[pk for each in numbered for pk in each.values()])
        return list(
            (works if iswc is None else works.filter(iswc=iswc)).values_list("pk", flat=True)
        )


def claims_like(query: dict[str, Any]) -> QuerySet[Claim]:
    wanted = {lookup: query[name] for name, lookup in _LOOKUPS.items() if name in query}
    if named := {field: query[name] for name, field in _OF_THE_WORK.items() if name in query}:
        wanted["work__in"] = _work_ids(**named)
    since = Q(updated_at__gte=query["updated_since"]) if "updated_since" in query else Q()
    return matching(where(Claim.objects.all(), since).filter(**wanted), query.get("search", ""))


class CollectionQuery(Input):
    country = a_code("One country's TIS code, such as 0276.")
    on = a_day("As things stood at the end of that day. Left out: now.")

    def validate_country(self, country: str) -> str:
        return country.zfill(4)


class WithdrawalSerializer(Input):
    reason = a_reason("For the claim's history. The society's staff read it.", needed=False)


def claim_ids(help_text: str, *, needed: bool = True) -> serializers.ListField:
    return serializers.ListField(
        child=an_id("A claim's id.", needed=True),
        required=needed,
        allow_empty=False,
        max_length=10_000,
        help_text=help_text,
    )


def claims_named(ids: list[int]) -> list[Claim]:
    found = Claim.objects.only("pk").in_bulk(ids)
    if unknown := set(ids) - found.keys():
        raise Invalid(claim_ids=f"No claim has the id {min(unknown)}. Take ids from `works/`.")
    return list(found.values())


def account_named(given: dict[str, Any], field: str) -> Account:
    """For staff: the account of the publisher whose code is in that field."""
    if account := Account.objects.filter(publisher__code=given[field]).first():
        return account
    raise Invalid(**{field: "No publisher with an account here has that code. Check it."})


class TransferSerializer(Input):
    from_publisher = a_code("The seller's code.")
    to_publisher = a_code("The buyer's code. Its account must be approved.")
    as_of = a_day("The day it took effect: today, unless you give an earlier one.")
    reason = a_reason("Both publishers read it.")
    claim_ids = claim_ids("Left out: all the seller's live claims.", needed=False)
