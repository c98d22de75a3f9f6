from django.urls import reverse
from rest_framework import serializers

from cwrportal.api.jobs import JobSerializer
from cwrportal.api.outputs import Link, Output
from cwrportal.api.uploads.outputs import SEVERITIES, TextOrNull
from ingest.convert.notes import Kind
from ingest.formats.cwr.versions import Version
from ingest.sending.models import Export, ExportItem, Recipient

_VERSIONS = [each.value for each in Version]


class RecipientSerializer(Output):
    code = serializers.CharField()
    url = Link("api:recipient", source="code")
    name = serializers.CharField()
    kind = serializers.ChoiceField(Recipient.Kind.values)
    is_hosted = serializers.SerializerMethodField(help_text="It gets its files without you.")
    version = serializers.ChoiceField(_VERSIONS)
    sender_code = serializers.CharField()
    character_set = serializers.CharField(help_text="Blank: UTF-8 when a file needs it.")
    takes_agreements = serializers.BooleanField()
    next_file_name = serializers.SerializerMethodField()

    def get_is_hosted(self, recipient: Recipient) -> bool:
        return bool(recipient.account)

    def get_next_file_name(self, recipient: Recipient) -> str:
        return str(self.context["names"][recipient.code])


class ExportNoteSerializer(Output):
    kind = serializers.ChoiceField([each.value for each in Kind])
    subject = serializers.CharField()
    works = serializers.IntegerField(help_text="How many it happens to.")
    example = serializers.CharField()


class ExportSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:export")
    dispatch = Link("api:dispatch", source="dispatch_id")
    to = serializers.CharField(source="recipient.code")
    state = serializers.ChoiceField(Export.State.values)
    job = JobSerializer(allow_null=True, help_text="That writes it. Null until it is to be sent.")
    version = serializers.ChoiceField(_VERSIONS)
    character_set = serializers.CharField()
    counts = serializers.DictField(
        child=serializers.IntegerField(), help_text="Transactions in the file, by record type."
    )
    left_out = serializers.IntegerField(help_text="Works and agreements that would be rejected.")
    edit_counts = serializers.DictField(
        child=serializers.IntegerField(), help_text="How many fail each edit."
    )
    notes = ExportNoteSerializer(
        source="remarks", many=True, help_text="What the version cannot hold, or needs derived."
    )
    not_checked = serializers.ListField(child=serializers.CharField(), help_text="Edit ids.")
    items = Link("api:export_items")
    name = TextOrNull()
    created_at = serializers.DateTimeField(allow_null=True, help_text="As in the file's header.")
    sha256 = TextOrNull()
    file = serializers.SerializerMethodField(help_text="Its address, once it is `sent`.")
    upload = Link(
        "api:upload", source="submission_id", allow_null=True, help_text="At a hosted society."
    )

    def get_file(self, export: Export) -> str | None:
        path = reverse("api:export_file", args=[export.pk])
        is_made = export.state == Export.State.SENT
        return str(self.context["request"].build_absolute_uri(path)) if is_made else None


class DispatchSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:dispatch")
    job = JobSerializer(help_text="That checks the works.")
    only_changed = serializers.BooleanField()
    retraction_reason = TextOrNull()
    created_at = serializers.DateTimeField()
    exports = ExportSerializer(many=True, help_text="One for each recipient.")


class ExportFindingSerializer(Output):
    edit = TextOrNull(help_text="Null for one that no numbered edit covers.")
    severity = serializers.ChoiceField(SEVERITIES)
    field = TextOrNull()
    message = serializers.CharField(help_text="The problem and the fix together.")


class ExportItemSerializer(Output):
    work = serializers.IntegerField(source="work_id", allow_null=True, help_text="Null for an AGR.")
    number = serializers.CharField(help_text="Your work or agreement number.")
    title = serializers.CharField()
    record_type = serializers.ChoiceField(Export.GROUP_ORDER)
    sequence = serializers.IntegerField(allow_null=True, help_text="In its group, if it goes.")
    outcome = serializers.ChoiceField(ExportItem.Outcome.values)
    findings = ExportFindingSerializer(source="found", many=True)
