from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.outputs import Link, Output, TenantSerializer, is_for_staff
from cwrportal.api.uploads.outputs import FindingSerializer
from ingest.review import queue
from ingest.review.models import Action, EditFailure


class FailureSummarySerializer(Output):
    id = serializers.IntegerField(help_text="The same for the society and the publisher.")
    url = Link("api:edit_failure")
    title = serializers.CharField(help_text="The work's. Blank for an agreement.")
    record_type = serializers.CharField(help_text="NWR, REV, AGR, WRK, DRW and so on.")
    submitter_number = serializers.CharField(source="number", help_text="Of the work or agreement.")
    edit = serializers.CharField()
    rule = serializers.CharField(help_text="The edit in plain words, as it stood.")
    mode = serializers.CharField(help_text="What the edit was set to do: `reject` or `hold`.")
    state = serializers.ChoiceField(EditFailure.State.choices)
    open = serializers.BooleanField(source="is_open", help_text="Staff can still decide it.")
    in_progress = serializers.SerializerMethodField(
        help_text="A worker has yet to act on the last decision."
    )
    priority = serializers.BooleanField(source="is_priority")
    society = TenantSerializer(source="account.society")
    publisher = TenantSerializer(source="account.publisher")
    upload_id = serializers.IntegerField(source="submission_id")
    upload_url = Link(
        "api:upload", source="submission_id", help_text="Later ACKs are listed there."
    )
    assignee = serializers.SerializerMethodField(help_text="An email. Always null for a publisher.")
    created_at = serializers.DateTimeField()
    closed_at = serializers.DateTimeField(allow_null=True)

    def get_in_progress(self, failure: EditFailure) -> bool:
        return failure.due is not None

    def get_assignee(self, failure: EditFailure) -> str | None:
        return failure.assignee.email if failure.assignee and is_for_staff(self) else None


class ActionSerializer(Output):
    kind = serializers.ChoiceField(Action.Kind.choices)
    text = serializers.CharField()
    until = serializers.DateField(allow_null=True, help_text="The last day of a standing waiver.")
    by = serializers.SerializerMethodField(
        help_text="A person's name. To a publisher, staff go by their society's."
    )
    at = serializers.DateTimeField()

    def get_by(self, action: Action) -> str:
        is_named = is_for_staff(self) or action.kind == Action.Kind.REPLY
        return str(action.by) if is_named else action.society.name


class ComparedAgreementSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:agreement")
    submitter_agreement_number = serializers.CharField(source="submitter_number")


class FailureSerializer(FailureSummarySerializer):
    finding = FindingSerializer(source="as_finding")
    transaction_status = serializers.CharField(
        source="result.status", help_text="As in the latest ACK, such as RA."
    )
    agreement = serializers.SerializerMethodField(
        help_text="The one that it was compared with. A publisher is shown only its own."
    )
    thread = serializers.SerializerMethodField(help_text="Decisions and replies, oldest first.")

    @extend_schema_field(ComparedAgreementSerializer(allow_null=True))
    def get_agreement(self, failure: EditFailure) -> Any:
        compared = failure.agreement
        if compared and (is_for_staff(self) or compared.account_id == failure.account_id):
            return ComparedAgreementSerializer(compared, context=self.context).data
        return None

    @extend_schema_field(ActionSerializer(many=True))
    def get_thread(self, failure: EditFailure) -> Any:
        actions = queue.actions_on(EditFailure.objects.filter(pk=failure.pk))
        return ActionSerializer(actions, many=True, context=self.context).data
