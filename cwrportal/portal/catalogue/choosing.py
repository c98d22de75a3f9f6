"""The works that a page is about: `?work=1&work=2`, or the catalogue list's own filters."""

from django import forms
from django.core.exceptions import BadRequest
from django.http import QueryDict
from django.utils.translation import gettext as _

from cwrportal.web.paging import LARGEST_ID
from works.catalogue.choosing import Choice, Show

MOST_TICKED = 500


class ChoiceForm(forms.Form):
    q = forms.CharField(required=False, max_length=200)
    show = forms.ChoiceField(required=False, choices=Show.choices)
    party = forms.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)


def choice_in(query: QueryDict) -> Choice:
    form, ticked = ChoiceForm(query), query.getlist("work")
    are_ids = all(each.isascii() and each.isdigit() and len(each) < 19 for each in ticked)
    if not form.is_valid() or not are_ids or len(ticked) > MOST_TICKED:
        raise BadRequest(
            _("That choice of works cannot be read. Choose them again in the catalogue.")
        )
    return Choice(work=[int(each) for each in ticked], **form.cleaned_data)
