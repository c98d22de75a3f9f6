"""The publisher's registered works. Each is its claim at one society."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe
from django_scopes import scopes_disabled

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.conflicts.forms import ReasonForm, show_refusal
from cwrportal.portal.conflicts.shares import standing_of
from cwrportal.portal.lists import SocietyListForm, by_society, chips, page_of
from cwrportal.web.display.own_cases import rows_of
from cwrportal.web.tenancy import MemberRequest
from ingest.uploads.models import TransactionResult
from works.catalogue.versions import load_works
from works.conflicts.selectors import cases_of
from works.registration.services import withdraw_claim
from works.registry.models import Claim, ClaimEvent
from works.registry.search import matching
from works.registry.selectors import claims, former_numbers, history_of
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.selectors import accounts

STATUSES = [("", _("Any status")), *Claim.Status.choices]


class WorkFilters(SocietyListForm):
    status = forms.ChoiceField(required=False, choices=STATUSES)


@for_publishers
@require_safe
def work_list(request: MemberRequest) -> HttpResponse:
    filters = WorkFilters(request.GET).read()
    chosen, societies = by_society(request, filters)
    rows = matching(Claim.objects.filter(account__in=chosen), filters["q"])
    if filters["status"]:
        rows = rows.filter(status=filters["status"])
    # Finding the page apart from its joins lets the database read it straight from an index.
    page = page_of(request, rows.only("pk"), filters)
    page.rows = list(claims().filter(pk__in=[row.pk for row in page.rows]).order_by("-pk"))
    context = {
        "section": "works",
        "page": page,
        "societies": societies,
        "statuses": chips(request, "status", STATUSES),
        "is_filtered": any(filters.values()),
    }
    return render(request, "portal/works.html", context)


def _former_numbers(claim: Claim, events: list[ClaimEvent]) -> list[str]:
    """Those that the claim has had, and those of the Works merged into its own."""
    with scopes_disabled():  # Works are the society's, but their numbers are no secret.
        absorbed = former_numbers(claim.work)
    return sorted({*absorbed, *(each.work_number for each in events)} - {claim.work.number})


@for_publishers
@require_safe
def work_page(request: MemberRequest, pk: int) -> HttpResponse:
    claim = get_object_or_404(claims(), pk=pk)
    events = history_of(claim)
    wanted = request.GET.get("version", "")
    shown = next((event for event in events if wanted in ("", str(event.pk))), None)
    if shown is None:
        raise Http404
    context = {
        "section": "works",
        "claim": claim,
        "events": events,
        "shown": shown,
        "is_live": claim.status not in Claim.ENDED,
        "standing": standing_of(claim),
        "cases": rows_of(list(cases_of(claim)), request.membership.tenant),
        "former_numbers": _former_numbers(claim, events),
        "is_earlier": shown.version_id != claim.version_id,
        "work": load_works([shown.version])[0],
        "source": TransactionResult.objects.filter(
            claim=claim, event__version=shown.version_id
        ).last(),
        "elsewhere": claims()
        .filter(account__in=accounts(), submitter_work_number=claim.submitter_work_number)
        .exclude(pk=pk),
    }
    return render(request, "portal/work.html", context)


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def withdraw(request: MemberRequest, pk: int) -> HttpResponse:
    """?case= names the case to go back to."""
    claim, member = get_object_or_404(claims(), pk=pk), request.membership
    require_sender(request)
    cases = list(cases_of(claim))
    origin = next((each for each in cases if str(each.pk) == request.GET.get("case")), None)
    back = reverse("portal:case", args=[origin.pk]) if origin else reverse("portal:work", args=[pk])
    if claim.status in Claim.ENDED:
        is_withdrawn = claim.status == Claim.Status.WITHDRAWN
        messages.info(
            request,
            gettext("This claim has already been withdrawn.")
            if is_withdrawn
            else gettext("This claim has already been transferred."),
        )
        return redirect(back)
    form = ReasonForm(request.POST if request.method == "POST" else None)
    status = 422 if form.errors else 200
    if form.is_valid():
        try:
            withdraw_claim(claim=claim, **form.cleaned_data, by=member, at=timezone.now())
        except (Invalid, AlreadyDecided) as error:
            status = show_refusal(form, error)
        else:
            messages.success(
                request, gettext("Your claim %(claim)s is withdrawn.") % {"claim": claim}
            )
            return redirect(back)
    context = {
        "section": "works",
        "claim": claim,
        "rows": [row for row in rows_of(cases, member.tenant) if row.is_pending],
        "form": form,
        "back": back,
    }
    return render(request, "portal/withdraw.html", context, status=status)
