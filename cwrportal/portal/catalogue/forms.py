"""A party's details, and the publisher's own terms. The services judge what they say."""

from django import forms

from cwrportal.portal.agreements.fields import ByName, IpiNameNumber, Percentage, society_names
from cwrportal.portal.agreements.forms import Part
from works.catalogue.parties import LONGEST_NAME, LONGEST_NUMBER


class DetailsForm(Part):
    last_name = forms.CharField(label="Name", max_length=LONGEST_NAME)
    ipi_name_number = IpiNameNumber(label="IPI name number", required=False)
    ipi_base_number = forms.CharField(label="IPI base number", required=False, max_length=13)
    pr_society = ByName(society_names(), "society", label="Performing society")
    mr_society = ByName(society_names(), "society", label="Mechanical society")
    sr_society = ByName(society_names(), "society", label="Synchronisation society")

    def clean_ipi_base_number(self) -> str:
        return str(self.cleaned_data["ipi_base_number"]).upper()


class PartyForm(DetailsForm):
    first_name = forms.CharField(required=False, max_length=LONGEST_NAME)
    number = forms.CharField(
        label="Your number for them",
        required=False,
        max_length=LONGEST_NUMBER,
        help_text="Leave it blank to get the next free one. It cannot be changed later.",
    )
    controlled = forms.BooleanField(required=False)
    revises = forms.IntegerField(required=False, widget=forms.HiddenInput)


class TermsForm(DetailsForm):
    pr_share = Percentage("Performing, %")
    mr_share = Percentage("Mechanical, %")
    sr_share = Percentage("Synchronisation, %")


class SocietyNumberForm(Part):
    society = ByName(society_names(), "society")
    number = forms.CharField(
        label="Its number", required=False, max_length=14, help_text="Blank forgets it."
    )

    def clean_society(self) -> str:
        if not self.cleaned_data["society"]:
            raise forms.ValidationError("Name the society.")
        return str(self.cleaned_data["society"])
