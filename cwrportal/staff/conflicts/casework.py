"""What staff do on a case short of ruling on it."""

from datetime import datetime, time

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext as _

from cwrportal.staff.acting import problems_on
from cwrportal.staff.conflicts.forms import EvidenceForm, HandlingForm, WritingForm
from cwrportal.staff.conflicts.page import address, case_or_404, case_page
from cwrportal.web.downloads import stored_file
from cwrportal.web.tenancy import MemberRequest
from works.conflicts import casework, selectors


def write(request: MemberRequest, pk: int, is_note: bool) -> HttpResponseBase:
    case, form = case_or_404(pk), WritingForm(request.POST)
    service = casework.add_note if is_note else casework.post_message
    if form.is_valid():
        with problems_on(form):
            service(conflict=case, **form.cleaned_data, by=request.membership, at=timezone.now())
            return redirect(f"{address(request, case)}#write")
    return case_page(request, pk, writing=form)


def attach(request: MemberRequest, pk: int) -> HttpResponseBase:
    case, form = case_or_404(pk), EvidenceForm(request.POST, request.FILES)
    if form.is_valid():
        with problems_on(form):
            evidence = casework.attach_evidence(
                conflict=case, **form.cleaned_data, by=request.membership, at=timezone.now()
            )
            messages.success(request, _("%(evidence)s is attached.") % {"evidence": evidence})
            return redirect(address(request, case))
    return case_page(request, pk, attaching=form)


def download(request: MemberRequest, pk: int) -> HttpResponseBase:
    evidence = get_object_or_404(selectors.evidence(), pk=pk)
    return stored_file(evidence.path, evidence.name)


def handle(request: MemberRequest, pk: int) -> HttpResponseBase:
    case, by, now = case_or_404(pk), request.membership, timezone.now()
    form = HandlingForm(case, request.POST)
    if form.is_valid():
        new = {name: form.cleaned_data[name] for name in form.changed_data}
        with problems_on(form), transaction.atomic():
            if "assignee" in new:
                casework.assign(conflict=case, assignee=new["assignee"], by=by, at=now)
            if "priority" in new:
                casework.set_priority(conflict=case, priority=new["priority"], by=by, at=now)
            if "deadline" in new:
                day_end = timezone.make_aware(datetime.combine(new["deadline"], time(23, 59, 59)))
                casework.set_deadline(conflict=case, deadline=day_end, by=by, at=now)
            messages.success(request, _("Saved.") if new else _("Nothing was changed."))
            return redirect(address(request, case))
    return case_page(request, pk, handling=form)
