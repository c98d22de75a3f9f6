"""Reconciliation, what is at stake, and choosing the work that a payment is for."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.lists import chips
from cwrportal.portal.royalties.queries import ScopeForm, ranked_page, scope_context, scope_in
from cwrportal.web.display.own_cases import open_case_by_claim
from cwrportal.web.display.standings import cell_of
from cwrportal.web.paging import LARGEST_ID
from cwrportal.web.tenancy import MemberRequest
from ingest.uploads.models import TransactionResult
from works.catalogue.selectors import catalogue_works, matching
from works.royalties.matching import further_suggestions
from works.royalties.models import PaidWork
from works.royalties.reconciling import Finding, at_stake, findings, tasks_of
from works.royalties.services import choose_work
from works.standings.models import Outcome, Standing
from works.standings.selectors import Show

STAKES = [("", _("Rejected")), (Show.IN_CONFLICT.value, _("In conflict"))]
MOST_FOUND = 10


class TaskFilters(ScopeForm):
    kind = forms.ChoiceField(required=False, choices=Finding.choices)


class StakeFilters(ScopeForm):
    show = forms.ChoiceField(required=False, choices=STAKES)


class ChoiceForm(ScopeForm):
    work = forms.IntegerField(min_value=0, max_value=LARGEST_ID)  # 0 sets it aside.


def _cases_of(standings: list[Standing]) -> dict[Standing | None, int | None]:
    """The id of each one's open case, if its society is hosted."""
    disputed = [each for each in standings if each.outcome == Outcome.IN_CONFLICT]
    results = TransactionResult.objects.filter(pk__in=[each.result_id for each in disputed])
    claims = dict(results.values_list("pk", "claim"))
    cases = open_case_by_claim(filter(None, claims.values()))
    return {each: cases.get(claims.get(each.result_id or 0) or 0) for each in disputed}


@for_publishers
@require_safe
def task_list(request: MemberRequest) -> HttpResponse:
    filters, now = TaskFilters(request.GET).read(), timezone.now()
    scope = scope_in(filters)
    counts = {each.value: findings(scope, each).order_by().count() for each in Finding}
    kind = filters["kind"] or next(
        (each for each in counts if counts[each]), Finding.UNMATCHED.value
    )
    page = ranked_page(request, findings(scope, kind), filters)
    tasks = tasks_of(scope, page.rows)
    to_mend = [task.standing_to_mend(kind) for task in tasks]
    cases = _cases_of([each for each in to_mend if each])
    kinds = chips(
        request, "kind", [(each.value, each.label, counts[each.value]) for each in Finding]
    )
    context = scope_context(request, scope) | {
        "tab": "to_do",
        "kind": kind,
        "kinds": [
            chip._replace(is_current=each == kind)
            for chip, each in zip(kinds, Finding, strict=True)
        ],
        "page": page,
        "tasks": [
            (task, [cell_of(each, now) for each in task.standings], standing, cases.get(standing))
            for task, standing in zip(tasks, to_mend, strict=True)
        ],
    }
    return render(request, "portal/royalties/to_do.html", context)


@for_publishers
@require_safe
def stake_list(request: MemberRequest) -> HttpResponse:
    filters, now = StakeFilters(request.GET).read(), timezone.now()
    scope = scope_in(filters)
    page = ranked_page(request, at_stake(scope, filters["show"] or Show.REJECTED, now), filters)
    context = scope_context(request, scope) | {
        "tab": "at_stake",
        "shown": chips(request, "show", STAKES),
        "page": page,
        "cells": [cell_of(each, now) for each in page.rows],
    }
    return render(request, "portal/royalties/at_stake.html", context)


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def paid_work(request: MemberRequest, pk: int) -> HttpResponse:
    paid = get_object_or_404(PaidWork.objects.select_related("work"), pk=pk)
    filters = ScopeForm(request.GET).read()
    context = scope_context(request, scope_in(filters))
    if request.method == "POST":
        require_sender(request)
        chosen = ChoiceForm(request.POST).read()["work"]
        work = get_object_or_404(catalogue_works(), pk=chosen) if chosen else None
        choose_work(paid=paid, work=work, by=request.membership)
        messages.success(
            request,
            gettext("“%(paid)s” counts for “%(work)s”, in later statements too.")
            % {"paid": paid, "work": work}
            if work
            else gettext("“%(paid)s” is set aside, in later statements too.") % {"paid": paid},
        )
        return redirect(f"{reverse('portal:reconciliation')}?{context['query']}")
    searched = matching(catalogue_works(), filters["q"])[:MOST_FOUND]
    context |= {"paid": paid, "works": searched if filters["q"] else further_suggestions(paid)}
    return render(request, "portal/royalties/paid_work.html", context)
