"""What can be asked of the queue of cases."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Q
from django.utils import timezone

from cwrportal.staff import filters
from cwrportal.staff.filters import Rows
from ingest.review.queue import deciders
from works.conflicts.models import Conflict
from works.conflicts.selectors import QUEUE_ORDERS

_STATES = [("open", "Open"), ("closed", "Closed"), ("any", "Both, newest first")]
_SORTS = [("deadline", "Deadline"), ("priority", "Priority"), ("size", "Size")]


def order_of(chosen: dict[str, Any]) -> Sequence[str]:
    state, sort = chosen.get("state"), chosen.get("sort") or "deadline"
    if state == "any":  # The other orders have an index only within a state.
        return ("-pk",)
    return ("-deadline", "-pk") if (state, sort) == ("closed", "deadline") else QUEUE_ORDERS[sort]


class CaseFilters(filters.Filters):
    hint = "Title, work number or case number"
    state = filters.choice("State", _STATES, method="as_they_are")
    kind = filters.choice("Kind", Conflict.Kind.choices)
    publisher = filters.publisher(field_name="participants__account")
    assignee = filters.choice("Assigned to", [], method="assigned_to")
    overdue = filters.choice("Deadline", [("yes", "Overdue"), ("no", "Not overdue")], method="late")
    age = filters.Age("opened_at")
    sort = filters.choice("Sort by", _SORTS, method="as_they_are")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields = self.form.fields
        staff = [(str(user.pk), str(user)) for user in deciders()]
        fields["assignee"].choices = [("me", "Me"), ("nobody", "Nobody"), *staff]
        for name, choices in (("state", _STATES), ("sort", _SORTS)):
            fields[name].empty_label, fields[name].choices = None, choices

    def filter_queryset(self, queryset: Rows) -> Any:
        if (state := self.form.cleaned_data.get("state") or Conflict.State.OPEN) != "any":
            queryset = queryset.filter(state=state)
        return super().filter_queryset(queryset)

    def search(self, rows: Rows, words: str) -> Rows:
        found = Q(title__icontains=words) | Q(work__number=words.upper())
        number = words.lower().removeprefix("case").strip()
        return rows.filter(found | Q(pk=int(number)) if number.isdecimal() else found)

    def as_they_are(self, rows: Rows, name: str, value: str) -> Rows:
        return rows

    def assigned_to(self, rows: Rows, name: str, who: str) -> Rows:
        return rows.filter(assignee={"me": self.request.user, "nobody": None}.get(who, who))

    def late(self, rows: Rows, name: str, answer: str) -> Rows:
        overdue = Q(state=Conflict.State.OPEN, deadline__lte=timezone.now())
        return rows.filter(overdue if answer == "yes" else ~overdue)
