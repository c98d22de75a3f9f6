"""The small forms of a case's page."""

from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils import timezone

from cwrportal.staff.acting import Form
from ingest.review.queue import deciders
from works.conflicts.casework import LONGEST_MESSAGE
from works.conflicts.models import Conflict


def a_reason(help_text: str = "Every side reads it.") -> forms.CharField:
    return forms.CharField(
        label="Reason", help_text=help_text, widget=forms.Textarea(attrs={"rows": 3})
    )


class WritingForm(Form):
    text = forms.CharField(
        label="Message or note", max_length=LONGEST_MESSAGE, widget=forms.Textarea({"rows": 3})
    )


class EvidenceForm(Form):
    file = forms.FileField(label="File", help_text="Every side can download it.")
    description = forms.CharField(label="What it is", required=False)


class ReopeningForm(Form):
    reason = a_reason()


class HandlingForm(Form):
    """It posts what it first showed too, so that it cannot undo a colleague's change unasked."""

    assignee: Any = forms.ModelChoiceField(
        None, label="Assigned to", empty_label="Nobody", required=False, show_hidden_initial=True
    )
    priority = forms.TypedChoiceField(
        choices=Conflict.Priority.choices, coerce=int, show_hidden_initial=True
    )
    deadline = forms.DateField(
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
