"""The publisher's writers and publishers."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.agreements.fields import society_names
from cwrportal.portal.catalogue.forms import PartyForm
from cwrportal.portal.conflicts.forms import show_refusal
from cwrportal.portal.lists import ListForm, chips, page_of
from cwrportal.web.display.revisions import changes_of_party
from cwrportal.web.tenancy import MemberRequest
from works.audit.selectors import entries_about
from works.catalogue.agreements import agreements_naming
from works.catalogue.locks import catalogue_of
from works.catalogue.models import CatalogueParty, Credit
from works.catalogue.parties import EDITABLE, add_party, edit_party, remove_party
from works.catalogue.selectors import catalogue_parties, matching, work_counts
from works.db.counting import counted
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.scoping import unscoped

MOST_SHOWN = 20
SHOWN = [
    ("", _("All")),
    ("controlled", _("Controlled")),
    ("others", _("Others")),
    ("no_ipi", _("No IPI name number")),
]
_WORDS = {
    "writer": {"kinds": _("Writers"), "adding": _("Add a writer")},
    "publisher": {"kinds": _("Publishers"), "adding": _("Add a publisher")},
}
_LOOKUPS: dict[str, dict[str, Any]] = {
    "": {},
    "controlled": {"controlled": True},
    "others": {"controlled": False},
    "no_ipi": {"ipi_name_number": ""},
}


class PartyFilters(ListForm):
    show = forms.ChoiceField(required=False, choices=SHOWN)


@for_publishers
@require_safe
def party_list(request: MemberRequest, kind: str) -> HttpResponse:
    filters = PartyFilters(request.GET).read()
    rows = catalogue_parties(kind).filter(**_LOOKUPS[filters["show"]])
    page = page_of(
        request, matching(rows, filters["q"], or_exactly="last_name"), filters, "pk", "name_key"
    )
    counts = work_counts(page.rows)
    context = {
        "section": "catalogue",
        "tab": f"{kind}s",
        "kind": kind,
        **_WORDS[kind],
        "page": page,
        "parties": [(row, counts.get(row.pk, 0)) for row in page.rows],
        "shown": chips(request, "show", SHOWN),
        "is_filtered": any(filters.values()),
    }
    return render(request, "portal/catalogue/parties.html", context)


def _details(form: PartyForm) -> dict[str, Any]:
    return {name: form.cleaned_data[name] for name in EDITABLE}


def _form_page(
    request: MemberRequest, form: PartyForm, kind: str, status: int, **more: Any
) -> HttpResponse:
    context = {
        "section": "catalogue",
        "form": form,
        "kind": kind,
        **_WORDS[kind],
        "societies": sorted(society_names().values()),
    }
    return render(request, "portal/catalogue/party.html", context | more, status=status)


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def add(request: MemberRequest, kind: str) -> HttpResponse:
    require_sender(request)
    initial = {"controlled": kind == CatalogueParty.Kind.WRITER}
    form = PartyForm(request.POST if request.method == "POST" else None, initial=initial)
    status = 422 if form.errors else 200
    if form.is_valid():
        number = form.cleaned_data["number"]
        try:
            row = add_party(kind=kind, number=number, details=_details(form), by=request.membership)
        except Invalid as error:
            status = show_refusal(form, error)
        else:
            messages.success(
                request,
                gettext("%(party)s is added, with the number %(number)s.")
                % {"party": row, "number": row.number},
            )
            return redirect("portal:catalogue_party", row.pk)
    return _form_page(request, form, kind, status)


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def party_page(request: MemberRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(CatalogueParty.objects, pk=pk)
    form = PartyForm(
        initial={name: getattr(row, name) for name in EDITABLE} | {"revises": row.revision}
    )
    status = 200
    if request.method == "POST":
        require_sender(request)
        typed = request.POST.copy()
        form, status = PartyForm(typed), 422
        try:
            if form.is_valid():
                revises = form.cleaned_data["revises"]
                edit_party(row=row, details=_details(form), revises=revises, by=request.membership)
                messages.success(
                    request, gettext("Saved. Works and agreements follow in a moment.")
                )
                return redirect("portal:catalogue_party", pk)
        except Invalid as error:
            show_refusal(form, error)
        except AlreadyDecided as error:
            form.add_error(
                None,
                gettext("%(error)s See the history. Saving again puts yours in its place.")
                % {"error": error},
            )
            typed["revises"], status = str(row.revision), 409
    return _form_page(
        request,
        form,
        row.kind,
        status,
        party=row,
        is_own=row.pk == catalogue_of(row.publisher_id).own_party_id,
        work_count=counted(unscoped(Credit).filter(party=row)),
        agreements=agreements_naming(row).order_by("-pk")[:MOST_SHOWN],
        history=[(each, changes_of_party(each)) for each in entries_about(row)[:MOST_SHOWN]],
    )


@for_publishers
@require_POST
def remove(request: MemberRequest, pk: int) -> HttpResponse:
    row = get_object_or_404(CatalogueParty.objects, pk=pk)
    require_sender(request)
    try:
        remove_party(row=row, by=request.membership)
    except Invalid as error:
        messages.error(request, str(error))
        return redirect("portal:catalogue_party", pk)
    messages.success(request, gettext("%(party)s is removed.") % {"party": row})
    return redirect(f"portal:catalogue_{row.kind}s")
