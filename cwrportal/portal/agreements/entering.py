"""Entering an agreement, and revising one."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_http_methods

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.agreements.draft import Draft, Values
from cwrportal.portal.agreements.fields import society_names, territory_names
from cwrportal.web.tenancy import MemberRequest
from ingest.review.agreements import enter_agreement
from works.agreements.models import Agreement, Approval
from works.agreements.selectors import agreements
from works.agreements.store import load_terms
from works.domain import agreement as domain
from works.domain.territories import WORLD
from works.registry.models import Party
from works.tenants.errors import AlreadyDecided, Invalid
from works.tenants.models import Account
from works.tenants.selectors import accounts


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def enter(request: MemberRequest) -> HttpResponse:
    require_sender(request, "enter agreements")
    return _form_page(request, accounts())


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def revise(request: MemberRequest, pk: int) -> HttpResponse:
    agreement = get_object_or_404(agreements(), pk=pk)
    require_sender(request, "revise agreements")
    return _form_page(request, [agreement.account], agreement)


def _latest_terms(agreement: Agreement) -> domain.Agreement:
    return load_terms([agreement.latest_id])[agreement.latest_id]


def _first_draft(mine: list[Account]) -> Draft:
    """Most often the publisher itself acquires, for the world."""
    acquirer = {}
    if mine:
        publisher = mine[0].publisher
        known = Party.objects.filter(ipi_name_number=publisher.ipi_name_number, controlled=True)
        acquirer = {
            "last_name": publisher.name,
            "ipi_name_number": publisher.ipi_name_number,
            "party_number": known.values_list("number", flat=True).first(),
        }
    rows: dict[str, list[Values]] = {
        "assignors": [],
        "acquirers": [acquirer],
        "territories": [{"tis_code": WORLD}],
    }
    return Draft({}, rows)


def _form_page(
    request: MemberRequest, mine: list[Account], agreement: Agreement | None = None
) -> HttpResponse:
    earlier = _latest_terms(agreement) if agreement else None
    draft = Draft.of(earlier) if earlier else _first_draft(mine)
    if agreement and draft.is_too_long:
        problem = "It has more parties or territories than the form holds. Revise it in a file."
        messages.error(request, problem)
        return redirect("portal:agreement", agreement.pk)
    revises, focus, status, rival = agreement.latest_id if agreement else None, "", 200, None
    is_saving = request.method == "POST" and not {"add", "remove"} & set(request.POST)
    if request.method == "POST":
        draft = Draft.typed(request.POST)
        focus = draft.add_row(request.POST.get("add", ""))
        draft.remove_row(request.POST.get("remove", ""))
        if agreement:
            revises = revises if request.POST.get("revises") == str(revises) else 0
            draft.header["society"] = agreement.account.society.code
            draft.header["submitter_agreement_number"] = agreement.submitter_number
    societies = [(each.society.code, each.society.name) for each in mine]
    draft.lay_out([("", "Choose…")] * (len(mine) > 1) + societies, check=is_saving, focus=focus)
    if is_saving:
        status = 422
        try:
            if draft.is_valid():
                return _save(request, draft, mine, earlier, revises)
        except Invalid as error:
            draft.show(error.problems)
        except AlreadyDecided:
            # Their version is shown, and only a second Save, made knowing it, replaces it.
            assert agreement  # Only a revision can be overtaken.
            rival = agreements().select_related("latest__by").get(pk=agreement.pk)
            revises, earlier, status = rival.latest_id, _latest_terms(rival), 409
    context = {
        "section": "agreements",
        "agreement": agreement,
        "has_accounts": bool(mine),
        "draft": draft,
        "form": draft.form,
        "revises": revises,
        "is_invalid": status == 422,
        "rival": rival,
        "earlier": earlier,
        "societies": sorted(society_names().values()),
        "territories": sorted(territory_names().values()),
    }
    return render(request, "portal/agreement_form.html", context, status=status)


def _save(
    request: MemberRequest,
    draft: Draft,
    mine: list[Account],
    earlier: domain.Agreement | None,
    revises: int | None,
) -> HttpResponse:
    account = next(each for each in mine if each.society.code == draft.form.cleaned_data["society"])
    saved = enter_agreement(
        account=account,
        terms=draft.terms(earlier),
        revises=revises,
        by=request.membership,
        at=timezone.now(),
    )
    if saved.approval == Approval.APPROVED:
        messages.success(request, f"Saved. {account.society} has it as {saved.given_number}.")
    else:
        messages.success(request, f"Saved, and sent to {account.society} for approval.")
    return redirect("portal:agreement", saved.pk)
