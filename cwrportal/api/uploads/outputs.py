from functools import cached_property
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.outputs import Link, Output, TenantSerializer, is_for_staff
from ingest.edits.coverage import by_reason
from ingest.edits.findings import Severity
from ingest.replies.models import Reply
from ingest.uploads.models import Submission, TransactionResult
from ingest.uploads.selectors import file_findings, submissions
from works.domain.statuses import Status

SEVERITIES = [(each.value, each.label) for each in Severity]
STATUSES = [(each.value, each.label) for each in Status]


class TextOrNull(serializers.CharField):
    """As `cwrportal check --format json` has it."""

    def __init__(self, **options: Any) -> None:
        super().__init__(allow_null=True, **options)

    def to_representation(self, value: str) -> Any:
        return value or None


class FindingSerializer(Output):
    edit = TextOrNull(help_text="Null for a warning that no numbered edit covers.")
    severity = serializers.ChoiceField(SEVERITIES)
    line = serializers.IntegerField(help_text="Counted from 1.")
    record = TextOrNull(help_text="The record type, such as SPU.")
    field = TextOrNull(help_text="Null if the whole line is at fault.")
    value = serializers.CharField(help_text="What the field holds.")
    message = serializers.CharField(help_text="The problem and the fix together.")
    problem = serializers.CharField(help_text="What was found, and what is allowed.")
    fix = serializers.CharField(help_text="What to do.")
    count = serializers.IntegerField(help_text="On how many lines it happens.")


class ReplySerializer(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    url = Link("api:reply_file", help_text="Takes the same token, and gives the plain file.")
    size = serializers.IntegerField(help_text="In bytes.")
    sha256 = serializers.CharField()
    is_later = serializers.SerializerMethodField(
        help_text="It tells of a decision or a conflict since the file's first answer."
    )
    upload_id = serializers.IntegerField(source="submission_id")
    created_at = serializers.DateTimeField()

    def get_is_later(self, reply: Reply) -> bool:
        return reply.run is None


class UploadSummarySerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:upload")
    name = serializers.CharField()
    society = TenantSerializer(source="account.society")
    publisher = TenantSerializer(source="account.publisher")
    check_only = serializers.BooleanField(help_text="If true, nothing is registered.")
    test_mode = serializers.BooleanField(
        source="is_test", help_text="The account was in test mode: a check that gets an ACK."
    )
    state = serializers.ChoiceField(
        Submission.State.choices,
        help_text="A rejected file is `done`; `failed` is a fault of ours.",
    )
    progress = serializers.FloatField(min_value=0, max_value=1)
    counts = serializers.DictField(
        child=serializers.IntegerField(),
        help_text="Transactions so far, by status. A status that none has is left out.",
    )
    file_rejected = serializers.BooleanField(source="stands_rejected", help_text="As a whole.")
    replies = ReplySerializer(
        many=True,
        help_text="Oldest first. A check has none. Those of `test_mode` say only what would happen.",
    )
    version = serializers.CharField(help_text="Of CWR, such as 2.2. Blank until it is known.")
    transaction_count = serializers.IntegerField()
    record_count = serializers.IntegerField()
    size = serializers.IntegerField(source="upload.size", help_text="In bytes, as sent.")
    sha256 = serializers.CharField(source="upload.sha256")
    received_at = serializers.DateTimeField()
    finished_at = serializers.DateTimeField(allow_null=True)
    transactions_url = Link("api:transactions")
    file_url = Link("api:upload_file")
    findings_sheet_url = Link("api:findings_sheet")


class NotCheckedSerializer(Output):
    reason = serializers.CharField()
    edits = serializers.ListField(child=serializers.CharField())


class OtherUploadSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:upload")
    society = TenantSerializer(source="account.society")


class UploadSerializer(UploadSummarySerializer):
    other_uploads = serializers.SerializerMethodField(
        help_text="The same bytes at other societies. Always empty for a society's staff."
    )
    findings = serializers.SerializerMethodField(
        help_text="About the file and its groups, harshest first. Transactions have their own."
    )
    not_checked = serializers.SerializerMethodField(
        help_text="Edits that concern this file but have neither passed nor failed."
    )

    @extend_schema_field(OtherUploadSerializer(many=True))
    def get_other_uploads(self, submission: Submission) -> Any:
        if is_for_staff(self):
            return []
        others = submissions().filter(
            upload=submission.upload_id, sent_to__isnull=submission.check_only
        )
        if submission.check_only:  # Each check runs afresh, so only those asked for together.
            others = others.filter(received_at=submission.received_at)
        others = others.exclude(pk=submission.pk).order_by("pk")
        return OtherUploadSerializer(others, many=True, context=self.context).data

    @extend_schema_field(FindingSerializer(many=True))
    def get_findings(self, submission: Submission) -> Any:
        return FindingSerializer(file_findings(submission), many=True).data

    @extend_schema_field(NotCheckedSerializer(many=True))
    def get_not_checked(self, submission: Submission) -> Any:
        reasons = by_reason(submission.edits_not_checked)
        return [
            {"reason": reason, "edits": [edit.id for edit in edits]}
            for reason, edits in reasons.items()
        ]


class NumberOf(serializers.CharField):
    """A result keeps one pair of numbers, which are an agreement's or else a work's."""

    def __init__(self, subject: str, source: str) -> None:
        super().__init__(source=source, help_text=f"Blank if the transaction is no {subject}.")
        self.is_of_agreements = subject == "agreement"

    def get_attribute(self, instance: TransactionResult) -> Any:
        applies = (instance.record_type == "AGR") == self.is_of_agreements
        return super().get_attribute(instance) if applies else ""


class TransactionSerializer(Output):
    line = serializers.IntegerField(help_text="Where it starts in the file, counted from 1.")
    record_type = serializers.CharField(help_text="NWR, REV, AGR, WRK, DRW and so on.")
    title = serializers.CharField()
    status = serializers.ChoiceField(STATUSES)
    submitter_work_number = NumberOf("work", "number")
    society_work_number = NumberOf("work", "society_number")
    submitter_agreement_number = NumberOf("agreement", "number")
    society_agreement_number = NumberOf("agreement", "society_number")
    iswc = serializers.CharField(allow_null=True, help_text="If the society answered with one.")
    work_id = serializers.IntegerField(
        allow_null=True, help_text="In `works/`, if the work is registered."
    )
    findings = serializers.SerializerMethodField(
        help_text="Those that reject its whole file or group, and then its own by line."
    )
    omitted_findings = serializers.IntegerField(help_text="How many more were past the limit.")

    @extend_schema_field(FindingSerializer(many=True))
    def get_findings(self, result: TransactionResult) -> Any:
        return self._findings.to_representation(self.context["findings"][result.pk])

    @cached_property
    def _findings(self) -> Any:
        return FindingSerializer(many=True)  # Slow to make for each row.
