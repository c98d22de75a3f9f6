from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.outputs import (
    RIGHT_NAMES,
    LineSerializer,
    Link,
    Output,
    Percentage,
    TenantSerializer,
    is_for_staff,
)
from cwrportal.api.uploads.outputs import STATUSES
from cwrportal.api.works.statement import StatementSerializer
from works.conflicts.collecting import Collecting
from works.domain.matching import Reason
from works.registry.models import Claim, ClaimEvent, Work

MATCH_REASONS = [(each.value, each.label) for each in Reason]


class ClaimSummarySerializer(Output):
    id = serializers.IntegerField(help_text="Stays with the claim if it moves to another work.")
    publisher = TenantSerializer(source="account.publisher")
    submitter_work_number = serializers.CharField()
    status = serializers.ChoiceField(Claim.Status.choices)
    title = serializers.CharField(source="version.title")
    iswc = serializers.CharField(source="version.iswc", help_text="As the publisher states it.")
    writer_names = serializers.CharField(source="version.credits", help_text="For display.")
    updated_at = serializers.DateTimeField()


class MatchSerializer(Output):
    reason = serializers.ChoiceField(MATCH_REASONS, source="value")
    description = serializers.CharField(source="label", help_text="The reason in words.")


class _Matched(Output):
    match = serializers.SerializerMethodField(
        help_text="Why the claim came to this work. Always null for a publisher."
    )

    @extend_schema_field(MatchSerializer(allow_null=True))
    def get_match(self, row: Claim | ClaimEvent) -> Any:
        is_shown = row.matched_by and is_for_staff(self)
        return MatchSerializer(Reason(row.matched_by)).data if is_shown else None


class ClaimEventSerializer(_Matched):
    kind = serializers.ChoiceField(ClaimEvent.Kind.choices)
    reason = serializers.CharField(help_text="Such as the file and line that brought it.")
    status = serializers.ChoiceField(STATUSES, help_text="What an ACK says of the claim after it.")
    society_work_number = serializers.CharField(source="work_number", help_text="At the time.")
    at = serializers.DateTimeField()
    as_of = serializers.DateField(allow_null=True, help_text="The day a transfer took effect.")


class ClaimSerializer(ClaimSummarySerializer, _Matched):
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
    former_society_work_numbers = serializers.ListField(
        child=serializers.CharField(), help_text="Those of the works that were merged into it."
    )


class WorkReferenceSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:work")
    title = serializers.CharField()
    society_work_number = serializers.CharField(source="number")
    iswc = serializers.SerializerMethodField()

    def get_iswc(self, work: Work) -> str:
        return work.iswc or ""


class StatingClaimSerializer(Output):
    id = serializers.IntegerField()
    publisher = TenantSerializer(source="account.publisher")


class CollectedLineSerializer(LineSerializer):
    right = serializers.SerializerMethodField()
    paid = Percentage()
    held = Percentage(help_text="Claimed, and not paid while it is in dispute.")
    claims = StatingClaimSerializer(many=True, help_text="Those that state this line.")

    @extend_schema_field(serializers.ChoiceField(RIGHT_NAMES))
    def get_right(self, row: Collecting) -> str:
        return RIGHT_NAMES[row.right]


class CountrySerializer(Output):
    tis_code = serializers.CharField(source="code")
    name = serializers.CharField()


class CollectionSerializer(Output):
    work = WorkReferenceSerializer()
    country = CountrySerializer()
    on = serializers.DateField()
    lines = CollectedLineSerializer(many=True, help_text="By right.")


class TransferResultSerializer(Output):
    claim_count = serializers.IntegerField(help_text="How many claims changed hands.")
