"""The works that lack an ISWC, and asking an agency about some."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.agreements.fields import society_choices
from cwrportal.portal.catalogue.choosing import choice_in
from cwrportal.portal.conflicts.forms import show_refusal
from cwrportal.portal.lists import ListForm, chips, page_of
from cwrportal.web.tenancy import MemberRequest
from ingest.iswc_requests import selectors
from ingest.iswc_requests.models import IswcOrder
from ingest.iswc_requests.ordering import order_iswcs, works_for
from works.catalogue.selectors import matching
from works.db.counting import counted
from works.domain.codes import code_table
from works.iswc.selectors import iswc_policy_of
from works.standings.selectors import open_offers
from works.tenants.errors import Invalid
from works.tenants.selectors import accounts

SHOWN = [("", _("All")), *selectors.ELIGIBILITY.items()]
MOST_COUNTED = 10_000
MOST_FOUND = 500  # Counted by a search, whose rows lie far apart.
OUTSIDE = "outside"


class LackingFilters(ListForm):
    only = forms.ChoiceField(required=False, choices=SHOWN)


@for_publishers
@require_safe
def lacking(request: MemberRequest) -> HttpResponse:
    filters = LackingFilters(request.GET).read()
    rows = selectors.works_lacking()
    if filters["only"]:
        rows = selectors.with_eligibility(filters["only"])
    rows = matching(rows, filters["q"])
    page = page_of(request, rows, filters)
    most = MOST_FOUND if filters["q"] else MOST_COUNTED
    count = rows[: most + 1].count()
    context = {
        "section": "iswc",
        "page": page,
        "prospects": selectors.prospects_of(page.rows),
        "filters": filters,
        "shown": chips(request, "only", SHOWN),
        "count": min(count, most),
        "has_more": count > most,
        "may_ask": request.membership.may_send and filters["only"] in ("", "eligible"),
        "has_offers": open_offers().exists(),
    }
    return render(request, "portal/iswc/lacking.html", context)


def _reasons() -> list[tuple[str, str]]:
    return [("", gettext("Choose one")), *code_table("iswc_disambiguation_reason").items()]


class RequestForm(forms.Form):
    kind = forms.ChoiceField(choices=[("allocate", "allocate"), ("resolve", "resolve")])
    agency = forms.CharField(max_length=200, error_messages={"required": _("Choose whom to ask.")})
    outside = forms.ChoiceField(
        label=_("Outside agency"),
        required=False,
        choices=lambda: society_choices(gettext("Choose one")),
        help_text=_("To resolve against every agency's works, choose CISAC (312)."),
    )
    form = forms.ChoiceField(label=_("File format"), required=False, choices=IswcOrder.Form.choices)
    disambiguate_from = forms.CharField(
        label=_("ISWCs of the works that it is not"), required=False, max_length=500
    )
    disambiguation_reason = forms.ChoiceField(
        label=_("How it differs"), required=False, choices=_reasons
    )

    def clean(self) -> None:
        if self.cleaned_data.get("agency") == OUTSIDE and not self.cleaned_data.get("outside"):
            self.add_error("outside", gettext("Choose the agency that the file is for."))

    def arguments(self) -> dict[str, Any]:
        given = self.cleaned_data
        return {
            "agency": given["outside"] if given["agency"] == OUTSIDE else given["agency"],
            "allocates": given["kind"] == "allocate",
            "form": given["form"] or IswcOrder.Form.JSON,
            "disambiguation_reason": given["disambiguation_reason"],
            "disambiguate_from": given["disambiguate_from"].replace(",", " ").split(),
        }


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def ask(request: MemberRequest) -> HttpResponse:
    require_sender(request)
    choice, hosted = choice_in(request.GET), selectors.hosted_agencies()
    works = works_for(choice, allocates=False)
    count, without = counted(works), counted(works_for(choice, allocates=True))
    initial = {
        "kind": "allocate" if without else "resolve",
        "agency": hosted[0].society.code if hosted else OUTSIDE,
    }
    form = RequestForm(request.POST if request.method == "POST" else None, initial=initial)
    if form.is_valid():
        try:
            order = order_iswcs(
                choice=choice, **form.arguments(), by=request.membership, at=timezone.now()
            )
        except Invalid as refusal:
            show_refusal(form, refusal)
        else:
            return redirect("portal:iswc_order", order.pk)
    context = {
        "section": "iswc",
        "form": form,
        "count": count,
        "without": without,
        "titles": works.order_by("pk").values_list("title", flat=True)[:3],
        "agencies": [
            (each.society, each in hosted, iswc_policy_of(each.society_id).is_block_real)
            for each in accounts()
        ],
    }
    return render(request, "portal/iswc/ask.html", context, status=422 if form.errors else 200)
