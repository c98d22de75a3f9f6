"""What can be asked of the queue of cases."""

from collections.abc import Sequence
from typing import Any

from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from cwrportal.staff import filters
from cwrportal.staff.filters import Rows
from works.conflicts.models import Conflict
from works.conflicts.selectors import QUEUE_ORDERS

_STATES = [("open", _("Open")), ("closed", _("Closed")), ("any", _("Both, newest first"))]
_SORTS = [("deadline", _("Deadline")), ("priority", _("Priority")), ("size", _("Size"))]


def order_of(chosen: dict[str, Any]) -> Sequence[str]:
    state, sort = chosen.get("state"), chosen.get("sort") or "deadline"
    if state == "any":  # The other orders have an index only within a state.
        return ("-pk",)
    return ("-deadline", "-pk") if (state, sort) == ("closed", "deadline") else QUEUE_ORDERS[sort]


class CaseFilters(filters.Filters):
    hint = _("Title, work number or case number")
    state = filters.choice(_("State"), _STATES, method="as_they_are")
    kind = filters.choice(_("Kind"), Conflict.Kind.choices)
    publisher = filters.publisher(field_name="participants__account")
    assignee = filters.Assignee()
    overdue = filters.choice(
        _("Deadline"), [("yes", _("Overdue")), ("no", _("Not overdue"))], method="late"
    )
    age = filters.Age("opened_at")
    sort = filters.choice(_("Sort by"), _SORTS, method="as_they_are")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        fields = self.form.fields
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

    def late(self, rows: Rows, name: str, answer: str) -> Rows:
        overdue = Q(state=Conflict.State.OPEN, deadline__lte=timezone.now())
        return rows.filter(overdue if answer == "yes" else ~overdue)
