from typing import Any

from django.db.models import Q, QuerySet
from rest_framework import serializers

from cwrportal.api.inputs import Input, an_id, any_of, moment, narrowed, text, yes_or_no
from cwrportal.api.paging import PageQuery
from ingest.review import queue
from ingest.review.decisions import LONGEST_TEXT
from ingest.review.models import EditFailure


class FailureQuery(PageQuery):
    search = text("Part of the title or of the submitter's number.")
    open = yes_or_no("Only those that are, or are not, still open. Left out: both.")
    state = any_of(EditFailure.State.values, "Where it stands.")
    edit = text("The edit's id, such as NWRT042.")
    society = text("A society's code.")
    publisher = text("A publisher's code.")
    upload = an_id("An upload's id.")
    priority = yes_or_no("Only works that are, or are not, flagged as priority.")
    created_since = moment("It failed at or after this time.")
    created_before = moment("It failed before this time.")

    def validate_edit(self, edit: str) -> str:
        return edit.upper()


_LOOKUPS = {
    "open": "closed_at__isnull",
    "state": "state__in",
    "edit": "edit",
    "society": "account__society__code",
    "publisher": "account__publisher__code",
    "upload": "submission",
    "priority": "is_priority",
    "created_since": "created_at__gte",
    "created_before": "created_at__lt",
}


def failures_like(query: dict[str, Any]) -> QuerySet[EditFailure]:
    failures = narrowed(queue.failures(), query, _LOOKUPS)
    if words := query.get("search"):
        return failures.filter(Q(title__icontains=words) | Q(number__icontains=words))
    return failures


def _words(help_text: str, **options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=LONGEST_TEXT, help_text=help_text, **options)


class WaiverSerializer(Input):
    reason = _words("Why it is waived. The publisher reads it.")
    until = serializers.DateField(
        required=False,
        allow_null=True,
        help_text="Also waive this edit for this publisher: in the queue now, and up to that day.",
    )


class RejectionSerializer(Input):
    note = _words("Why it is rejected. The publisher reads it.")


class QuestionSerializer(Input):
    question = _words("What you need from the publisher.")


class CheckAgainSerializer(Input):
    text = _words("What has changed. The publisher reads it.", required=False, allow_blank=True)


class AnswerSerializer(Input):
    text = _words("For the society's staff.")
