from rest_framework import serializers

from cwrportal.api.inputs import Input, a_file, one_of, text
from cwrportal.api.jobs import JobSerializer
from cwrportal.api.outputs import Link, Output
from ingest.convert.converting import TARGETS
from ingest.convert.notes import Kind


class NewConversionSerializer(Input):
    file = a_file("CWR 2.1, 2.2 or 3.0, JSON or the unofficial layout; plain or zipped.")
    to = one_of(TARGETS, "A version of CWR, or JSON.")
    recipient = text("A society's code or name. Its shares are kept, and its own edits applied.")
    revisions = serializers.BooleanField(default=False, help_text="Write a WRK as REV, not NWR.")


class ConversionExampleSerializer(Output):
    line = serializers.IntegerField(help_text="In the source; 0 for the file as a whole.")
    number = serializers.CharField(help_text="The submitter's work or agreement number.")
    detail = serializers.CharField()


class ConversionTopicSerializer(Output):
    kind = serializers.ChoiceField(list(map(str, Kind)))
    subject = serializers.CharField()
    transactions = serializers.IntegerField(help_text="0 if it is about the file as a whole.")
    examples = ConversionExampleSerializer(many=True)


class ConversionReportSerializer(Output):
    name = serializers.CharField(help_text="The result's file name.")
    transactions = serializers.IntegerField(help_text="In the source.")
    written = serializers.IntegerField()
    rejected = serializers.IntegerField(help_text="Of those written, how many fail an edit.")
    topics = ConversionTopicSerializer(many=True, help_text="The gravest first.")


class ConversionSummarySerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:conversion")
    source_name = serializers.CharField()
    to = serializers.ChoiceField(TARGETS, source="target")
    job = JobSerializer()
    created_at = serializers.DateTimeField(source="result.created_at")
    expires_at = serializers.DateTimeField(source="result.expires_at")


class ConversionSerializer(ConversionSummarySerializer):
    report = ConversionReportSerializer(allow_null=True, help_text="Null until the job is done.")
    file_url = Link("api:conversion_file", help_text="The result, once the job is done.")
    notes_url = Link("api:conversion_notes", help_text="Every note as CSV, once the job is done.")
