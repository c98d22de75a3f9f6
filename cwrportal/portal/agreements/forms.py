"""The parts of the agreement form. Fields are named as in `works.domain.agreement`."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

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

_YES_OR_NO = [("", _("Not stated")), ("Y", _("Yes")), ("N", _("No"))]


def _codes(table: str, blank: StrOrPromise = "") -> list[tuple[str, StrOrPromise]]:
    return [*([("", blank)] if blank else []), *code_table(table).items()]


class Part(forms.Form):
    title = ""  # Tells one row from another in the list of errors.

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        for field in self.fields.values():
            verb = (
                gettext("Choose one.")
                if isinstance(field, forms.ChoiceField)
                else gettext("Fill this in.")
            )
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
        label=_("File it with"),
        required=False,
        help_text=_("You can do this later. Sending works files it where a society needs it."),
    )
    administers = forms.BooleanField(required=False)
    writer_rate = Rate(_("Paid on to the writer, %"))
    submitter_agreement_number = forms.CharField(
        label=_("Your agreement number"),
        max_length=14,
        help_text=_("Up to 14 characters. Your works cite the agreement by it."),
    )
    agreement_type = forms.ChoiceField(
        label=_("Type"), choices=_codes("agreement_type", _("Choose…"))
    )
    sales_manufacture_clause = forms.ChoiceField(
        label=_("Where mechanical rights apply"),
        required=False,
        choices=_codes("sales_manufacture_clause", _("Not stated")),
        help_text=_("Needed only for an agreement about listed works."),
    )
    start_date = Day(_("Start"), required=True)
    end_date = Day(_("End"), help_text=_("Blank if it has no end."))
    retention_end_date = Day(
        _("Retention until"), help_text=_("If the rights are kept past the end.")
    )
    post_term_status = forms.ChoiceField(
        label=_("Post-term collection"),
        choices=_codes("post_term_collection_status"),
        help_text=_("Collecting afterwards what was earned during the term."),
    )
    post_term_end_date = Day(
        _("Post-term collection until"), help_text=_("Only with “Until a date”.")
    )

    signature_date = Day(_("Signed on"))
    number_of_works = forms.IntegerField(
        label=_("Number of works"), initial=1, min_value=1, max_value=99999
    )
    prior_royalty_status = forms.ChoiceField(
        label=_("Earlier royalties"),
        choices=_codes("prior_royalty_status"),
        help_text=_("What the acquirers collect from before the start."),
    )
    prior_royalty_start_date = Day(
        _("Earlier royalties from"), help_text=_("Only with “From a date”.")
    )
    shares_change = forms.ChoiceField(
        label=_("Shares may change"), required=False, choices=_YES_OR_NO
    )
    advance_given = forms.ChoiceField(label=_("Advance given"), required=False, choices=_YES_OR_NO)
    society_agreement_number = forms.CharField(
        label=_("Society's number"),
        required=False,
        max_length=14,
        help_text=_("Only if a society has given it one before."),
    )
    international_agreement_code = forms.CharField(
        label=_("International agreement code"), required=False, max_length=14
    )

    def less_common(self) -> list[forms.BoundField]:
        return [self[name] for name in self.LESS_COMMON]

    def has_less_common_errors(self) -> bool:
        return any(name in self.errors for name in self.LESS_COMMON)


class PartyForm(Part):
    last_name = forms.CharField(label=_("Name"), max_length=45)
    first_name = forms.CharField(
        label=_("First name"), required=False, max_length=30, help_text=_("Writers only.")
    )
    party_number = forms.CharField(
        label=_("Your number for them"),
        required=False,
        max_length=9,
        help_text=_(
            "Leave it blank: a party that you have already is known by name or IPI number."
        ),
    )
    ipi_name_number = IpiNameNumber(label=_("IPI name number"), required=False)
    ipi_base_number = forms.CharField(label=_("IPI base number"), required=False, max_length=13)
    pr_share = Percentage(_("Performing share, %"))
    pr_society = ByName(society_names(), "society", label=_("Performing society"))
    mr_share = Percentage(_("Mechanical share, %"))
    mr_society = ByName(society_names(), "society", label=_("Mechanical society"))
    sr_share = Percentage(_("Synchronisation share, %"))
    sr_society = ByName(society_names(), "society", label=_("Synchronisation society"))

    def clean_ipi_base_number(self) -> str:
        return str(self.cleaned_data["ipi_base_number"]).upper()

    def rights(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        codes = (right.name.lower() for right in RIGHTS)
        return [(self[f"{code}_share"], self[f"{code}_society"]) for code in codes]


class TerritoryForm(Part):
    inclusion_indicator = forms.ChoiceField(
        label=_("Include or exclude"), choices=[("I", _("Include")), ("E", _("Exclude"))]
    )
    tis_code = ByName(territory_names(), "territory", label=_("Country or region"))
