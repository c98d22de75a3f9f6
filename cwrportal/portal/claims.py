"""The publisher's registered works. Each is its claim at one society."""

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.lists import ListForm, chips, page_of
from cwrportal.web.tenancy import MemberRequest
from ingest.uploads.models import TransactionResult
from works.catalogue.versions import load_works
from works.registry.models import Claim
from works.registry.search import matching
from works.registry.selectors import claims, history_of
from works.tenants.selectors import accounts

STATUSES = [("", "Any status"), *Claim.Status.choices]


class WorkFilters(ListForm):
    society = forms.CharField(required=False, max_length=3)
    status = forms.ChoiceField(required=False, choices=STATUSES)


@for_publishers
@require_safe
def work_list(request: MemberRequest) -> HttpResponse:
    filters = WorkFilters(request.GET).read()
    mine = accounts()
    chosen = [each for each in mine if filters["society"] in ("", each.society.code)]
    rows = matching(Claim.objects.filter(account__in=chosen), filters["q"])
    if filters["status"]:
        rows = rows.filter(status=filters["status"])
    # Finding the page apart from its joins lets the database read it straight from an index.
    page = page_of(request, rows.only("pk"), filters)
    page.rows = list(claims().filter(pk__in=[row.pk for row in page.rows]).order_by("-pk"))
    societies = [("", "All societies"), *((a.society.code, a.society.name) for a in mine)]
    context = {
        "section": "works",
        "page": page,
        "societies": chips(request, "society", societies) if len(mine) > 1 else [],
        "statuses": chips(request, "status", STATUSES),
        "is_filtered": any(filters.values()),
    }
    return render(request, "portal/works.html", context)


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
        "is_earlier": shown.version_id != claim.version_id,
        "work": load_works([shown.version])[0],
        "source": TransactionResult.objects.filter(claim=claim, event=shown).first(),
        "elsewhere": claims()
        .filter(account__in=accounts(), submitter_work_number=claim.submitter_work_number)
        .exclude(pk=pk),
    }
    return render(request, "portal/work.html", context)
