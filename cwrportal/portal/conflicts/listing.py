"""The list of cases, and the most pressing of them for the home page."""

from typing import Any

from django import forms
from django.db.models import Count, Q
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.lists import ListForm, address, chips, page_of
from cwrportal.web.display.own_cases import past_cases, pending_cases, rows_of, searched
from cwrportal.web.tenancy import MemberRequest
from works.tenants.models import Tenant

STATES = [("", _("Open")), ("overdue", _("Overdue")), ("closed", _("Closed"))]
CASES_AT_HOME = 4


class CaseFilters(ListForm):
    state = forms.ChoiceField(required=False, choices=STATES)


@for_publishers
@require_safe
def case_list(request: MemberRequest) -> HttpResponse:
    filters = CaseFilters(request.GET).read()
    is_closed = filters["state"] == "closed"
    cases = searched(past_cases() if is_closed else pending_cases(), filters["q"])
    if filters["state"] == "overdue":
        cases = cases.filter(deadline__lte=timezone.now())
    if is_closed:
        page = page_of(request, cases, filters)
    else:
        page = page_of(request, cases, filters, "pk", first_by="deadline")
    context = {
        "section": "conflicts",
        "page": page,
        "rows": rows_of(page.rows, request.membership.tenant),
        "filters": filters,
        "states": chips(request, "state", STATES),
        "other_state": address(request, state="" if is_closed else "closed"),
    }
    return render(request, "portal/conflicts/list.html", context)


def pressing_cases(publisher: Tenant) -> dict[str, Any]:
    first = list(pending_cases().order_by("deadline", "pk")[:CASES_AT_HOME])
    if not first:
        return {}
    overdue = Count("pk", filter=Q(deadline__lte=timezone.now()))
    counts = pending_cases().aggregate(total=Count("pk"), overdue=overdue)
    return counts | {"rows": rows_of(first, publisher)}
