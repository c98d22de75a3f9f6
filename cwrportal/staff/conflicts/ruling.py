"""Ruling on a case, after a look at the result; and reopening one."""

from copy import copy

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells
from cwrportal.staff.acting import problems_on
from cwrportal.staff.conflicts.filters import CaseFilters
from cwrportal.staff.conflicts.forms import ReopeningForm
from cwrportal.staff.conflicts.page import (
    address,
    case_or_404,
    case_page,
    place_of,
    to_the_queue,
)
from cwrportal.staff.conflicts.ruling_form import RulingForm
from cwrportal.staff.site import site
from cwrportal.web.tenancy import MemberRequest
from works.conflicts.casework import require_open
from works.conflicts.models import Conflict
from works.conflicts.selectors import Picture, fingerprint, picture
from works.domain.statuses import Status
from works.registration import rulings
from works.registry.acting import as_staff
from works.registry.texts import checked_text

_CHANGED = gettext_lazy(
    "This case changed while you were reading it, so nothing was ruled. Read it again."
)
_MEANINGS = {
    Status.REGISTERED: gettext_lazy("Its claim stands whole."),
    Status.REGISTERED_WITH_CHANGES: gettext_lazy("Its claim is cut."),
    Status.CLAIM_REJECTED: gettext_lazy("Its publishers have nothing left."),
    Status.IN_CONFLICT: gettext_lazy("It is still in another case."),
}
_MEANINGS |= {status.in_cwr_3: meaning for status, meaning in _MEANINGS.items()}


def rule(request: MemberRequest, pk: int) -> HttpResponseBase:
    """Only a confirmation of the terms last previewed, on a case that has not changed, rules."""
    case, by = case_or_404(pk), request.membership
    require_open(case)
    seen, shown = fingerprint(case), picture(case, by)
    if request.POST.get("seen") != seen:
        return _changed(request, case)
    form = RulingForm(shown, request.POST)
    if form.is_valid():
        with problems_on(form):
            reason = checked_text(form.cleaned_data["reason"], "reason")
            if request.POST.get("confirm") != form.digest:
                return _preview(request, case, shown, form)
            place = place_of(request, copy(case))  # As it stood: a ruling changes its size.
            with as_staff(by, case.society_id):  # Its lock keeps the case as it is checked.
                if is_as_seen := fingerprint(case) == seen:
                    rulings.rule(
                        conflict=case, **form.terms, reason=reason, by=by, at=timezone.now()
                    )
            if not is_as_seen:
                return _changed(request, case)
            said = _("Ruled on {case}. Every side gets a new ACK.")
            link = cells.link_to(address(request, case), case)
            messages.success(request, format_html(said, case=link))
            return place.onwards()
    return case_page(request, pk, ruling=form)


def _changed(request: MemberRequest, case: Conflict) -> HttpResponseBase:
    messages.error(request, _CHANGED)
    draft = {name: request.POST.get(name, "") for name in ("decision", "reason")}
    return case_page(request, case.pk, draft=draft)


def _preview(
    request: MemberRequest, case: Conflict, shown: Picture, form: RulingForm
) -> HttpResponseBase:
    preview = rulings.preview_ruling(conflict=case, **form.terms, by=request.membership)
    if "confirm" in request.POST:
        messages.warning(request, _("You changed the ruling. Look at its result, then confirm it."))
    statuses = [(side, preview.statuses[side.side.claim]) for side in form.sides]
    return site.page(
        request,
        "staff/conflicts/preview.html",
        title=_("Before you rule"),
        trail=[
            to_the_queue(request),
            (_("Case %(number)s") % {"number": case.pk}, address(request, case)),
        ],
        query=CaseFilters.kept_from(request),
        case=case,
        picture=shown,
        ruling=form,
        wording=form.wordings[form.cleaned_data["decision"]],
        regions=preview.regions,
        statuses=[(side, status, _MEANINGS[status]) for side, status in statuses],
    )


def reopen(request: MemberRequest, pk: int) -> HttpResponseBase:
    case, form = case_or_404(pk), ReopeningForm(request.POST)
    if form.is_valid():
        with problems_on(form):
            rulings.reopen(
                conflict=case, **form.cleaned_data, by=request.membership, at=timezone.now()
            )
            messages.success(request, _("Reopened. The disputed shares are held again."))
            return redirect(address(request, case))
    return case_page(request, pk, reopening=form)
