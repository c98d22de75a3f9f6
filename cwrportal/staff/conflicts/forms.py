"""The small forms of a case's page."""

from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from cwrportal.staff.acting import Form
from ingest.review.queue import deciders
from works.conflicts.casework import LONGEST_MESSAGE
from works.conflicts.models import Conflict


def a_reason(help_text: StrOrPromise) -> forms.CharField:
    return forms.CharField(
        label=_("Reason"), help_text=help_text, widget=forms.Textarea(attrs={"rows": 3})
    )


class WritingForm(Form):
    text = forms.CharField(
        label=_("Message or note"), max_length=LONGEST_MESSAGE, widget=forms.Textarea({"rows": 3})
    )


class EvidenceForm(Form):
    file = forms.FileField(label=_("File"), help_text=_("Every side can download it."))
    description = forms.CharField(label=_("What it is"), required=False)


class ReopeningForm(Form):
    reason = a_reason(_("Every side reads it."))


class HandlingForm(Form):
    """It posts what it first showed too, so that it cannot undo a colleague's change unasked."""

    assignee: Any = forms.ModelChoiceField(
        None,
        label=_("Assigned to"),
        empty_label=_("Nobody"),
        required=False,
        show_hidden_initial=True,
    )
    priority = forms.TypedChoiceField(
        label=_("Priority"), choices=Conflict.Priority.choices, coerce=int, show_hidden_initial=True
    )
    deadline = forms.DateField(
        label=_("Deadline"),
        widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"),
        validators=[MinValueValidator(date(1900, 1, 1)), MaxValueValidator(date(2999, 12, 31))],
        show_hidden_initial=True,
    )

    def __init__(self, case: Conflict, data: Any = None) -> None:
        initial = {
            "assignee": case.assignee_id,
            "priority": case.priority,
            "deadline": timezone.localdate(case.deadline).isoformat(),
        }
        super().__init__(data, initial=initial)
        assignee: Any = self.fields["assignee"]
        assignee.queryset = deciders()
