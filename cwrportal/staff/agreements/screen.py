"""The agreements filed with the society, and its word on those that await it."""

from functools import partial
from typing import Any

from django.contrib import admin, messages
from django.db.models import Count, Max
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import URLPattern
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from cwrportal.staff import cells
from cwrportal.staff.acting import BulkAction, problems_on
from cwrportal.staff.agreements.filters import AgreementFilters
from cwrportal.staff.agreements.forms import DecisionForm
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.staff.site import site
from cwrportal.templatetags.agreements import agreement_badge
from cwrportal.web.display.agreement_changes import changes_by_version, differences
from cwrportal.web.tenancy import MemberRequest
from ingest.review.agreements import decide_agreements
from works.agreements import selectors
from works.agreements.models import Agreement, Approval
from works.domain.codes import spelt_out
from works.local import writing
from works.registry.under_agreement import claims_under
from works.tenants.errors import AlreadyDecided

_MOST_SHOWN = 10  # Of an agreement's works, or of a selection.


def badges(agreement: Agreement) -> str:
    return render_to_string("components/badges.html", agreement_badge(agreement))


class Agreements(Screen):
    slug, title = "agreements", gettext_lazy("Agreements")
    when_empty = gettext_lazy(
        "Agreements appear here when publishers send them in files or enter them by hand."
    )
    filters = AgreementFilters
    list_display = ("agreement", "parties", "publisher", "term", "standing")
    change_list_template = "staff/agreements/list.html"
    page_template = "staff/agreements/agreement.html"
    bulk_actions = (
        BulkAction(gettext_lazy("Approve"), "admin:works_agreement_approve"),
        BulkAction(gettext_lazy("Refuse"), "admin:works_agreement_refuse"),
    )

    def get_queryset(self, request: HttpRequest) -> Rows:
        return selectors.agreements()

    def is_selectable(self, row: Agreement) -> bool:
        return row.approval == Approval.PENDING

    @admin.display(description=gettext_lazy("Agreement"))
    def agreement(self, row: Agreement) -> str:
        return cells.with_note(cells.link(row), spelt_out("agreement_type", row.agreement_type))

    @admin.display(description=gettext_lazy("Parties"))
    def parties(self, row: Agreement) -> str:
        return cells.with_note(row.assignor, _("to %(acquirers)s") % {"acquirers": row.acquirers})

    @admin.display(description=gettext_lazy("Publisher"))
    def publisher(self, row: Agreement) -> str:
        return cells.link(row.account)

    @admin.display(description=gettext_lazy("Ends"))
    def term(self, row: Agreement) -> str:
        end = writing.short_day(row.ends_on) if row.ends_on else _("No end date")
        return cells.with_note(end, _("from %(day)s") % {"day": writing.short_day(row.starts_on)})

    @admin.display(description=gettext_lazy("Standing"))
    def standing(self, row: Agreement) -> str:
        return cells.with_note(badges(row), row.given_number)

    def about(self, request: HttpRequest, row: Agreement) -> dict[str, Any]:
        versions = selectors.versions_of(row)
        terms = {version.pk: stated for version, stated in versions}
        latest, proposed = versions[0]
        shown = terms[row.in_force_id or latest.pk]
        changes = changes_by_version(list(terms.values()))
        claims = list(claims_under(row).order_by("-pk")[: _MOST_SHOWN + 1])
        return {
            "title": _("Agreement %(number)s") % {"number": row},
            "agreement": row,
            "terms": shown,
            "latest": latest,
            "is_pending": latest.approval == Approval.PENDING,
            "proposed": proposed,
            "proposed_changes": differences(shown, proposed),
            "versions": [(*each, changed) for each, changed in zip(versions, changes, strict=True)],
            "claims": claims[:_MOST_SHOWN],
            "has_more_claims": len(claims) > _MOST_SHOWN,
            "form": DecisionForm(initial={"seen": latest.pk}),
        }

    def get_urls(self) -> list[URLPattern]:
        routes = super().get_urls()
        for verb, approve in (("approve", True), ("refuse", False)):
            one = partial(self.decide_one, approve=approve)
            routes += [
                self.post_route(f"<int:pk>/{verb}/", one, f"{verb}_one"),
                self.post_route(f"{verb}/", partial(self.decide_selection, approve=approve), verb),
            ]
        return routes

    def decide_one(self, request: MemberRequest, pk: int, approve: bool) -> HttpResponseBase:
        row, form = self.row(request, pk), DecisionForm(request.POST)
        if _decided(request, Agreement.objects.filter(pk=pk), form, approve):
            return redirect(cells.address_of(row))
        return self.page_view(request, pk, form=form)

    def decide_selection(self, request: MemberRequest, approve: bool) -> HttpResponseBase:
        """First it shows what was selected, and asks for the note."""
        selection = self.selection(request)
        pending = selection.rows.filter(approval=Approval.PENDING)
        found = pending.aggregate(total=Count("pk"), seen=Max("latest"))
        if not (total := found["total"]):
            raise AlreadyDecided(_("None of these awaits approval. Select some that do."))
        form = DecisionForm(request.POST if "seen" in request.POST else None, initial=found)
        if _decided(request, pending, form, approve):
            return redirect(selection.list_url)
        context = {
            "title": ngettext("Approve %(count)s agreement", "Approve %(count)s agreements", total)
            % {"count": writing.number(total)}
            if approve
            else ngettext("Refuse %(count)s agreement", "Refuse %(count)s agreements", total)
            % {"count": writing.number(total)},
            "approve": approve,
            "selection": selection,
            "shown": pending.order_by("-pk")[:_MOST_SHOWN],
            "more": max(total - _MOST_SHOWN, 0),
            "form": form,
        }
        return site.page(request, "staff/agreements/decide.html", trail=self.trail, **context)


def _decided(request: MemberRequest, rows: Rows, form: DecisionForm, approve: bool) -> bool:
    if form.is_valid():
        with problems_on(form):
            total = decide_agreements(
                agreements=rows.filter(latest__lte=form.cleaned_data["seen"]),
                approve=approve,
                note=form.cleaned_data["note"],
                by=request.membership,
                at=timezone.now(),
            )
            if approve:
                said = ngettext(
                    "%(count)s agreement approved.", "%(count)s agreements approved.", total
                ) % {"count": writing.number(total)}
            else:
                said = ngettext(
                    "%(count)s agreement refused.", "%(count)s agreements refused.", total
                ) % {"count": writing.number(total)}
            messages.success(request, said)
            return True
    return False
