from rest_framework import serializers

from cwrportal.api.outputs import Link, Output
from cwrportal.api.works.outputs import WorkReferenceSerializer
from works.registry.models import Regrouping


class RegroupingSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:regrouping")
    kind = serializers.ChoiceField(Regrouping.Kind.choices)
    source_work = WorkReferenceSerializer(source="source", help_text="The claims left it.")
    target_work = WorkReferenceSerializer(source="target", help_text="The claims moved to it.")
    claim_ids = serializers.SerializerMethodField()
    reason = serializers.CharField()
    by = serializers.CharField(allow_null=True, help_text="A person's name.")
    at = serializers.DateTimeField()
    undone_at = serializers.DateTimeField(allow_null=True)

    def get_claim_ids(self, regrouping: Regrouping) -> list[int]:
        return sorted(map(int, regrouping.claims))
