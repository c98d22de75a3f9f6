"""The publisher's own agreements, and where each is on file."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.agreements.entering import tell_of_filing
from cwrportal.portal.agreements.fields import society_names
from cwrportal.portal.catalogue.forms import SocietyNumberForm
from cwrportal.portal.lists import ListForm, page_of
from cwrportal.web.display.agreements import badge_of_term
from cwrportal.web.display.revisions import changes_of_agreement
from cwrportal.web.tenancy import MemberRequest
from ingest.catalogue.agreements import file_agreement, remove_agreement, set_society_numbers
from works.agreements.selectors import agreements
from works.agreements.store import load_terms
from works.audit.selectors import entries_about
from works.catalogue.models import CatalogueAgreement
from works.catalogue.selectors import matching
from works.domain.spelling import agreement_spelt_for_cwr
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.selectors import accounts

MOST_SHOWN = 20


@for_publishers
@require_safe
def agreement_list(request: MemberRequest) -> HttpResponse:
    filters, today = ListForm(request.GET).read(), timezone.localdate()
    rows = matching(CatalogueAgreement.objects.defer("stated"), filters["q"], or_exactly="number")
    page = page_of(request, rows, filters)
    context = {
        "section": "agreements",
        "page": page,
        "agreements": [(row, badge_of_term(row, today)) for row in page.rows],
    }
    return render(request, "portal/catalogue/agreements.html", context)


@for_publishers
@require_safe
def agreement_page(request: MemberRequest, pk: int) -> HttpResponse:
    row, mine = get_object_or_404(CatalogueAgreement.objects, pk=pk), accounts()
    filed = agreements().filter(account__in=mine, submitter_number=row.number)
    on_file = {each.account_id: each for each in filed}
    latest, spelt = load_terms(each.latest_id for each in filed), agreement_spelt_for_cwr(row.terms)
    current = {
        pk
        for pk, each in on_file.items()
        if agreement_spelt_for_cwr(latest[each.latest_id]) == spelt
    }
    hosted = {each.society.code for each in mine}
    context = {
        "section": "agreements",
        "row": row,
        "badge": badge_of_term(row, timezone.localdate()),
        "filings": [(each, on_file.get(each.pk), each.pk in current) for each in mine],
        "outside": [each for each in row.society_numbers.items() if each[0] not in hosted],
        "form": SocietyNumberForm(),
        "societies": sorted(society_names().values()),
        "history": [(each, changes_of_agreement(each)) for each in entries_about(row)[:MOST_SHOWN]],
    }
    return render(request, "portal/catalogue/agreement.html", context)


@for_publishers
@require_POST
def file(request: MemberRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(CatalogueAgreement.objects, pk=pk)
    require_sender(request)
    account = next((a for a in accounts() if a.society.code == request.POST.get("society")), None)
    try:
        if not account:
            raise Invalid(society=_("Choose a society at which you have an account."))
        filed = file_agreement(row=row, account=account, by=request.membership, at=timezone.now())
    except (Invalid, AlreadyDecided) as error:
        messages.error(request, _("It was not filed. %(error)s") % {"error": error})
    else:
        tell_of_filing(request, filed)
    return redirect("portal:own_agreement", pk)


@for_publishers
@require_POST
def number(request: MemberRequest, pk: int) -> HttpResponse:
    row, form = (
        get_object_or_404(CatalogueAgreement.objects, pk=pk),
        SocietyNumberForm(request.POST),
    )
    require_sender(request)
    try:
        if not form.is_valid():
            raise Invalid(**{name: list(map(str, found)) for name, found in form.errors.items()})
        numbers = {form.cleaned_data["society"]: form.cleaned_data["number"]}
        set_society_numbers(row=row, numbers=numbers, by=request.membership)
    except Invalid as error:
        messages.error(request, _("The number was not saved. %(error)s") % {"error": error})
    else:
        messages.success(request, _("Saved. Works that you send there from now on cite it."))
    return redirect("portal:own_agreement", pk)


@for_publishers
@require_POST
def remove(request: MemberRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(CatalogueAgreement.objects, pk=pk)
    require_sender(request)
    remove_agreement(row=row, by=request.membership)
    messages.success(
        request,
        _("Agreement %(number)s is removed. Its works follow in a moment.") % {"number": row},
    )
    return redirect("portal:own_agreements")
