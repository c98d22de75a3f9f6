"""The list of agreements, and a page for each."""

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.lists import ListForm, chips, page_of
from cwrportal.web.tenancy import MemberRequest
from works.agreements.selectors import Standing, agreements, matching, standing_is, versions_of
from works.domain.codes import code_table
from works.registry.under_agreement import claims_under
from works.tenants.selectors import accounts

STANDINGS = [("", "All"), *Standing.choices]
TYPES = [("", "Any type"), *code_table("agreement_type").items()]


class AgreementFilters(ListForm):
    society = forms.CharField(required=False, max_length=3)
    standing = forms.ChoiceField(required=False, choices=STANDINGS)
    type = forms.ChoiceField(required=False, choices=TYPES)


@for_publishers
@require_safe
def agreement_list(request: MemberRequest) -> HttpResponse:
    filters = AgreementFilters(request.GET).read()
    mine = accounts()
    chosen = [each for each in mine if filters["society"] in ("", each.society.code)]
    rows = matching(agreements().filter(account__in=chosen), filters["q"])
    if filters["standing"]:
        rows = rows.filter(standing_is(Standing(filters["standing"]), timezone.localdate()))
    if filters["type"]:
        rows = rows.filter(agreement_type=filters["type"])
    societies = [("", "All societies"), *((a.society.code, a.society.name) for a in mine)]
    context = {
        "section": "agreements",
        "page": page_of(request, rows, filters),
        "societies": chips(request, "society", societies) if len(mine) > 1 else [],
        "standings": chips(request, "standing", STANDINGS),
        "types": chips(request, "type", TYPES),
        "is_filtered": any(filters.values()),
    }
    return render(request, "portal/agreements.html", context)


@for_publishers
@require_safe
def agreement_page(request: MemberRequest, pk: int) -> HttpResponse:
    agreement = get_object_or_404(agreements(), pk=pk)
    filters = ListForm(request.GET).read()
    versions, current = versions_of(agreement), agreement.in_force_id or agreement.latest_id
    wanted = request.GET.get("version") or str(current)
    if not (found := [each for each in versions if str(each[0].pk) == wanted]):
        raise Http404
    ((shown, terms),) = found
    context = {
        "section": "agreements",
        "agreement": agreement,
        "versions": [version for version, _ in versions],
        "latest": versions[0][0],
        "shown": shown,
        "is_current": shown.pk == current,
        "terms": terms,
        "today": timezone.localdate(),
        "page": page_of(request, claims_under(agreement), filters),
    }
    return render(request, "portal/agreement.html", context)
