"""What the agency's routes take and give."""

from rest_framework import serializers

from cwrportal.api.inputs import Input, a_day, a_reason, an_id, any_of, one_of, text
from cwrportal.api.outputs import Link, Output, TenantSerializer
from cwrportal.api.paging import PageQuery
from ingest.formats.sheet.writing import SheetFormat
from ingest.iswc.models import IswcRequest
from ingest.iswc.sheets import SHEETS
from works.iswc.models import IswcCase, IswcPolicy, SpecialParty
from works.iswc.numbered import ORIGINS


def _texts(help_text: str = "") -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), help_text=help_text or None)


class PeriodQuery(Input):
    since = a_day("The first day. Without it, a report covers 30 days.")
    until = a_day("The last day.")


class IswcRequestQuery(PageQuery, PeriodQuery):
    upload = an_id("Only those of this upload.")
    kind = any_of(IswcRequest.Kind.values, "What was asked.")
    outcome = any_of(IswcRequest.Outcome.values, "What came of it.")


class IswcRequestSerializer(Output):
    id = serializers.IntegerField()
    upload_url = Link("api:upload", "submission_id")
    society = TenantSerializer(source="account.society")
    publisher = TenantSerializer(source="account.publisher")
    kind = serializers.ChoiceField(IswcRequest.Kind.choices)
    submission_id = serializers.IntegerField(source="reference", help_text="As in the file.")
    work_code = serializers.CharField()
    title = serializers.CharField()
    outcome = serializers.ChoiceField(IswcRequest.Outcome.choices)
    iswc = serializers.CharField(help_text="Blank unless it is `allocated` or `verified`.")
    edit = serializers.CharField(help_text="The first that it failed, such as ISWC957.")
    message = serializers.CharField()
    received_at = serializers.DateTimeField()


class IswcQuery(PageQuery, PeriodQuery):
    iswc = text("Gives the work that it names, whether or not it is that work's preferred ISWC.")
    origin = one_of(ORIGINS, "`here` if the society allocated it.", required=False)


class IswcCreatorSerializer(Output):
    name = serializers.CharField(source="identity")
    ipi_name_number = serializers.CharField()
    role = serializers.CharField(source="designation")


class IswcPublisherSerializer(IswcCreatorSerializer):
    role = serializers.CharField(source="publisher_type")


class IswcSerializer(Output):
    work_id = serializers.IntegerField(source="work.pk", help_text="In `works/`.")
    society_work_number = serializers.CharField(source="work.number")
    iswc = serializers.CharField(
        source="work.iswc", allow_null=True, help_text="The preferred one."
    )
    other_iswcs = _texts("They resolve to this work too.")
    title = serializers.CharField(source="work.title")
    other_titles = _texts()
    creators = IswcCreatorSerializer(source="writers", many=True)
    publishers = IswcPublisherSerializer(many=True)
    isrcs = _texts()
    origin = serializers.ChoiceField(list(ORIGINS.items()))
    since = serializers.DateTimeField()


class PreferredIswcSerializer(Input):
    iswc = serializers.CharField(max_length=11, help_text="One of the work's `other_iswcs`.")


class IswcCaseQuery(PageQuery):
    state = one_of(("open", "decided"), default="open")


class IswcCaseSummarySerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:iswc_case")
    kind = serializers.ChoiceField(IswcCase.Kind.choices)
    publisher = TenantSerializer(source="account.publisher")
    work_code = serializers.CharField()
    title = serializers.CharField()
    stated_iswc = serializers.CharField(help_text="What the registration gave, if `differing`.")
    decisions = _texts("Those that this case allows.")
    opened_at = serializers.DateTimeField()
    closed_at = serializers.DateTimeField(allow_null=True)
    decision = serializers.CharField(help_text="Blank while it is open.")
    iswc = serializers.CharField(help_text="What the decision gave.")
    reason = serializers.CharField()


class IswcCaseSerializer(IswcCaseSummarySerializer):
    creators = IswcCreatorSerializer(source="asked.work.writers", many=True)
    works = IswcSerializer(many=True, help_text="The registered works in question.")


class IswcCaseDecisionSerializer(Input):
    decision = one_of(IswcCase.Decision.values, "One of the case's `decisions`.")
    work_id = an_id("With `same`: one of the case's `works`.")
    reason = a_reason("A refusal needs one, and the publisher is told it.", needed=False)


class AgencySettingsSerializer(Input):
    first_iswc = serializers.IntegerField(allow_null=True, required=False, help_text="Nine digits.")
    last_iswc = serializers.IntegerField(allow_null=True, required=False)
    is_block_real = serializers.BooleanField(required=False)
    warn_below = serializers.IntegerField(required=False, help_text="ISWCs left.")
    in_registration = one_of(IswcPolicy.InRegistration.values, required=False)
    target_minutes = serializers.IntegerField(required=False)


class AgencyStateSerializer(AgencySettingsSerializer):
    left = serializers.IntegerField(help_text="ISWCs still in the block, at most.")
    is_low = serializers.BooleanField()


class AgencyPublisherSerializer(Output):
    id = serializers.IntegerField()
    publisher = TenantSerializer()
    may_request_iswcs = serializers.BooleanField()


class AgencyPermissionSerializer(Input):
    may_request_iswcs = serializers.BooleanField()


class SpecialPartySerializer(Input):
    id = serializers.IntegerField(read_only=True)
    ipi_name_number = serializers.CharField(max_length=11)
    name = serializers.CharField(max_length=200, default="", allow_blank=True)
    treatment = one_of(SpecialParty.Treatment.values)


def _counts(help_text: str) -> serializers.DictField:
    return serializers.DictField(child=serializers.IntegerField(), help_text=help_text)


class AgencyDaySerializer(Output):
    day = serializers.DateField()
    counts = _counts("As `totals`.")


class AgencyRejectionSerializer(Output):
    kind = serializers.CharField(help_text="`technical` or `business`.")
    edit = serializers.CharField()
    requests = serializers.IntegerField()


class AgencyResolutionsSerializer(Output):
    publisher = TenantSerializer()
    counts = _counts("By outcome.")


class AgencyReportSerializer(Output):
    since = serializers.DateField()
    until = serializers.DateField()
    totals = _counts(
        "Requests by outcome, and again as `on_time`, `late` or `unanswered`. "
        "ISWCs as `here` or `elsewhere`. A count of 0 is left out."
    )
    days = AgencyDaySerializer(many=True)
    rejections = AgencyRejectionSerializer(many=True)
    resolutions = AgencyResolutionsSerializer(many=True)
    target_seconds = serializers.IntegerField()
    median_wait_seconds = serializers.IntegerField(allow_null=True)
    longest_wait_seconds = serializers.IntegerField(allow_null=True)


class NewAgencySheetSerializer(PeriodQuery):
    report = one_of(SHEETS)
    format = one_of(SheetFormat, default=SheetFormat.XLSX.value)


class AgencySheetSerializer(Output):
    job_url = Link("api:job")
    file_url = Link("api:agency_sheet", help_text="Gives the file once the job is done.")
