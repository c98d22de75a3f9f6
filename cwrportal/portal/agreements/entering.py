"""Entering an agreement, and revising the publisher's own or the one that a society has."""

from collections.abc import Callable
from datetime import datetime
from typing import NamedTuple

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.agreements.draft import Draft, Values
from cwrportal.portal.agreements.fields import society_names, territory_names
from cwrportal.portal.agreements.starting import first_draft
from cwrportal.portal.lists import ListForm
from cwrportal.portal.responses import back_or
from cwrportal.web.paging import LARGEST_ID
from cwrportal.web.tenancy import MemberRequest
from ingest.catalogue.agreements import save_agreement
from ingest.review.agreements import enter_agreement
from works.agreements.models import Agreement, Approval
from works.agreements.selectors import agreements
from works.agreements.store import load_terms
from works.catalogue.models import CatalogueAgreement, CatalogueParty
from works.domain import agreement as domain
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Account
from works.tenants.selectors import accounts


class Latest(NamedTuple):
    """What a revision starts from."""

    terms: domain.Agreement
    revision: int
    at: datetime
    url: str
    private: Values
    on_file_at: Account | None = None  # If it is a society's copy that is revised.


class StartQuery(ListForm):
    party = forms.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def enter(request: MemberRequest) -> HttpResponse:
    """?party= names the other side, ?society= whom to file it with, and ?next= the way back."""
    require_sender(request)
    pk = StartQuery(request.GET).read()["party"]
    other = get_object_or_404(CatalogueParty.objects, pk=pk) if pk else None
    draft = first_draft(request.membership.tenant_id, other)
    draft.header["society"] = request.GET.get("society", "")
    return _form_page(request, draft, lambda: None)


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def revise(request: MemberRequest, pk: int) -> HttpResponse:
    def latest() -> Latest:
        row = get_object_or_404(agreements().select_related("latest"), pk=pk)
        terms, url = (
            load_terms([row.latest_id])[row.latest_id],
            reverse("portal:agreement", args=[pk]),
        )
        return Latest(terms, row.latest_id, row.latest.created_at, url, {}, row.account)

    return _revise(request, latest)


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def revise_own(request: MemberRequest, pk: int) -> HttpResponse:
    def latest() -> Latest:
        row = get_object_or_404(CatalogueAgreement.objects, pk=pk)
        private = {"administers": row.administers, "writer_rate": row.writer_rate}
        url = reverse("portal:own_agreement", args=[pk])
        return Latest(row.terms, row.revision, row.updated_at, url, private)

    return _revise(request, latest)


def _revise(request: MemberRequest, latest: Callable[[], Latest]) -> HttpResponse:
    earlier = latest()
    require_sender(request)
    draft = Draft.of(earlier.terms)
    draft.header |= earlier.private
    if draft.is_too_long:
        problem = _("It has more parties or territories than the form holds. Revise it in a file.")
        messages.error(request, problem)
        return redirect(earlier.url)
    return _form_page(request, draft, latest)


def _form_page(
    request: MemberRequest, draft: Draft, latest: Callable[[], Latest | None]
) -> HttpResponse:
    earlier, mine = latest(), {each.society.code: each for each in accounts()}
    revises, focus, status = earlier.revision if earlier else None, "", 200
    is_saving = request.method == "POST" and not {"add", "remove"} & set(request.POST)
    if request.method == "POST":
        draft = Draft.typed(request.POST)
        focus = draft.add_row(request.POST.get("add", ""))
        draft.remove_row(request.POST.get("remove", ""))
        if earlier:
            revises = revises if request.POST.get("revises") == str(revises) else 0
            draft.header["submitter_agreement_number"] = earlier.terms.submitter_agreement_number
    societies = [(code, each.society.name) for code, each in mine.items()]
    draft.lay_out([("", _("No society for now")), *societies], check=is_saving, focus=focus)
    if is_saving:
        status = 422
        try:
            if draft.is_valid():
                account = mine.get(draft.form.cleaned_data["society"])
                return _save(request, draft, account, earlier, revises)
        except Invalid as error:
            draft.show(error.problems)
        except AlreadyDecided:
            # Their version is shown, and only a second Save, made knowing it, replaces it.
            earlier, status = latest(), 409
            revises = earlier.revision if earlier else None
    context = {
        "section": "agreements",
        "earlier": earlier,
        "has_accounts": bool(mine),
        "draft": draft,
        "form": draft.form,
        "revises": revises,
        "is_invalid": status == 422,
        "is_overtaken": status == 409,
        "societies": sorted(society_names().values()),
        "territories": sorted(territory_names().values()),
    }
    return render(request, "portal/agreement_form.html", context, status=status)


def _save(
    request: MemberRequest,
    draft: Draft,
    account: Account | None,
    earlier: Latest | None,
    revises: int | None,
) -> HttpResponse:
    terms, by, at = (
        draft.terms(earlier.terms if earlier else None),
        request.membership,
        timezone.now(),
    )
    if earlier and earlier.on_file_at:
        filed = enter_agreement(
            account=earlier.on_file_at, terms=terms, revises=revises, by=by, at=at
        )
        tell_of_filing(request, filed)
        return redirect(earlier.url)
    private = {name: draft.form.cleaned_data[name] for name in ("administers", "writer_rate")}
    row = save_agreement(terms=terms, revises=revises, **private, file_with=account, by=by, at=at)
    if account:
        tell_of_filing(request, agreements().get(account=account, submitter_number=row.number))
    else:
        messages.success(request, _("Saved. The works that it covers follow in a moment."))
    return back_or(request, "portal:own_agreement", row.pk)


def tell_of_filing(request: HttpRequest, filed: Agreement) -> None:
    society = filed.account.society
    if filed.approval == Approval.APPROVED:
        messages.success(
            request,
            _("Saved. %(society)s has it as %(given_number)s.")
            % {"society": society, "given_number": filed.given_number},
        )
    else:
        messages.success(
            request, _("Saved, and sent to %(society)s for approval.") % {"society": society}
        )
