"""From a work's page: merging it by number, splitting it, and undoing either."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext as _

from cwrportal.staff import cells
from cwrportal.staff.acting import problems_on
from cwrportal.staff.duplicates.comparison import compare
from cwrportal.staff.duplicates.forms import OtherWorkForm, ReasonForm, SplitForm
from cwrportal.staff.duplicates.outcomes import merge_foreseen, report_cases, report_merge
from cwrportal.staff.site import site
from cwrportal.web.claims import claims_by_work
from cwrportal.web.refusals import posted
from cwrportal.web.tenancy import MemberRequest
from works.registration.regrouping import merge_works, split_work, undo_regrouping
from works.registry.models import Claim, Regrouping, Work
from works.tenants.errors import AlreadyDecided


def _unmerged(pk: int) -> Work:
    work = get_object_or_404(Work.objects.all(), pk=pk)
    if work.merged_into_id:
        raise AlreadyDecided(
            _("%(number)s has already been merged into another work.") % {"number": work.number}
        )
    return work


def _page(request: MemberRequest, name: str, work: Work, **context: Any) -> HttpResponseBase:
    trail = [(_("Works"), reverse("admin:works_work_changelist"))]
    return site.page(request, f"staff/duplicates/{name}.html", trail=trail, work=work, **context)


def merge(request: MemberRequest, pk: int) -> HttpResponseBase:
    """Into the work that ?number= names."""
    work, form = _unmerged(pk), ReasonForm(posted(request))
    finding = OtherWorkForm(work, request.GET if "number" in request.GET else None)
    title = _("Merge %(number)s") % {"number": work.number}
    if not finding.is_valid():
        return _page(request, "merge", work, title=title, finding=finding)
    target = finding.cleaned_data["number"]
    if form.is_valid():
        if request.POST.get("seen") != target.number:
            form.add_error(
                None,
                _("That number now names %(number)s. Compare them again.")
                % {"number": target.number},
            )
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
    form = SplitForm(live, posted(request))
    if form.is_valid():
        with problems_on(form):
            by, at = request.membership, timezone.now()
            done = split_work(work=work, by=by, at=at, **form.cleaned_data)
            old = cells.link(work, work.number)
            said = format_html(
                _("{new} is a new work, split from {old}."), new=done.target.number, old=old
            )
            messages.success(request, said)
            return redirect(cells.address_of(done.target))
    title = _("Split %(number)s") % {"number": work.number}
    return _page(request, "split", work, title=title, form=form, can_split=len(live) > 1)


def undo(request: MemberRequest, pk: int, regrouping: int) -> HttpResponseBase:
    """`pk` is the work that the claims were moved to."""
    known = Regrouping.objects.select_related("source", "target", "by")
    row = get_object_or_404(known, pk=regrouping, target__in=Work.objects.filter(pk=pk))
    is_merge = row.kind == Regrouping.Kind.MERGE
    if row.undone_at:
        raise AlreadyDecided(
            _("This merge has already been undone.")
            if is_merge
            else _("This split has already been undone.")
        )
    form = ReasonForm(posted(request))
    if form.is_valid():
        with problems_on(form):
            by, at = request.membership, timezone.now()
            undo_regrouping(regrouping=row, by=by, at=at, **form.cleaned_data)
            if is_merge:
                said = _("The merge of %(source)s and %(target)s is undone.")
            else:
                said = _("The split of %(source)s and %(target)s is undone.")
            messages.success(
                request, said % {"source": row.source.number, "target": row.target.number}
            )
            report_cases(request, row.source)
            return redirect(cells.address_of(row.source))
    title = _("Undo a merge") if is_merge else _("Undo a split")
    return _page(request, "undo", row.target, title=title, done=row, form=form)
