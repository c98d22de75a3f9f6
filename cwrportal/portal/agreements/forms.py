"""The parts of the agreement form. Fields are named as in `works.domain.agreement`."""

from typing import Any

from django import forms

from cwrportal.portal.agreements.fields import (
    ByName,
    Day,
    IpiNameNumber,
    Percentage,
    Rate,
    society_names,
    territory_names,
)
from works.domain.codes import code_table
from works.domain.shares import RIGHTS

_YES_OR_NO = [("", "Not stated"), ("Y", "Yes"), ("N", "No")]


def _codes(table: str, blank: str = "") -> list[tuple[str, str]]:
    return [*([("", blank)] if blank else []), *code_table(table).items()]


class Part(forms.Form):
    title = ""  # Tells one row from another in the list of errors.

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for field in self.fields.values():
            verb = "Choose one." if isinstance(field, forms.ChoiceField) else "Fill this in."
            field.error_messages = {**field.error_messages, "required": verb}


class TermsForm(Part):
    LESS_COMMON = (
        "signature_date",
        "number_of_works",
        "prior_royalty_status",
        "prior_royalty_start_date",
        "shares_change",
        "advance_given",
        "society_agreement_number",
        "international_agreement_code",
    )

    NOT_TERMS = ("society", "administers", "writer_rate")

    society = forms.ChoiceField(
        label="File it with",
        required=False,
        help_text="You can do this later. Sending works files it where a society needs it.",
    )
    administers = forms.BooleanField(required=False)
    writer_rate = Rate("Paid on to the writer, %")
    submitter_agreement_number = forms.CharField(
        label="Your agreement number",
        max_length=14,
        help_text="Up to 14 characters. Your works cite the agreement by it.",
    )
    agreement_type = forms.ChoiceField(label="Type", choices=_codes("agreement_type", "Choose…"))
    sales_manufacture_clause = forms.ChoiceField(
        label="Where mechanical rights apply",
        required=False,
        choices=_codes("sales_manufacture_clause", "Not stated"),
        help_text="Needed only for an agreement about listed works.",
    )
    start_date = Day("Start", required=True)
    end_date = Day("End", help_text="Blank if it has no end.")
    retention_end_date = Day("Retention until", help_text="If the rights are kept past the end.")
    post_term_status = forms.ChoiceField(
        label="Post-term collection",
        choices=_codes("post_term_collection_status"),
        help_text="Collecting afterwards what was earned during the term.",
    )
    post_term_end_date = Day("Post-term collection until", help_text="Only with “Until a date”.")

    signature_date = Day("Signed on")
    number_of_works = forms.IntegerField(initial=1, min_value=1, max_value=99999)
    prior_royalty_status = forms.ChoiceField(
        label="Earlier royalties",
        choices=_codes("prior_royalty_status"),
        help_text="What the acquirers collect from before the start.",
    )
    prior_royalty_start_date = Day("Earlier royalties from", help_text="Only with “From a date”.")
    shares_change = forms.ChoiceField(label="Shares may change", required=False, choices=_YES_OR_NO)
    advance_given = forms.ChoiceField(required=False, choices=_YES_OR_NO)
    society_agreement_number = forms.CharField(
        label="Society's number",
        required=False,
        max_length=14,
        help_text="Only if a society has given it one before.",
    )
    international_agreement_code = forms.CharField(required=False, max_length=14)

    def less_common(self) -> list[forms.BoundField]:
        return [self[name] for name in self.LESS_COMMON]

    def has_less_common_errors(self) -> bool:
        return any(name in self.errors for name in self.LESS_COMMON)


class PartyForm(Part):
    last_name = forms.CharField(label="Name", max_length=45)
    first_name = forms.CharField(required=False, max_length=30, help_text="Writers only.")
    party_number = forms.CharField(
        label="Your number for them",
        required=False,
        max_length=9,
        help_text="Leave it blank: a party that you have already is known by name or IPI number.",
    )
    ipi_name_number = IpiNameNumber(label="IPI name number", required=False)
    ipi_base_number = forms.CharField(label="IPI base number", required=False, max_length=13)
    pr_share = Percentage("Performing share, %")
    pr_society = ByName(society_names(), "society", label="Performing society")
    mr_share = Percentage("Mechanical share, %")
    mr_society = ByName(society_names(), "society", label="Mechanical society")
    sr_share = Percentage("Synchronisation share, %")
    sr_society = ByName(society_names(), "society", label="Synchronisation society")

    def clean_ipi_base_number(self) -> str:
        return str(self.cleaned_data["ipi_base_number"]).upper()

    def rights(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        codes = (right.name.lower() for right in RIGHTS)
        return [(self[f"{code}_share"], self[f"{code}_society"]) for code in codes]


class TerritoryForm(Part):
    inclusion_indicator = forms.ChoiceField(
        label="Include or exclude", choices=[("I", "Include"), ("E", "Exclude")]
    )
    tis_code = ByName(territory_names(), "territory", label="Country or region")
