from typing import Any

from django.db.models import QuerySet
from django.utils import timezone
from rest_framework import serializers

from cwrportal.api.agreements.terms import TermsSerializer
from cwrportal.api.inputs import Input, an_id, any_of, moment, narrowed, text
from cwrportal.api.paging import PageQuery
from ingest.review.decisions import LONGEST_TEXT
from works.agreements import selectors
from works.agreements.models import Agreement
from works.domain.codes import code_table
from works.tenants.models import Account
from works.tenants.selectors import accounts


class AgreementQuery(PageQuery):
    search = text("Words from the parties' names, their IPI numbers or the agreement's numbers.")
    submitter_agreement_number = text("The whole number.")
    society = text("A society's code.")
    publisher = text("A publisher's code.")
    agreement_type = any_of(code_table("agreement_type"), "CWR's agreement type.")
    standing = serializers.ChoiceField(
        selectors.Standing.choices, required=False, help_text="Today. One may have several."
    )
    ends_since = serializers.DateField(required=False, help_text="It ends on or after this day.")
    ends_before = serializers.DateField(required=False, help_text="It ends before this day.")
    updated_since = moment("It was revised or decided at or after this time.")


_LOOKUPS = {
    "submitter_agreement_number": "submitter_number",
    "society": "account__society__code",
    "publisher": "account__publisher__code",
    "agreement_type": "agreement_type__in",
    "ends_since": "ends_on__gte",
    "ends_before": "ends_on__lt",
    "updated_since": "updated_at__gte",
}


def agreements_like(query: dict[str, Any]) -> QuerySet[Agreement]:
    found = narrowed(selectors.agreements(), query, _LOOKUPS)
    if "standing" in query:
        found = found.filter(selectors.standing_is(query["standing"], timezone.localdate()))
    return selectors.matching(found, query.get("search", ""))


class NewAgreementSerializer(Input):
    society = serializers.CharField(max_length=200, help_text="The society's code.")
    terms = TermsSerializer()

    def validate_society(self, code: str) -> Account:
        mine = {account.society.code: account for account in accounts()}
        if code.zfill(3) not in mine:
            cure = f"Use one of: {', '.join(mine)}." if mine else "Ask a society to open one."
            raise serializers.ValidationError(f'You have no account with "{code}". {cure}')
        return mine[code.zfill(3)]


class RevisionSerializer(Input):
    revises = an_id("The `latest_version` that you read; 409 if there is a later one.", needed=True)
    terms = TermsSerializer(help_text="All of them, not only those that change.")


class ApprovalSerializer(Input):
    note = serializers.CharField(
        required=False, allow_blank=True, max_length=LONGEST_TEXT, help_text="For the publisher."
    )
    version = an_id("The `latest_version` that you read; 409 if there is a later one.")


class RefusalSerializer(ApprovalSerializer):
    note = serializers.CharField(max_length=LONGEST_TEXT, help_text="Why. The publisher reads it.")
