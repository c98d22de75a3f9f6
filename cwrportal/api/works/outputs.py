from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.outputs import Link, Output, TenantSerializer
from cwrportal.api.works.statement import StatementSerializer
from works.registry.models import Claim, ClaimEvent


class ClaimSummarySerializer(Output):
    id = serializers.IntegerField(help_text="Stays with the claim if it moves to another work.")
    publisher = TenantSerializer(source="account.publisher")
    submitter_work_number = serializers.CharField()
    status = serializers.ChoiceField(Claim.Status.choices)
    title = serializers.CharField(source="version.title")
    iswc = serializers.CharField(source="version.iswc", help_text="As the publisher states it.")
    writer_names = serializers.CharField(source="version.credits", help_text="For display.")
    updated_at = serializers.DateTimeField()


class ClaimEventSerializer(Output):
    kind = serializers.ChoiceField(ClaimEvent.Kind.choices)
    reason = serializers.CharField(help_text="Such as the file and line that brought it.")
    at = serializers.DateTimeField()


class ClaimSerializer(ClaimSummarySerializer):
    statement = serializers.SerializerMethodField(help_text="The live version.")
    history = ClaimEventSerializer(source="events", many=True, help_text="Newest first.")

    @extend_schema_field(StatementSerializer)
    def get_statement(self, claim: Claim) -> Any:
        return StatementSerializer(self.context["statements"][claim.pk]).data


class WorkSummarySerializer(Output):
    id = serializers.IntegerField(help_text="The same for every tenant, and never used again.")
    url = Link("api:work", source="id")
    title = serializers.CharField(help_text="For a publisher, as its own first claim has it.")
    society = TenantSerializer()
    society_work_number = serializers.CharField()
    iswc = serializers.CharField(help_text="As the society holds it.")
    claims = ClaimSummarySerializer(
        many=True, help_text="All of them for a society; a publisher's own. Oldest first."
    )


class WorkSerializer(WorkSummarySerializer):
    claims = ClaimSerializer(many=True, help_text="As in the list, each in full.")
