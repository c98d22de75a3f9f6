"""The files sent to the society."""

from typing import Any

from django.contrib import admin
from django.db.models import Q
from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from cwrportal.staff import cells, filters
from cwrportal.staff.filters import Rows
from cwrportal.staff.screens import Screen
from cwrportal.templatetags import cwr
from cwrportal.web import downloads
from cwrportal.web.display.file_outcomes import outcome_of
from ingest.replies.selectors import written_replies
from ingest.review.queue import open_failures
from ingest.uploads import selectors
from ingest.uploads.models import UNFINISHED, Submission
from works.domain.statuses import Status
from works.local import writing

_DONE = Q(state=Submission.State.DONE)
_UNREGISTERED = [s.value for s in Status if not s.is_accepted]
_NOT_REGISTERED = Q(counts__has_any_keys=_UNREGISTERED)
_OUTCOMES = {
    "registered": (
        _("All registered"),
        _DONE & Q(is_rejected=False) & ~_NOT_REGISTERED & ~Q(counts={}),
    ),
    "not-registered": (_("Not all registered"), _DONE & (_NOT_REGISTERED | Q(is_rejected=True))),
    "held": (_("Some held for staff"), _DONE & Q(counts__has_key=Status.HELD.value)),
    "rejected": (_("File rejected"), _DONE & Q(is_rejected=True)),
    "unfinished": (_("Waiting or working"), Q(state__in=UNFINISHED)),
    "stopped": (_("Stopped by a fault"), Q(state=Submission.State.FAILED)),
}


class SubmissionFilters(filters.Filters):
    hint = _("File name or publisher")
    publisher = filters.publisher(field_name="account")
    outcome = filters.choice(
        _("Outcome"), [(key, each[0]) for key, each in _OUTCOMES.items()], method="with_outcome"
    )
    since = filters.Day("received_at", label=_("Received from"))
    until = filters.Day("received_at", label=_("Received to"), is_last=True)

    def search(self, rows: Rows, words: str) -> Rows:
        return rows.filter(Q(name__icontains=words) | Q(account__publisher__name__icontains=words))

    def with_outcome(self, rows: Rows, name: str, key: str) -> Rows:
        return rows.filter(_OUTCOMES[key][1])


class Submissions(Screen):
    slug, title = "submissions", _("Files")
    when_empty = _(
        "Files appear here as soon as a publisher sends them, by the portal, the API or SFTP."
    )
    filters = SubmissionFilters
    list_display = ("file", "publisher", "received", "transactions", "outcome")
    page_template = "staff/submission.html"

    def get_queryset(self, request: HttpRequest) -> Rows:
        return selectors.submissions()

    @admin.display(description=_("File"))
    def file(self, submission: Submission) -> str:
        return cells.with_note(cells.link(submission), submission.format_label)

    @admin.display(description=_("Publisher"))
    def publisher(self, submission: Submission) -> str:
        return cells.link(submission.account)

    @admin.display(description=_("Received"))
    def received(self, submission: Submission) -> str:
        return cells.moment(submission.received_at)

    @admin.display(description=_("Transactions"))
    def transactions(self, submission: Submission) -> str:
        bar = render_to_string("components/status_bar.html", cwr.status_bar(submission, False))
        return cells.stacked(writing.number(submission.transaction_count), bar)

    @admin.display(description=_("Outcome"))
    def outcome(self, submission: Submission) -> str:
        return cells.badge(cwr.submission_outcome(submission))

    def about(self, request: HttpRequest, row: Submission) -> dict[str, Any]:
        return {
            "submission": row,
            "outcome": outcome_of(row),
            "replies": written_replies().filter(submission=row),
            "undecided": open_failures().filter(submission=row).count(),
            "file_findings": selectors.file_findings(row),
            "edits": selectors.findings_by_edit(row),
        }

    def get_urls(self) -> list[URLPattern]:
        return [
            *super().get_urls(),
            self.route("<int:pk>/file/", self.file_as_sent, "file"),
            self.route("<int:pk>/findings/", self.findings_sheet, "findings"),
            self.route("<int:pk>/replies/<int:reply>/", self.reply_file, "reply"),
        ]

    def file_as_sent(self, request: HttpRequest, pk: int) -> FileResponse:
        return downloads.file_as_sent(self.row(request, pk))

    def findings_sheet(self, request: HttpRequest, pk: int) -> FileResponse:
        return downloads.findings_sheet(self.row(request, pk))

    def reply_file(self, request: HttpRequest, pk: int, reply: int) -> FileResponse:
        found = get_object_or_404(written_replies(), submission=self.row(request, pk), pk=reply)
        return downloads.reply_file(found)
