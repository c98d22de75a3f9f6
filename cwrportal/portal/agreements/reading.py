"""The list of agreements, and a page for each."""

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from cwrportal.portal.access import for_publishers
from cwrportal.portal.lists import ListForm, SocietyListForm, by_society, chips, page_of
from cwrportal.web.display.agreement_changes import changes_by_version
from cwrportal.web.tenancy import MemberRequest
from works.agreements.selectors import Standing, agreements, matching, standing_is, versions_of
from works.domain.codes import code_table
from works.registry.under_agreement import claims_under

STANDINGS = [("", _("All")), *Standing.choices]
TYPES: list[tuple[str, StrOrPromise]] = [("", _("Any type")), *code_table("agreement_type").items()]


class AgreementFilters(SocietyListForm):
    standing = forms.ChoiceField(required=False, choices=STANDINGS)
    type = forms.ChoiceField(required=False, choices=TYPES)


@for_publishers
@require_safe
def agreement_list(request: MemberRequest) -> HttpResponse:
    filters = AgreementFilters(request.GET).read()
    chosen, societies = by_society(request, filters)
    rows = matching(agreements().filter(account__in=chosen), filters["q"])
    if filters["standing"]:
        rows = rows.filter(standing_is(Standing(filters["standing"]), timezone.localdate()))
    if filters["type"]:
        rows = rows.filter(agreement_type=filters["type"])
    context = {
        "section": "agreements",
        "page": page_of(request, rows, filters),
        "societies": societies,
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
    changes = changes_by_version([stated for _, stated in versions])
    context = {
        "section": "agreements",
        "agreement": agreement,
        "versions": list(zip((version for version, _ in versions), changes, strict=True)),
        "latest": versions[0][0],
        "shown": shown,
        "is_current": shown.pk == current,
        "terms": terms,
        "today": timezone.localdate(),
        "page": page_of(request, claims_under(agreement), filters),
    }
    return render(request, "portal/agreement.html", context)
