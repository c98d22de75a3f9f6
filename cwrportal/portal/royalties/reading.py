"""The overview, a statement, and the lines behind any of their figures."""

from typing import Any

from django.db.models import prefetch_related_objects
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.lists import chips, page_of
from cwrportal.portal.royalties.queries import ScopeForm, ranked_page, scope_context, scope_in
from cwrportal.web.display.money import columns, spans
from cwrportal.web.tenancy import MemberRequest
from ingest.statements.receiving import job_of
from works.royalties.models import Statement
from works.royalties.selectors import (
    Facet,
    Scope,
    grouped,
    labelled,
    lines_in,
    listed_statements,
    sum_of,
    unmatched_in,
)

_FACETS = {
    Facet.WORK: _("Work"),
    Facet.WRITER: _("Writer"),
    Facet.RIGHT: _("Right"),
    Facet.USAGE: _("Usage"),
    Facet.TERRITORY: _("Territory"),
    Facet.PERIOD: _("Period"),
}
FACETS = [("" if each == Facet.WORK else each.value, label) for each, label in _FACETS.items()]


def _breakdown(request: MemberRequest, scope: Scope, filters: dict[str, Any]) -> dict[str, Any]:
    facet = filters["by"] or Facet.WORK.value
    page = ranked_page(request, grouped(scope, facet), filters)
    rows = labelled(facet, page.rows)
    return scope_context(request, scope) | {
        "facet": facet,
        "facet_label": _FACETS[Facet(facet)],
        "facets": chips(request, "by", FACETS),
        "page": page,
        "rows": list(zip(rows, spans([row.amount for row in rows]), strict=True)),
        "rest": scope.amount - sum(row.amount for row in rows),
        "unmatched": unmatched_in(scope),
    }


@for_publishers
@require_safe
def overview(request: MemberRequest) -> HttpResponse:
    filters = ScopeForm(request.GET).read()
    scope = scope_in(filters | {"statement": None})
    if not (scope.statements or request.GET):
        return redirect("portal:statements")
    context = _breakdown(request, scope, filters) | {
        "tab": "overview",
        "columns": columns(scope.by_month()),
    }
    return render(request, "portal/royalties/overview.html", context)


@for_publishers
@require_safe
def statement_page(request: MemberRequest, pk: int) -> HttpResponse:
    statement = get_object_or_404(listed_statements(), pk=pk)
    context = {"section": "royalties", "statement": statement, "job": job_of(statement)}
    if statement.state == Statement.State.READY:
        context |= _breakdown(request, Scope(statement=pk), ScopeForm(request.GET).read())
    return render(request, "portal/royalties/statement.html", context)


@for_publishers
@require_safe
def line_list(request: MemberRequest) -> HttpResponse:
    filters = ScopeForm(request.GET).read()
    scope, facet, value = scope_in(filters), filters["by"], filters["value"]
    subject = sum_of(scope, facet, value) if facet else None
    rows = lines_in(scope, facet, value)
    page = page_of(request, rows.none() if facet and not subject else rows, filters, "pk")
    prefetch_related_objects(page.rows, "paid", "statement")
    context = scope_context(request, scope) | {
        "facet": facet,
        "value": value,
        "subject": subject,
        "page": page,
        "paid": {line.paid for line in page.rows} if facet == Facet.WORK else (),
    }
    return render(request, "portal/royalties/lines.html", context)
