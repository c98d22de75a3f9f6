"""The lists of works and of recordings."""

from django import forms
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.catalogue.choosing import ChoiceForm
from cwrportal.portal.lists import ListForm, address, chips, page_of
from cwrportal.web.downloads import catalogue_list
from cwrportal.web.tenancy import MemberRequest
from ingest.catalogue.lists import LISTS
from ingest.formats.sheet.writing import SheetFormat
from works.catalogue.choosing import Choice, Show
from works.catalogue.models import CatalogueParty, CatalogueWork
from works.catalogue.selectors import catalogue_works, current_works, flagged, matching
from works.db.planner import among

SHOWN = [("", _("All")), *Show.choices]
ORDERS = [("", _("Newest first")), ("title", _("By title"))]
MOST_COUNTED = 500


class WorkFilters(ListForm, ChoiceForm):
    order = forms.ChoiceField(required=False, choices=ORDERS)


@for_publishers
@require_safe
def work_list(request: MemberRequest) -> HttpResponse:
    filters = WorkFilters(request.GET).read()
    narrowed = {name: filters[name] for name in ChoiceForm.base_fields if filters[name]}
    party = filters["party"] and get_object_or_404(CatalogueParty.objects, pk=filters["party"])
    rows = Choice(**narrowed).works()
    if filters["order"]:
        listed = among(CatalogueWork.objects.all(), rows, "pk") if narrowed else rows
        page = page_of(request, listed.only("pk"), filters, "pk", "title_key")
    else:
        page = page_of(request, rows.only("pk"), filters)
    found = flagged(CatalogueWork.objects.all()).in_bulk([row.pk for row in page.rows])
    page.rows = [found[row.pk] for row in page.rows]
    count = rows[: MOST_COUNTED + 1].count()
    context = {
        "section": "catalogue",
        "tab": "works",
        "page": page,
        "count": min(count, MOST_COUNTED),
        "has_more": count > MOST_COUNTED,
        "shown": chips(request, "show", SHOWN),
        "orders": chips(request, "order", ORDERS),
        "narrowed": narrowed,
        "query": urlencode(narrowed),
        "party": party,
        "without_party": address(request, party=""),
    }
    return render(request, "portal/catalogue/works.html", context)


@for_publishers
@require_safe
def recording_list(request: MemberRequest) -> HttpResponse:
    """A page holds whole works, each with all its recordings."""
    filters = ListForm(request.GET).read()
    rows = matching(catalogue_works().filter(has_recordings=True), filters["q"])
    page = page_of(request, rows, filters, "pk", "title_key")
    works = zip(page.rows, current_works(page.rows), strict=True)
    context = {
        "section": "catalogue",
        "tab": "recordings",
        "page": page,
        "recordings": [(row, each) for row, work in works for each in work.recordings],
    }
    return render(request, "portal/catalogue/recordings.html", context)


class SheetQuery(ListForm):
    table = forms.ChoiceField(choices=[(each, each) for each in LISTS])
    form = forms.ChoiceField(choices=[(each.value, each.value) for each in SheetFormat])


@for_publishers
@require_safe
def list_sheet(request: MemberRequest) -> FileResponse:
    query = SheetQuery(request.GET).read()
    return catalogue_list(query["table"], query["form"])
