"""The publishers that have an account with the society."""

from typing import Any

from django.contrib import admin
from django.db.models import OuterRef, Q, Subquery
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils import timezone

from cwrportal.staff import cells, filters
from cwrportal.staff.dashboard.periods import PERIODS, USUAL
from cwrportal.staff.figures import totals_of
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.staff.transfers import transfer
from cwrportal.templatetags import cwr
from cwrportal.web.tenancy import MemberRequest
from ingest.uploads.intake import intake_since
from ingest.uploads.models import Submission
from ingest.uploads.selectors import submissions
from works.agreements.models import Agreement
from works.conflicts.models import Conflict, Participant
from works.registry.selectors import live_claims
from works.tenants.models import Account, Sender

_TONES: dict[str, str] = {
    Account.Standing.APPROVED: "good",
    Account.Standing.PENDING: "warn",
    Account.Standing.REFUSED: "quiet",
    Account.Standing.SUSPENDED: "bad",
}


class PublisherFilters(filters.Filters):
    hint = "Name, sender code or IPI name number"
    standing = filters.choice("Standing", Account.Standing.choices)

    def search(self, rows: Rows, words: str) -> Rows:
        senders = Sender.objects.filter(
            Q(name__icontains=words) | Q(ipi_name_number__contains=words)
        )
        return rows.filter(
            Q(publisher__name__icontains=words)
            | Q(publisher__code__iexact=words)
            | Q(pk__in=senders.values("account"))
        )


class Publishers(Screen):
    slug, title = "publishers", "Publishers"
    when_empty = "Ask the operator of this site to open an account for each of your publishers."
    filters = PublisherFilters
    order = ("publisher__name", "pk")
    list_display = ("name", "sender_code", "ipi_name_number", "standing_badge", "latest_file")
    page_template = "staff/publisher.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        # A subquery is scoped. A join would also see the files that a publisher only checked.
        sent = Submission.objects.filter(account=OuterRef("pk")).order_by("-pk")
        return Account.objects.select_related("publisher").annotate(
            last_sent_at=Subquery(sent.values("received_at")[:1])
        )

    @admin.display(description="Publisher")
    def name(self, account: Account) -> str:
        return cells.link(account)

    def sender_code(self, account: Account) -> str:
        return cells.identifier(account.publisher.code)

    @admin.display(description="IPI name number")
    def ipi_name_number(self, account: Account) -> str:
        return cells.identifier(account.publisher.ipi_name_number)

    @admin.display(description="Standing")
    def standing_badge(self, account: Account) -> str:
        return cells.badge(cwr.badge(account.get_standing_display(), _TONES[account.standing]))

    def latest_file(self, account: Any) -> str:
        return cells.moment(account.last_sent_at) if account.last_sent_at else "None yet"

    def about(self, request: HttpRequest, row: Account) -> dict[str, Any]:
        sent = submissions().filter(account=row)
        since = PERIODS[USUAL].spans(timezone.localdate())[0].first
        return {
            "account": row,
            "standing": self.standing_badge(row),
            "senders": Sender.objects.filter(account=row).order_by("name"),
            "claim_count": live_claims(row).count(),
            "case_count": Participant.objects.filter(
                account=row, conflict__state=Conflict.State.OPEN
            ).count(),
            "since": since,
            "totals": totals_of(intake_since(sent, since), publisher=row.pk),
            "agreement_count": Agreement.objects.filter(account=row).count(),
            "latest": sent.order_by("-pk")[:10],
        }

    def get_urls(self) -> list[URLPattern]:
        everything = self.form_route("<int:pk>/transfer/", self.transfer, "transfer")
        return [*super().get_urls(), everything]

    def transfer(self, request: MemberRequest, pk: int) -> HttpResponseBase:
        source = self.row(request, pk)
        return transfer(request, source, live_claims(source))
