from typing import Any, NamedTuple

from django.db.models import Q, QuerySet
from django.utils import timezone
from rest_framework import serializers

from cwrportal.api.inputs import (
    Input,
    a_code,
    a_file,
    a_reason,
    an_id,
    any_of,
    moment,
    narrowed,
    one_of,
    text,
    yes_or_no,
)
from cwrportal.api.outputs import RIGHT_NAMES, Percentage
from cwrportal.api.paging import PageQuery
from works.conflicts.casework import LONGEST_MESSAGE
from works.conflicts.models import Conflict, Entry, Side
from works.conflicts.selectors import conflicts
from works.domain.rulings import Award
from works.domain.shares import Right
from works.domain.territories import Countries, countries_of, countries_stated
from works.registration.rulings import DECISIONS

DECISION_NAMES = [each.value for each in DECISIONS]


class ConflictQuery(PageQuery):
    search = text("Part of the title, or the society's whole work number.")
    state = any_of(Conflict.State.values, "Left out: open and closed.")
    kind = any_of(Conflict.Kind.values, "What is in dispute.")
    society = text("A society's code.")
    publisher = text("The code of a publisher that has, or had, a side.")
    work = an_id("A work's id.")
    claim = an_id("The id of a claim that you may see under `works/`.")
    overdue = yes_or_no("Only those that are, or are not, open past their deadline.")
    deadline_before = moment("Its deadline is before this time.")
    opened_since = moment("It opened at or after this time.")
    opened_before = moment("It opened before this time.")
    closed_since = moment("It closed at or after this time.")


_LOOKUPS = {
    "state": "state__in",
    "kind": "kind__in",
    "society": "society__code",
    "publisher": "participants__account__publisher__code",
    "work": "work",
    "deadline_before": "deadline__lt",
    "opened_since": "opened_at__gte",
    "opened_before": "opened_at__lt",
    "closed_since": "closed_at__gte",
}


def conflicts_like(query: dict[str, Any]) -> QuerySet[Conflict]:
    found = narrowed(conflicts(), query, _LOOKUPS)
    if "claim" in query:
        found = found.filter(pk__in=Side.objects.filter(claim=query["claim"]).values("conflict"))
    if query["overdue"] is not None:
        late = Q(state=Conflict.State.OPEN, deadline__lte=timezone.now())
        found = found.filter(late if query["overdue"] else ~late)
    if words := query.get("search"):
        found = found.filter(Q(title__icontains=words) | Q(work__number=words.upper()))
    return found


class _Stated(NamedTuple):
    inclusion_indicator: str
    tis_code: str


class ShareTerritorySerializer(Input):
    tis_code = a_code("Such as 2136 for the world.")
    included = serializers.BooleanField(default=True, help_text="False to leave it out.")

    def validate_tis_code(self, code: str) -> str:
        if not countries_of(code.zfill(4)):
            raise serializers.ValidationError(
                "This is not a TIS code. Use one such as 2136, or one of a region's `countries`."
            )
        return code.zfill(4)


class AwardSerializer(Input):
    claim_id = an_id("A side's.", needed=True)
    right = one_of(RIGHT_NAMES)
    share = Percentage(help_text="What it keeps of its `contested` share, in percent of the work.")
    territories = serializers.ListField(
        child=ShareTerritorySerializer(),
        required=False,
        max_length=500,
        help_text="They apply in order. Left out: wherever that right is in dispute.",
    )

    def validate_territories(self, given: list[dict[str, Any]]) -> Countries:
        stated: list[Any] = [_Stated("I" if t["included"] else "E", t["tis_code"]) for t in given]
        if countries := countries_stated(stated):
            return countries
        raise serializers.ValidationError("These leave no country. Include at least one.")


class RulingSerializer(Input):
    decision = one_of(DECISION_NAMES, "`uphold` the earlier claims, or `accept` the new one.")
    reason = a_reason("Every side reads it.")
    shares = serializers.ListField(
        child=AwardSerializer(),
        required=False,
        max_length=500,
        help_text="For an unequal split. What they leave out is split equally.",
    )


class RulingPreviewSerializer(RulingSerializer):
    reason = a_reason("Not needed, and not kept.", needed=False)


def awards_in(given: dict[str, Any], conflict: Conflict) -> list[Award]:
    return [
        Award(
            each["claim_id"],
            Right[each["right"].upper()],
            each.get("territories", conflict.countries),
            each["share"],
        )
        for each in given.get("shares", ())
    ]


class ConcessionSerializer(Input):
    reason = a_reason("Every side reads it.", needed=False)


class ReopeningSerializer(Input):
    reason = a_reason("Every side reads it.")


class JointRulingSerializer(Input):
    favoured_publisher = a_code("The code of the one that `uphold` and `accept` both let win.")
    other_publisher = a_code("The other's code.")
    decision = one_of(DECISION_NAMES, "A split is equal.")
    reason = a_reason("Both sides read it.")


class JointConcessionSerializer(ConcessionSerializer):
    society = a_code("The code of the society that has the cases.")
    other_publisher = a_code("The code of the publisher to concede to.")


class MessageQuery(PageQuery):
    kind = any_of(Entry.Kind.values, "`message` gives only what people wrote to all.")


class NewMessageSerializer(Input):
    text = serializers.CharField(max_length=LONGEST_MESSAGE)


class NewEvidenceSerializer(Input):
    file = a_file("Of any type.")
    description = a_reason("What it shows.", needed=False)
