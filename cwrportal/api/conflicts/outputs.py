"""A case as its reader may see it. Of a rival, these read only what the selectors have cleared."""

from collections.abc import Iterable
from typing import Any

from django_scopes import scopes_disabled
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.conflicts.figures import RegionSerializer
from cwrportal.api.outputs import (
    RIGHT_NAMES,
    Link,
    Output,
    Percentage,
    StaffOnlyText,
    TenantSerializer,
    is_for_staff,
)
from cwrportal.api.uploads.outputs import STATUSES
from cwrportal.api.works.statement import StatementSerializer
from works.conflicts.models import Conflict, Participant, Ruling
from works.conflicts.selectors import ShownSide, picture
from works.tenants.models import Publisher


def publishers_by_case(cases: Iterable[Conflict]) -> dict[int, dict[int, Publisher]]:
    """Each case's publishers, by account. It goes in the context, as `publishers`."""
    found: dict[int, dict[int, Publisher]] = {case.pk: {} for case in cases}
    with scopes_disabled():  # The cases are ones that the tenant may see.
        rows = Participant.objects.filter(conflict__in=list(found)).order_by("pk")
        for each in rows.select_related("account__publisher"):
            found[each.conflict_id][each.account_id] = each.account.publisher
    return found


class ConflictSummarySerializer(Output):
    id = serializers.IntegerField(help_text="The same for the society and every side.")
    url = Link("api:conflict")
    title = serializers.CharField()
    kind = serializers.ChoiceField(Conflict.Kind.choices)
    state = serializers.ChoiceField(Conflict.State.choices)
    ending = serializers.SerializerMethodField(help_text="What closed it. Null while it is open.")
    society = TenantSerializer()
    publishers = serializers.SerializerMethodField(help_text="All that have, or had, a side.")
    work_id = serializers.IntegerField()
    society_work_number = serializers.CharField(source="work.number")
    rights = serializers.SerializerMethodField(help_text="Those in dispute.")
    territory = serializers.CharField(source="where", help_text="Where, in brief, for people.")
    excess = Percentage(source="size", help_text="The largest, in any right and country.")
    deadline = serializers.DateTimeField(help_text="Missing it decides nothing.")
    overdue = serializers.BooleanField(source="is_overdue")
    priority = serializers.SerializerMethodField(
        help_text="`low`, `normal`, `high` or `urgent`. Always null for a publisher."
    )
    assignee = StaffOnlyText(
        source="assignee.email", allow_null=True, help_text="An email. Always null for a publisher."
    )
    opened_at = serializers.DateTimeField()
    closed_at = serializers.DateTimeField(allow_null=True)

    @extend_schema_field(serializers.ChoiceField(Conflict.Ending.choices, allow_null=True))
    def get_ending(self, case: Conflict) -> str | None:
        return case.ending or None

    @extend_schema_field(TenantSerializer(many=True))
    def get_publishers(self, case: Conflict) -> Any:
        return TenantSerializer(self.context["publishers"][case.pk].values(), many=True).data

    @extend_schema_field(serializers.ListField(child=serializers.ChoiceField(RIGHT_NAMES)))
    def get_rights(self, case: Conflict) -> list[str]:
        return [RIGHT_NAMES[right] for right in case.rights]

    def get_priority(self, case: Conflict) -> str | None:
        return Conflict.Priority(case.priority).name.lower() if is_for_staff(self) else None


class SideSerializer(Output):
    claim_id = serializers.IntegerField(source="claim")
    publisher = serializers.SerializerMethodField()
    own = serializers.BooleanField(source="is_own", help_text="It is this token's publisher's.")
    newcomer = serializers.BooleanField(source="is_newcomer", help_text="It opened the case.")
    has_left = serializers.BooleanField(help_text="The case went on without it.")
    submitter_work_number = serializers.SerializerMethodField(help_text="Blank for a rival.")
    title = serializers.CharField(source="work.title")
    iswc = serializers.CharField(source="work.iswc")
    statement = StatementSerializer(
        source="work",
        help_text="As it last stood in dispute. A rival's has new party numbers, "
        "and no agreement numbers, duration, performers or recordings.",
    )

    @extend_schema_field(TenantSerializer)
    def get_publisher(self, side: ShownSide) -> Any:
        (publishers,) = self.context["publishers"].values()
        return TenantSerializer(publishers[side.account]).data

    def get_submitter_work_number(self, side: ShownSide) -> str:
        return side.work.submitter_work_number if side.is_own or is_for_staff(self) else ""


class RecordedRulingSerializer(Output):
    decision = serializers.ChoiceField(Ruling.Decision.choices)
    reason = serializers.CharField()
    by = StaffOnlyText(help_text="A person's name. Always null for a publisher.")
    at = serializers.DateTimeField()


class ConflictSerializer(ConflictSummarySerializer):
    sides = SideSerializer(
        source="picture.sides", many=True, help_text="The earliest first, and the newcomer last."
    )
    regions = RegionSerializer(
        source="picture.regions",
        many=True,
        help_text="Disputed ones first. Once it is closed, as they last stood in dispute.",
    )
    ruling = RecordedRulingSerializer(
        source="picture.ruling",
        allow_null=True,
        help_text="The ruling or concession that closed it.",
    )
    outcome = RegionSerializer(
        source="picture.outcome",
        many=True,
        allow_null=True,
        help_text="The regions as that ruling left them. Null for different works.",
    )

    def to_representation(self, instance: Any) -> dict[str, Any]:
        instance.picture = picture(instance, self.context["membership"])
        return super().to_representation(instance)


class ForeseenStatusSerializer(Output):
    claim_id = serializers.IntegerField()
    status = serializers.ChoiceField(STATUSES)


class PreviewSerializer(Output):
    outcome = RegionSerializer(
        many=True, help_text="For different works, without the claim that would leave."
    )
    statuses = ForeseenStatusSerializer(
        many=True, help_text="What each new ACK would say. A publisher is shown its own."
    )


class JointResultSerializer(Output):
    decided = serializers.ListField(child=serializers.IntegerField(), help_text="Conflicts' ids.")
    left_open = serializers.ListField(
        child=serializers.IntegerField(),
        help_text="Those that need a decision of their own, as when a third publisher has a side.",
    )
