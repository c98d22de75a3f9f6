"""The publishers that have an account with the society."""

from typing import Any

from django.contrib import admin
from django.db.models import OuterRef, Q, Subquery
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import admitting, cells, filters
from cwrportal.staff.dashboard.periods import PERIODS, USUAL
from cwrportal.staff.figures import totals_of
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.staff.transfers import transfer
from cwrportal.templatetags import people
from cwrportal.web.tenancy import MemberRequest
from ingest.uploads.intake import intake_since
from ingest.uploads.models import Submission
from ingest.uploads.selectors import sent_in_test_mode, submissions
from works.agreements.models import Agreement
from works.conflicts.models import Conflict, Participant
from works.db.counting import counted
from works.people.admitting import approve_account, change_terms, refuse_account, suspend_account
from works.registry.selectors import live_claims
from works.tenants.models import Account, Sender


class PublisherFilters(filters.Filters):
    hint = gettext_lazy("Name, sender code or IPI name number")
    standing = filters.choice(gettext_lazy("Standing"), Account.Standing.choices)
    age = filters.Age("applied_at")

    def search(self, rows: Rows, words: str) -> Rows:
        senders = Sender.objects.filter(
            Q(name__icontains=words) | Q(ipi_name_number__contains=words)
        )
        return rows.filter(
            Q(publisher__name__icontains=words)
            | Q(sender_code__iexact=words)
            | Q(publisher__code__iexact=words)
            | Q(publisher__ipi_name_number__contains=words)
            | Q(pk__in=senders.values("account"))
        )


class Publishers(Screen):
    slug, title = "publishers", gettext_lazy("Publishers")
    when_empty = gettext_lazy(
        "Publishers sign up on this site and apply to you. Their applications appear here."
    )
    filters = PublisherFilters
    order = ("publisher__name", "pk")
    list_display = ("name", "code", "ipi_name_number", "standing_badge", "latest_file")
    page_template = "staff/publisher.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        # A subquery is scoped. A join would also see the files that a publisher only checked.
        sent = Submission.objects.filter(account=OuterRef("pk")).order_by("-pk")
        return Account.objects.select_related("publisher").annotate(
            last_sent_at=Subquery(sent.values("received_at")[:1])
        )

    @admin.display(description=gettext_lazy("Publisher"))
    def name(self, account: Account) -> str:
        return cells.link(account)

    @admin.display(description=gettext_lazy("Sender code"))
    def code(self, account: Account) -> str:
        return cells.identifier(account.sender_code) if account.sender_code else _("None yet")

    @admin.display(description=gettext_lazy("IPI name number"))
    def ipi_name_number(self, account: Account) -> str:
        return cells.identifier(account.publisher.ipi_name_number)

    @admin.display(description=gettext_lazy("Standing"))
    def standing_badge(self, account: Account) -> str:
        return cells.badge(people.account_badge(account))

    @admin.display(description=gettext_lazy("Latest file"))
    def latest_file(self, account: Any) -> str:
        return cells.moment(account.last_sent_at) if account.last_sent_at else _("None yet")

    def about(self, request: HttpRequest, row: Account) -> dict[str, Any]:
        sent = submissions().filter(account=row)
        since = PERIODS[USUAL].spans(timezone.localdate())[0].first
        is_undecided = row.standing in (Account.Standing.PENDING, Account.Standing.REFUSED)
        return {
            **(admitting.application_of(row) if is_undecided else {}),
            "is_undecided": is_undecided,
            "tests": sent_in_test_mode(row.pk).select_related("upload")[:10],
            "account": row,
            "standing": self.standing_badge(row),
            "senders": Sender.objects.filter(account=row).order_by("name"),
            "claim_count": counted(live_claims(row)),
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
        decisions = [
            self.form_route(f"<int:pk>/{name}/", getattr(self, name), name)
            for name in ("approve", "terms", "refuse", "suspend")
        ]
        return [*super().get_urls(), everything, *decisions]

    def approve(self, request: MemberRequest, pk: int) -> HttpResponseBase:
        return admitting.set_terms(request, self.row(request, pk), approve_account, _("Approve"))

    def terms(self, request: MemberRequest, pk: int) -> HttpResponseBase:
        return admitting.set_terms(
            request, self.row(request, pk), change_terms, _("Change the terms")
        )

    def refuse(self, request: MemberRequest, pk: int) -> HttpResponseBase:
        effect = _("The publisher is told why, and may apply again.")
        return admitting.close(request, self.row(request, pk), refuse_account, _("Refuse"), effect)

    def suspend(self, request: MemberRequest, pk: int) -> HttpResponseBase:
        effect = _(
            "Its new files are rejected. Its claims stand, and it can still answer in its cases."
        )
        return admitting.close(
            request, self.row(request, pk), suspend_account, _("Suspend"), effect
        )

    def transfer(self, request: MemberRequest, pk: int) -> HttpResponseBase:
        source = self.row(request, pk)
        return transfer(request, source, live_claims(source))
