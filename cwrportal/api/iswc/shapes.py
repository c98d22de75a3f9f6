"""What the catalogue's ISWC routes take and give."""

from rest_framework import serializers

from cwrportal.api.inputs import Input, a_code, a_file, an_id, any_of, one_of, text
from cwrportal.api.jobs import JobSerializer
from cwrportal.api.outputs import Link, Output
from cwrportal.api.paging import PageQuery
from ingest.iswc_requests.models import IswcOrder, OrderedWork
from ingest.iswc_requests.selectors import ELIGIBILITY
from works.catalogue.choosing import Show
from works.domain.codes import code_table

MOST_NAMED = 5000


class LackingQuery(PageQuery):
    search = text("Only works in which each of these words occurs.")
    only = one_of(ELIGIBILITY, "By eligibility, or by the first obstacle to it.", required=False)


class IswcObstacleSerializer(Output):
    edit = serializers.CharField(source="error.edit")
    problem = serializers.CharField()
    fix = serializers.CharField()


class IswcProspectSerializer(Output):
    id = serializers.IntegerField(source="row.pk", help_text="In `catalogue/`.")
    submitter_work_number = serializers.CharField(source="row.number")
    title = serializers.CharField(source="row.title")
    obstacles = IswcObstacleSerializer(many=True, help_text="Empty if it is eligible.")
    societies = serializers.ListField(
        child=serializers.CharField(),
        help_text="Those that its creators, original publishers and administrators belong to.",
    )


class NewIswcOrderSerializer(Input):
    agency = a_code("A society's code or name. 312 (CISAC) only resolves.")
    kind = one_of(("allocate", "resolve"), default="allocate")
    form = one_of(IswcOrder.Form.values, "Of the file, for an outside agency.", default="json")
    works = serializers.ListField(
        child=an_id("A catalogue work's id.", needed=True),
        required=False,
        allow_empty=False,
        max_length=MOST_NAMED,
        help_text="With neither this nor a filter, the whole catalogue.",
    )
    search = text("Only works in which each of these words occurs.")
    show = one_of(Show.values, "Only works of this kind.", required=False)
    party = an_id("Only works that name this writer or publisher.")
    disambiguation_reason = one_of(code_table("iswc_disambiguation_reason"), required=False)
    disambiguate_from = serializers.ListField(
        child=serializers.CharField(max_length=20),
        required=False,
        max_length=100,
        help_text="For one work: the ISWCs of the works that it is not.",
    )


class IswcOrderSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:iswc_order")
    name = serializers.CharField(help_text="The file's.")
    agency = serializers.CharField(source="agency_code")
    is_hosted = serializers.BooleanField()
    allocates = serializers.BooleanField()
    form = serializers.ChoiceField(IswcOrder.Form.choices)
    created_at = serializers.DateTimeField()
    job = JobSerializer(help_text="It writes the file.")
    counts = serializers.DictField(
        child=serializers.IntegerField(),
        help_text="Works by state. Every answer is in once the job is done and none is `awaited`.",
    )
    upload_id = serializers.IntegerField(
        source="submission_id", allow_null=True, help_text="In `uploads/`, at a hosted society."
    )
    works_url = Link("api:iswc_order_works")
    file_url = Link("api:iswc_order_file", help_text="Not found if no work was eligible.")


class OrderedWorkQuery(PageQuery):
    state = any_of(OrderedWork.State.values, "What has become of it.")


class OrderedWorkSerializer(Output):
    work_id = serializers.IntegerField(help_text="In `catalogue/`.")
    submitter_work_number = serializers.CharField(source="work.number")
    title = serializers.CharField(source="work.title")
    state = serializers.ChoiceField(OrderedWork.State.choices)
    iswc = serializers.CharField(help_text="What the agency gave.")
    message = serializers.CharField()


class NewIswcAnswersSerializer(Input):
    file = a_file("A JSON or flat acknowledgement, an ISA or an ISW; plain or zipped.")


class IswcImportSerializer(JobSerializer):
    url = Link("api:iswc_import")
    counts = serializers.DictField(
        child=serializers.IntegerField(),
        source="result.counts",
        default=dict,
        help_text="Answers by their work's state, or `unknown` if they name none of yours.",
    )
