from rest_framework import serializers

from cwrportal.api.inputs import Input, a_file, an_id, one_of, text
from cwrportal.api.jobs import JobSerializer
from cwrportal.api.outputs import Link, Output, Percentage
from cwrportal.api.paging import PageQuery
from ingest.answers.models import Fate, FileImport
from works.standings.models import IswcOffer, Outcome
from works.standings.selectors import Show


class StandingQuery(PageQuery):
    show = one_of(Show.values, "As on the status board.", required=False)
    society = text("A society's code.")
    work = an_id("A catalogue work's id.")
    search = text("Words of a title or a name, an ISWC, an ISRC or a work number.")


class SocietyMessageSerializer(Output):
    edit = serializers.CharField(help_text="As the society gave it. It may be blank.")
    text = serializers.CharField()

    def to_representation(self, instance: list[str]) -> dict[str, str]:
        return dict(zip(("edit", "text"), instance, strict=True))


def _shares() -> serializers.ListField:
    return serializers.ListField(child=Percentage(), help_text="PR, MR and SR.")


class ExistingCollectionSerializer(Output):
    tis_code = serializers.CharField()
    is_included = serializers.BooleanField()
    shares = _shares()


class ExistingPartySerializer(Output):
    name = serializers.CharField()
    is_writer = serializers.BooleanField()
    role = serializers.CharField(help_text="A writer's designation, or a publisher's type.")
    ipi_name_number = serializers.CharField()
    owns = _shares()
    collects = ExistingCollectionSerializer(many=True)


class ExistingWorkSerializer(Output):
    title = serializers.CharField()
    number = serializers.CharField()
    iswc = serializers.CharField()
    parties = ExistingPartySerializer(many=True)


class NamedWork(Output):
    work_id = serializers.IntegerField()
    submitter_work_number = serializers.CharField(source="work.number")
    title = serializers.CharField(source="work.title")


class StandingSerializer(NamedWork):
    id = serializers.IntegerField()
    url = Link("api:standing")
    society = serializers.CharField(source="society_code")
    society_work_number = serializers.CharField()
    sent_at = serializers.DateTimeField(allow_null=True, help_text="Null if not sent from here.")
    sent_in = serializers.CharField(help_text="That file's name.")
    is_awaited = serializers.BooleanField(help_text="That file has had no answer.")
    is_changed = serializers.BooleanField(help_text="The society lacks the work as it now is.")
    status = serializers.CharField(help_text="The last answer's code. Blank if there is none.")
    outcome = serializers.ChoiceField(Outcome.choices, allow_blank=True)
    answered_at = serializers.DateTimeField(allow_null=True)
    messages = SocietyMessageSerializer(many=True)
    existing_work = ExistingWorkSerializer(allow_null=True, help_text="An outside society's EXC.")
    import_id = serializers.IntegerField(allow_null=True, help_text="An outside society's file.")
    upload_id = serializers.IntegerField(allow_null=True, help_text="That a hosted one answered.")
    conflict_id = serializers.IntegerField(allow_null=True, help_text="Its open case there.")


class AttentionSerializer(Output):
    rejected = serializers.IntegerField()
    in_conflict = serializers.IntegerField()
    no_answer = serializers.IntegerField()
    changed = serializers.IntegerField()
    iswc_offers = serializers.IntegerField()


class IswcOfferSerializer(NamedWork):
    id = serializers.IntegerField()
    iswc = serializers.CharField(help_text="The one offered.")
    doubt = serializers.CharField(help_text="Why it was not set.")
    society = serializers.CharField(source="society_code")
    offered_at = serializers.DateTimeField()
    state = serializers.ChoiceField(IswcOffer.State.choices)


class IswcDecisionSerializer(Input):
    decision = one_of(["take", "decline"])


class NewAnswersSerializer(Input):
    file = a_file("An ACK, ISW, ACK1, ACK2 or ISA file, plain or zipped.")
    society = text("Its code or name. Default: from the file's header, or else its name.")


class NewWorksFileSerializer(Input):
    file = a_file("CWR 2.1, 2.2 or 3.0, the unofficial layout, or JSON; plain or zipped.")
    replaces = serializers.BooleanField(
        default=False, help_text="Also replace works changed here, or taken from a newer file."
    )


class FileWarningSerializer(Output):
    line = serializers.IntegerField(help_text="The first. 0 if it is about no line.")
    edit = serializers.CharField()
    message = serializers.CharField()
    count = serializers.IntegerField()


class FileImportSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:file_import")
    items_url = Link("api:file_import_items")
    kind = serializers.ChoiceField(FileImport.Kind.choices)
    name = serializers.CharField()
    society = serializers.CharField(source="society_code", help_text="Blank for works.")
    format = serializers.CharField()
    received_at = serializers.DateTimeField()
    job = JobSerializer()
    counts = serializers.DictField(
        child=serializers.IntegerField(), help_text="Items by status, or else by record type."
    )
    fates = serializers.DictField(child=serializers.IntegerField(), help_text="Items by fate.")
    warnings = FileWarningSerializer(many=True)


class FileImportQuery(PageQuery):
    kind = one_of(FileImport.Kind.values, required=False)


class FileItemQuery(PageQuery):
    fate = one_of(Fate.values, required=False)
    search = text("Part of a title or a number.")


class FileItemSerializer(Output):
    line = serializers.IntegerField()
    record_type = serializers.CharField()
    number = serializers.CharField(help_text="The submitter's work or agreement number.")
    title = serializers.CharField()
    work_id = serializers.IntegerField(allow_null=True)
    status = serializers.CharField()
    society_number = serializers.CharField()
    iswc = serializers.CharField()
    messages = SocietyMessageSerializer(many=True)
    fate = serializers.ChoiceField(Fate.choices)
    notes = serializers.ListField(child=serializers.CharField(), help_text="Why, and what to do.")
