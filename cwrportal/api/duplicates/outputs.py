from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.outputs import Link, Output
from cwrportal.api.works.outputs import WorkReferenceSerializer, WorkSerializer
from cwrportal.api.works.reading import in_full
from works.domain.matching import Likeness
from works.registry.models import Duplicate, Regrouping


class DuplicateSummarySerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:duplicate")
    title = serializers.CharField(help_text="The newer work's.")
    state = serializers.ChoiceField(Duplicate.State.choices)
    score = serializers.IntegerField(help_text="To 100. It orders the list, and is no probability.")
    likeness = serializers.ChoiceField(
        [(each.value, each.label) for each in Likeness],
        allow_blank=True,
        help_text="Why they may be one. Blank for a pair that a split made.",
    )
    description = serializers.CharField(
        source="get_likeness_display", help_text="The likeness in words."
    )
    newer_work = WorkReferenceSerializer(source="newer")
    older_work = WorkReferenceSerializer(source="older")
    created_at = serializers.DateTimeField()


class DuplicateSerializer(DuplicateSummarySerializer):
    newer_work = serializers.SerializerMethodField()  # type: ignore[assignment]
    older_work = serializers.SerializerMethodField()  # type: ignore[assignment]
    regrouping_id = serializers.SerializerMethodField(
        help_text="The merge that joined them, by which to undo it."
    )

    @extend_schema_field(WorkSerializer)
    def get_newer_work(self, pair: Duplicate) -> Any:
        return in_full(self.context["view"], pair.newer)

    @extend_schema_field(WorkSerializer)
    def get_older_work(self, pair: Duplicate) -> Any:
        return in_full(self.context["view"], pair.older)

    def get_regrouping_id(self, pair: Duplicate) -> int | None:
        both = (pair.newer_id, pair.older_id)
        merges = Regrouping.objects.filter(
            kind=Regrouping.Kind.MERGE, source__in=both, target__in=both, undone_at=None
        )
        return merges.values_list("pk", flat=True).last()
