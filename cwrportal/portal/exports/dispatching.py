"""Choosing works and recipients, seeing the findings, and sending."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from cwrportal.portal.access import for_publishers, require_sender
from cwrportal.portal.catalogue.choosing import choice_in
from cwrportal.portal.conflicts.forms import show_refusal
from cwrportal.portal.exports.forms import CHANGED, EVERY, SendingForm
from cwrportal.portal.exports.showing import changed_among, shown
from cwrportal.web.tenancy import MemberRequest
from ingest.sending import services
from ingest.sending.models import Dispatch, Export
from ingest.sending.outdating import why_outdated
from ingest.sending.recipients import recipients
from ingest.sending.selectors import (
    changed_since_checked,
    examples_left_out,
    exports,
    writers_with_no_agreement,
)
from works.catalogue.choosing import Choice
from works.db.counting import counted
from works.tenants.errors import AlreadyDecided, Invalid

TITLES_SHOWN = FAULTS_SHOWN = 5
WRITERS_SHOWN = 20


@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def choose(request: MemberRequest) -> HttpResponse:
    """The query is a Choice, and may tick recipients with ?to=."""
    require_sender(request)
    choice, mine = choice_in(request.GET), recipients()
    hosted = [each.code for each in mine if each.account and not services.refusal_by(each)]
    initial = {
        "what": EVERY if choice.work else CHANGED,
        "to": request.GET.getlist("to") or (hosted if len(hosted) == len(mine) else []),
    }
    data = request.POST if request.method == "POST" else None
    form = SendingForm(data, recipients=mine, initial=initial)
    status = 422 if form.errors else 200
    if form.is_valid():
        try:
            dispatch = services.check_works(
                choice=choice,
                to=form.cleaned_data["to"],
                only_changed=form.cleaned_data["what"] == CHANGED,
                retraction_reason=form.cleaned_data["retraction_reason"],
                by=request.membership,
                at=timezone.now(),
            )
        except Invalid as error:
            status = show_refusal(form, error)
        else:
            return redirect("portal:dispatch", dispatch.pk)
    works = choice.works()
    context = {
        "section": "send",
        "form": form,
        "recipients": [(each, services.refusal_by(each)) for each in mine],
        "count": counted(works),
        "is_everything": choice == Choice(),
        "titles": list(works.order_by("pk").values_list("title", flat=True)[:TITLES_SHOWN]),
    }
    return render(request, "portal/exports/choose.html", context, status=status)


@for_publishers
@require_safe
def dispatch_page(request: MemberRequest, pk: int) -> HttpResponse:
    dispatch = get_object_or_404(Dispatch.objects.select_related("job", "by"), pk=pk)
    rows = list(exports().filter(dispatch=dispatch).order_by("recipient__name"))
    current, now = {each.code: each for each in recipients()}, timezone.now()
    panels, due, has_sent = [], [], any(each.name for each in rows)
    for export in (each for each in rows if each.state != Export.State.CHECKING):
        panel = shown(export)
        if not export.name and "PWRF014" in export.edit_counts:
            panel["unsigned"] = writers_with_no_agreement(export)[:WRITERS_SHOWN]
        if not export.name and export.left_out:
            panel["faults"] = examples_left_out(export, FAULTS_SHOWN)
            panel["since_changed"] = changed_among(panel["faults"])
            panel["more_faults"] = export.left_out - len(panel["faults"])
            if panel["wants_only_numbers"] and "AGR" in export.counts and not panel.get("unsigned"):
                panel["only_waits"] = True  # Sending the agreements is the whole cure.
        if export.can_be_sent:
            recipient = current.get(export.recipient.code)
            panel["outdated"] = why_outdated(export, recipient, now)
            panel["is_a_test"] = recipient and recipient.account and recipient.account.is_test
            panel["changed"] = changed_since_checked(export)
            due += [] if panel["outdated"] else [export]
        panels.append(panel)
    context = {
        "section": "send",
        "dispatch": dispatch,
        "panels": panels,
        "due": due,
        "has_unsent": any(each.is_unsent and (each.outcomes or not has_sent) for each in rows),
        "has_sent": has_sent,
    }
    return render(request, "portal/exports/dispatch.html", context)


@for_publishers
@require_POST
def send(request: MemberRequest, pk: int) -> HttpResponse:
    dispatch = get_object_or_404(Dispatch.objects, pk=pk)
    require_sender(request)
    to = request.POST.get("to", "").split() or None
    try:
        services.send_exports(dispatch=dispatch, to=to, by=request.membership, at=timezone.now())
    except (Invalid, AlreadyDecided) as error:
        messages.error(request, str(error))
    return redirect("portal:dispatch", pk)


@for_publishers
@require_POST
def again(request: MemberRequest, pk: int) -> HttpResponse:
    dispatch = get_object_or_404(Dispatch.objects, pk=pk)
    require_sender(request)
    try:
        pk = services.check_again(dispatch=dispatch, by=request.membership, at=timezone.now()).pk
    except Invalid as error:
        messages.error(request, str(error))
    return redirect("portal:dispatch", pk)


@for_publishers
@require_POST
def discard(request: MemberRequest, pk: int) -> HttpResponse:
    dispatch = get_object_or_404(Dispatch.objects, pk=pk)
    require_sender(request)
    services.discard(dispatch=dispatch, by=request.membership)
    messages.success(
        request, _("What had not been sent is discarded. Your works are as they were.")
    )
    return redirect("portal:exports")
