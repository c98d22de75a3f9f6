"""One failure's page, and deciding it there."""

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells
from cwrportal.staff.acting import problems_on
from cwrportal.staff.review import display
from cwrportal.staff.review.filters import FailureFilters
from cwrportal.staff.review.forms import DecisionForm
from cwrportal.staff.site import site
from cwrportal.staff.stepping import Place
from cwrportal.web.tenancy import MemberRequest
from ingest.review import queue
from ingest.review.models import Action, EditFailure
from ingest.uploads.chunks import as_sent
from ingest.uploads.selectors import findings_by_result
from works.agreements.store import load_terms
from works.tenants.errors import AlreadyDecided

ORDER = ("-is_priority", "pk")
_DONE = {
    "waive": gettext_lazy("{failure} is waived. The publisher hears the outcome in a later ACK."),
    "reject": gettext_lazy("{failure} is rejected. The publisher gets your note in a later ACK."),
    "ask": gettext_lazy("You asked about {failure}. It comes round again when there is a reply."),
    "check_again": gettext_lazy(
        "{failure} is being checked again. The publisher hears only if the outcome changes."
    ),
    "assign": gettext_lazy("The assignment of {failure} is saved."),
}


def _failure(pk: int) -> EditFailure:
    failures = queue.failures().select_related("result__claim", "submission", "agreement")
    return get_object_or_404(failures, pk=pk)


def _place(request: MemberRequest, failure: EditFailure) -> Place:
    """Those that await a publisher's reply are stepped over, unless the filter asks for them."""
    chosen = FailureFilters(request.GET, EditFailure.objects.all(), request=request)
    undecided = chosen.qs.filter(closed_at__isnull=True)
    if request.GET.get("state") != EditFailure.State.ASKED:
        undecided = undecided.exclude(state=EditFailure.State.ASKED)
    return Place(failure, undecided, ORDER, FailureFilters.kept_from(request))


def page(request: MemberRequest, pk: int, form: DecisionForm | None = None) -> HttpResponseBase:
    failure = _failure(pk)
    place = _place(request, failure)
    result, raw = failure.result, as_sent(failure.result)
    answers = display.later_answers(result)
    others = list(result.failures.exclude(pk=pk).order_by("pk"))
    is_unsent = any(not (each.reply and each.reply.size is not None) for each in answers)
    compared = None
    if agreement := failure.agreement:
        version = agreement.in_force_id or agreement.latest_id
        compared = load_terms([version])[version]
    return site.page(
        request,
        "staff/review/failure.html",
        title=failure.title or failure.number,
        trail=[(_("Edit failures"), reverse("admin:ingest_editfailure_changelist") + place.query)],
        failure=failure,
        state=display.badge_of(failure),
        result=result,
        raw=raw,
        findings=findings_by_result([result.pk])[result.pk],
        compared=compared,
        failures=display.shown(others),
        thread=queue.actions_on(EditFailure.objects.filter(pk=pk)),
        answers=answers,
        is_moving=is_unsent or any(each.due for each in (failure, *others)),
        form=form or DecisionForm(initial={"assignee": failure.assignee_id or request.user.pk}),
        **place.links(),
        **display.contents_of(failure, raw),
    )


def decide(request: MemberRequest, pk: int) -> HttpResponseBase:
    failure = _failure(pk)
    place = _place(request, failure)
    here = cells.address_of(failure) + place.query
    form = DecisionForm(request.POST)
    if form.is_valid():
        with problems_on(form):
            try:
                form.decide(EditFailure.objects.filter(pk=pk), request.membership)
            except AlreadyDecided:
                said = _("Your decision was not recorded.")
                messages.error(request, f"{_what_came_first(pk)} {said}")
                return redirect(here)
            if EditFailure.objects.filter(pk=pk, state=EditFailure.State.SUPERSEDED).exists():
                said = _("Your waiver registers nothing.")
                messages.warning(request, f"{_what_came_first(pk)} {said}")
                return redirect(here)
            kind = form.cleaned_data["kind"]
            link = cells.link_to(here, failure.title or failure.number)
            messages.success(request, format_html(str(_DONE[kind]), failure=link))
            is_mine = kind == "assign" and form.cleaned_data["assignee"] == request.user
            return redirect(here) if is_mine else place.onwards()
    return page(request, pk, form)


def _what_came_first(pk: int) -> str:
    failure = EditFailure.objects.filter(pk=pk)
    state = failure.get().state
    if state == EditFailure.State.SUPERSEDED:
        return _("The publisher has sent a later version.")
    closing = queue.actions_on(failure).filter(kind__in=(Action.Kind.WAIVE, Action.Kind.REJECT))
    if state != EditFailure.State.CLEARED and (action := closing.last()):
        if action.kind == Action.Kind.WAIVE:
            return _("%(who)s waived this first.") % {"who": action.by}
        return _("%(who)s rejected this first.") % {"who": action.by}
    return _("This was checked again, and now passes.")
