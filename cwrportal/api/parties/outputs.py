from rest_framework import serializers

from cwrportal.api.outputs import Link, Output
from works.parties.models import PartyList


class PartySerializer(Output):
    ipi_name_number = serializers.CharField()
    ipi_base_number = serializers.CharField()
    last_name = serializers.CharField(help_text="Or a publisher's name.")
    first_name = serializers.CharField()
    kind = serializers.CharField(help_text="writer, publisher or other.")
    pr_society = serializers.CharField(help_text="A society's code, or blank.")
    mr_society = serializers.CharField()
    sr_society = serializers.CharField()


class RowProblemSerializer(Output):
    sheet = serializers.CharField(help_text="Blank unless the file is a workbook.")
    row = serializers.IntegerField(allow_null=True, help_text="From 1; null for the whole file.")
    column = serializers.CharField(help_text="Its heading, as sent.")
    value = serializers.CharField()
    problem = serializers.CharField()
    fix = serializers.CharField()


class PartyListSummarySerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:party_list")
    name = serializers.CharField()
    state = serializers.ChoiceField(PartyList.State.choices)
    progress = serializers.FloatField(help_text="From 0 to 1.")
    party_count = serializers.IntegerField(source="row_count", help_text="0 until it is checked.")
    problem_count = serializers.IntegerField()
    received_at = serializers.DateTimeField()
    finished_at = serializers.DateTimeField(allow_null=True)


class PartyListSerializer(PartyListSummarySerializer):
    problems = RowProblemSerializer(many=True, help_text="The first 200.")
    ignored_columns = serializers.ListField(
        child=serializers.CharField(), help_text="Headings that were not recognised."
    )
