"""Deciding many failures at once: how many they are, and then how far it has got."""

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from cwrportal.staff.acting import Selection, problems_on
from cwrportal.staff.dashboard.queues import FAILURES, next_queue
from cwrportal.staff.review.filters import FailureFilters
from cwrportal.staff.review.forms import DecisionForm
from cwrportal.staff.site import site
from cwrportal.web.tenancy import MemberRequest
from ingest.review import queue
from ingest.review.models import Action
from works.local import writing
from works.tenants.errors import AlreadyDecided

STOPPED_SHOWN = 10
_TOO_LATE = gettext_lazy(
    "None of those is still open: each has been decided or superseded. Nothing was changed."
)


def decide(request: MemberRequest, selection: Selection) -> HttpResponseBase:
    """The first post, from the list, only asks."""
    failures = selection.rows.filter(closed_at__isnull=True)
    causes = queue.by_cause(failures)
    total = sum(cause.failures for cause in causes)
    if not total:
        messages.error(request, _TOO_LATE)
        return redirect(selection.list_url)
    if "expected" not in request.POST:
        initial = {"kind": request.POST.get("do"), "expected": total, "assignee": request.user.pk}
        form = DecisionForm(initial=initial)
    else:
        form = DecisionForm(request.POST.dict())
        if form.is_valid() and (done := _carry_out(request, form, selection, total)):
            return done
        form.data = {**form.data, "expected": total}
    return site.page(
        request,
        "staff/review/confirm.html",
        title=ngettext("Decide %(count)s failure", "Decide %(count)s failures", total)
        % {"count": writing.number(total)},
        trail=[(_("Edit failures"), selection.list_url)],
        form=form,
        selection=selection,
        causes=causes,
        total=total,
    )


def _carry_out(
    request: MemberRequest, form: DecisionForm, selection: Selection, total: int
) -> HttpResponseBase | None:
    expected = form.cleaned_data["expected"] or 0
    if total > expected:  # Older ones have come to match, as when a publisher replies.
        form.add_error(
            None,
            ngettext(
                "The filter now matches %(count)s failure. Confirm again to go on.",
                "The filter now matches %(count)s failures. Confirm again to go on.",
                total,
            )
            % {"count": writing.number(total)},
        )
        return None
    with problems_on(form):
        try:
            done = form.decide(selection.rows.filter(closed_at__isnull=True), request.membership)
        except AlreadyDecided:
            messages.error(request, _TOO_LATE)
            return redirect(selection.list_url)
        if (gone := expected - min(total, done if isinstance(done, int) else done.total)) > 0:
            left = ngettext(
                "%(count)s failure had been decided or changed meanwhile, and stayed so.",
                "%(count)s failures had been decided or changed meanwhile, and stayed so.",
                gone,
            ) % {"count": writing.number(gone)}
            messages.warning(request, left)
        if isinstance(done, int):
            if assignee := form.cleaned_data["assignee"]:
                said = ngettext(
                    "Assigned %(count)s failure to %(assignee)s.",
                    "Assigned %(count)s failures to %(assignee)s.",
                    done,
                ) % {"count": writing.number(done), "assignee": assignee}
            else:
                said = ngettext(
                    "Assigned %(count)s failure to nobody.",
                    "Assigned %(count)s failures to nobody.",
                    done,
                ) % {"count": writing.number(done)}
            messages.success(request, said)
            return redirect(selection.list_url)
        address = reverse("admin:ingest_editfailure_decision", args=[done.pk])
        return redirect(address + FailureFilters.kept_from(request))
    return None


def progress(request: MemberRequest, pk: int) -> HttpResponseBase:
    action = get_object_or_404(Action.objects.select_related("by"), pk=pk)
    remaining = queue.remaining(action)
    back = reverse("admin:ingest_editfailure_changelist") + FailureFilters.kept_from(request)
    lists_stopped = not remaining and action.kind in (Action.Kind.WAIVE, Action.Kind.CHECK_AGAIN)
    onwards = None if remaining else next_queue(request)
    return site.page(
        request,
        "staff/review/decision.html",
        title=str(action),
        trail=[(_("Edit failures"), back)],
        back=back,
        action=action,
        remaining=remaining,
        taken_up=action.total - remaining,
        outcomes=[] if remaining else queue.statuses_after(action),
        stopped=queue.stopped_after(action, STOPPED_SHOWN) if lists_stopped else [],
        next_queue=None if onwards is FAILURES else onwards,
    )
