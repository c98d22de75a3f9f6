"""Claims beside their agreements: those under one, or those whose agreement has ended."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html_join
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells
from cwrportal.staff.agreements.filters import ClaimFilters
from cwrportal.staff.agreements.screen import badges
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from works.catalogue.versions import load_works
from works.registry import selectors
from works.registry.models import Claim
from works.registry.under_agreement import agreements_behind


class Claims(Screen):
    slug, title = "claims", gettext_lazy("Claims and their agreements")
    when_empty = gettext_lazy(
        "No claim rests on an agreement that has ended. The overview shows which end soon."
    )
    filters = ClaimFilters
    list_display = ("registered_work", "numbers", "publisher", "rests_on")
    change_list_template = "staff/agreements/claims.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        return selectors.claims().exclude(status__in=Claim.ENDED)

    def complete(self, rows: Sequence[Any]) -> None:
        stated = load_works([claim.version for claim in rows])
        for claim, behind in zip(rows, agreements_behind(rows, stated), strict=True):
            claim.agreements = behind

    @admin.display(description=gettext_lazy("Work"))
    def registered_work(self, claim: Claim) -> str:
        credits = Truncator(claim.version.credits).chars(90)
        return cells.with_note(cells.link(claim.work, claim.version.title), credits)

    @admin.display(description=gettext_lazy("Work number"))
    def numbers(self, claim: Claim) -> str:
        theirs = _("Publisher's: %(number)s") % {"number": claim.submitter_work_number}
        return cells.with_note(cells.identifier(claim.work.number), theirs)

    @admin.display(description=gettext_lazy("Publisher"))
    def publisher(self, claim: Claim) -> str:
        return cells.link(claim.account)

    @admin.display(description=gettext_lazy("Rests on"))
    def rests_on(self, claim: Any) -> str:
        each = [(cells.link(agreement), badges(agreement)) for agreement in claim.agreements]
        return cells.stacked(
            format_html_join("", "<span>{} {}</span>", each) or _("None on file"), ""
        )
