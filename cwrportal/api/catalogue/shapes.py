"""What the routes for catalogue works take and give."""

from typing import Any

from django.db.models import Q, QuerySet
from rest_framework import serializers

from cwrportal.api.inputs import Input, an_id, moment, narrowed, one_of, text
from cwrportal.api.outputs import Link, Output
from cwrportal.api.paging import PageQuery
from cwrportal.api.stated import WorkField
from works.catalogue.choosing import Choice, Show
from works.catalogue.models import CatalogueWork
from works.catalogue.selectors import flagged
from works.catalogue.storing import Change
from works.db.planner import where
from works.domain.societies import find_society

MOST_IN_BULK = 1000


class SearchQuery(PageQuery):
    search = text("Words from titles and names, or an ISWC, ISRC, IPI or work number.")


class CatalogueQuery(SearchQuery):
    submitter_work_number = text("The whole number.")
    show = one_of(Show.values, "Only these. `outdated` means: needs a revision.", required=False)
    party = an_id("The `id` of a writer or publisher that it names.")
    updated_since = moment("It changed at or after this time.")
    full = serializers.BooleanField(default=False, help_text="Give each result its `work`.")


def works_like(query: dict[str, Any]) -> QuerySet[CatalogueWork]:
    choice = Choice(q=query.get("search", ""), show=query.get("show", ""), party=query.get("party"))
    rows = narrowed(choice.works(), query, {"submitter_work_number": "number"})
    if since := query.get("updated_since"):
        rows = where(rows, Q(updated_at__gte=since))
    return flagged(rows)


def a_revision(*, needed: bool) -> serializers.IntegerField:
    about = "The `revision` that you read. It is refused if there is a later one."
    return serializers.IntegerField(required=needed, min_value=1, help_text=about)


class NewWorkSerializer(Input):
    work = WorkField()


class ReplacementSerializer(NewWorkSerializer):
    revises = a_revision(needed=True)


class BulkItemSerializer(NewWorkSerializer):
    revises = a_revision(needed=False)


class BulkSerializer(Input):
    items: Any = serializers.ListSerializer(
        child=BulkItemSerializer(), allow_empty=False, max_length=MOST_IN_BULK
    )


class UnreadBulkSerializer(Input):
    """So that one item's faults do not refuse the others."""

    items = serializers.ListField(allow_empty=False, max_length=MOST_IN_BULK)


class WorkCheckSerializer(NewWorkSerializer):
    society = text("Apply this society's edits too: its code or name.")

    def validate_society(self, given: str) -> str:
        if not (society := find_society(given)):
            raise serializers.ValidationError("No society has this code or name. Try 052 or PRS.")
        return society.code


class WorkProblemSerializer(Output):
    path = serializers.CharField(help_text="In the work, as in writers.1.ipi_name_number.")
    edit = serializers.CharField(help_text="Blank if no numbered edit covers it.")
    severity = serializers.CharField()
    message = serializers.CharField()


class CheckedWorkSerializer(Output):
    work = WorkField(help_text="As it would be stored.")
    problems = WorkProblemSerializer(many=True)


class CatalogueWorkSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:catalogue_work")
    submitter_work_number = serializers.CharField(source="number")
    title = serializers.CharField()
    writers = serializers.CharField(source="credits")
    iswc = serializers.CharField()
    revision = serializers.IntegerField()
    needs_a_revision = serializers.BooleanField(
        help_text="Something it rests on has changed, or a society was last sent another version."
    )
    is_removed = serializers.BooleanField()
    created_at = serializers.DateTimeField()
    updated_at = serializers.DateTimeField()
    work = WorkField(required=False, help_text="In a list, only with `full`.")


class BulkResultSerializer(Output):
    outcome = serializers.ChoiceField([*map(str, Change), "refused"])
    id = serializers.IntegerField(required=False)
    submitter_work_number = serializers.CharField(required=False)
    revision = serializers.IntegerField(required=False)
    faults = serializers.DictField(
        child=serializers.ListField(child=serializers.CharField()),
        help_text="Why it was refused, by place in the item.",
    )
    warnings = WorkProblemSerializer(many=True)


class BulkResultsSerializer(Output):
    results = BulkResultSerializer(many=True, help_text="One for each item, in order.")


class WorkRevisionSerializer(Output):
    revision = serializers.IntegerField(source="revision.number")
    at = serializers.DateTimeField(source="revision.at")
    by = serializers.CharField(source="revision.by", allow_null=True)
    origin = serializers.CharField(source="revision.source")
    is_removal = serializers.BooleanField(source="revision.is_removal")
    changes = serializers.ListField(child=serializers.CharField(), help_text="In words.")
