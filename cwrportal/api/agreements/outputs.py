from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.agreements.terms import TermsSerializer
from cwrportal.api.outputs import Link, Output, TenantSerializer
from cwrportal.api.works.outputs import ClaimSummarySerializer
from works.agreements.models import Agreement, Approval
from works.agreements.selectors import versions_of


class AgreementSummarySerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:agreement")
    society = TenantSerializer(source="account.society")
    publisher = TenantSerializer(source="account.publisher")
    submitter_agreement_number = serializers.CharField(source="submitter_number")
    society_agreement_number = serializers.CharField(
        source="given_number", help_text="Blank until a version is approved."
    )
    agreement_type = serializers.CharField(
        help_text="This and the next five are of the version in force, or else the latest."
    )
    assignor = serializers.CharField(help_text="For display.")
    acquirers = serializers.CharField(help_text="For display.")
    starts_on = serializers.DateField()
    ends_on = serializers.DateField(allow_null=True, help_text="With its retention period.")
    collects_until = serializers.DateField(
        allow_null=True, help_text="With post-term collection too. Null if there is no last day."
    )
    approval = serializers.ChoiceField(Approval.choices, help_text="Of the latest version.")
    latest_version = serializers.IntegerField(source="latest_id")
    version_in_force = serializers.IntegerField(
        source="in_force_id", allow_null=True, help_text="The last that was approved."
    )
    updated_at = serializers.DateTimeField()
    works_url = Link("api:agreement_works")


class AgreementVersionSerializer(Output):
    id = serializers.IntegerField(source="version.pk")
    origin = serializers.CharField(source="version.source", help_text="Such as its file and line.")
    created_at = serializers.DateTimeField(source="version.created_at")
    approval = serializers.ChoiceField(Approval.choices, source="version.approval")
    decided_at = serializers.DateTimeField(source="version.decided_at", allow_null=True)
    note = serializers.CharField(source="version.note", help_text="From the society.")
    terms = TermsSerializer()


class AgreementSerializer(AgreementSummarySerializer):
    versions = serializers.SerializerMethodField(help_text="Newest first.")

    @extend_schema_field(AgreementVersionSerializer(many=True))
    def get_versions(self, agreement: Agreement) -> Any:
        versions = [{"version": row, "terms": terms} for row, terms in versions_of(agreement)]
        return AgreementVersionSerializer(versions, many=True).data


class ClaimUnderAgreementSerializer(ClaimSummarySerializer):
    work_id = serializers.IntegerField()
    work_url = Link("api:work", source="work_id")
    society_work_number = serializers.CharField(source="work.number")
