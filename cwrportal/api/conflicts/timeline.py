"""What was said and attached in a case."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.outputs import Link, Output
from works.conflicts.models import Entry
from works.conflicts.selectors import TimelineItem


class _Authored(Output):
    organisation = serializers.CharField(help_text="Blank for what happened by itself.")
    by = serializers.SerializerMethodField(
        help_text="A person's name. Null for a publisher, unless it is a colleague's."
    )
    at = serializers.DateTimeField()

    def get_by(self, item: TimelineItem) -> str | None:
        return item.person or None


class EvidenceSerializer(_Authored):
    id = serializers.IntegerField(source="evidence.pk")
    url = Link("api:evidence_file", "evidence.pk", help_text="Gives the file, to the same token.")
    name = serializers.CharField(source="evidence.name")
    size = serializers.IntegerField(source="evidence.size", help_text="In bytes.")
    sha256 = serializers.CharField(source="evidence.sha256")
    description = serializers.CharField(source="text")


class MessageSerializer(_Authored):
    id = serializers.IntegerField()
    kind = serializers.ChoiceField(Entry.Kind.choices)
    text = serializers.CharField()
    staff_only = serializers.BooleanField(source="is_staff_only")
    evidence = serializers.SerializerMethodField()

    @extend_schema_field(EvidenceSerializer(allow_null=True))
    def get_evidence(self, item: TimelineItem) -> Any:
        return EvidenceSerializer(item, context=self.context).data if item.evidence else None
