"""The list of files, a file's progress and result, and its downloads."""

from collections import defaultdict
from typing import Any

from django import forms
from django.core.cache import cache
from django.db.models import Count, Max
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_htmx.http import HttpResponseClientRefresh

from cwrportal.portal.access import for_publishers
from cwrportal.portal.lists import ListForm, chips, page_of
from cwrportal.portal.transactions import transaction_list
from cwrportal.web import downloads
from cwrportal.web.display.file_outcomes import outcome_of
from cwrportal.web.tenancy import MemberRequest
from ingest.pipeline.receiving import sender_edits
from ingest.replies.models import LaterAnswer, Reply
from ingest.replies.selectors import with_replies, written_replies
from ingest.review.for_publishers import still_open
from ingest.uploads.models import Submission
from ingest.uploads.selectors import EditSummary, file_findings, findings_by_edit, submissions

KINDS = [("", _("All")), ("sent", _("Sent")), ("checked", _("Only checked"))]


class FileFilters(ListForm):
    kind = forms.ChoiceField(required=False, choices=KINDS)


@for_publishers
@require_safe
def file_list(request: MemberRequest) -> HttpResponse:
    filters = FileFilters(request.GET).read()
    rows = with_replies(submissions())
    if filters["q"]:
        rows = rows.filter(name__icontains=filters["q"])
    if filters["kind"]:
        rows = rows.filter(sent_to__isnull=filters["kind"] == "checked")
    page = page_of(request, rows, filters)
    context = {
        "section": "files",
        "page": page,
        "kinds": chips(request, "kind", KINDS),
        "is_filtered": any(filters.values()),
        "is_moving": not all(each.is_finished for each in page.rows),
    }
    return render(request, "portal/files.html", context)


def _about(submission: Submission) -> dict[str, Any]:
    return {
        "section": "files",
        "submission": submission,
        "outcome": outcome_of(submission),
        "percent": int(100 * submission.progress),
    }


@for_publishers
@require_safe
def file_page(request: MemberRequest, pk: int) -> HttpResponse:
    submission = get_object_or_404(submissions(), pk=pk)
    if not submission.is_finished:
        return render(request, "portal/file_running.html", _about(submission))
    of_the_file = file_findings(submission)
    context = _about(submission) | transaction_list(request, submission, of_the_file)
    context |= {
        "file_findings": of_the_file,
        "is_refused_for_sender": any(each.edit in sender_edits(submission) for each in of_the_file),
        "edits": _edits_of(submission),
        "is_from_catalogue": submission.exports.exists(),
        "replies": _replies_to(submission),
        "has_open_failures": still_open().filter(submission=submission).exists(),
    }
    if submission.check_only:
        same = submissions().filter(upload=submission.upload, sent_to=submission.account.society)
        context["sent"] = same.first()
    return render(request, "portal/file.html", context)


def _replies_to(submission: Submission) -> list[tuple[Reply, list[tuple[str, int]]]]:
    """Newest first. A later one comes with how many transactions it gives each status."""
    answers = LaterAnswer.objects.filter(submission=submission)
    last_words = answers.values("reply", "result").annotate(last=Max("pk")).values("last")
    counted = answers.filter(pk__in=last_words).values_list("reply", "status")
    counts = defaultdict(list)
    for pk, status, total in counted.annotate(total=Count("pk")).order_by("status"):
        counts[pk].append((status, total))
    replies = written_replies().filter(submission=submission).order_by("-pk")
    return [(each, counts[each.pk]) for each in replies]


def _edits_of(submission: Submission) -> list[EditSummary]:
    """Counting reads every finding, so it is not repeated for each page of the transactions."""
    key = f"portal:edits:{submission.pk}:{submission.stirred_at.timestamp()}"
    return cache.get_or_set(key, lambda: findings_by_edit(submission), 300) or []


@for_publishers
@require_safe
def progress(request: MemberRequest, pk: int) -> HttpResponse:
    submission = get_object_or_404(submissions(), pk=pk)
    if submission.is_finished:
        return HttpResponseClientRefresh()
    return render(request, "portal/progress.html", _about(submission))


@for_publishers
@require_safe
def reply(request: MemberRequest, pk: int) -> FileResponse:
    return downloads.reply_file(get_object_or_404(written_replies(), pk=pk))


@for_publishers
@require_safe
def findings_sheet(request: MemberRequest, pk: int) -> FileResponse:
    return downloads.findings_sheet(get_object_or_404(submissions(), pk=pk))


@for_publishers
@require_safe
def as_sent(request: MemberRequest, pk: int) -> FileResponse:
    return downloads.file_as_sent(get_object_or_404(submissions(), pk=pk))
