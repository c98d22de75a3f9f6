from collections.abc import Sequence
from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern
from django.utils.html import format_html_join
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells
from cwrportal.staff.acting import BulkAction
from cwrportal.staff.duplicates.outcomes import in_words
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.staff.transfers import transfer
from cwrportal.staff.works.claims import shown_claims
from cwrportal.staff.works.collecting import collecting
from cwrportal.staff.works.filters import WorkFilters
from cwrportal.templatetags import cwr
from cwrportal.web.claims import claims_by_work
from cwrportal.web.tenancy import MemberRequest
from works.domain.identifiers import printed_iswc
from works.iswc.numbered import with_metadata
from works.registry import selectors
from works.registry.models import Claim, Work
from works.tenants.errors import Invalid


class Works(Screen):
    slug, title = "works", gettext_lazy("Works")
    when_empty = gettext_lazy("A work appears here once a publisher's file has registered it.")
    filters = WorkFilters
    order = ("-number",)
    list_display = ("work", "work_number", "printed_iswc", "claimed_by", "registered")
    page_template = "staff/work.html"
    bulk_actions = (
        BulkAction(gettext_lazy("Transfer this publisher's claims"), "admin:works_work_transfer"),
    )

    def get_queryset(self, request: HttpRequest) -> Rows:
        return Work.objects.filter(merged_into=None)

    def bulk_actions_for(self, request: HttpRequest) -> list[BulkAction]:
        return super().bulk_actions_for(request) if request.GET.get("publisher") else []

    def complete(self, rows: Sequence[Any]) -> None:
        claims = claims_by_work(work.pk for work in rows)
        for work in rows:
            work.listed_claims = claims[work.pk]

    @admin.display(description=gettext_lazy("Work"))
    def work(self, work: Any) -> str:
        credits = next((claim.version.credits for claim in work.listed_claims), "")
        return cells.with_note(cells.link(work), Truncator(credits).chars(90))

    @admin.display(description=gettext_lazy("Work number"))
    def work_number(self, work: Work) -> str:
        return cells.identifier(work.number)

    @admin.display(description=gettext_lazy("ISWC"))
    def printed_iswc(self, work: Work) -> str:
        return cells.identifier(printed_iswc(work.iswc)) if work.iswc else _("None")

    @admin.display(description=gettext_lazy("Claimed by"))
    def claimed_by(self, work: Any) -> str:
        claims = [
            (cells.link(claim.account), _badge_if_not_registered(claim))
            for claim in work.listed_claims
        ]
        return cells.stacked(format_html_join("", "<span>{} {}</span>", claims) or _("Nobody"), "")

    @admin.display(description=gettext_lazy("Registered"))
    def registered(self, work: Work) -> str:
        return cells.moment(work.created_at)

    def row(self, request: HttpRequest, pk: int) -> Any:
        return get_object_or_404(Work.objects.all(), pk=pk)

    def page_view(self, request: HttpRequest, pk: int, **refused: Any) -> HttpResponseBase:
        work = self.row(request, pk)
        if not work.merged_into_id:
            return super().page_view(request, pk, **refused)
        survivor, query = selectors.survivor_of(work), request.GET.urlencode()
        messages.info(
            request,
            _("%(merged)s is now part of this work, %(survivor)s.")
            % {"merged": work.number, "survivor": survivor.number},
        )
        return redirect(cells.address_of(survivor) + (f"?{query}" if query else ""))

    def about(self, request: HttpRequest, row: Work) -> dict[str, Any]:
        """With ?version=<a claim event's id>, that claim is shown as it then stood."""
        claims = shown_claims(row, request.GET.get("version"))
        return {
            "work": row,
            "claims": claims,
            "numbered": with_metadata([row])[0] if row.iswc else None,
            "can_split": sum(each.claim.status not in Claim.ENDED for each in claims) > 1,
            "former_numbers": selectors.former_numbers(row),
            "cases": row.conflicts.order_by("-pk"),
            "duplicates": [
                (pair, pair.older if pair.newer == row else pair.newer)
                for pair in selectors.duplicates_of(row)
            ],
            "regroupings": in_words(selectors.regroupings_of(row), row),
            "collecting": collecting(row, request.GET),
        }

    def get_urls(self) -> list[URLPattern]:
        return [*super().get_urls(), self.post_route("transfer/", self.transfer, "transfer")]

    def transfer(self, request: MemberRequest) -> HttpResponseBase:
        """The claims on the selected works, of the publisher and status in the list's filters."""
        chosen = self.filters(request.GET, self.get_queryset(request), request=request)
        if not (chosen.is_valid() and (source := chosen.form.cleaned_data["publisher"])):
            raise Invalid(publisher=_("Filter the list by the publisher whose claims are to pass."))
        selection = self.selection(request)
        claims = chosen.claims().filter(work__in=selection.rows.values("pk"))
        return transfer(request, source, claims.exclude(status__in=Claim.ENDED), selection)


def _badge_if_not_registered(claim: Claim) -> str:
    is_usual = claim.status == Claim.Status.REGISTERED
    return "" if is_usual else cells.badge(cwr.claim_badge(claim))
