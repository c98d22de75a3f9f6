"""An agreement's terms, in one shape for reading and writing, so what is read can be sent back."""

import re
from typing import Any

from rest_framework import serializers

from cwrportal.api.inputs import Input
from cwrportal.api.outputs import Percentage
from works.domain import agreement as domain
from works.domain.codes import code_table
from works.domain.territories import territory_name
from works.domain.work import NativeName

_MOST_ROWS = 500


def _one_line(text: str) -> None:
    if re.search(r"[\x00-\x1f\x7f-\x9f]", text):
        raise serializers.ValidationError(
            "It has a line break or a control character. Remove that."
        )


def _text(size: int, *, needed: bool = False, **options: Any) -> serializers.CharField:
    return serializers.CharField(
        max_length=size, required=needed, allow_blank=not needed, validators=[_one_line], **options
    )


def _code(table: str, *, needed: bool = False) -> serializers.CharField:
    """The edits judge it, as they would an AGR's."""
    codes = code_table(table)
    meanings = "; ".join(f"`{code}`: {meaning.lower()}" for code, meaning in codes.items())
    return _text(max(map(len, codes)), needed=needed, help_text=f"{meanings}.")


def _day() -> serializers.DateField:
    return serializers.DateField(required=False, allow_null=True)


class AgreedSharesSerializer(Input):
    pr = Percentage(source="pr_share", required=False, help_text="Performing right, in percent.")
    mr = Percentage(source="mr_share", required=False, help_text="Mechanical right, in percent.")
    sr = Percentage(source="sr_share", required=False, help_text="Synchronisation, in percent.")


class AgreedSocietiesSerializer(Input):
    pr = _text(3, source="pr_society")
    mr = _text(3, source="mr_society")
    sr = _text(3, source="sr_society")

    def validate(self, attrs: dict[str, str]) -> dict[str, str]:
        return {right: code and code.zfill(3) for right, code in attrs.items()}


class NativeNameSerializer(Input):
    name = _text(160, needed=True)
    first_name = _text(160)
    language_code = _text(2)

    def validate_language_code(self, code: str) -> str:
        if code and code not in code_table("language"):
            raise serializers.ValidationError("Use one of CWR's language codes, such as JA.")
        return code


class AgreementPartySerializer(Input):
    agreement_role = _code("agreement_role", needed=True)
    party_number = _text(
        9, help_text="The submitter's own. Under `catalogue/`, it may be left out."
    )
    last_name = _text(45, needed=True, help_text="Or a publisher's name.")
    first_name = _text(30)
    native_name = NativeNameSerializer(required=False, allow_null=True)
    ipi_name_number = _text(11)
    ipi_base_number = _text(13)
    societies = AgreedSocietiesSerializer(source="*", help_text="A society's code for each right.")
    shares = AgreedSharesSerializer(source="*")

    def validate_native_name(self, given: dict[str, str] | None) -> NativeName | None:
        return NativeName(**given) if given else None


class Included(serializers.BooleanField):
    def to_representation(self, value: Any) -> bool:
        return bool(value == "I")

    def to_internal_value(self, data: Any) -> Any:
        return "I" if super().to_internal_value(data) else "E"


class AgreementTerritorySerializer(Input):
    tis_code = _text(4, needed=True, help_text="Such as 2136, the world.")
    name = serializers.SerializerMethodField()
    included = Included(
        source="inclusion_indicator", required=False, help_text="False if it is left out."
    )

    def get_name(self, territory: domain.AgreementTerritory) -> str:
        return territory_name(territory.tis_code)


def _rows(row: type[Input], help_text: str) -> Any:
    return serializers.ListSerializer(
        child=row(), allow_empty=False, max_length=_MOST_ROWS, help_text=help_text
    )


class TermsSerializer(Input):
    submitter_agreement_number = _text(14, needed=True)
    agreement_type = _code("agreement_type", needed=True)
    start_date = serializers.DateField()
    end_date = _day()
    retention_end_date = _day()
    prior_royalty_status = _code("prior_royalty_status")
    prior_royalty_start_date = _day()
    post_term_status = _code("post_term_collection_status")
    post_term_end_date = _day()
    signature_date = _day()
    number_of_works = serializers.IntegerField(required=False, min_value=0, max_value=99_999)
    sales_manufacture_clause = _code("sales_manufacture_clause")
    shares_change = _text(1, help_text="`Y` or `N`: whether sub-publishing may change shares.")
    advance_given = _text(1, help_text="`Y` or `N`.")
    society_agreement_number = _text(14, help_text="One that the submitter already has for it.")
    international_agreement_code = _text(14)
    territories = _rows(AgreementTerritorySerializer, "They apply in order.")
    parties = _rows(AgreementPartySerializer, "The assignor and the acquirers.")


def as_terms(given: dict[str, Any]) -> domain.Agreement:
    territories = [domain.AgreementTerritory(**each) for each in given["territories"]]
    parties = [domain.AgreementParty(**each) for each in given["parties"]]
    values: dict[str, Any] = {**given, "territories": territories, "parties": parties}
    return domain.Agreement(**values)


def place_of(problem: str) -> str:
    """Where the request has what `enter_agreement` names."""
    if problem == "society":
        return problem
    problem = re.sub(r"\b([pms]r)_share$", r"shares.\1", problem)
    problem = re.sub(r"\b([pms]r)_society$", r"societies.\1", problem)
    return f"terms.{problem.replace('inclusion_indicator', 'included')}".rstrip(".")
