"""The sidebar's search box: a few of each kind, found as each list's own search would."""

from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from cwrportal.staff.cells import address_of
from cwrportal.staff.site import site
from ingest.uploads.models import Submission
from works.registry.models import Work
from works.tenants.models import Account

MOST_OF_A_KIND = 10
_FACTS: dict[Any, Callable[[Any], list[object]]] = {
    Work: lambda row: [row.number],
    Account: lambda row: [row.state_in_words, row.sender_code, row.publisher.ipi_name_number],
    Submission: lambda row: [row.account],
}


def _note(facts: list[object]) -> str:
    return " · ".join(str(each) for each in facts if each)


def search(request: HttpRequest) -> HttpResponse:
    words, kinds, problems = request.GET.get("q", "").strip(), [], []
    for model, facts in _FACTS.items():
        screen = site.get_model_admin(model)
        rows = screen.get_queryset(request)
        chosen = screen.filters({"q": words}, rows, request=request)
        if (problems := chosen.errors.get("q", [])) or not words:
            break
        found = chosen.qs.order_by(*screen.order)[:MOST_OF_A_KIND]
        if hits := [(str(row), address_of(row), _note(facts(row))) for row in found]:
            kinds.append((screen.title, screen.list_url, hits))
    return site.page(
        request, "staff/search.html", title=_("Search"), words=words, kinds=kinds, problems=problems
    )
