"""From a work's page: merging it by number, splitting it, and undoing either."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html

from cwrportal.staff import cells
from cwrportal.staff.acting import problems_on
from cwrportal.staff.duplicates.comparison import compare
from cwrportal.staff.duplicates.forms import OtherWorkForm, ReasonForm, SplitForm
from cwrportal.staff.duplicates.outcomes import merge_foreseen, report_cases, report_merge
from cwrportal.staff.site import site
from cwrportal.web.claims import claims_by_work
from cwrportal.web.tenancy import MemberRequest
from works.registration.regrouping import merge_works, split_work, undo_regrouping
from works.registry.models import Claim, Regrouping, Work
from works.tenants.errors import AlreadyDecided


def _unmerged(pk: int) -> Work:
    work = get_object_or_404(Work.objects.all(), pk=pk)
    if work.merged_into_id:
        raise AlreadyDecided(f"{work.number} has already been merged into another work.")
    return work


def _posted(request: MemberRequest) -> Any:
    return request.POST if request.method == "POST" else None


def _page(request: MemberRequest, name: str, work: Work, **context: Any) -> HttpResponseBase:
    trail = [("Works", reverse("admin:works_work_changelist"))]
    return site.page(request, f"staff/duplicates/{name}.html", trail=trail, work=work, **context)


def merge(request: MemberRequest, pk: int) -> HttpResponseBase:
    """Into the work that ?number= names."""
    work, form = _unmerged(pk), ReasonForm(_posted(request))
    finding = OtherWorkForm(work, request.GET if "number" in request.GET else None)
    title = f"Merge {work.number}"
    if not finding.is_valid():
        return _page(request, "merge", work, title=title, finding=finding)
    target = finding.cleaned_data["number"]
    if form.is_valid():
        if request.POST.get("seen") != target.number:
            form.add_error(None, f"That number now names {target.number}. Compare them again.")
        else:
            with problems_on(form):
                by, at = request.membership, timezone.now()
                done = merge_works(source=work, target=target, by=by, at=at, **form.cleaned_data)
                report_merge(request, done)
                return redirect(cells.address_of(target))
    shown = merge_foreseen(work, target) | {"compared": compare(work, target), "form": form}
    return _page(request, "merge", work, title=title, **shown)


def split(request: MemberRequest, pk: int) -> HttpResponseBase:
    work = _unmerged(pk)
    live = [each for each in claims_by_work([pk])[pk] if each.status not in Claim.ENDED]
    form = SplitForm(live, _posted(request))
    if form.is_valid():
        with problems_on(form):
            by, at = request.membership, timezone.now()
            done = split_work(work=work, by=by, at=at, **form.cleaned_data)
            old = cells.link(work, work.number)
            said = format_html("{} is a new work, split from {}.", done.target.number, old)
            messages.success(request, said)
            return redirect(cells.address_of(done.target))
    title = f"Split {work.number}"
    return _page(request, "split", work, title=title, form=form, can_split=len(live) > 1)


def undo(request: MemberRequest, pk: int, regrouping: int) -> HttpResponseBase:
    """`pk` is the work that the claims were moved to."""
    known = Regrouping.objects.select_related("source", "target", "by")
    row = get_object_or_404(known, pk=regrouping, target__in=Work.objects.filter(pk=pk))
    if row.undone_at:
        raise AlreadyDecided(f"This {row.kind} has already been undone.")
    form = ReasonForm(_posted(request))
    if form.is_valid():
        with problems_on(form):
            by, at = request.membership, timezone.now()
            undo_regrouping(regrouping=row, by=by, at=at, **form.cleaned_data)
            numbers = f"{row.source.number} and {row.target.number}"
            messages.success(request, f"The {row.kind} of {numbers} is undone.")
            report_cases(request, row.source)
            return redirect(cells.address_of(row.source))
    return _page(request, "undo", row.target, title=f"Undo a {row.kind}", done=row, form=form)
