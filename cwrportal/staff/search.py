"""The sidebar's search box: a few of each kind, found as each list's own search would."""

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from cwrportal.staff.cells import address_of
from cwrportal.staff.site import site
from ingest.uploads.models import Submission
from works.registry.models import Work
from works.tenants.models import Account

MOST_OF_A_KIND = 10
_NOTES = {
    Work: "{0.number}",
    Account: "{0.state_in_words} · {0.sender_code} · {0.publisher.ipi_name_number}",
    Submission: "{0.account}",
}


def search(request: HttpRequest) -> HttpResponse:
    words, kinds, problems = request.GET.get("q", "").strip(), [], []
    for model, note in _NOTES.items():
        screen = site.get_model_admin(model)
        rows = screen.get_queryset(request)
        chosen = screen.filters({"q": words}, rows, request=request)
        if (problems := chosen.errors.get("q", [])) or not words:
            break
        found = chosen.qs.order_by(*screen.order)[:MOST_OF_A_KIND]
        if hits := [(str(row), address_of(row), note.format(row)) for row in found]:
            kinds.append((screen.title, screen.list_url, hits))
    return site.page(
        request, "staff/search.html", title=_("Search"), words=words, kinds=kinds, problems=problems
    )
