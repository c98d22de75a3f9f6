"""The review queue."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponseBase
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import cells
from cwrportal.staff.acting import BulkAction
from cwrportal.staff.filters import Rows
from cwrportal.staff.listing import Listing
from cwrportal.staff.review import bulk, display, failure
from cwrportal.staff.review.filters import UNDECIDED, FailureFilters
from cwrportal.staff.review.forms import KINDS
from cwrportal.staff.screens import Screen
from cwrportal.templatetags import cwr
from cwrportal.web.display.codes import glossed
from cwrportal.web.tenancy import MemberRequest
from ingest.review import queue
from ingest.review.models import EditFailure


class Queue(Listing):
    def get_results(self, request: HttpRequest) -> None:
        super().get_results(request)
        # Decided failures only grow in number, so they are never counted.
        is_counted = self.result_list and self.filters.form.cleaned_data["state"] in UNDECIDED
        self.causes = queue.by_cause(self.queryset) if is_counted else []
        self.total = sum(cause.failures for cause in self.causes)


class Failures(Screen):
    slug, title = "review", gettext_lazy("Edit failures")
    when_empty = gettext_lazy(
        "No failure awaits a decision. Transactions that fail one of the society's own "
        "edits appear here; choose those under Edits."
    )
    filters = FailureFilters
    is_queue = True
    change_list_template = "staff/review/queue.html"
    list_display = ("transaction", "problem", "sent_by", "standing")
    bulk_actions = tuple(
        BulkAction(label, "admin:ingest_editfailure_decide_many", value=kind)
        for kind, label in KINDS.items()
    )

    def get_queryset(self, request: HttpRequest) -> Rows:
        return queue.failures().select_related("submission")

    def get_changelist(self, request: HttpRequest, **kwargs: Any) -> type[Listing]:
        return Queue

    def order_for(self, chosen: dict[str, Any]) -> Sequence[str]:
        return failure.ORDER if chosen.get("state", "") in UNDECIDED else ["-pk"]

    def is_selectable(self, row: EditFailure) -> bool:
        return row.is_open

    @admin.display(description=gettext_lazy("Transaction"))
    def transaction(self, row: Any) -> str:
        name = cells.link_in_queue(row, row.title or row.number)
        if row.is_priority:
            name = format_html("{} {}", name, cells.badge(cwr.badge(_("Priority"), "busy")))
        return cells.with_note(name, row.number)

    @admin.display(description=gettext_lazy("Problem"))
    def problem(self, row: EditFailure) -> str:
        return cells.with_note(
            cells.identifier(row.edit), Truncator(glossed(row.finding["problem"])).chars(110)
        )

    @admin.display(description=gettext_lazy("Sent by"))
    def sent_by(self, row: EditFailure) -> str:
        only = '<a class="cwr-link" href="?submission={}" title="{}">{}</a>'
        file = format_html(only, row.submission_id, _("Show only this file"), row.submission)
        return cells.with_note(row.account.publisher, file)

    @admin.display(description=gettext_lazy("State"))
    def standing(self, row: EditFailure) -> str:
        badge = cells.badge({"badge": display.badge_of(row)})
        note = format_html(_("Failed {when}"), when=cells.moment(row.created_at))
        if row.assignee:
            note = format_html(
                "{}<br>{}", note, _("With %(assignee)s") % {"assignee": row.assignee}
            )
        return cells.with_note(badge, note)

    def get_urls(self) -> list[URLPattern]:
        return [
            *super().get_urls(),
            self.route("<int:pk>/", failure.page, "change"),
            self.post_route("<int:pk>/decide/", failure.decide, "decide"),
            self.post_route("decide/", self.decide_many, "decide_many"),
            self.route("decisions/<int:pk>/", bulk.progress, "decision"),
        ]

    def decide_many(self, request: MemberRequest) -> HttpResponseBase:
        return bulk.decide(request, self.selection(request))
