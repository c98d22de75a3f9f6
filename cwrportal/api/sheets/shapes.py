from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.inputs import Input, a_file, an_id, one_of, text
from cwrportal.api.jobs import JobSerializer
from cwrportal.api.outputs import Link, Output
from cwrportal.api.paging import PageQuery
from ingest.formats.sheet.catalogue.headings import MOST_COLUMNS
from ingest.formats.sheet.writing import SheetFormat
from ingest.sheets import selectors
from ingest.sheets.models import SheetEntry, SheetImport
from works.catalogue.choosing import Show

_OUTCOMES = [each for each in SheetEntry.Outcome.values if each != SheetEntry.Outcome.UNCHECKED]
_FIELD = 'Such as "title", "writer.2.last_name" or, for a writer on each row, "writer.last_name".'


class SheetFileSerializer(Input):
    file = a_file("xlsx, xls, ods or CSV.")


class SheetColumnsSerializer(Input):
    columns = serializers.ListField(
        child=serializers.CharField(allow_blank=True, max_length=100),
        max_length=MOST_COLUMNS,
        help_text=f"A field for each heading, or a blank to leave it out. {_FIELD}",
    )


class SheetAnswersSerializer(Input):
    answers = serializers.DictField(
        child=serializers.CharField(max_length=100), help_text="An option, by its question's key."
    )


class EntryQuery(PageQuery):
    outcome = one_of([*_OUTCOMES, selectors.NOTED], "`noted`: those with a note.", required=False)


class FormQuery(Input):
    form = one_of(SheetFormat, default="xlsx")


class SheetChoiceSerializer(FormQuery):
    works = serializers.ListField(
        child=an_id("A work.", needed=True),
        source="work",
        required=False,
        min_length=1,
        max_length=5000,
    )
    search = text("As in the catalogue's list.")
    show = one_of(Show.values, required=False)
    party = an_id("Only works that name this writer or publisher.")


class SheetColumnSerializer(Output):
    heading = serializers.CharField()
    field = serializers.CharField(help_text=f"Blank if it is not read. {_FIELD}")
    examples = serializers.ListField(child=serializers.CharField())


class SheetQuestionSerializer(Output):
    key = serializers.CharField()
    question = serializers.CharField()
    example = serializers.CharField()
    options = serializers.DictField(
        child=serializers.CharField(), help_text="Each, and its meaning."
    )
    answer = serializers.CharField(help_text="Blank while it is open.")
    because = serializers.CharField(help_text="Why it needed no asking, if so.")


class SheetImportSummarySerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:import")
    name = serializers.CharField()
    state = serializers.ChoiceField(SheetImport.State.choices)
    job = JobSerializer(help_text="The latest. Its `problem` says why an import is `stopped`.")
    counts = serializers.DictField(child=serializers.IntegerField(), help_text="Works, by outcome.")
    received_at = serializers.DateTimeField()


class SheetImportSerializer(SheetImportSummarySerializer):
    columns = serializers.SerializerMethodField()
    questions = SheetQuestionSerializer(many=True)
    other_sheets = serializers.ListField(child=serializers.CharField(), help_text="Not read.")
    works = Link("api:import_works")
    marked = Link("api:import_marked", help_text="The sheet with its errors marked, if it has any.")

    @extend_schema_field(SheetColumnSerializer(many=True))
    def get_columns(self, sheet: SheetImport) -> list[dict[str, Any]]:
        columns = zip(sheet.headings, sheet.columns, sheet.examples, strict=True)
        return [{"heading": h, "field": field, "examples": cells} for h, field, cells in columns]


class SheetFaultSerializer(Output):
    sheet = serializers.CharField(help_text="Blank unless the file is a workbook.")
    row = serializers.IntegerField()
    column = serializers.CharField(help_text="Its letters. Blank for the row as a whole.")
    heading = serializers.CharField()
    value = serializers.CharField()
    message = serializers.CharField()
    is_error = serializers.BooleanField(help_text="False for a note, which stops nothing.")
    edit = serializers.CharField(help_text="The edit that found it, if one did.")


class SheetChangeSerializer(Output):
    field = serializers.CharField()
    before = serializers.CharField()
    after = serializers.CharField()


class SheetEntrySerializer(Output):
    row = serializers.IntegerField(help_text="The work's first.")
    outcome = serializers.ChoiceField(_OUTCOMES)
    work_id = serializers.IntegerField(allow_null=True, help_text="In the catalogue.")
    submitter_work_number = serializers.CharField(source="number")
    title = serializers.CharField()
    changes = serializers.SerializerMethodField()
    faults = serializers.SerializerMethodField()

    @extend_schema_field(SheetChangeSerializer(many=True))
    def get_changes(self, entry: SheetEntry) -> list[dict[str, str]]:
        return [{"field": name, "before": old, "after": new} for name, old, new in entry.changes]

    @extend_schema_field(SheetFaultSerializer(many=True))
    def get_faults(self, entry: SheetEntry) -> list[dict[str, Any]]:
        return [each._asdict() for each in selectors.faults_in(entry, self.context["headings"])]


class SheetExportSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:sheet")
    name = serializers.CharField()
    job = JobSerializer()
    work_count = serializers.IntegerField(help_text="0 until it is written.")
    file = Link("api:sheet_file", help_text="It can be fetched once the job is done.")
