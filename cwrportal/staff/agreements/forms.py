from django import forms
from django.utils.translation import gettext_lazy as _

from cwrportal.staff import acting
from ingest.review.decisions import LONGEST_TEXT

_STALE = _("The form could not be read. Open the page again.")


class DecisionForm(acting.Form):
    note = forms.CharField(
        label=_("Note to the publisher"),
        help_text=_("A refusal needs one, which says why."),
        required=False,
        max_length=LONGEST_TEXT,
        widget=forms.Textarea(attrs={"rows": 3}),
    )
    # The newest version that the page showed. A revision that came since is left undecided.
    seen = forms.IntegerField(
        min_value=0,
        max_value=2**63 - 1,
        widget=forms.HiddenInput,
        error_messages=dict.fromkeys(("required", "invalid", "min_value", "max_value"), _STALE),
    )
