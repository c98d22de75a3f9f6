"""The requests that a publisher has made, and importing an outside agency's answers."""

from collections.abc import Mapping
from typing import cast

from django import forms
from django.conf import settings
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.csrf import csrf_exempt, csrf_protect
from django.views.decorators.http import require_http_methods, require_safe
from django_htmx.http import HttpResponseClientRefresh

from cwrportal.portal.access import for_publishers, is_htmx, require_sender
from cwrportal.portal.lists import ListForm, chips, page_of
from cwrportal.portal.responses import go_to
from cwrportal.web.display.outcomes import Badge
from cwrportal.web.downloads import stored_file
from cwrportal.web.tenancy import MemberRequest
from cwrportal.web.uploads import UploadTooLarge
from ingest.iswc_requests.importing import answer_imports, import_answers
from ingest.iswc_requests.landing import UNKNOWN
from ingest.iswc_requests.models import IswcOrder, OrderedWork
from ingest.iswc_requests.selectors import counts_of, orders
from ingest.pipeline.receiving import TooLarge
from works.iswc.selectors import iswc_policy_of

_State = OrderedWork.State
BADGES = {
    state.value: Badge(str(state.label), tone)
    for state, tone in zip(_State, ("good", "warn", "busy", "warn", "bad", "quiet"), strict=True)
} | {UNKNOWN: Badge(_("Not in your catalogue"), "quiet")}


def _counted(counts: Mapping[str, int]) -> list[tuple[Badge, int]]:
    return [(badge, counts[state]) for state, badge in BADGES.items() if counts.get(state)]


@for_publishers
@require_safe
def order_list(request: MemberRequest) -> HttpResponse:
    page = page_of(request, orders(), ListForm(request.GET).read())
    counts = counts_of(page.rows)
    rows = [(each, _counted(counts[each.pk])) for each in page.rows]
    return render(
        request, "portal/iswc/orders.html", {"section": "iswc", "page": page, "rows": rows}
    )


class ItemFilters(ListForm):
    state = forms.ChoiceField(required=False, choices=_State.choices)


def _is_being_answered(order: IswcOrder) -> bool:
    sent = order.submission
    is_moving = sent is not None and sent.state != sent.State.FAILED
    return is_moving and order.items.filter(state=_State.AWAITED).exists()


@for_publishers
@require_safe
def order_page(request: MemberRequest, pk: int) -> HttpResponse:
    order, filters = get_object_or_404(orders(), pk=pk), ItemFilters(request.GET).read()
    is_being_answered = _is_being_answered(order)
    if is_htmx(request):  # The page asks until every answer is in.
        return HttpResponse(status=204) if is_being_answered else HttpResponseClientRefresh()
    items, counts = order.items.select_related("work"), counts_of([order])[order.pk]
    if filters["state"]:
        items = items.filter(state=filters["state"])
    page = page_of(request, items, filters, order="pk")
    states = [
        (state, badge.label, counts[state]) for state, badge in BADGES.items() if counts[state]
    ]
    society_id = order.submission.sent_to_id if order.submission else None
    context = {
        "section": "iswc",
        "order": order,
        "job": order.job,
        "is_being_answered": is_being_answered,
        "is_block_real": not society_id or iswc_policy_of(society_id).is_block_real,
        "counts": dict(counts),
        "total": counts.total(),
        "states": chips(request, "state", [("", gettext("All"), counts.total()), *states]),
        "page": page,
        "rows": [(each, BADGES[each.state]) for each in page.rows],
    }
    return render(request, "portal/iswc/order.html", context)


@for_publishers
@require_safe
def order_file(request: MemberRequest, pk: int) -> FileResponse:
    order = get_object_or_404(orders().exclude(sha256=""), pk=pk)
    return stored_file(order.path, order.name)


@csrf_exempt  # The middleware would read the body, and meet UploadTooLarge, before we could.
@for_publishers
@require_http_methods(["GET", "HEAD", "POST"])
def import_file(request: MemberRequest) -> HttpResponseBase:
    if request.method != "POST":
        return _import_page(request)
    require_sender(request)
    try:
        return cast("HttpResponseBase", csrf_protect(_take_file)(request))
    except (UploadTooLarge, TooLarge) as error:
        return _import_page(request, str(error), 413)


def _take_file(request: MemberRequest) -> HttpResponse:
    if not (file := request.FILES.get("file")):
        return _import_page(request, gettext("Choose a file to import."), 422)
    started = import_answers(file=file, by=request.membership, at=timezone.now())
    url = reverse("portal:iswc_import", args=[started.pk])
    return go_to(request, url)


def _import_page(request: MemberRequest, problem: str = "", status: int = 200) -> HttpResponse:
    context = {
        "section": "iswc",
        "problem": problem,
        "limits": settings.LIMITS,
        "too_large": str(TooLarge()),
    }
    is_part = problem and is_htmx(request)  # The form stays as it is, and so keeps the chosen file.
    template = "portal/upload_problem.html" if is_part else "portal/iswc/import.html"
    return render(request, template, context, status=status)


@for_publishers
@require_safe
def imported(request: MemberRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(answer_imports(), pk=pk)
    counts = job.result.get("counts", {})
    context = {"section": "iswc", "job": job, "counts": counts, "counted": _counted(counts)}
    return render(request, "portal/iswc/imported.html", context | {"total": sum(counts.values())})
