"""Claims beside their agreements: those under one, or those whose agreement has ended."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.html import format_html_join
from django.utils.text import Truncator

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
    slug, title = "claims", "Claims and their agreements"
    when_empty = "No claim rests on an agreement that has ended. The overview shows which end soon."
    filters = ClaimFilters
    list_display = ("registered_work", "numbers", "publisher", "rests_on")
    change_list_template = "staff/agreements/claims.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        return selectors.claims().exclude(status__in=Claim.ENDED)

    def complete(self, rows: Sequence[Any]) -> None:
        stated = load_works([claim.version for claim in rows])
        for claim, behind in zip(rows, agreements_behind(rows, stated), strict=True):
            claim.agreements = behind

    @admin.display(description="Work")
    def registered_work(self, claim: Claim) -> str:
        credits = Truncator(claim.version.credits).chars(90)
        return cells.with_note(cells.link(claim.work, claim.version.title), credits)

    @admin.display(description="Work number")
    def numbers(self, claim: Claim) -> str:
        theirs = f"Publisher's: {claim.submitter_work_number}"
        return cells.with_note(cells.identifier(claim.work.number), theirs)

    def publisher(self, claim: Claim) -> str:
        return cells.link(claim.account)

    def rests_on(self, claim: Any) -> str:
        each = [(cells.link(agreement), badges(agreement)) for agreement in claim.agreements]
        return cells.stacked(format_html_join("", "<span>{} {}</span>", each) or "None on file", "")
