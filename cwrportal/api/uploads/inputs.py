from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from cwrportal.api.inputs import Input, a_file, any_of, moment, narrowed, text, yes_or_no
from cwrportal.api.paging import PageQuery
from ingest.edits.findings import Severity
from ingest.uploads.models import Submission, TransactionResult
from ingest.uploads.selectors import results_matching, with_finding, with_status
from works.domain.statuses import Status


class NewUploadSerializer(Input):
    file = a_file("A CWR file, plain or zipped.")
    to = text(
        "Societies' codes or names, parted by commas, or 000 for all that have approved you. "
        "Left out, it comes from the file's name."
    )
    check_only = serializers.BooleanField(
        default=False,
        help_text="Run every edit but register nothing. The society never sees the file.",
    )


class UploadQuery(PageQuery):
    search = text("Part of the file's name.")
    state = any_of(Submission.State.values, "How far the file has got.")
    society = text("A society's code.")
    publisher = text("A publisher's code.")
    check_only = yes_or_no("Only files that were, or were not, just checked.")
    received_since = moment("Received at or after this time.")
    received_before = moment("Received before this time.")


_UPLOAD_LOOKUPS = {
    "search": "name__icontains",
    "state": "state__in",
    "society": "account__society__code",
    "publisher": "account__publisher__code",
    "check_only": "sent_to__isnull",
    "received_since": "received_at__gte",
    "received_before": "received_at__lt",
}


def uploads_like(query: dict[str, Any], uploads: QuerySet[Submission]) -> QuerySet[Submission]:
    return narrowed(uploads, query, _UPLOAD_LOOKUPS)


class TransactionQuery(PageQuery):
    search = text("Part of the title or of the submitter's number, or the society's whole number.")
    status = any_of(Status, "The status in the ACK.")
    edit = text("Has a finding of its own from this edit, such as NWRT004.")
    severity = any_of(Severity, "Has a finding of its own of this severity.")


def transactions_like(query: dict[str, Any], submission: Submission) -> QuerySet[TransactionResult]:
    results = TransactionResult.objects.filter(submission=submission)
    if "status" in query:
        results = with_status(results, query["status"])
    if words := query.get("search"):
        results = results_matching(results, words)
    like = {"edit": query.get("edit", "").upper(), "severity__in": query.get("severity")}
    like = {lookup: value for lookup, value in like.items() if value}
    return with_finding(results, submission, **like) if like else results
