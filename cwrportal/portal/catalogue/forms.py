"""A party's details, and the publisher's own terms. The services judge what they say."""

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from cwrportal.portal.agreements.fields import ByName, IpiNameNumber, Percentage, society_names
from cwrportal.portal.agreements.forms import Part
from works.catalogue.parties import LONGEST_NAME, LONGEST_NUMBER


class DetailsForm(Part):
    last_name = forms.CharField(label=_("Name"), max_length=LONGEST_NAME)
    ipi_name_number = IpiNameNumber(label=_("IPI name number"), required=False)
    ipi_base_number = forms.CharField(label=_("IPI base number"), required=False, max_length=13)
    pr_society = ByName(society_names(), "society", label=_("Performing society"))
    mr_society = ByName(society_names(), "society", label=_("Mechanical society"))
    sr_society = ByName(society_names(), "society", label=_("Synchronisation society"))

    def clean_ipi_base_number(self) -> str:
        return str(self.cleaned_data["ipi_base_number"]).upper()


class PartyForm(DetailsForm):
    first_name = forms.CharField(label=_("First name"), required=False, max_length=LONGEST_NAME)
    number = forms.CharField(
        label=_("Your number for them"),
        required=False,
        max_length=LONGEST_NUMBER,
        help_text=_("Leave it blank to get the next free one. It cannot be changed later."),
    )
    controlled = forms.BooleanField(required=False)
    revises = forms.IntegerField(required=False, widget=forms.HiddenInput)


class TermsForm(DetailsForm):
    pr_share = Percentage(_("Performing, %"))
    mr_share = Percentage(_("Mechanical, %"))
    sr_share = Percentage(_("Synchronisation, %"))


class SocietyNumberForm(Part):
    society = ByName(society_names(), "society", label=_("Society"))
    number = forms.CharField(
        label=_("Its number"), required=False, max_length=14, help_text=_("Blank forgets it.")
    )

    def clean_society(self) -> str:
        if not self.cleaned_data["society"]:
            raise forms.ValidationError(gettext("Name the society."))
        return str(self.cleaned_data["society"])
