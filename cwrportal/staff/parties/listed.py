"""The parties in the list in use."""

from typing import Any, cast

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells, filters
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.web.tenancy import MemberRequest
from works.domain.societies import society_name
from works.parties.models import ListedParty, PartyList
from works.parties.search import matching
from works.parties.selectors import list_in_use, parties_of


class PartyFilters(filters.Filters):
    hint = gettext_lazy("IPI number, or the start of a name")

    def search(self, rows: Rows, words: str) -> Rows:
        return matching(rows, words)


def in_use(request: HttpRequest) -> PartyList | None:
    return list_in_use(cast("MemberRequest", request).membership.tenant_id)


def _affiliation(code: str) -> str | None:
    return f"{society_name(code)} ({code})" if code else None


class Parties(Screen):
    slug, title = "parties", gettext_lazy("Interested parties")
    when_empty = gettext_lazy("Your society's admin can load its list from a spreadsheet.")
    filters = PartyFilters
    order = ("name_key", "pk")
    list_display = ("name", "name_number", "base_number", "performing", "mechanical", "sync")
    change_list_template = "staff/parties/list.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        return parties_of(in_use(request))

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        context = {"in_use": in_use(request), "latest": PartyList.objects.order_by("pk").last()}
        return super().changelist_view(request, context)

    @admin.display(description=gettext_lazy("Name"))
    def name(self, party: ListedParty) -> str:
        name = ", ".join(filter(None, (party.last_name, party.first_name)))
        return cells.with_note(name, party.kind.capitalize())

    @admin.display(description=gettext_lazy("IPI name number"))
    def name_number(self, party: ListedParty) -> str:
        return cells.identifier(party.ipi_name_number)

    @admin.display(description=gettext_lazy("IPI base number"))
    def base_number(self, party: ListedParty) -> str | None:
        return cells.identifier(party.ipi_base_number) if party.ipi_base_number else None

    @admin.display(description=gettext_lazy("Performing"))
    def performing(self, party: ListedParty) -> str | None:
        return _affiliation(party.pr_society)

    @admin.display(description=gettext_lazy("Mechanical"))
    def mechanical(self, party: ListedParty) -> str | None:
        return _affiliation(party.mr_society)

    @admin.display(description=gettext_lazy("Synchronisation"))
    def sync(self, party: ListedParty) -> str | None:
        return _affiliation(party.sr_society)
