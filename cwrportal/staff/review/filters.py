"""What can be asked of the queue."""

from typing import Any

import django_filters
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cwrportal.staff import filters
from cwrportal.staff.filters import Rows
from ingest.review.models import EditFailure
from ingest.uploads.models import Submission

State = EditFailure.State
UNDECIDED = ("", State.OPEN, State.ASKED, State.ANSWERED)
_STATES = [
    (State.OPEN.value, gettext_lazy("Publisher not asked")),
    *(each for each in State.choices if each[0] != State.OPEN),
    ("any", gettext_lazy("Decided or not")),
]


class FailureFilters(filters.Filters):
    hint = gettext_lazy("Title, number or file name")
    submission = filters.file()
    edit = django_filters.CharFilter(label=gettext_lazy("Edit"), method="of_edit", max_length=20)
    publisher = filters.publisher(field_name="account")
    age = filters.Age("created_at")
    assignee = filters.Assignee()
    state = filters.choice(gettext_lazy("State"), _STATES, method="in_state")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        state = self.form.fields["state"]
        state.empty_label, state.choices = _("Undecided"), _STATES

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

    def in_state(self, rows: Rows, name: str, state: str) -> Rows:
        return rows if state == "any" else rows.filter(state=state)
