"""What can be asked of the queue."""

from typing import Any

import django_filters
from django import forms
from django.db.models import Q

from cwrportal.staff import filters
from cwrportal.staff.filters import Rows
from ingest.review import queue
from ingest.review.models import EditFailure
from ingest.uploads.models import Submission

State = EditFailure.State
UNDECIDED = ("", State.OPEN, State.ASKED, State.ANSWERED)
_STATES = [
    (State.OPEN.value, "Publisher not asked"),
    *(each for each in State.choices if each[0] != State.OPEN),
    ("any", "Decided or not"),
]


class FailureFilters(filters.Filters):
    hint = "Title, number or file name"
    submission = django_filters.ModelChoiceFilter(
        label="File",
        queryset=lambda _: Submission.objects.all(),
        widget=forms.HiddenInput,
        error_messages={"invalid_choice": "There is no such file. Choose one under Submissions."},
    )
    edit = django_filters.CharFilter(label="Edit", method="of_edit", max_length=20)
    publisher = filters.publisher(field_name="account")
    age = filters.Age("created_at")
    assignee = filters.choice("Assigned to", [], method="assigned_to")
    state = filters.choice("State", _STATES, method="in_state")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        staff = [(str(user.pk), str(user)) for user in queue.deciders()]
        self.form.fields["assignee"].choices = [("me", "Me"), ("nobody", "Nobody"), *staff]
        state = self.form.fields["state"]
        state.empty_label, state.choices = "Undecided", _STATES

    def filter_queryset(self, queryset: Rows) -> Any:
        if self.form.cleaned_data.get("state", "") in UNDECIDED:
            queryset = queryset.filter(closed_at__isnull=True)  # As the queue's indexes say it.
        return super().filter_queryset(queryset)

    def search(self, rows: Rows, words: str) -> Rows:
        files = Submission.objects.filter(name__icontains=words).values("pk")
        return rows.filter(
            Q(title__icontains=words) | Q(number__icontains=words) | Q(submission__in=files)
        )

    def of_edit(self, rows: Rows, name: str, edit: str) -> Rows:
        return rows.filter(edit=edit.upper())

    def assigned_to(self, rows: Rows, name: str, who: str) -> Rows:
        return rows.filter(assignee={"me": self.request.user, "nobody": None}.get(who, who))

    def in_state(self, rows: Rows, name: str, state: str) -> Rows:
        return rows if state == "any" else rows.filter(state=state)
