from rest_framework import serializers

from cwrportal.api.inputs import Input, a_code, an_id, any_of, one_of, text
from cwrportal.api.paging import PageQuery
from ingest.formats.cwr.versions import Version
from ingest.sending.models import Export, ExportItem, Recipient
from ingest.sending.numbering import LAST_SEQUENCE
from works.catalogue.choosing import Show
from works.domain.codes import code_table

MOST_NAMED = 10_000


def _codes(help_text: str, *, needed: bool) -> serializers.ListField:
    return serializers.ListField(
        child=a_code("A recipient's code."),
        required=needed,
        allow_empty=False,
        max_length=500,
        help_text=help_text,
    )


class RecipientSettingsSerializer(Input):
    name = text("A licensee's. A society's is fixed.")
    version = one_of(Version, "Default: the usual one for it.", required=False)
    sender_code = text("What it calls you in file names. Default: your own code.")
    character_set = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=20,
        help_text="Such as ASCII, UTF-8, BIG5 or GB. Blank: UTF-8 when a file needs it.",
    )
    takes_agreements = serializers.BooleanField(required=False, help_text="False: never send AGR.")
    next_sequence = serializers.IntegerField(
        required=False,
        min_value=1,
        max_value=LAST_SEQUENCE,
        help_text="The number of this year's next file.",
    )


class NewRecipientSerializer(RecipientSettingsSerializer):
    code = a_code("A society's CISAC code or name, or a licensee's code.")
    kind = one_of(Recipient.Kind.values, "Default: society.", required=False)


class NewDispatchSerializer(Input):
    to = _codes("Recipients' codes.", needed=True)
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
    only_changed = serializers.BooleanField(
        default=False, help_text="Each recipient gets only what is new to it, or changed."
    )
    retraction_reason = one_of(
        code_table("retraction_reason"),
        "Withdraws the works. PP: an earlier deal is in force. NW: not by the named writer. "
        "RQ: given up after a dispute.",
        required=False,
    )


class SendDispatchSerializer(Input):
    to = _codes("Default: every recipient that has something to send.", needed=False)


class ExportQuery(PageQuery):
    to = text("A recipient's code.")
    state = any_of(Export.State.values, "Only exports in this state.")


class ItemQuery(PageQuery):
    outcome = one_of(ExportItem.Outcome.values, required=False)
    edit = text("Only those that fail this edit.")
    search = text("Part of a title, or a whole number.")
