"""A work as one publisher states it. Fields are named one by one, so none is published by accident."""

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.outputs import Output, Percentage
from works.domain.territories import territory_name
from works.domain.work import TerritoryShare


class SharesSerializer(Output):
    pr = Percentage(source="pr_share", help_text="Performing right, in percent.")
    mr = Percentage(source="mr_share", help_text="Mechanical right, in percent.")
    sr = Percentage(source="sr_share", help_text="Synchronisation right, in percent.")


class AffiliationsSerializer(Output):
    pr = serializers.CharField(source="pr_society")
    mr = serializers.CharField(source="mr_society")
    sr = serializers.CharField(source="sr_society")


class TerritorySerializer(Output):
    tis_code = serializers.CharField()
    name = serializers.SerializerMethodField()
    included = serializers.SerializerMethodField(help_text="False if it is left out.")
    collection = SharesSerializer(source="*")

    @extend_schema_field(str)
    def get_name(self, territory: TerritoryShare) -> str:
        return territory_name(territory.tis_code)

    def get_included(self, territory: TerritoryShare) -> bool:
        return territory.inclusion_indicator == "I"


class PartySerializer(Output):
    party_number = serializers.CharField(help_text="The submitter's own.")
    ipi_name_number = serializers.CharField()
    ipi_base_number = serializers.CharField()
    controlled = serializers.BooleanField()
    societies = AffiliationsSerializer(source="*", help_text="A society's code for each right.")
    ownership = SharesSerializer(source="*")
    territories = TerritorySerializer(many=True, help_text="They apply in order.")


class ChainLinkSerializer(Output):
    chain = serializers.IntegerField(source="publisher_sequence")
    publisher_name = serializers.CharField()
    submitter_agreement_number = serializers.CharField()
    society_agreement_number = serializers.CharField()


class WriterSerializer(PartySerializer):
    last_name = serializers.CharField()
    first_name = serializers.CharField()
    role = serializers.CharField(source="designation", help_text="CWR's writer designation.")
    publishers = ChainLinkSerializer(many=True, help_text="The chains that publish this writer.")


class PublisherSerializer(PartySerializer):
    name = serializers.CharField()
    role = serializers.CharField(source="publisher_type", help_text="CWR's publisher type.")
    chain = serializers.IntegerField(
        source="publisher_sequence", help_text="Publishers that share it are one chain of title."
    )
    submitter_agreement_number = serializers.CharField()
    society_agreement_number = serializers.CharField()


class TitleSerializer(Output):
    title = serializers.CharField()
    title_type = serializers.CharField()
    language_code = serializers.CharField()


class PerformerSerializer(Output):
    last_name = serializers.CharField()
    first_name = serializers.CharField()
    ipi_name_number = serializers.CharField()


class RecordingSerializer(Output):
    title = serializers.CharField(source="recording_title")
    version_title = serializers.CharField()
    display_artist = serializers.CharField()
    record_label = serializers.CharField()
    isrc = serializers.CharField()
    album_title = serializers.CharField()
    release_date = serializers.DateField(allow_null=True)


class StatementSerializer(Output):
    language_code = serializers.CharField()
    duration = serializers.IntegerField(help_text="In seconds; 0 if not given.")
    distribution_category = serializers.CharField()
    version_type = serializers.CharField()
    states_ownership = serializers.BooleanField(
        help_text="False for one sent in CWR 3.0, which has only collection: its ownership is zero."
    )
    other_titles = TitleSerializer(many=True)
    writers = WriterSerializer(many=True)
    publishers = PublisherSerializer(many=True)
    performers = PerformerSerializer(many=True)
    recordings = RecordingSerializer(many=True)
