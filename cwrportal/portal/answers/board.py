"""The status board, and one work's standing with one society."""

from typing import NamedTuple

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from cwrportal.portal.access import for_publishers
from cwrportal.portal.lists import SocietyListForm, chips, page_of
from cwrportal.web.display.own_cases import open_case_by_claim
from cwrportal.web.display.standings import Cell, badge_of_answer, cell_of
from cwrportal.web.tenancy import MemberRequest
from ingest.uploads.models import TransactionResult
from works.catalogue.models import CatalogueWork
from works.domain.societies import society_name
from works.standings import selectors
from works.standings.models import Standing
from works.standings.selectors import Show
from works.tenants.selectors import hosted_names


class BoardFilters(SocietyListForm):
    show = forms.ChoiceField(required=False, choices=Show.choices)


class Row(NamedTuple):
    work: CatalogueWork
    cells: list[tuple[str, Cell | None]]  # Each with its society's name.


@for_publishers
@require_safe
def board(request: MemberRequest) -> HttpResponse:
    filters, now = BoardFilters(request.GET).read(), timezone.now()
    codes = selectors.societies_dealt_with(request.membership.tenant_id)
    names = {code: society_name(code) for code in codes}
    names |= hosted_names()
    societies = sorted(names.items(), key=lambda pair: pair[1].casefold())
    columns = [pair for pair in societies if filters["society"] in ("", pair[0])]
    wanted = selectors.works_standing(
        show=filters["show"], society_code=filters["society"], query=filters["q"], at=now
    )
    page = page_of(request, wanted, filters, "-work_id")
    works = CatalogueWork.objects.filter(pk__in=[row.work_id for row in page.rows])
    page.rows = list(works.defer("search_text").order_by("-pk"))
    found = selectors.standings_of(page.rows)

    def cell(work: CatalogueWork, code: str) -> Cell | None:
        standing = found[work.pk].get(code)
        return cell_of(standing, now) if standing else None

    context = {
        "section": "board",
        "page": page,
        "columns": [name for _, name in columns],
        "rows": [Row(w, [(name, cell(w, code)) for code, name in columns]) for w in page.rows],
        "shown": chips(request, "show", [("", gettext("All")), *Show.choices]),
        "societies": chips(request, "society", [("", gettext("All societies")), *societies])
        if len(societies) > 1
        else [],
        "is_filtered": any(filters[name] for name in ("q", "show", "society")),
        "show": filters["show"],
        "has_offers": selectors.open_offers().exists(),
    }
    return render(request, "portal/answers/board.html", context)


@for_publishers
@require_safe
def standing_page(request: MemberRequest, pk: int) -> HttpResponse:
    standing = get_object_or_404(Standing.objects.select_related("work"), pk=pk)
    results = TransactionResult.objects.select_related("submission")
    result = results.filter(pk=standing.result_id).first() if standing.result_id else None
    claim_id = result.claim_id if result else None
    context = {
        "section": "board",
        "standing": standing,
        "work": standing.work,
        "cell": cell_of(standing, timezone.now()),
        "answer": badge_of_answer(standing) if standing.status else None,
        "result": result,
        "failures": list(result.failures.order_by("pk")) if result else [],
        "case_id": open_case_by_claim([claim_id]).get(claim_id) if claim_id else None,
    }
    return render(request, "portal/answers/standing.html", context)
