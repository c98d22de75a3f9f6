"""The society's registry."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from django.contrib import admin
from django.db.models import Q
from django.http import Http404, HttpRequest
from django.utils.html import format_html_join
from django.utils.text import Truncator

from cwrportal.staff import cells, filters
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.templatetags import cwr
from cwrportal.web.claims import claims_by_work
from ingest.uploads.models import TransactionResult
from works.agreements.models import Agreement
from works.catalogue.versions import load_works
from works.domain import work as domain
from works.domain.identifiers import printed_iswc
from works.registry import selectors
from works.registry.models import Claim, ClaimEvent, Work
from works.registry.search import matching
from works.registry.under_agreement import agreements_behind

_LATEST_TRANSACTIONS = 10


class WorkFilters(filters.Filters):
    hint = "Title, writer, ISWC, IPI or work number"
    publisher = filters.publisher(method="with_claim")
    status = filters.choice("Claim", Claim.Status.choices, method="with_claim")
    iswc = filters.choice("ISWC", [("yes", "Has one"), ("no", "Has none")], method="with_iswc")

    def search(self, rows: Rows, words: str) -> Rows:
        """A whole ISWC or society work number is found by its index, and means that work alone."""
        number = re.sub(r"[-. ]", "", words.upper())
        for exact in (Q(number=number), Q(iswc=number)):
            if Work.objects.filter(exact).exists():
                return rows.filter(exact)
        return rows.filter(pk__in=matching(Claim.objects.all(), words).values("work"))

    def with_claim(self, rows: Rows, name: str, value: object) -> Rows:
        """The publisher and the status must be of one claim, so the first of them applies both."""
        chosen = self.form.cleaned_data
        if name == "status" and chosen["publisher"]:
            return rows
        like = {"account": chosen["publisher"], "status": chosen["status"]}
        claims = Claim.objects.filter(**{key: each for key, each in like.items() if each})
        return rows.filter(pk__in=claims.values("work"))

    def with_iswc(self, rows: Rows, name: str, value: str) -> Rows:
        return rows.filter(iswc__isnull=value == "no")


class ShownClaim(NamedTuple):
    claim: Claim
    events: list[ClaimEvent]  # Newest first.
    event: ClaimEvent  # The one whose version is shown.
    stated: domain.Work
    results: Rows
    agreements: list[Agreement]


class Works(Screen):
    slug, title = "works", "Works"
    when_empty = "A work appears here once a publisher's file has registered it."
    filters = WorkFilters
    order = ("-number",)
    list_display = ("work", "work_number", "printed_iswc", "claimed_by", "registered")
    page_template = "staff/work.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        return Work.objects.all()

    def complete(self, rows: Sequence[Any]) -> None:
        claims = claims_by_work(work.pk for work in rows)
        for work in rows:
            work.listed_claims = claims[work.pk]

    def work(self, work: Any) -> str:
        credits = next((claim.version.credits for claim in work.listed_claims), "")
        return cells.with_note(cells.link(work), Truncator(credits).chars(90))

    def work_number(self, work: Work) -> str:
        return cells.identifier(work.number)

    @admin.display(description="ISWC")
    def printed_iswc(self, work: Work) -> str:
        return cells.identifier(printed_iswc(work.iswc or ""))

    def claimed_by(self, work: Any) -> str:
        claims = [
            (cells.link(claim.account), _badge_if_not_registered(claim))
            for claim in work.listed_claims
        ]
        return cells.stacked(format_html_join("", "<span>{} {}</span>", claims), "")

    def registered(self, work: Work) -> str:
        return cells.moment(work.created_at)

    def about(self, request: HttpRequest, row: Work) -> dict[str, Any]:
        """With ?version=<a claim event's id>, that claim is shown as it then stood."""
        wanted, claims = request.GET.get("version"), claims_by_work([row.pk])[row.pk]
        histories = [selectors.history_of(claim) for claim in claims]
        events = [next((e for e in each if str(e.pk) == wanted), each[0]) for each in histories]
        if wanted and all(str(event.pk) != wanted for event in events):
            raise Http404
        stated = load_works([event.version for event in events])
        results = TransactionResult.objects.select_related("submission").order_by("-pk")
        latest = [results.filter(claim=claim)[:_LATEST_TRANSACTIONS] for claim in claims]
        behind = agreements_behind(claims, stated)
        shown = map(ShownClaim, claims, histories, events, stated, latest, behind)
        return {"work": row, "claims": list(shown)}


def _badge_if_not_registered(claim: Claim) -> str:
    is_usual = claim.status == Claim.Status.REGISTERED
    return "" if is_usual else cells.badge(cwr.badge(claim.get_status_display()))
