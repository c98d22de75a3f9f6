"""What the routes for royalties take and give."""

from typing import Any

from django.http import Http404
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from cwrportal.api.inputs import Input, a_file, an_id, one_of
from cwrportal.api.outputs import RIGHT_NAMES, Link, Output
from cwrportal.api.paging import PageQuery
from ingest.formats.sheet.writing import SheetFormat
from ingest.statements.sheets import Content
from works.domain.money import as_money
from works.royalties.models import Line, PaidWork, Statement
from works.royalties.reconciling import Finding
from works.royalties.selectors import Facet, Scope


@extend_schema_field({"type": "string", "pattern": r"^-?\d+\.\d{4}$", "example": "148.2500"})
class Money(serializers.Field[int, Any, str, Any]):
    """Text, so that no reader takes it for a float."""

    def to_representation(self, value: int) -> str:
        return f"{as_money(int(value)):f}"


class NewStatementSerializer(Input):
    file = a_file("A CRD 4+ file, plain or zipped.")


class ScopeInput(Input):
    statement = serializers.IntegerField(
        required=False, min_value=1, max_value=2**31 - 1, help_text="Only this one."
    )
    currency = serializers.RegexField(
        "^[A-Z]{3}$", required=False, help_text="Left out: that of most statements."
    )
    year = serializers.IntegerField(
        required=False, min_value=1, max_value=9999, help_text="Of distribution."
    )


def scope_in(query: dict[str, Any]) -> Scope:
    scope = Scope(
        statement=query.get("statement"), currency=query.get("currency", ""), year=query.get("year")
    )
    if scope.statement and not scope.statements:
        raise Http404
    return scope


def a_value() -> serializers.CharField:
    about = "The `value` of one of the totals by `by`."
    return serializers.CharField(
        default="", allow_blank=True, trim_whitespace=False, max_length=100, help_text=about
    )


class TotalsQuery(PageQuery, ScopeInput):
    by = one_of(Facet.values, default="work")


class LinesQuery(PageQuery, ScopeInput):
    by = one_of(Facet.values, required=False)
    value = a_value()


class TasksQuery(PageQuery, ScopeInput):
    kind = one_of(Finding.values, default="unmatched")


class NewRoyaltySheetSerializer(ScopeInput):
    content = one_of(
        Content.values, "; ".join(f"`{v}`: {label.lower()}" for v, label in Content.choices)
    )
    by = one_of(Facet.values, required=False)
    value = a_value()
    form = one_of(SheetFormat, default="xlsx")


class MatchSerializer(Input):
    work = an_id("The catalogue work's `id`. Left out, the payment is set aside.")


class RoyaltyStatementSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:statement")
    name = serializers.CharField()
    state = serializers.ChoiceField(Statement.State.values[:-1])
    job = Link("api:job", "job_id", help_text="Its progress.")
    problem = serializers.CharField(help_text="Why it was refused: the line and the cause.")
    warnings = serializers.ListField(child=serializers.CharField())
    received_at = serializers.DateTimeField()
    society = serializers.CharField(source="society_code")
    distribution = serializers.CharField()
    currency = serializers.CharField()
    lines = serializers.IntegerField(source="line_count")
    gross = Money()
    commission = Money()
    tax = Money()
    net = Money()
    adjustments = Money()
    amount = Money(help_text="Due: net and adjustments.")


class PaidWorkSerializer(Output):
    id = serializers.IntegerField()
    title = serializers.CharField()
    parties = serializers.CharField()
    society_work_number = serializers.CharField(source="work_code")
    iswc = serializers.CharField()
    work = serializers.IntegerField(
        source="work_id", allow_null=True, help_text="In the catalogue."
    )
    match = serializers.ChoiceField(["", *PaidWork.Match.values])


class EarningWorkSerializer(Output):
    id = serializers.IntegerField()
    url = Link("api:catalogue_work")
    submitter_work_number = serializers.CharField(source="number")
    title = serializers.CharField()


class RoyaltyTotalSerializer(Output):
    value = serializers.CharField(help_text="Names it when asking for its lines.")
    name = serializers.CharField(source="label")
    currency = serializers.SerializerMethodField()
    amount = Money()
    lines = serializers.IntegerField(allow_null=True)
    due = Money(allow_null=True, help_text="To a writer, for the parts that have a rate.")
    unrated = serializers.IntegerField(help_text="How many of a writer's parts have no rate.")
    work = EarningWorkSerializer(allow_null=True)
    paid_work = PaidWorkSerializer(
        source="paid", allow_null=True, help_text="If it is not matched."
    )

    def get_currency(self, _: Any) -> str:
        return str(self.context["currency"])


class PayersStandingSerializer(Output):
    society = serializers.CharField(source="society_code")
    status = serializers.CharField()
    reason = serializers.CharField()


class RoyaltyTaskSerializer(Output):
    earned = RoyaltyTotalSerializer()
    standings = PayersStandingSerializer(many=True)
    suggestions = EarningWorkSerializer(many=True)


class RoyaltyLineSerializer(Output):
    statement = serializers.IntegerField(source="statement_id")
    line = serializers.IntegerField(source="number")
    record = serializers.CharField(source="record_type")
    paid_work = PaidWorkSerializer(source="paid")
    right = serializers.SerializerMethodField(help_text="`pr` or `mr`.")
    usage = serializers.CharField()
    description = serializers.CharField()
    territory = serializers.CharField()
    period = serializers.CharField(help_text="The first and the last month, as in 202601202603.")
    quantity = serializers.IntegerField(allow_null=True)
    gross = Money()
    commission = Money()
    tax = Money()
    amount = Money(help_text="Net, or adjusted.")

    def get_right(self, line: Line) -> str:
        return RIGHT_NAMES[line.right]


class RoyaltySheetSerializer(Output):
    job = Link("api:job", help_text="Ask here until it is done.")
    url = Link("api:royalty_sheet", help_text="The file, for a day.")
